// What `enableModules` promises on every release of Node.

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { assert, exec, test } from '../support/index.ts';
import { assertPassed, PROGRAM } from './program.ts';

/** Prints, for each file, whether its `tax` can be installed on. */
export const trying = (...files) => `
  const { decorator } = await import('decorator-registry');
  const seen = [];
  for (const file of ${JSON.stringify(files)}) {
    const module = await import(file);
    try { decorator([module, 'tax']).set(() => () => 'yes').install(); } catch (error) { if (error.code !== 'NOT_INSTALLABLE') throw error; }
    seen.push(module.tax());
  }
  console.log(seen.join(' '));`;

export const TAX = "export const tax = () => 'no';";
const ENABLE = "import { enableModules } from 'decorator-registry/modules';";

export function testLoading(label, node, project) {
  const folderOf = (files) => project({ 'package.json': { type: 'module' }, ...files });
  const printed = (cwd, ...args) => exec(node, args, { cwd }).output.trim();
  const run = (files) => printed(folderOf(files), 'main.js');

  test(`${label}: the program passes its checks`, () => {
    assertPassed(printed(project(PROGRAM), '--import', './enable.js', 'main.js'));
  });

  test(`${label}: include takes folders, files, links and RegExps, and calls add up`, () => {
    const files = 'src/a src/deep/b one real/c x.service src/node_modules/d src2/e other'.split(' ');
    const cwd = folderOf({
      ...Object.fromEntries(files.map((file) => [`${file}.js`, TAX])),
      'src/node_modules/package.json': { type: 'module' },
      'main.js': `${ENABLE}
        enableModules({ include: ['src', import.meta.resolve('./one.js')] });
        enableModules({ include: ['src/deep/', 'link', /\\.service\\.js$/g] });
        ${trying(...files.map((file) => `./${file}.js`))}`,
    });
    symlinkSync('real', join(cwd, 'link'));
    assert.is(printed(cwd, 'main.js'), 'yes yes yes yes yes no no no');
  });

  test(`${label}: with everything included, CommonJS, JSON and the library itself load as before`, () => {
    const files = {
      'a.js': `#!/usr/bin/env node\n${TAX} // no line break follows`,
      'b.cjs': "exports.value = require('./c.cjs') + require('./d.json');\nreturn;",
      'c.cjs': 'with (Math) module.exports = abs(-1);',
      'd.json': '2',
      'main.js': `import { createRequire } from 'node:module';
        createRequire(import.meta.url)('decorator-registry/modules').enableModules({ include: [/./] });
        console.log((await import('./b.cjs')).value);
        ${trying('./a.js')}`,
    };
    assert.is(run(files), '3\nyes');
  });

  test(`${label}: a module that is imported beside enableModules says so`, () => {
    const output = run({
      'a.js': TAX,
      'main.js': `${ENABLE} import { decorator } from 'decorator-registry'; import * as a from './a.js';
        enableModules({ include: ['.'] });
        try { decorator([a, 'tax']).install(); } catch (error) { console.log(error.code, error.message); }`,
    });
    assert.match(
      output,
      /^NOT_INSTALLABLE .*tax: .*not included.*beside enableModules.*CommonJS.*require on Node 20/,
    );
  });

  test(`${label}: a file that cannot be parsed is named in a warning, and Node has the last word on it`, () => {
    const output = run({
      'a.js': 'export const tax = (;',
      'main.js': `${ENABLE} enableModules({ include: ['.'] });
        await import('./a.js').catch((error) => console.log(error.name));`,
    });
    assert.match(output, /^SyntaxError\n.*a\.js: it cannot be parsed.*\(1:20\).*out of `include`\.$/);
  });

  test(`${label}: what was set on a module that was still loading is not lost`, () => {
    const output = run({
      'a.js': `import { decorator } from 'decorator-registry'; import * as self from './a.js';
        ${TAX}
        decorator([self, 'tax']).set(() => () => 'decorated');
        export default 1;`,
      'main.js': `${ENABLE} import { decorate, decorator } from 'decorator-registry';
        enableModules({ include: ['.'] });
        const a = await import('./a.js');
        console.log(decorate([a, 'tax']));
        try { decorator([a, 'tax']).install(); } catch (error) { console.log(error.message); }`,
    });
    assert.match(output, /^decorated\n.*still loading/);
  });
}
