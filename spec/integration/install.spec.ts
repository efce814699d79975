import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { assert, exec, outputOf, ROOT, scratch, test } from '../support/index.ts';
import { pack } from '../support/pack.ts';

const EXPORTS = {
  'decorator-registry':
    'DecoratorError after around before container decorate decorator during events explain facade guard locked mapArgs mapResult methodsOf onError shared through use when wrap',
  'decorator-registry/cache': 'cache evicts',
  'decorator-registry/validate': 'ValidationError validate validateResult',
  'decorator-registry/transaction': 'adapters transactions',
  'decorator-registry/scope': 'scoped skippable',
  'decorator-registry/trace': 'traced',
  'decorator-registry/compile': 'enableCompilation',
  'decorator-registry/modules': 'enableModules modulesPlugin',
};

const example = readFileSync(join(ROOT, 'docs/examples/quick-start.ts'), 'utf8');
const PRINTED = `undecorated: ' ada   byron '
decorated: 'ADA BYRON'
one forgotten: ' ADA   BYRON '
all forgotten: ' ada   byron '
`;

const BOTH = `
import { createRequire } from 'node:module';
import * as esm from 'decorator-registry';
const require = createRequire(import.meta.url);
const cjs = require('decorator-registry');

class Person { name() { return 'x'; } }
const heard = [];
cjs.events.on('call', ({ context }) => heard.push(context.name));
esm.decorator([Person, 'name']).set((next) => () => next() + ' esm').set(cjs.mapResult((text) => text + ' shared'));
cjs.decorator([Person, 'name']).set((next) => () => next() + ' cjs').install();
let error;
try { cjs.decorator([Person, 'nope']); } catch (caught) { error = caught; }

const names = {};
for (const entry of ${JSON.stringify(Object.keys(EXPORTS))}) {
  names[entry] = [await import(entry), require(entry)].map((module) => Object.keys(module).sort().join(' '));
}
console.log(JSON.stringify({
  twoCopies: esm.decorate !== cjs.decorate,
  result: esm.decorate([Person, 'name']),
  heard,
  oneEmitter: esm.events === cjs.events,
  oneContainer: esm.container.resolve(Person) === cjs.container.resolve(Person),
  oneErrorClass: error instanceof esm.DecoratorError,
  names,
}));
`;

/** A repository of the checkout as it is now, committed or not. */
function repository() {
  const folder = scratch();
  const files = outputOf('git', ['ls-files', '--cached', '--others', '--exclude-standard'])
    .trim()
    .split('\n');
  for (const file of files) if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  const identity = [
    '-c',
    'user.name=spec',
    '-c',
    'user.email=spec@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'spec']])
    outputOf('git', args, { cwd: folder });
  return `git+${pathToFileURL(folder)}`;
}

const tarball = pack();

for (const [source, locate] of Object.entries({ 'a tarball': () => tarball, 'a git URL': repository })) {
  test(`installed from ${source}, it works through import and require, on one registry`, () => {
    const cwd = scratch({
      'package.json': { private: true },
      'example.mjs': transformSync(example, { loader: 'ts', format: 'esm' }).code,
      'example.cjs': transformSync(example, { loader: 'ts', format: 'cjs' }).code,
      'both.mjs': BOTH,
    });
    outputOf('npm', ['install', '--prefer-offline', '--no-audit', locate()], { cwd });
    const run = (file) =>
      outputOf(process.execPath, ['--disallow-code-generation-from-strings', file], { cwd });

    assert.equal([run('example.mjs'), run('example.cjs')], [PRINTED, PRINTED]);
    assert.equal(JSON.parse(run('both.mjs')), {
      twoCopies: true,
      result: 'x esm shared cjs',
      heard: ['Person.name'],
      oneEmitter: true,
      oneContainer: true,
      oneErrorClass: true,
      names: Object.fromEntries(Object.entries(EXPORTS).map(([entry, names]) => [entry, [names, names]])),
    });
  });
}

test('every link of the manual and every declaration map leads to a file in the tarball', () => {
  const cwd = scratch();
  outputOf('tar', ['-xzf', tarball, '--strip-components=1'], { cwd });
  const files = readdirSync(cwd, { recursive: true });
  const from = (ending, pathsIn) =>
    files
      .filter((file) => file.endsWith(ending))
      .flatMap((file) =>
        pathsIn(readFileSync(join(cwd, file), 'utf8')).map((path) => join(dirname(file), path)),
      );
  const withoutCode = (text) => text.replace(/^```[^]*?^```$/gm, '');
  const links = from('.md', (text) => withoutCode(text).match(/(?<=]\()(?!https:)[^)#]+/g) ?? []);
  const maps = from('.d.ts', (text) => [/sourceMappingURL=(.+)/.exec(text)[1]]);
  const sources = from('.d.ts.map', (text) => JSON.parse(text).sources);

  assert.ok(links.includes('docs/api.md') && sources.includes('lib/index.ts'));
  assert.equal(
    [...links, ...maps, ...sources].filter((path) => !existsSync(join(cwd, path))),
    [],
  );
});

for (const [tool, ...args] of [
  ['publint', 'run', tarball, '--strict'],
  ['attw', tarball],
]) {
  test(`${tool} finds nothing`, () => {
    const { status, output } = exec('npm', ['exec', '--no', '--', tool, ...args]);
    assert.is(status, 0, output);
  });
}
