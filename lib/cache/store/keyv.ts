// Keyv answers a failure as it does an absent key or a finished write. This file tells them apart.

import { isFunction, isObject, lineage, obtain, read } from '../../util/index.js';

type Listener = (error: unknown) => void;

/** Keyv 6 throws an error that has no listener, so one more would hide failures from the whole application. */
interface ThrowingEmitter {
  off(event: 'error', listener: Listener): unknown;
  listenerCount(event: 'error'): number;
}

/** Keyv 5. Its `get` swallows what the adapter throws, and tells no listener. Its `getRaw` does not. */
interface Keyv5 {
  readonly store: object;
  readonly hooks?: { readonly handlers?: Map<string, unknown> };
  getRaw(key: string): Promise<{ value?: unknown } | undefined>;
}

/**
 * What `cache()` needs of a store. A Keyv instance fits. Keys and values are strings; `ttl` is in milliseconds.
 *
 * @example
 * const store: Store = new Map<string, string>();
 */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  delete(key: string): unknown;
}

const throwsUnheard = (value: object): value is ThrowingEmitter =>
  read(value, 'throwOnEmptyListeners') === true;

const isKeyv5 = (store: object): store is Keyv5 =>
  isFunction(read(store, 'getRaw')) && isObject(read(store, 'store')) && !throwsUnheard(store);

/** With `emitErrors: false`, Keyv tells nobody of a failure. */
const isSilent = (store: object): boolean => read(Object(read(store, 'opts')), 'emitErrors') === false;

/** The last error that an object has emitted. All caches on one store share the listener. */
const heard = new WeakMap<object, { last?: { error: unknown }; listener?: Listener | undefined }>();

/** Listens to a store's errors. Gives a function that returns the one emitted from now on, if there is one. */
export function watchErrors(source: object): () => { error: unknown } | undefined {
  const record = obtain(heard, source, () => ({}));
  const { listener, last: before } = record;
  if (throwsUnheard(source) && source.listenerCount('error') <= (listener ? 1 : 0)) {
    if (listener) source.off('error', listener);
    record.listener = undefined;
  } else if (!listener && 'on' in source && isFunction(source.on)) {
    source.on('error', (record.listener = (error: unknown) => (record.last = { error })));
  }
  return () => (record.last === before ? undefined : record.last);
}

/** Runs an operation. An empty answer, or any answer to a write, is a failure if an error was emitted meanwhile. */
export async function checked(store: object, operation: () => unknown, isWrite = false): Promise<unknown> {
  const fromStore = watchErrors(store);
  // Keyv 5 answers `false` for what it emits itself. So another key's refusal need not fail this operation.
  const fromAdapter = isKeyv5(store) ? watchErrors(store.store) : fromStore;
  const answer = await operation();
  const emitted = answer === false && !isSilent(store) ? fromStore() : fromAdapter();
  if (emitted && (isWrite || !answer)) throw emitted.error;
  return answer;
}

/** Whether `get` is overridden or has hooks, perhaps to decrypt, which `getRaw` would go past. */
function hasCustomGet(store: Keyv5): boolean {
  const holder = lineage(store).find((each) => Object.hasOwn(each, 'get'));
  const hooks = store.hooks?.handlers;
  const hasHook = hooks?.has('preGet') || hooks?.has('postGet');
  return hasHook || !holder || !Object.hasOwn(holder, 'getRaw');
}

/** A store's `get`, except that it rejects if Keyv 5's adapter did. */
export async function getOrThrow(store: Store, key: string): Promise<unknown> {
  if (!isKeyv5(store)) return store.get(key);
  if (!hasCustomGet(store)) return (await store.getRaw(key))?.value;

  // `getRaw` then only confirms an empty answer.
  const value = await store.get(key);
  if (value !== undefined || !(await store.getRaw(key))) return value;
  const again = await store.get(key);
  if (again === undefined) throw new Error('cache(): the store did not return a value that it has.');
  return again;
}

/** A store's `delete`, except that it rejects if it failed. */
export async function deleteOrThrow(store: Store, key: string): Promise<void> {
  const isDeleted = async (): Promise<boolean> => (await checked(store, () => store.delete(key))) !== false;
  if ((await isDeleted()) || !isSilent(store)) return;
  // Only a read tells a swallowed failure from an absent key. Another process may have written the key just now.
  if ((await checked(store, () => getOrThrow(store, key))) !== undefined && !(await isDeleted()))
    throw new Error('cache(): the store did not delete a key. `emitErrors: false` hides the reason.');
}
