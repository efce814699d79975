import { fail } from '../../errors/index.js';
import { apply, obtain, show } from '../../util/index.js';
import { keepAlive } from '../background.js';
import { currentSignature } from '../freshness.js';
import { NOBODY } from '../items.js';
import type { Backend } from '../method.js';
import { invalid, isStore, type CacheOptions } from '../options.js';
import { runAlone, Runs } from '../runs.js';
import type { Settings } from '../settings.js';
import { answer, type StoredCall } from './answer.js';
import type { Codec } from './codec.js';
import { Connection } from './connection.js';
import { storeKeyOf } from './keys.js';
import { Receivers } from './receivers.js';

/** Keeps results in a store that other processes share. This process holds only the runs in progress. */
export function inStore(settings: Settings, options: CacheOptions, codec: Codec): Backend {
  const { store: given, name = '', timeout = 250 } = options;
  const places = new WeakMap<object, [Runs, Connection]>();
  const receivers = new Receivers();

  /** Throws while there is no store. */
  function currentPlace(): [Runs, Connection] {
    const store: unknown = isStore(given) ? given : given?.();
    if (!store)
      fail('UNRESOLVED', 'cache()', `\`store\` gave no store for '${name}'. Make it before the first call.`);
    if (!isStore(store)) invalid(`\`store\` gave ${show(store)}. Return a Keyv or the like, and no promise.`);
    return obtain(places, store, () => [new Runs(1), new Connection(settings, store, name, timeout)]);
  }
  if (isStore(given)) currentPlace(); // So that it hears the store's errors from the start.

  return {
    wrap: (method) =>
      async function cachedInStore(this: unknown, ...args: unknown[]): Promise<unknown> {
        const { next, subject } = method;
        if (method.isBypassed(this)) return apply(next, this, args);
        const alone = { method, receiver: this, args };
        if (!receivers.areAlike(this, settings)) return runAlone(alone);
        const values = settings.valuesOf(args, subject, this);
        const tags = settings.tagsOf(args, subject, this);
        let call: StoredCall;
        try {
          const [runs, connection] = currentPlace();
          const [storeKey, source] = [storeKeyOf(values), method.idFor(this)];
          const id = { holder: NOBODY, key: storeKey.id, source, signature: currentSignature() };
          const fields = receivers.fieldsOf(subject, this, source);
          call = { ...alone, ...id, runs, connection, codec, storeKey, tags, fields };
        } catch (error) {
          settings.report(error);
          return runAlone(alone);
        }
        return call.runs.isRecursive(call) ? runAlone(call) : keepAlive(answer(call));
      },

    prepareDelete(lists) {
      const [runs, connection] = currentPlace();
      const keys = new Map(lists.map(storeKeyOf).map((key) => [key.id, key]));
      return () => {
        for (const id of keys.keys()) runs.items.dropKey(NOBODY, id);
        return keepAlive(connection.delete([...keys.values()]));
      };
    },

    prepareInvalidate(tags) {
      const [runs, connection] = currentPlace();
      return () => (runs.items.invalidate(tags), keepAlive(connection.invalidate(tags)));
    },
  };
}
