import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { enableModules, modulesPlugin } from 'decorator-registry/modules';
import { assert, ROOT, scratchInside, test } from '../support/index.ts';
import { testLoading } from './loading.ts';

testLoading(`Node ${process.versions.node}`, process.execPath, (files) =>
  // Its package.json hides the checkout's, through which the library would be found by name.
  withLibrary(scratchInside(files)),
);

function withLibrary(folder) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/decorator-registry'));
  return folder;
}

const WAYS = {
  enableModules,
  modulesPlugin: (options) => modulesPlugin(options).configResolved({ root: ROOT }),
};

for (const [name, use] of Object.entries(WAYS)) {
  test(`${name} refuses a bad include, with the cause and the fix`, () => {
    for (const [options, message] of [
      [undefined, /expected options, got undefined\. Pass { include }/],
      [{}, /`include` names no module\. Pass an array of paths/],
      [{ include: [] }, /`include` names no module/],
      [{ includes: ['lib'] }, /Did you mean `include`/],
      [{ include: 'lib' }, /must be an array of paths, .* got 'lib'/],
      [{ include: ['lib', undefined] }, /got \['lib', undefined\]/],
      [{ include: [''] }, /must be an array of paths/],
      [{ include: [new URL('data:,')] }, /file URLs/],
      [{ include: ['lib', 'scr'] }, /scr', which does not exist\. Name a folder or a file, from /],
      [{ include: ['lib/**/*.ts'] }, /In place of a glob, pass a RegExp/],
    ]) {
      assert.throws(() => use(options), { code: 'INVALID_ARGUMENT', message });
    }
  });
}
