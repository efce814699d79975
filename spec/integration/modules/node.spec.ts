import { TAX, testLoading, trying } from '../../modules/loading.ts';
import { assertPassed, PROGRAM } from '../../modules/program.ts';
import { assert, exec, test } from '../../support/index.ts';
import { nodeOf, project } from '../support/programs.ts';

const NODES = { 20: process.execPath, 22: nodeOf(22), 24: nodeOf(24) };
const printed = (major, cwd, ...args) => exec(NODES[major], args, { cwd }).output.trim();

for (const major of [22, 24]) testLoading(`Node ${major}`, NODES[major], project);

const TYPESCRIPT = {
  'package.json': { type: 'module' },
  'enable.js': PROGRAM['enable.js'],
  'src/types.ts': 'export interface Rate { value: number }',
  'src/overloads.ts': `import type { Rate } from './types.ts';
    interface Line { net: number }
    export type { Rate, Line };
    export declare const absent: () => void;
    export type tax = string;
    export function tax(): string;
    export function tax(rate: Rate): string;
    export function tax(rate?: Rate): string { return 'no'; }
    export abstract class Base { abstract run(): void }
    export default interface Options { rate: Rate }`,
  'src/generic.ts': `const make = <T,>(value: T) => (): T => value;
    export const tax = make<string>('no');`,
  'src/cast.ts': `const inner = (() => 'no') satisfies () => string;
    export default inner as () => unknown;
    export const tax = inner!;`,
  'src/unnamed.ts': `export default function <T>(this: void): T { return 'no' as T; }
    export { default as tax } from './unnamed.ts';`,
  'main.js': trying('./src/overloads.ts', './src/generic.ts', './src/cast.ts', './src/unnamed.ts'),
};
const [program, typeScript] = [PROGRAM, TYPESCRIPT].map((files) => project(files));

for (const major of [20, 22, 24]) {
  for (const order of [
    ['tsx', './enable.js'],
    ['./enable.js', 'tsx'],
  ]) {
    test(`Node ${major}: it works with ${order.join(' before ')}`, () => {
      const args = [...order.flatMap((each) => ['--import', each]), 'main.js'];
      assertPassed(printed(major, program, ...args));
      assert.is(printed(major, typeScript, ...args), 'yes yes yes yes');
    });
  }

  test(`Node ${major}: a module that tsx compiles to CommonJS loads, and refuses an install`, () => {
    const cwd = project({
      'package.json': {},
      'enable.mjs': PROGRAM['enable.js'],
      'src/billing.ts': 'export const tax = (net: number) => net / 5;',
      'main.ts': `import { decorator } from 'decorator-registry'; import * as billing from './src/billing';
        try { decorator([billing, 'tax']).install(); } catch (error) { console.log(billing.tax(10), error.message); }`,
    });
    const output = printed(major, cwd, '--import', 'tsx', '--import', './enable.mjs', 'main.ts');
    assert.match(output, /^2 .*compiled to CommonJS/);
  });

  test(`Node ${major}: a module that require loads is ${major === 20 ? 'not ' : ''}included`, () => {
    const cwd = project({
      'package.json': {},
      'src/typed.mjs': "export const tax = () => 'no';",
      'src/detected.js': "export const tax = () => 'no';",
      'main.cjs': `require('decorator-registry/modules').enableModules({ include: ['src'] });
        const { decorator } = require('decorator-registry');
        for (const module of [require('./src/typed.mjs'), require('./src/detected.js')]) {
          try { decorator([module, 'tax']).set(() => () => 'yes').install(); } catch {}
          console.log(module.tax());
        }`,
    });
    assert.is(printed(major, cwd, 'main.cjs'), major === 20 ? 'no\nno' : 'yes\nyes');
  });
}

for (const major of [22, 24]) {
  test(`Node ${major}: it works under type stripping`, () => {
    assert.is(printed(major, typeScript, '--import', './enable.js', 'main.js'), 'yes yes yes yes');
  });
}

test('TypeScript that Node runs and the parser does not know loads as it is, with a warning', () => {
  const cwd = project({
    ...TYPESCRIPT,
    'src/new.ts': `interface Maker { make<const T>(value: T): T }\n${TAX}`,
    'main.js': trying('./src/new.ts'),
  });
  assert.match(printed(24, cwd, '--import', './enable.js', 'main.js'), /^no\n.*new\.ts: it cannot be parsed/);
});
