// A bundler puts a module's exports behind getters.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { before, decorate, decorator, facade, guard, methodsOf, through, wrap } from 'decorator-registry';
import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { assert, scratch, test } from '../support/index.ts';

const folder = scratch({
  'files.mjs': `
    export function remove(name) { return 'removed ' + name; }
    export const list = () => 'listed';
    export const LIMIT = 3;
    export class Folder {}`,
  'old.cjs': `exports.remove = (name) => 'removed ' + name; exports.list = () => 'listed'; exports.LIMIT = 3;`,
  'shapes.mjs': `export function Point(x) { this.x = x; } Point.prototype.twice = function () { return 2 * this.x; };`,
  'star.mjs': `import * as files from './files.mjs'; export { files };`,
  'star-of-old.mjs': `import * as files from './old.cjs'; export { files };`,
});

function bundled(entry, format) {
  const outfile = join(folder, `out/${entry}.${format === 'cjs' ? 'cjs' : 'mjs'}`);
  buildSync({ entryPoints: [join(folder, entry)], bundle: true, format, outfile });
  return format === 'cjs' ? createRequire(import.meta.url)(outfile) : import(pathToFileURL(outfile).href);
}

const NAMESPACES = {
  "Node's own namespace": await import(pathToFileURL(join(folder, 'files.mjs')).href),
  "esbuild's CommonJS exports": bundled('files.mjs', 'cjs'),
  "esbuild's `import * as`": (await bundled('star.mjs', 'esm')).files,
  "esbuild's `import * as` of CommonJS": (await bundled('star-of-old.mjs', 'esm')).files,
};

function deny() {
  throw new Error('denied');
}

for (const [kind, files] of Object.entries(NAMESPACES)) {
  test(`every view decorates the functions of ${kind}, and nothing else`, () => {
    for (const view of [
      wrap(files, before(deny)),
      through(files, deny),
      facade(files, { preRemove: deny }),
    ]) {
      assert.throws(() => view.remove('a'), /denied/);
      assert.is(view.remove, view.remove);
      assert.equal([view.LIMIT, view.Folder], [3, files.Folder]);
    }
    assert.is(wrap(files, before(deny), { except: ['list'] }).list(), 'listed');
    assert.is(files.remove('a'), 'removed a');
  });

  test(`methodsOf lists the functions of ${kind}`, () => {
    const targets = methodsOf(files);
    assert.equal(targets.map(([, key]) => key).sort(), ['list', 'remove']);
    decorator(targets).set(before(deny));
    assert.throws(() => decorate([files, 'remove'], ['a']), /denied/);
  });
}

test("a facade's hooks may be a bundled module's exports", () => {
  const hooks = Object.defineProperties({}, { __esModule: { value: true }, preRemove: { get: () => deny } });
  assert.throws(() => facade({ remove() {} }, hooks).remove(), /denied/);
});

test("a function from an ordinary object's getter is still a value", () => {
  const listener = () => 'heard';
  const button = {
    get onClick() {
      return listener;
    },
  };
  assert.is(wrap(button, before(deny)).onClick, listener);
});

test('a view of a module constructs its old-style classes, past all decorators but guards', async () => {
  const native = await import(pathToFileURL(join(folder, 'shapes.mjs')).href);
  for (const shapes of [native, bundled('shapes.mjs', 'cjs')]) {
    const isPositive = guard(([x]) => x > 0);
    const { Point } = wrap(shapes, [isPositive, before(deny)]);
    assert.equal([new Point(2).twice(), new Point(2) instanceof Point], [4, true]);
    assert.throws(() => new Point(-1), { code: 'DENIED' });
    assert.is(new (wrap(shapes, isPositive, { except: ['Point'] }).Point)(-1).x, -1);
  }
});
