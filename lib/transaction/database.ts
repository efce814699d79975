import { DecoratorError } from '../index.js';
import { isFunction, isGenerator, isObject, show } from '../util/index.js';
import type { Adapter, SyncAdapter } from './adapter.js';
import { asyncRunner } from './async.js';
import { generator, invalid } from './errors.js';
import { useFrame, type Flow, type Frame } from './flow.js';
import { fitted, type Settings } from './options.js';
import { judge, judgeSync, resultOrThrow } from './rollback.js';
import type { Backend, Work } from './runner.js';
import { syncRunner } from './sync.js';

/** A knex instance has `client` and `transaction` too, but is a function. */
const isAdapter = (value: Adapter<unknown> | SyncAdapter<unknown>): boolean =>
  isObject(value) &&
  !isFunction(value) &&
  'client' in value &&
  isFunction(value.sync ? value.execute : value.transaction);

export function checkAdapter(
  subject: string,
  value: Adapter<unknown> | SyncAdapter<unknown>,
  hint = '',
): void {
  if (!isAdapter(value))
    throw invalid(
      subject,
      `expected an adapter, got ${show(value)}. Pass adapters.pg(pool) or the like.${hint}`,
    );
}

const unresolved = (subject: string): DecoratorError =>
  new DecoratorError(
    'UNRESOLVED',
    `${subject}: no database is connected, yet or any more. Call connect(adapter) on what transactions() returned, at start-up.`,
  );

const holdAmbient = ({ adapter }: Backend): (() => void) | undefined =>
  adapter.sync ? undefined : adapter.ambient?.hold();

/** Sends each call and query to its adapter: that of the flow's transaction, or else the one that is connected. */
export class Database {
  readonly #flow: Flow;
  #connected: Backend | undefined;

  constructor(flow: Flow) {
    this.#flow = flow;
  }

  /** Returns the function that disconnects. */
  connect(adapter: Adapter<unknown> | SyncAdapter<unknown>): () => void {
    if (this.#connected) {
      const fix = 'Dispose of what the first connect() returned, or make a transactions() for each database.';
      throw invalid('connect()', `it has an adapter already. ${fix}`);
    }
    const runner = adapter.sync ? syncRunner(adapter, this.#flow) : asyncRunner(adapter, this.#flow);
    const backend: Backend = { adapter, runner };
    const release = holdAmbient(backend);
    this.#connected = backend;
    return () => {
      if (this.#connected !== backend) return;
      this.#connected = undefined;
      release?.();
    };
  }

  /** What a query is to run on. */
  use(subject: string): unknown {
    const frame = this.#flow.frame();
    if (frame) return useFrame(frame);
    if (!this.#connected) throw unresolved(subject);
    this.#connected.runner.checkQuery(undefined);
    return this.#connected.adapter.client;
  }

  /** The same for a look that is no query, and so never fails. */
  peek(): unknown {
    const frame = this.#flow.frame();
    return frame ? frame.call.scope.tx : this.#connected?.adapter.client;
  }

  /** The adapter that this async flow's queries go to. */
  get adapter(): Backend['adapter'] | undefined {
    return (this.#flow.frame()?.backend ?? this.#connected)?.adapter;
  }

  /** Makes a transactional call of `method`. */
  call(settings: Settings, method: () => unknown): unknown {
    const frame = this.#flow.frame();
    const backend = frame && settings.nested !== 'new' ? frame.backend : this.#connected;
    if (!backend) return Promise.reject(unresolved(settings.name));
    const { sync } = backend.adapter;
    try {
      const result = this.#start(fitted(settings, backend.adapter), backend, frame, method);
      return settings.rollbackIf && !sync ? (result as Promise<unknown>).catch(resultOrThrow) : result;
    } catch (error) {
      return sync ? resultOrThrow(error) : Promise.reject(error);
    }
  }

  #start(settings: Settings, backend: Backend, frame: Frame | undefined, method: () => unknown): unknown {
    const { name, nested, rollbackIf } = settings;
    const { adapter, runner } = backend;
    function runMethod(): unknown {
      const result = method();
      if (isGenerator(result)) throw generator(name);
      if (!rollbackIf) return result;
      return adapter.sync ? judgeSync(result, rollbackIf, name) : judge(result, rollbackIf);
    }
    const work: Work = (call) => this.#flow.enter(call, backend, runMethod);
    if (frame && nested !== 'new') return runner[nested](settings, frame.call, work);

    const release = holdAmbient(backend); // A disconnect must not take the ORM's queries out of this transaction.
    const result = runner.transaction(settings, frame?.call, work);
    return release ? (result as Promise<unknown>).finally(release) : result;
  }
}
