import { cache } from 'decorator-registry/cache';
import { byArgs, cachedBy } from '../../cache/tools.ts';
import { assert, heapUsed, outputOf, test } from '../../support/index.ts';

for (const [what, call] of Object.entries({
  'distinct keys': ({ service }, i) => service.run(i % 2 ? i : { i }),
  'short-lived receivers': ({ Service }) => new Service().run(1),
})) {
  test(`memory stays bounded by max over a million ${what}`, async () => {
    const subject = cachedBy(cache({ max: 100 }));
    const before = await heapUsed();
    for (let i = 0; i < 1_000_000; i++) call(subject, i);
    const growth = (await heapUsed()) - before;
    assert.ok(growth < 2 * 2 ** 20, `grew by ${growth} bytes`);
    assert.is(subject.runs(), 1_000_000);
  });
}

test('memory stays bounded as tags come and go', async () => {
  const cached = cache({ max: 100, tags: byArgs });
  const { service } = cachedBy(cached);
  const before = await heapUsed();
  for (let i = 0; i < 200_000; i++) {
    service.run(i);
    cached.invalidate(String(i % 2 ? i : -i));
  }
  const growth = (await heapUsed()) - before;
  assert.ok(growth < 2 * 2 ** 20, `grew by ${growth} bytes`);
  assert.is(service.run(199_998), 199_999);
});

// So many keys have some forty pairs of equal hashes among them.
test('each of 400,000 keys keeps its own result, and deleting some leaves the rest', () => {
  const COUNT = 400_000;
  const roomy = cache({ max: COUNT });
  const { service } = cachedBy(roomy);
  const runs = () => Array.from({ length: COUNT }, (_, i) => service.run(i, `of ${i}`));
  runs();
  for (let i = 0; i < COUNT; i += 2) roomy.delete(service, i, `of ${i}`);
  assert.is(
    runs().findIndex((run, i) => run !== (i % 2 ? i + 1 : COUNT + i / 2 + 1)),
    -1,
  );
});

test('a 60 MB argument fits in a small heap', () => {
  const script = `
    import { wrap } from 'decorator-registry';
    import { cache } from 'decorator-registry/cache';
    const size = wrap((value) => value.length, cache());
    console.log(size(Buffer.alloc(60e6)), size('x'.repeat(60e6)), size(Array(7.5e6).fill(1)));`;
  const args = ['--max-old-space-size=384', '--input-type=module', '-e', script];
  assert.is(outputOf(process.execPath, args), '60000000 60000000 7500000\n');
});

test('a key of over 256 MB is refused, also one that repeats a small value', () => {
  const { service } = cachedBy(cache());
  const doubled = Array.from({ length: 40 }).reduce((inner) => [inner, inner], 'core');
  for (const value of [new Uint8Array(257e6), doubled])
    assert.throws(() => service.run(value), { code: 'INVALID_ARGUMENT', message: /over 256 MB.*`key`/ });
});
