// A second `install()` of a lock finds another library's function in the property, and puts a patch over that.

import { decorate, decorator, guard } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

function wrapForeign({ prototype }) {
  const { remove } = prototype;
  prototype.remove = function (...args) {
    return remove.apply(this, args);
  };
}

test('under any number of foreign wrappers, a lock runs once in each call, also in those that the method makes', () => {
  const earlier = [];
  class Files {
    remove(name) {
      return name === 'folder' ? earlier.map((remove, index) => remove(`file ${index}`)) : name;
    }
  }
  const checked = [];
  const handle = decorator([Files, 'remove'])
    .set(guard(([name]) => checked.push(name) > 0))
    .install();
  const files = new Files();
  for (let i = 0; i < 2; i++) {
    earlier.push(files.remove.bind(files));
    wrapForeign(Files);
    handle.install();
  }
  earlier.push(files.remove.bind(files));

  for (const call of [
    () => files.remove('folder'),
    () => decorate([files, 'remove'], ['folder']),
    () => earlier[0]('folder'),
  ]) {
    call();
    assert.equal(checked.splice(0), ['folder', 'file 0', 'file 1', 'file 2']);
  }
});
