import type { Subject } from '../index.js';
import { realObject } from '../seams/index.js';
import { apply, isFunction, isObject, refuseCall } from '../util/index.js';
import type { Backend } from './backend.js';
import { now } from './clock.js';
import { Entries, NOBODY, type Entry } from './entries.js';
import { currentSignature, freshnessOf, termsFrom } from './freshness.js';
import { callKeyOf, slotOf, type CallKey } from './key/slot.js';
import type { Method } from './method.js';
import { Run, type Call, type Plan } from './run.js';
import { Runs } from './runs.js';
import type { Settings } from './settings.js';

/** Keeps results in this process. Nothing in it holds a receiver. */
export function inMemory(settings: Settings, max: number): Backend {
  const { keyOf, transactions, stats } = settings;
  const entries = new Entries<Run>(max);
  const runs = new Runs(settings, entries);

  const holderOf = (receiver: unknown): object =>
    keyOf === undefined && isObject(receiver) ? receiver : NOBODY;

  const keyFor = (receiver: unknown, args: unknown[], subject: Subject | undefined): CallKey =>
    callKeyOf(keyOf ? [keyOf(args, subject, receiver)] : isObject(receiver) ? args : [receiver, args]);

  const keep: Plan['keep'] = ({ value, ttl }, entry, { promise, call: { signature } }) => {
    // A sync method cannot be refreshed in the background.
    if (ttl)
      entries.keep(entry, promise ?? value, termsFrom(now(), ttl, promise ? settings.stale : 0, signature));
  };
  const planFor = ({ args, method, receiver }: Call): Plan => ({
    tags: settings.tagsOf(args, method.subject, receiver),
    keep,
  });

  /** What a call without a fresh result gets, or a run for it to start. That leaves more stack for recursion. */
  function miss(
    method: Method,
    receiver: unknown,
    args: unknown[],
    key: CallKey,
    slot: unknown,
    source: string,
    stale?: Entry<Run>,
  ): unknown {
    const id = { holder: holderOf(receiver), key, slot, source };
    const call = { id, method, receiver, args, signature: currentSignature() };
    if (runs.isRecursive(call)) return runs.bypass(call);
    if (stale) {
      stats.hits++;
      runs.refresh(call, () => planFor(call));
      return stale.answer;
    }
    try {
      return runs.join(runs.inProgress(call), call) ?? runs.add(call, planFor(call));
    } catch (error) {
      return refuseCall(error, method.subject, receiver);
    }
  }

  return {
    wrap(method) {
      const { next, subject, id } = method;
      return function cached(this: unknown, ...args: unknown[]): unknown {
        if (transactions?.inTransaction()) return apply(next, this, args);
        const holder = holderOf(this);
        let key: CallKey;
        try {
          key = holder === this ? callKeyOf(args) : keyFor(this, args, subject);
        } catch (error) {
          return refuseCall(error, subject, this);
        }
        const slot = slotOf(key);
        const source = keyOf === undefined ? id : method.idFor(this);
        const kept = entries.use(holder, key, slot, source);
        const freshness = kept === undefined ? kept : freshnessOf(kept, currentSignature(), now);
        if (freshness === 'fresh') {
          stats.hits++;
          return kept!.answer;
        }
        const found = miss(method, this, args, key, slot, source, freshness && kept);
        return found instanceof Run ? found.start() : found;
      };
    },

    prepareDelete(receiver, args, subjects) {
      const real = realObject(receiver);
      // A view's methods run on the real object, but `decorate()` may have had the view as its receiver.
      // A wrapped function is mostly called on nothing.
      const receivers = keyOf ? [real] : [...new Set([real, receiver, isFunction(real) ? undefined : real])];
      const calls = receivers.flatMap((each) =>
        (keyOf ? subjects : [undefined]).map(
          (subject) => [holderOf(each), keyFor(each, args, subject)] as const,
        ),
      );
      return () => {
        for (const [holder, key] of calls) entries.dropKey(holder, key);
      };
    },

    invalidate: (tags) => entries.dropTags(tags),
    clear: () => entries.clear(),
  };
}
