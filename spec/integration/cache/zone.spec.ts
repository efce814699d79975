import { assert, outputOf, test } from '../../support/index.ts';
import { HERE } from '../support/programs.ts';

/** What a program prints under zone.js, which replaces `Promise` and runs due callbacks in one async flow. */
function printedBy(source) {
  const script = `
    import 'zone.js/node';
    import { wrap } from 'decorator-registry';
    import { cache, evicts } from 'decorator-registry/cache';
    import { transactions } from 'decorator-registry/transaction';
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const print = (value) => console.log(JSON.stringify(value));
    ${source}`;
  return JSON.parse(outputOf(process.execPath, ['--input-type=module', '-e', script], { cwd: HERE }));
}

for (const [place, options] of Object.entries({ memory: '', 'a store': "store: new Map(), name: 'a'" })) {
  test(`under zone.js, both kinds of promise are shared and kept, and their rejections are not (${place})`, () => {
    const printed = printedBy(`
      const seen = [];
      for (const isNative of [true, false]) {
        let runs = 0;
        const load = () => sleep(5).then(() => (++runs === 1 ? Promise.reject('down') : runs));
        const find = wrap(isNative ? async () => load() : load, cache({ ${options} }));
        seen.push(await find().catch(String), ...(await Promise.all([find(), find()])), await find());
      }
      print(seen);`);
    assert.equal(printed, ['down', 2, 2, 2, 'down', 2, 2, 2]);
  });

  test(`under zone.js, callers that leave a shared run each stay in their own transaction (${place})`, () => {
    const printed = printedBy(`
      let count = 0;
      const db = transactions({ client: 0, transaction: async (work) => work(++count) });
      const find = wrap(async () => (await sleep(20), db.current()), cache({ ${options} }));
      print(await Promise.all([1, 2, 3].map(() => db.run(async () => db.current() === (await find())))));`);
    assert.equal(printed, [true, true, true]);
  });
}

test('under zone.js, an async key is refused', () => {
  const printed = printedBy(`
    const find = wrap(async () => 1, cache({ key: async () => 1 }));
    print(await find().catch(({ code }) => code));`);
  assert.is(printed, 'INVALID_ARGUMENT');
});
