import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { assert, ROOT, test } from '../support/index.ts';
import { PAGES, read } from './examples.ts';

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  [
    ...read(page)
      .replace(/^```[^]*?^```$/gm, '')
      .matchAll(/]\((?!https:)([^)#]*)#?([^)]*)\)/g),
  ].map(([, path, anchor]) => ({
    page,
    path: path ? join(dirname(page), path) : page,
    anchor,
  }));

test('every link leads to a file, and to a heading in it', () => {
  const isBroken = ({ path, anchor }) =>
    !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  assert.equal(PAGES.flatMap(linksOf).filter(isBroken), []);
});

test('the README links to every page', () => {
  const linked = new Set(['README.md', ...linksOf('README.md').map(({ path }) => path)]);
  assert.equal(
    PAGES.filter((page) => !linked.has(page)),
    [],
  );
});

test('the reference names every export, type and error code', () => {
  const entries = ['', 'cache/', 'validate/', 'transaction/', 'scope/', 'trace/', 'modules/', 'compile/'].map(
    (folder) => read(`lib/${folder}index.ts`),
  );
  const exported = [...entries.join('').matchAll(/{([^}]+)}/g)].flatMap(([, list]) =>
    list.match(/\b(?!type\b)\w+/g),
  );
  const codes = read('lib/errors/error.ts').match(/(?<=\| ')[A-Z_]+/g);
  const reference = read('docs/api.md');
  assert.equal(
    [...exported, ...codes].filter((name) => !new RegExp(`\`${name}\\b`).test(reference)),
    [],
  );
});
