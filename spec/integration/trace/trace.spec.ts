import { context, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { decorator, methodsOf, wrap } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { traced } from 'decorator-registry/trace';
import { afterEach, assert, sleep, test } from '../../support/index.ts';

const exporter = new InMemorySpanExporter();
trace.setGlobalTracerProvider(
  new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
);
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
const tracer = trace.getTracer('shop');
afterEach(() => exporter.reset());

/** The finished spans under a parent, as `name[children]`, in the order in which they ended. */
const trees = (parentId?) =>
  exporter
    .getFinishedSpans()
    .filter((span) => span.parentSpanContext?.spanId === parentId)
    .map((span) => `${span.name}[${trees(span.spanContext().spanId).join(' ')}]`.replace(/\[]$/, ''));

class Repository {
  async load(id) {
    await sleep(id % 3);
    if (id < 0) throw new RangeError('no such row');
    return id;
  }
}

class Users extends Repository {
  async find(id) {
    await sleep(id % 2);
    return this.format(await this.load(id));
  }
  format(id) {
    return `user ${id}`;
  }
  *names() {
    try {
      yield this.format(1);
      yield this.format(2);
    } finally {
      this.format(3);
    }
  }
}

class Orders {
  users = new Users();
  async place(id) {
    await sleep(1);
    return `order of ${await this.users.find(id)}`;
  }
  async *pages() {
    try {
      yield await this.users.load(1);
      await sleep(1);
      yield await this.users.load(2);
    } finally {
      await this.users.load(3);
    }
  }
  async *all() {
    yield* this.pages();
    yield* this.users.names();
  }
  note() {}
}

function traceAll() {
  const services = methodsOf([Users, Orders]);
  return decorator(services).set(traced(tracer)).install();
}

const orders = new Orders();
const PAGES = 'Orders.pages[Users.load Users.load Users.load]';
const NAMES = 'Users.names[Users.format Users.format Users.format]';

test('concurrent calls each get a trace of their own, with the right parents across awaits', async () => {
  traceAll();
  const ids = Array.from({ length: 50 }, (_, id) => id);
  assert.equal(
    await Promise.all(ids.map((id) => orders.place(id))),
    ids.map((id) => `order of user ${id}`),
  );
  assert.equal(trees(), Array(50).fill('Orders.place[Users.find[Users.load Users.format]]'));
  assert.is(new Set(exporter.getFinishedSpans().map((span) => span.spanContext().traceId)).size, 50);
});

test("a sync generator's span is the parent of what its body calls, and not of what its reader does", () => {
  traceAll();
  tracer.startActiveSpan('reader', (span) => {
    for (const _ of orders.users.names()) orders.note();
    span.end();
  });
  assert.equal(trees(), [`reader[Orders.note Orders.note ${NAMES}]`]);
});

test("so is an async generator's, also through yield*", async () => {
  traceAll();
  for await (const _ of orders.all()) orders.note();
  assert.equal(trees(), [...Array(4).fill('Orders.note'), `Orders.all[${PAGES} ${NAMES}]`]);
});

test('generators that are read in turns, or several steps at once, keep their own spans', async () => {
  traceAll();
  const generators = [orders.pages(), orders.pages(), orders.users.names()];
  await Promise.all([1, 2, 3].flatMap(() => generators.map((generator) => generator.next())));
  assert.equal(trees(), [NAMES, PAGES, PAGES]);
});

test('a generator that is closed early ends its span after its clean-up', async () => {
  traceAll();
  for (const _ of orders.users.names()) break;
  for await (const _ of orders.pages()) break;
  assert.equal(trees(), ['Users.names[Users.format Users.format]', 'Orders.pages[Users.load Users.load]']);
});

test('a failure is an exception event and an error status on each span that it passes', async () => {
  traceAll();
  await assert.rejects(orders.place(-6), /no such row/);
  assert.equal(
    exporter
      .getFinishedSpans()
      .map(({ attributes, status, events }) => [
        attributes,
        status,
        events.map((event) => [event.name, event.attributes['exception.type']]),
      ]),
    ['Users.load', 'Users.find', 'Orders.place'].map((name) => [
      { 'code.function.name': name, 'error.type': 'RangeError' },
      { code: SpanStatusCode.ERROR, message: 'no such row' },
      [['exception', 'RangeError']],
    ]),
  );
});

test('the span is active inside the method, and has the name and attributes of the options', async () => {
  async function find(_id) {
    await sleep(1);
    trace.getActiveSpan().setAttribute('found', true);
  }
  await wrap(find, traced(tracer, { name: () => 'look up', attributes: ([id]) => ({ id }) }))(7);
  assert.equal(
    exporter.getFinishedSpans().map(({ name, attributes, status }) => [name, attributes, status.code]),
    [['look up', { 'code.function.name': 'find', id: 7, found: true }, SpanStatusCode.UNSET]],
  );
  assert.is(trace.getActiveSpan(), undefined);
});

test('one disposal ends the tracing, and leaves every prototype as it was', async () => {
  const properties = () =>
    [Repository, Users, Orders].map(({ prototype }) =>
      Object.entries(Object.getOwnPropertyDescriptors(prototype)),
    );
  const expected = properties();
  {
    using _ = traceAll();
    orders.note();
  }
  await orders.place(1);
  assert.equal([trees(), properties(), decorator().list()], [['Orders.note'], expected, []]);
});

test('in a scope, it traces one request among others', async () => {
  const service = { outer: async () => (await sleep(1), service.inner()), inner() {} };
  const request = (isTraced) =>
    scoped((decorator) => {
      if (isTraced) decorator(methodsOf(service)).set(traced(tracer));
      return service.outer();
    });
  await Promise.all([false, true, false].map(request));
  assert.equal(trees(), ['Object.outer[Object.inner]']);
});
