import { assert, scratchInside, test } from '../support/index.ts';
import { compile, EXAMPLES, examplesIn, faultsOf } from './examples.ts';

// Integration packages are not installed here. spec/integration/examples.spec.ts compiles and runs their examples.
const light = EXAMPLES.filter(({ heavy }) => !heavy.length);
const { cwd, errors } = compile(light, scratchInside);

test('every example in the manual compiles', () => assert.is(errors, ''));

for (const example of light) {
  test(`${example.title} gives the results that it states`, () => assert.is(faultsOf(example, cwd), ''));
}

const WRONG = {
  'a type error': ["const n: number = '';\nn; // => ''", /TS2322/],
  'a wrong result': ['1 + 1; // => 3', /2 !== 3/],
  'a wrong error': ["JSON.parse('{'); // throws 'UNRESOLVED'", /SyntaxError/],
  'a missing error': ["String(1); // throws 'UNRESOLVED'", /Missing expected rejection/],
  'a result that is never reached': ['if (!process.pid) {\n  1; // => 1\n}', /checked 0/],
  'a warning': ["console.warn('decorator-registry: careful');\n1; // => 1", /careful/],
  'no stated result': ['String(1);', /0 stated/],
};

for (const [fault, [code, reason]] of Object.entries(WRONG)) {
  test(`an example with ${fault} is caught`, () => {
    const examples = examplesIn('page', `\`\`\`ts\n${code}\n\`\`\``);
    const compiled = compile(examples, scratchInside);
    assert.match(compiled.errors + faultsOf(examples[0], compiled.cwd), reason);
  });
}
