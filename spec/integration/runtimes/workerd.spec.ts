import { assert, test } from '../../support/index.ts';
import { withWorker } from './workerd.ts';

const SCOPES = `
import { decorator, mapResult } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';

const prices = { async of(item) { await scheduler.wait(1); return item; } };
const rates = { of: async (item) => prices.of(item) };
decorator([rates, 'of']).set(skippable(cache())).install();

export default {
  fetch: (request) => scoped(async (decorator) => {
    const tenant = new URL(request.url).pathname.slice(1);
    if (tenant) decorator([prices, 'of']).set(mapResult((item) => tenant + ' ' + item));
    return Response.json(await rates.of('tea'));
  }),
};`;

test("a worker that imports scope starts, and keeps each request's decorators to that request", async () => {
  const answers = await withWorker(SCOPES, async (get) => [
    ...(await Promise.all([get('/a'), get('/b')])),
    await get('/'),
  ]);
  assert.equal(answers, ['a tea', 'b tea', 'tea']);
});

test('workerd runs the tour', async () => {
  const source = `import { tour } from './runtimes/tour.ts';
    export default { fetch: async () => Response.json(await tour()) };`;
  const { installed, cached, views } = await withWorker(source, (get) => get());
  assert.equal(installed, ['ada1', 'ada2', 'ada1', 'ada2']);
  assert.equal(cached, ['HI 1', 'HI 1', 2, 2]);
  assert.equal(views, ['ada1', 'one!', 'ada?']);
});

test('transactions and tracing load in a worker', async () => {
  const source = `import { traced } from 'decorator-registry/trace';
    import { transactions } from 'decorator-registry/transaction';
    const db = transactions({ client: 'none', transaction: (work) => work('open') });
    export default {
      fetch: async () => Response.json([await db.run(async () => db.current()), typeof traced]),
    };`;
  assert.equal(await withWorker(source, (get) => get()), ['open', 'function']);
});

test('a busy method goes on working in a request, where no code may be generated', async () => {
  const source = `import { decorator, mapResult } from 'decorator-registry';
    import { enableCompilation } from 'decorator-registry/compile';
    enableCompilation();
    const counter = { step: () => 1 };
    decorator([counter, 'step']).set(mapResult((n) => n * 2)).install();
    export default {
      fetch: () => Response.json(Array.from({ length: 20_000 }, () => counter.step()).reduce((a, b) => a + b)),
    };`;
  assert.is(await withWorker(source, (get) => get()), 40_000);
});
