import { refuseCall } from '../target/index.js';
import { apply, isClass, isFunction, isObject } from '../util/index.js';
import { now } from './clock.js';
import { currentSignature, freshnessOf, termsFrom } from './freshness.js';
import { NOBODY, type Item } from './items.js';
import { memoryKeyOf } from './key/in-memory.js';
import type { Backend } from './method.js';
import { Run, type Call, type Keeper } from './run.js';
import { runAlone, Runs } from './runs.js';
import type { Settings } from './settings.js';

/** A receiver that is no object has no table of its own. It is a part of the source. */
const primitiveText = (receiver: unknown): string =>
  receiver === undefined ? '' : ` ${memoryKeyOf([[receiver]])}`;

/** Keeps results in this process. No result holds its receiver. */
export function inMemory(settings: Settings, max: number): Backend {
  const { stats } = settings;
  const hasKey = settings.key !== undefined;
  const runs = new Runs(max);
  const { items } = runs;

  const holderOf = (receiver: unknown): object => (!hasKey && isObject(receiver) ? receiver : NOBODY);

  const keep: Keeper['keep'] = (value, ttl, { item, promise, call: { signature } }) => {
    // A sync method cannot be refreshed in the background.
    if (ttl && item.table)
      items.keep(item, promise ?? value, termsFrom(now(), ttl, promise ? settings.stale : 0, signature));
  };
  const keeperFor = ({ args, method, receiver }: Call): Keeper => ({
    tags: settings.tagsOf(args, method.subject, receiver),
    keep,
    share: (value) => [value],
  });

  /** What a call without a fresh result gets, or a run for it to start. That leaves more stack for recursion. */
  function miss(call: Call, stale: Item<Run> | undefined): unknown {
    if (runs.isRecursive(call)) return runAlone(call);
    if (stale) {
      stats.hits++;
      runs.refresh(call, () => keeperFor(call));
      return stale.answer;
    }
    try {
      return runs.join(runs.inProgress(call), call) ?? runs.add(call, keeperFor(call));
    } catch (error) {
      return refuseCall(error, call.method.subject, call.receiver);
    }
  }

  function dropCall(receiver: unknown, key: unknown): void {
    items.dropKey(holderOf(receiver), key);
    if (!isFunction(receiver)) return;
    // A class stands for its instances too, and a function may have been called on anything.
    items.dropKey(NOBODY, key);
    items.dropKeyOfAll(key, isClass(receiver) ? receiver.prototype : undefined);
  }

  return {
    wrap(method) {
      const { next, subject, id, isBypassed } = method;
      return function cached(this: unknown, ...args: unknown[]): unknown {
        if (isBypassed(this)) return apply(next, this, args);
        const holder = holderOf(this);
        let key: unknown;
        try {
          key = memoryKeyOf(hasKey ? settings.valuesOf(args, subject, this) : args);
        } catch (error) {
          return refuseCall(error, subject, this);
        }
        const source = hasKey ? method.idFor(this) : holder === this ? id : id + primitiveText(this);
        const kept = items.use(holder, key, source);
        const signature = currentSignature();
        const freshness = kept === undefined ? kept : freshnessOf(kept, signature, now);
        if (freshness === 'fresh') {
          stats.hits++;
          return kept!.answer;
        }
        const call = { holder, key, source, method, receiver: this, args, signature };
        const found = miss(call, freshness && kept);
        return found instanceof Run ? found.start() : found;
      };
    },

    prepareDelete(lists, receivers) {
      const keys = lists.map(memoryKeyOf);
      return () => {
        for (const key of keys) for (const receiver of receivers) dropCall(receiver, key);
      };
    },

    prepareInvalidate: (tags) => () => items.invalidate(tags),
  };
}
