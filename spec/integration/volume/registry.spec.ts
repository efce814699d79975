import { decorator } from 'decorator-registry';
import { assert, greeter, heapUsed, tag, test } from '../../support/index.ts';

const MB = 2 ** 20;

test('a million set, call and forget rounds leave the heap flat', async () => {
  const Greeter = greeter();
  const receiver = new Greeter();
  decorator([Greeter, 'greet']).set(tag('a')).install();
  const rounds = (count) => {
    for (let i = 0; i < count; i++) {
      const passing = (next) => next;
      const handle = decorator([Greeter, 'greet']).set(passing);
      if (i % 4 === 0) receiver.greet();
      handle.forget(passing);
    }
    return heapUsed();
  };
  const before = await rounds(10_000);
  const growth = (await rounds(1_000_000)) - before;
  assert.ok(growth < MB, `grew by ${growth} bytes`);
  assert.is(receiver.greet(), 'a(x)');
});
