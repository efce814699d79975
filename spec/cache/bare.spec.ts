// An engine with no AsyncLocalStorage, WeakRef or Buffer.

import { assert, outputOf, test } from '../support/index.ts';

function printedBy(source) {
  const script = `
    process.getBuiltinModule = globalThis.WeakRef = globalThis.FinalizationRegistry = undefined;
    const { wrap } = await import('decorator-registry');
    const { cache, evicts } = await import('decorator-registry/cache');
    globalThis.Buffer = undefined;
    let runs = 0;
    ${source}`;
  return JSON.parse(outputOf(process.execPath, ['--input-type=module', '-e', script]));
}

test('without WeakRef and Buffer, a cache with a key loads, hits by bytes and deletes', () => {
  const results = printedBy(`
    const cached = cache({ key: ([last]) => new Uint8Array(9000).fill(last, 8999) });
    const find = wrap(() => ++runs, cached);
    console.log([find(1), find(1), find(2), (cached.delete(find, 1), find(1))]);`);
  assert.equal(results, [1, 1, 2, 3]);
});

test('without AsyncLocalStorage, a write still reads past its cache after an await', () => {
  const results = printedBy(`
    const cached = cache({ tags: () => ['a'] });
    const find = wrap(async () => ++runs, cached);
    const save = wrap(async () => (await find(), find()), evicts(cached, () => []));
    console.log([await find(), await save(), await find()]);`);
  assert.equal(results, [1, 3, 1]);
});
