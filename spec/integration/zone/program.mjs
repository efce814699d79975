// Prints what each part of the library does under zone.js, which is loaded `first` or `last`.

import { AsyncLocalStorage } from 'node:async_hooks';

if (process.argv[2] === 'first') await import('zone.js/node');
const {
  after,
  around,
  before,
  decorator,
  during,
  events,
  facade,
  guard,
  mapArgs,
  mapResult,
  onError,
  through,
  when,
  wrap,
} = await import('decorator-registry');
const { cache } = await import('decorator-registry/cache');
const { scoped } = await import('decorator-registry/scope');
const { traced } = await import('decorator-registry/trace');
const { adapters, transactions } = await import('decorator-registry/transaction');
const { validate, validateResult } = await import('decorator-registry/validate');
const { BasicTracerProvider } = await import('@opentelemetry/sdk-trace-base');
const { default: knex } = await import('knex');
await import('zone.js/node');

const pause = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));

/** The two kinds of promise that a program has under zone.js. */
const KINDS = {
  native:
    (step) =>
    async (...args) => (await pause(), step(...args)),
  zone:
    (step) =>
    (...args) =>
      pause().then(() => step(...args)),
};

function deny() {
  throw new Error('denied');
}
const ran = () => 'ran';
const outcomeOf = async (call) => {
  try {
    return await call();
  } catch (error) {
    return error.message;
  }
};

const CASES = {
  before: (later) => wrap(later(ran), before(later(deny)))(),
  guard: (later) => wrap({ run: later(ran) }, guard(later(() => false))).run(),
  after: (later) => wrap(later(ran), after(later(deny)))(),
  onError: (later) =>
    wrap(
      later(deny),
      onError(() => 'recovered'),
    )(),
  around: (later) =>
    wrap(
      later(ran),
      around((args, next) => next(args).then((result) => `${result}!`)),
    )(),
  mapResult: (later) =>
    wrap(
      () => later(ran)().finally(() => {}),
      mapResult((result) => `${result}!`),
    )(),
  async during(later) {
    let seen;
    await outcomeOf(
      wrap(
        later(deny),
        during(
          () =>
            ({ ok }) =>
              (seen = ok),
        ),
      ),
    );
    return seen;
  },
  async extras(later) {
    const request = wrap(
      () => Object.assign(later(ran)(), { abort: () => 'aborted' }),
      after(() => {}),
    )();
    return [request.abort(), await request];
  },
  facade: (later) => facade({ run: later(ran) }, { preRun: later(deny) }).run(),
  through: (later) =>
    through(later(deny), async (args, next) => `got ${(await next(args)).message}`, {
      errorsAsValues: true,
    })(),
  async events(later) {
    const jobs = { run: later(ran) };
    decorator([jobs, 'run'])
      .set((next) => next)
      .install();
    const heard = [];
    events.once('return', ({ result }) => heard.push(result));
    await jobs.run();
    await pause();
    return heard;
  },
  validate(later) {
    const schema = { '~standard': { validate: later(() => ({ issues: [{ message: 'is bad' }] })) } };
    return Promise.all(
      [validate, validateResult].map((make) => outcomeOf(wrap({ run: later(ran) }, make(schema)).run)),
    );
  },
  async cache(later) {
    let runs = 0;
    const flaky = wrap(
      later(() => (++runs === 1 ? deny() : runs)),
      cache(),
    );
    return [await outcomeOf(flaky), ...(await Promise.all([flaky(), flaky()])), await flaky()];
  },
  async trace(later) {
    let type;
    const processor = { onStart() {}, onEnd: (span) => (type = span.attributes['error.type']) };
    const tracer = new BasicTracerProvider({ spanProcessors: [processor] }).getTracer('zone');
    await outcomeOf(wrap(later(deny), traced(tracer)));
    return type;
  },
  async scope(later) {
    const files = { remove: later(ran) };
    const refused = scoped(async (decorator) => {
      decorator([files, 'remove']).set(before(later(deny)));
      await pause();
      return outcomeOf(() => files.remove());
    });
    return Promise.all([refused, files.remove()]);
  },
  /** The ways to wait after which a call finds itself in the async flow of another. */
  async mixedFlows(later) {
    const storage = new AsyncLocalStorage();
    const flow = () => storage.getStore();
    const ways = {
      before: (wait) => wrap(flow, before(wait)),
      guard: (wait) => wrap(async () => flow(), guard(wait)),
      mapArgs: (wait) =>
        wrap(
          flow,
          mapArgs(() => wait().then(() => [])),
        ),
      when: (wait) =>
        wrap(
          flow,
          when(wait, (next) => next),
        ),
      mapResult: (wait) => wrap(wait, mapResult(flow)),
      onError: (wait) => wrap(() => wait().then(deny), onError(flow)),
      preHook: (wait) => facade({ flow }, { preFlow: wait }).flow,
      postHook: (wait) => facade({ wait }, { postWait: flow }).wait,
    };
    const mixed = [];
    for (const [name, make] of Object.entries(ways)) {
      const shared = later(() => true)();
      const call = make(() => shared);
      const seen = await Promise.all(['a', 'b'].map((id) => storage.run(id, call)));
      if (seen.join() !== 'a,b') mixed.push(name);
    }
    return mixed;
  },
  async transaction(later) {
    const sql = knex({ client: 'better-sqlite3', connection: ':memory:', useNullAsDefault: true });
    await sql.raw('CREATE TABLE rows (name)');
    const db = transactions(adapters.knex(sql));
    async function insert(name) {
      await db.current()('rows').insert({ name });
      if (name === 'bad') await later(deny)();
    }
    const add = wrap(insert, [before(later(ran)), db.transactional(), before(later(ran))]);
    await Promise.all(['a', 'bad', 'b'].map((name) => outcomeOf(() => add(name))));
    const names = await sql('rows').pluck('name');
    await sql.destroy();
    return names.sort();
  },
};

const report = {};
for (const [kind, later] of Object.entries(KINDS)) {
  report[kind] = {};
  for (const [name, run] of Object.entries(CASES)) report[kind][name] = await outcomeOf(() => run(later));
}
console.log(JSON.stringify(report));
