// Node's own modules, which need no hook.

import * as fsPromises from 'node:fs/promises';
import fs from 'node:fs';
import os, * as osNamespace from 'node:os';
import { hostname, tmpdir, uptime } from 'node:os';
import { syncBuiltinESMExports } from 'node:module';
import { decorate, decorator } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { assert, exec, greeter, test } from '../support/index.ts';

const stub = () => () => -1;

for (const [way, owner] of Object.entries({ 'default export': os, namespace: osNamespace })) {
  test(`an install through the ${way} reaches a named import, and so does the uninstall`, () => {
    const original = uptime;
    const handle = decorator([owner, 'uptime']).set(stub).install();
    assert.equal(
      [uptime(), os.uptime(), osNamespace.uptime(), decorate([osNamespace, 'uptime'])],
      [-1, -1, -1, -1],
    );
    handle.uninstall();
    assert.is(uptime, original);
  });
}

test('so does a scope, and an install on a module inside another', () => {
  const inScope = scoped((decorator) => (decorator([os, 'hostname']).set(stub), hostname()));
  decorator([fs.promises, 'statfs']).set(stub).install();
  assert.equal([inScope, typeof hostname(), fsPromises.statfs()], [-1, 'string', -1]);
});

test('a group that is refused leaves the named import as it was', () => {
  const original = uptime;
  const group = decorator([
    [os, 'uptime'],
    [Object.freeze({ run() {} }), 'run'],
  ]);
  assert.throws(() => group.install(), { code: 'NOT_INSTALLABLE' });
  assert.is(uptime, original);
});

test("a module whose default export is one of Node's keeps its own functions", async () => {
  const module =
    await import("data:text/javascript,export { default } from 'node:os'; export const uptime = () => -2;");
  assert.is(decorate([module, 'uptime']), -2);
  assert.throws(() => decorator([module, 'uptime']).install(), { code: 'NOT_INSTALLABLE' });
});

test("no other install publishes another library's patch", () => {
  const original = os.tmpdir;
  os.tmpdir = () => 'patched';
  try {
    decorator([
      [greeter(), 'greet'],
      [{ uptime }, 'uptime'],
    ])
      .set(stub)
      .install()
      .uninstall();
    assert.is(tmpdir, original);
  } finally {
    os.tmpdir = original;
    syncBuiltinESMExports();
  }
});

test("an install loads none of Node's modules that warn", () => {
  const source = `import { decorator } from 'decorator-registry'; import * as os from 'node:os';
    decorator([os, 'uptime']).set(() => () => -1).install();
    console.log(os.uptime());`;
  assert.is(
    exec(process.execPath, ['--pending-deprecation', '--input-type=module', '-e', source]).output,
    '-1\n',
  );
});
