import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { wrap } from 'decorator-registry';
import { traced } from 'decorator-registry/trace';
import { assert, errorsLoggedBy, test } from '../../support/index.ts';

const tracerWith = (processor, more = {}) =>
  new BasicTracerProvider({
    spanProcessors: [{ onStart() {}, onEnd() {}, ...processor }],
    ...more,
  }).getTracer('shop');

function broken() {
  throw new Error('broken');
}

test("a failed span's error.type is the class of what was thrown, and a good span has none", async () => {
  class OutOfStock extends Error {}
  const types = [];
  const tracer = tracerWith({ onEnd: (span) => types.push(span.attributes['error.type']) });
  const run = wrap(async (error) => error && Promise.reject(error), traced(tracer));
  const thrown = [
    new RangeError(),
    new OutOfStock(),
    new Error(),
    new DOMException('', 'AbortError'),
    'text',
    null,
  ];
  for (const error of thrown) await run(error).catch(() => {});
  assert.equal(types, ['RangeError', 'OutOfStock', 'Error', 'AbortError', '_OTHER', undefined]);
});

const BROKEN = {
  "a processor's onStart": () => traced(tracerWith({ onStart: broken })),
  "a processor's onEnding": () => traced(tracerWith({ onEnding: broken })),
  "a processor's onEnd": () => traced(tracerWith({ onEnd: broken })),
  'a sampler': () => traced(tracerWith({}, { sampler: { shouldSample: broken } })),
  'a getter among the attributes': () =>
    traced(tracerWith({}), {
      attributes: () => Object.defineProperty({}, 'id', { get: broken, enumerable: true }),
    }),
};

for (const [part, make] of Object.entries(BROKEN)) {
  test(`what ${part} throws is logged, and the method runs once with its own outcome`, async () => {
    let runs = 0;
    const view = wrap({ count: () => ++runs, parse: (text) => (runs++, JSON.parse(text)) }, make());
    const logged = await errorsLoggedBy(() => {
      assert.is(view.count(), 1);
      assert.throws(() => view.parse('{'), { name: 'SyntaxError' });
    });
    assert.equal([runs, ...logged.map(([, error]) => error.message)], [2, 'broken', 'broken']);
  });
}
