// What `traced` asks of a tracer. spec/integration/trace/ has the real SDK, with parents and context.

import { trace } from '@opentelemetry/api';
import { decorate, decorator, explain, use, when, wrap } from 'decorator-registry';
import { traced } from 'decorator-registry/trace';
import { assert, errorsLoggedBy, exec, gate, greeter, lazyQuery, test } from '../support/index.ts';

/** A tracer that writes down each span. */
function recorder() {
  const spans = [];
  function startActiveSpan(name, { attributes }, run) {
    const span = { name, attributes, ends: 0, exceptions: [], status: undefined };
    spans.push(span);
    return run({
      recordException: (exception) => span.exceptions.push(exception),
      setStatus: (status) => (span.status = status),
      end: () => span.ends++,
    });
  }
  return { spans, startActiveSpan };
}

/** `run`, traced, and the spans of its calls. */
function tracing(run, options) {
  const tracer = recorder();
  const service = { run };
  decorator([service, 'run']).set(traced(tracer, options)).install();
  return [service, tracer.spans];
}

const success = (name, more = {}) => ({
  name,
  attributes: { 'code.function.name': name, ...more },
  ends: 1,
  exceptions: [],
  status: undefined,
});

test('a sync call stays sync, and its span has its name and none of its arguments', () => {
  const [service, spans] = tracing(function (secret) {
    return [this, secret, spans[0].ends];
  });
  assert.equal(service.run('password'), [service, 'password', 0]);
  assert.equal(spans, [success('Object.run')]);
});

test('it works with every way to attach', () => {
  const tracer = recorder();
  const [Greeter, span] = [greeter(), traced(tracer)];
  class Users {
    @use(span)
    find() {}
    @use(when(() => true, span))
    static count() {}
    @use(span)
    get size() {
      return 1;
    }
  }
  decorator([Greeter, 'greet']).set(span);
  const results = [
    new Users().find(),
    Users.count(),
    new Users().size,
    decorate([Greeter, 'greet']),
    wrap(new Greeter(), span).greet(),
    wrap(Math.abs, span)(-1),
  ];
  assert.equal(results, [undefined, undefined, 1, 'x', 'x', 1]);
  assert.equal(
    tracer.spans,
    ['Users.find', 'Users.count', 'Users.size', 'Greeter.greet', 'Greeter.greet', 'abs'].map((name) =>
      success(name),
    ),
  );
  assert.equal(
    explain([Greeter, 'greet']).steps.map(({ name }) => name),
    ['traced'],
  );
});

test('the span of an async call ends when its promise settles, before the caller goes on', async () => {
  const waiting = gate();
  const [service, spans] = tracing(async () => waiting);
  const call = service.run();
  assert.is(spans[0].ends, 0);
  waiting.open('done');
  assert.equal([await call, spans], ['done', [success('Object.run')]]);
});

const FAILING = {
  'a throw': (error) => {
    throw error;
  },
  'a rejection': (error) => Promise.reject(error),
  *"a generator's failure"(error) {
    yield 1;
    throw error;
  },
  async *"an async generator's failure"(error) {
    yield 1;
    throw error;
  },
};

async function failureOf(call) {
  try {
    for await (const _ of await call());
  } catch (error) {
    return { error };
  }
}

for (const [failure, run] of Object.entries(FAILING)) {
  test(`${failure} is recorded, whatever is thrown, and reaches the caller as it is`, async () => {
    const error = new Error('no');
    for (const [thrown, exception, message] of [
      [error, error, 'no'],
      ['text', 'text', 'text'],
      [undefined, 'undefined', 'undefined'],
      [404, '404', '404'],
    ]) {
      const [service, spans] = tracing(run);
      assert.is((await failureOf(() => service.run(thrown))).error, thrown);
      assert.equal(spans, [
        { ...success('Object.run'), exceptions: [exception], status: { code: 2, message } },
      ]);
    }
  });
}

const GENERATORS = {
  *'a generator'() {
    yield* [1, 2];
  },
  async *'an async generator'() {
    yield* [1, 2];
  },
};

for (const [kind, run] of Object.entries(GENERATORS)) {
  test(`the span of ${kind} ends once, when it finishes or is closed, and never if it is abandoned`, async () => {
    const [service, spans] = tracing(run);
    const [finished, closed, abandoned] = [service.run(), service.run(), service.run()];
    const seen = [];
    for await (const value of finished) seen.push([value, spans[0].ends]);
    for await (const _ of closed) break;
    await Promise.all([abandoned.next(), finished.next(), closed.return()]);
    assert.equal(seen, [
      [1, 0],
      [2, 0],
    ]);
    assert.equal(
      spans.map(({ ends, status }) => [ends, status]),
      [
        [1, undefined],
        [1, undefined],
        [0, undefined],
      ],
    );
  });
}

test('a lazy thenable comes back unstarted, and its span ends at once', () => {
  const query = lazyQuery('rows');
  const [service, spans] = tracing(() => query);
  assert.is(service.run(), query);
  assert.equal([query.started, spans[0].ends], [0, 1]);
});

test('a promise keeps its extras', async () => {
  const [service] = tracing(() => Object.assign(Promise.resolve('body'), { abort: () => 'aborted' }));
  const call = service.run();
  assert.equal([call.abort(), await call], ['aborted', 'body']);
});

test('a rejection that no one handles is still reported, and one handled through an extra is not', () => {
  const statusOf = (handle) =>
    exec(process.execPath, [
      '--input-type=module',
      '--eval',
      `import { trace } from '@opentelemetry/api';
      import { wrap } from 'decorator-registry';
      import { traced } from 'decorator-registry/trace';
      const get = () => {
        const promise = Promise.reject(new Error('lost'));
        return Object.assign(promise, { json: () => promise.then(JSON.parse) });
      };
      wrap(get, traced(trace.getTracer('spec')))()${handle};`,
    ]);
  assert.match(statusOf('').output, /Error: lost/);
  assert.equal(statusOf('.json().catch(() => {})'), { status: 0, stdout: '', output: '' });
});

test('name and attributes get the arguments and the context, and cannot change the call', () => {
  const [service, spans] = tracing((id) => id, {
    name: (args, { key }) => `${key} ${args.pop()}`,
    attributes: ([id], { instance }) => ({ id, isOwn: instance === service }),
  });
  assert.is(service.run(7), 7);
  assert.equal(spans, [{ ...success('Object.run', { id: 7, isOwn: true }), name: 'run 7' }]);
});

test('an option that throws is logged, one that gives nothing is not, and the span has its defaults', async () => {
  const error = new Error('option');
  for (const [option, errors] of [
    [() => FAILING['a throw'](error), [error, error]],
    [() => null, []],
  ]) {
    const [service, spans] = tracing(() => 'x', { name: option, attributes: option });
    const logged = await errorsLoggedBy(() => assert.is(service.run(), 'x'));
    assert.equal([logged.map(([, each]) => each), spans], [errors, [success('Object.run')]]);
  }
});

test("a span that throws is logged, and changes neither the call's result nor its error", async () => {
  const broken = () => JSON.parse('{');
  const span = { recordException: broken, setStatus: broken, end: broken };
  const factory = traced({ startActiveSpan: (name, options, run) => run(span) });
  const error = new Error('own');
  const logged = await errorsLoggedBy(async () => {
    assert.is(wrap(() => 'x', factory)(), 'x');
    assert.is(await wrap(async () => 'x', factory)(), 'x');
    await assert.rejects(wrap(FAILING['a rejection'], factory)(error), error);
  });
  assert.is(logged.length, 4);
});

test('with no SDK registered, calls and generators work as before', async () => {
  const view = wrap({ ...GENERATORS, sum: (a, b) => a + b }, traced(trace.getTracer('spec')));
  assert.equal(
    [view.sum(1, 2), [...view['a generator']()], (await view['an async generator']().next()).value],
    [3, [1, 2], 1],
  );
});

test('what is no tracer, or no option, is refused', () => {
  for (const wrong of [undefined, null, 'shop', trace, trace.getTracerProvider()])
    assert.throws(() => traced(wrong), { code: 'INVALID_ARGUMENT', message: /Pass trace.getTracer/ });
  assert.throws(() => traced(recorder(), { name: 'find' }), {
    code: 'INVALID_ARGUMENT',
    message: /`name` must be a function/,
  });
  assert.throws(() => traced(recorder(), { atributes() {} }), {
    code: 'INVALID_ARGUMENT',
    message: /Did you mean `attributes`/,
  });
  assert.throws(() => decorator([greeter(), 'greet']).set(traced), {
    code: 'INVALID_DECORATOR',
    message: /Write traced\(/,
  });
});
