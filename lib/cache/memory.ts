import type { Subject } from '../index.js';
import { apply, isFunction, isObject, realObject, refuseCall } from '../util/index.js';
import type { Backend } from './backend.js';
import { now } from './clock.js';
import { Entries, NOBODY, type Entry } from './entries.js';
import { currentSignature, freshnessOf, termsFrom } from './freshness.js';
import { callKeyOf, canStandAlone, slotOf, type CallKey } from './key/slot.js';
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

  function hit(entry: Entry<Run>): unknown {
    stats.hits++;
    return entry.answer;
  }

  function answer(call: Call, stale: Entry<Run> | undefined): unknown {
    if (runs.isRecursive(call)) return runs.bypass(call);
    if (stale) {
      runs.refresh(call, () => planFor(call));
      return hit(stale);
    }
    const shared = runs.join(runs.inProgress(call), call);
    if (shared) return shared;

    let plan: Plan;
    try {
      plan = planFor(call);
    } catch (error) {
      return refuseCall(error, call.method.subject, call.receiver);
    }
    return runs.add(call, plan);
  }

  /** What the caller gets, or a run for it to start. That way a recursive method takes less of the stack. */
  function lookUp(method: Method, receiver: unknown, args: unknown[]): unknown {
    const { next, subject } = method;
    if (transactions?.inTransaction()) return apply(next, receiver, args);
    let key: CallKey;
    try {
      key = keyFor(receiver, args, subject);
    } catch (error) {
      return refuseCall(error, subject, receiver);
    }
    const holder = holderOf(receiver);
    const slot = slotOf(key);
    const source = keyOf === undefined ? method.id : method.idFor(receiver);
    const signature = currentSignature();
    const kept = entries.use(holder, key, slot, source);
    const freshness = kept === undefined ? kept : freshnessOf(kept, signature, now);
    if (freshness === 'fresh') return hit(kept!);
    return answer(
      { id: { holder, key, slot, source }, method, receiver, args, signature },
      freshness && kept,
    );
  }

  return {
    wrap(method) {
      const { id } = method;
      const hasShortcut = keyOf === undefined && transactions === undefined;
      return function cached(this: unknown, ...args: unknown[]): unknown {
        // A hit by one primitive, such as an id, skips the general path, which takes a tenth off its cost.
        const first = args[0];
        if (hasShortcut && args.length === 1 && canStandAlone(first) && isObject(this)) {
          const kept = entries.use(this, first, first, id);
          if (kept !== undefined && freshnessOf(kept, currentSignature(), now) === 'fresh') return hit(kept);
        }
        const found = lookUp(method, this, args);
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
