import { obtain, type Key } from '../util/index.js';
import type { Field, Target } from './target.js';

/** A map from targets that keeps no owner alive. */
export class TargetMap<Value> {
  readonly #holders = new WeakMap<object, Partial<Record<Field, Map<Key, Value>>>>();

  get({ holder, key, field }: Target): Value | undefined {
    return this.#holders.get(holder)?.[field]?.get(key);
  }

  set({ holder, key, field }: Target, value: Value): void {
    const fields = obtain(this.#holders, holder, () => ({}));
    (fields[field] ??= new Map()).set(key, value);
  }

  hasHolder(holder: object): boolean {
    return this.#holders.has(holder);
  }
}
