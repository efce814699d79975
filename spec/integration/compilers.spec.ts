import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assert, exec, ROOT, test, TSC } from '../support/index.ts';
import { assertReadable, MISTAKES } from '../support/mistakes.ts';
import { HERE, installed, project } from './support/programs.ts';

const copies = (folder, names) =>
  Object.fromEntries(names.map((name) => [`${name}.ts`, readFileSync(join(folder, `${name}.ts`), 'utf8')]));
const typeSpecs = (...names) => copies(join(ROOT, 'spec/types'), ['tools', ...names]);

function run(tsc, files, type, options) {
  const compilerOptions = { target: 'es2022', strict: true, noEmit: true, types: [], ...options };
  const cwd = project({ ...files, 'package.json': { type }, 'tsconfig.json': { compilerOptions } });
  return exec(process.execPath, [tsc], { cwd });
}

function compile(...args) {
  const { status, output } = run(...args);
  assert.equal({ status, output }, { status: 0, output: '' });
}

// A library that exports decorators must be able to name their types in its own declarations.
const EXPORTING = `
import { around, before, decorator, mapArgs, mapResult, shared, use, when } from 'decorator-registry';
import { during, locked, methodsOf } from 'decorator-registry';
import { scoped, skippable } from 'decorator-registry/scope';
import { traced, type Tracer } from 'decorator-registry/trace';
import { cache } from 'decorator-registry/cache';
import { transactions, type Adapter } from 'decorator-registry/transaction';
import { validate, type Schema } from 'decorator-registry/validate';
declare const adapter: Adapter<string>;
declare const schema: Schema<string>;
export class Person { greet(name: string) { return name; } }
export const db = transactions(adapter);
export const handle = decorator([Person, 'greet']);
export const made = [
  around('alias'), before(() => {}), mapArgs((args) => args), mapResult(String), shared((next) => next),
  when(() => true, cache()), cache(), validate(schema), db.transactional(), use(cache()), use.get(cache()),
] as const;
declare const tracer: Tracer;
export const targets = [methodsOf(Person), methodsOf(Person, { only: ['greet'] })] as const;
export const groups = [decorator(targets[0]), decorator(targets[1]), decorator([[Person, 'greet']])] as const;
export const inScope = scoped((decorator) => [decorator(targets[0]), decorator([Person, 'greet'])] as const);
export const more = [
  around(async (args, next) => next(args)), shared((next) => async () => next()), during(() => {}),
  when(() => true, mapResult(async () => 1)), when(() => true, validate(schema)), locked(before(() => {})),
  locked((next) => next), skippable(cache()), traced(tracer),
] as const;
`;

const COMPILERS = {
  '5.0': installed('typescript50/bin/tsc'),
  5: installed('typescript5/bin/tsc'),
  latest: TSC,
};
const SET_UPS = {
  'nodenext, ESM': ['module', { module: 'nodenext' }],
  'nodenext, CommonJS, legacy decorators': ['commonjs', { module: 'nodenext', experimentalDecorators: true }],
  bundler: ['module', { module: 'esnext', moduleResolution: 'bundler' }],
};

for (const [version, tsc] of Object.entries(COMPILERS)) {
  for (const [name, [type, options]] of Object.entries(SET_UPS)) {
    test(`the declarations and their specs compile under TypeScript ${version} (${name})`, () => {
      const files = {
        ...typeSpecs('registry', 'helpers', 'views', 'use', 'groups', 'wrappers', 'generic'),
        'exporting.ts': EXPORTING,
      };
      compile(tsc, files, type, options);
      compile(tsc, { 'exporting.ts': EXPORTING }, type, { ...options, declaration: true, noEmit: false });
    });
  }
}

for (const version of ['5.0', '5']) {
  for (const [name, experimentalDecorators] of [
    ['standard', false],
    ['legacy', true],
  ]) {
    test(`a mistake is one short line that says the cause under TypeScript ${version} (${name} syntax)`, () => {
      const options = { module: 'nodenext', experimentalDecorators };
      assertReadable(run(COMPILERS[version], { 'mistakes.ts': MISTAKES }, 'module', options).output);
    });
  }
}

for (const version of ['5', 'latest']) {
  test(`the built-ins have their libraries' types under TypeScript ${version}`, () => {
    const files = { ...typeSpecs('built-ins'), ...copies(join(HERE, 'types'), ['drivers']) };
    compile(COMPILERS[version], files, 'module', { module: 'nodenext', skipLibCheck: true, types: ['node'] });
  });
}
