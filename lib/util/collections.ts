import type { Given } from './reflect.js';

interface Table<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value under `key` in a Map or WeakMap, made and stored first if there is none. */
export function obtain<K, V>(table: Table<K, V>, key: K, make: () => Given<V>): V {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = make()));
  return value;
}

interface Ref<T> {
  deref(): T | undefined;
}

/** A list of objects that keeps none of them alive, but on an engine without `WeakRef`. */
export class WeakList<T extends object> {
  readonly #order = new Set<Ref<T>>();
  readonly #refs = new WeakMap<T, Ref<T>>();
  readonly #collected =
    globalThis.FinalizationRegistry && new FinalizationRegistry<Ref<T>>((ref) => this.#order.delete(ref));

  has(item: T): boolean {
    return this.#refs.has(item);
  }

  /** Adds the item, or moves it to the end. */
  putLast(item: T): void {
    const ref = obtain(this.#refs, item, () => {
      const made = globalThis.WeakRef ? new WeakRef(item) : { deref: () => item };
      this.#collected?.register(item, made);
      return made;
    });
    this.#order.delete(ref);
    this.#order.add(ref);
  }

  values(): T[] {
    return [...this.#order].flatMap((ref) => ref.deref() ?? []);
  }
}
