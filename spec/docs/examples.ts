// Turns the `ts` blocks of the manual into programs that check the results that they state.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compilerOptionsFor, exec, ROOT, TSC } from '../support/index.ts';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

export const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const INTEGRATION = Object.keys(JSON.parse(read('spec/integration/package.json')).dependencies);
const ORDINARY = Object.keys(JSON.parse(read('package.json')).devDependencies);

const NEED_A_SERVER = ['pg', '@keyv/redis'];

function isHeavy(specifier) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  return NEED_A_SERVER.includes(name) || (INTEGRATION.includes(name) && !ORDINARY.includes(name));
}

/** The first line of a block that shows a file, or parts of one. */
export const FILE_NAME = /^\/\/ (\S+\.ts)\n/;

const CHECKS = `
import assert from 'node:assert/strict';

let met = 0;
process.on('exit', () => console.log('checked ' + met));

export function gives(actual: unknown, stated: unknown) {
  assert.deepEqual(actual, stated);
  met++;
}

export async function throws(action: () => Promise<unknown>, stated: string) {
  await assert.rejects(action, (error: any) => error.code === stated || error.message.includes(stated));
  met++;
}
`;

const withChecks = (code) =>
  code
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, '$1$$.gives($2, $3);')
    .replace(/^( *)(.+); \/\/ throws (.+)$/gm, '$1await $$.throws(async () => $2, $3);');

/** A block that starts with `import` begins a program. Any other goes on with the last, unless it shows a file. */
export function examplesIn(page, text = read(page)) {
  const programs = [];
  for (const { 1: code, index } of text.matchAll(/^```(?:ts|typescript)\n([^]*?)^```$/gm)) {
    if (FILE_NAME.test(code)) continue;
    if (code.startsWith('import ') || !programs.length)
      programs.push({ line: text.slice(0, index).split('\n').length, code: '' });
    programs.at(-1).code += code;
  }
  return programs.map(({ line, code }) => ({
    title: `${page}:${line}`,
    name: `${page.replace(/\W/g, '-')}-${line}`,
    source: `import * as $ from './checks.js';\n${withChecks(code)}`,
    stated: code.match(/\/\/ (=>|throws) /g)?.length ?? 0,
    heavy: [...code.matchAll(/^import .*'(.+)';$/gm)].map(([, specifier]) => specifier).filter(isHeavy),
    isLegacy: /@nestjs\/|tsyringe/.test(code),
  }));
}

export const EXAMPLES = PAGES.flatMap((page) => examplesIn(page));

/** Compiles examples in a folder that `makeFolder` gives: as one project for each decorator syntax in use. */
export function compile(examples, makeFolder) {
  const project = (isLegacy) => ({
    compilerOptions: compilerOptionsFor({ isLegacy }),
    files: [
      'checks.ts',
      ...examples.filter((example) => example.isLegacy === isLegacy).map(({ name }) => `${name}.ts`),
    ],
  });
  const projects = Object.fromEntries(
    examples.map(({ isLegacy }) => [isLegacy ? 'legacy.json' : 'standard.json', project(isLegacy)]),
  );
  const cwd = makeFolder({
    ...Object.fromEntries(examples.map(({ name, source }) => [`${name}.ts`, source])),
    'checks.ts': CHECKS,
    ...projects,
  });
  const runs = Object.keys(projects).map((file) => exec(process.execPath, [TSC, '-p', file], { cwd }));
  return {
    cwd,
    errors: runs.map(({ status, output }) => (status === 0 ? '' : `${status}: ${output}`)).join(''),
  };
}

/** Runs a compiled example. Gives what went wrong, which is nothing if it met every result that it states, and printed no warning. */
export function faultsOf({ name, stated }, cwd, env = {}) {
  const { status, stdout, output } = exec(process.execPath, [`${name}.js`], {
    cwd,
    env: { ...process.env, ...env },
    timeout: 120_000,
  });
  const isQuiet = !output.includes('decorator-registry: ');
  return status === 0 && isQuiet && stated > 0 && stdout.endsWith(`checked ${stated}\n`)
    ? ''
    : `${stated} stated\n${output}`;
}
