// Keyv answers a failure as it does an absent key or a finished write. This file tells them apart.

import { isFunction, isObject, lineage, obtain, read } from '../../util/index.js';

type Listener = (error: unknown) => void;

interface Emitter {
  on(event: 'error', listener: Listener): unknown;
}

/** Keyv 6 throws an error that has no listener, so one more would hide failures from the whole application. */
interface ThrowingEmitter extends Emitter {
  readonly throwOnEmptyListeners: true;
  off(event: 'error', listener: Listener): unknown;
  listenerCount(event: 'error'): number;
}

/** Keyv 5. Its `get` swallows what the adapter throws, and tells no listener. Its `getRaw` does not. */
interface Keyv5 {
  readonly store: object;
  readonly hooks?: { readonly handlers?: Map<string, unknown> };
  getRaw(key: string): Promise<{ value?: unknown } | undefined>;
}

interface Readable {
  get(key: string): unknown;
}

const isEmitter = (value: object): value is Emitter => isFunction(read(value, 'on'));

const throwsUnheard = (value: object): value is ThrowingEmitter =>
  read(value, 'throwOnEmptyListeners') === true;

const isKeyv5 = (store: object): store is Keyv5 =>
  isFunction(read(store, 'getRaw')) && isObject(read(store, 'store')) && !throwsUnheard(store);

/** The last error that an object has emitted. */
class LastError {
  readonly #source: object;
  #isListening = false;
  #last: { error: unknown } | undefined;
  readonly #listener: Listener = (error) => (this.#last = { error });

  constructor(source: object) {
    this.#source = source;
  }

  /** Gives a function that returns the error emitted from now on, if there is one. */
  watch(): () => { error: unknown } | undefined {
    const source = this.#source;
    const mayListen = !throwsUnheard(source) || source.listenerCount('error') > Number(this.#isListening);
    if (mayListen && !this.#isListening && isEmitter(source)) source.on('error', this.#listener);
    if (!mayListen && this.#isListening) source.off('error', this.#listener);
    this.#isListening = mayListen;

    const before = this.#last;
    return () => (this.#last === before ? undefined : this.#last);
  }
}

const lastErrors = new WeakMap<object, LastError>();

/** Starts to listen to a store's errors. All caches on one store share the listener. */
export const watchErrors = (source: object): (() => { error: unknown } | undefined) =>
  obtain(lastErrors, source, () => new LastError(source)).watch();

/** Runs an operation. An empty answer, or any answer to a write, is a failure if an error was emitted meanwhile. */
export async function checked(store: object, operation: () => unknown, isWrite = false): Promise<unknown> {
  const fromStore = watchErrors(store);
  // Keyv 5 answers `false` for what it emits itself. So another key's refusal need not fail this operation.
  const fromAdapter = isKeyv5(store) ? watchErrors(store.store) : fromStore;
  const answer = await operation();
  const emitted = answer === false ? fromStore() : fromAdapter();
  if (emitted && (isWrite || !answer)) throw emitted.error;
  return answer;
}

/** Whether `get` is overridden or has hooks, perhaps to decrypt, which `getRaw` would go past. */
function hasCustomGet(store: Keyv5): boolean {
  const holder = lineage(store).find((each) => Object.hasOwn(each, 'get'));
  const hooks = store.hooks?.handlers;
  return (
    !holder || !Object.hasOwn(holder, 'getRaw') || ['preGet', 'postGet'].some((name) => hooks?.has(name))
  );
}

/** A store's `get`, except that it rejects if Keyv 5's adapter did. */
export async function getOrThrow(store: Readable, key: string): Promise<unknown> {
  if (!isKeyv5(store)) return store.get(key);
  if (!hasCustomGet(store)) return (await store.getRaw(key))?.value;

  // `getRaw` then only confirms an empty answer.
  const value = await store.get(key);
  if (value !== undefined || !(await store.getRaw(key))) return value;
  const again = await store.get(key);
  if (again === undefined) throw new Error('cache(): the store did not return a value that it has.');
  return again;
}
