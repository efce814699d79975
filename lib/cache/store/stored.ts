import { apply, fail, obtain, show } from '../../util/index.js';
import { keepAlive } from '../background.js';
import { currentSignature } from '../freshness.js';
import { NOBODY } from '../items.js';
import type { Backend } from '../method.js';
import { invalid, isStore, type CacheOptions } from '../options.js';
import { runAlone, Runs } from '../runs.js';
import type { Settings } from '../settings.js';
import { answer, type Place, type StoredCall } from './answer.js';
import type { Codec } from './codec.js';
import { Connection } from './connection.js';
import { storeKeyOf } from './keys.js';
import { Receivers } from './receivers.js';

/** Keeps results in a store that other processes share. This process holds only the runs in progress. */
export function inStore(settings: Settings, options: CacheOptions, codec: Codec): Backend {
  const { store: given, name = '', timeout = 250 } = options;
  const places = new WeakMap<object, Place>();
  const receivers = new Receivers(settings);

  /** Throws while there is no store. */
  function currentPlace(): Place {
    const store: unknown = isStore(given) ? given : given?.();
    if (!store)
      fail('UNRESOLVED', 'cache()', `\`store\` gave no store for '${name}'. Make it before the first call.`);
    if (!isStore(store)) invalid(`\`store\` gave ${show(store)}. Return a Keyv or the like, and no promise.`);
    const connect = (): Connection => new Connection(settings, store, name, timeout);
    return obtain(places, store, () => ({
      settings,
      codec,
      runs: new Runs(settings, 1),
      connection: connect(),
    }));
  }
  if (isStore(given)) currentPlace(); // So that it hears the store's errors from the start.

  return {
    wrap: (method) =>
      async function cachedInStore(this: unknown, ...args: unknown[]): Promise<unknown> {
        const { next, subject } = method;
        if (method.isBypassed(this)) return apply(next, this, args);
        const alone = { method, receiver: this, args };
        if (!receivers.areAlike(this)) return runAlone(alone, settings);
        const values = settings.valuesOf(args, subject, this);
        const tags = settings.tagsOf(args, subject, this);
        let call: StoredCall;
        try {
          const [place, storeKey, source] = [currentPlace(), storeKeyOf(values), method.idFor(this)];
          const id = { holder: NOBODY, key: storeKey.id, source, signature: currentSignature() };
          call = {
            ...alone,
            ...id,
            place,
            storeKey,
            tags,
            fields: receivers.fieldsOf(subject, this, source),
          };
        } catch (error) {
          settings.report(error);
          return runAlone(alone, settings);
        }
        return call.place.runs.isRecursive(call) ? runAlone(call, settings) : keepAlive(answer(call));
      },

    prepareDelete(lists) {
      const { runs, connection } = currentPlace();
      const keys = new Map(lists.map(storeKeyOf).map((key) => [key.id, key]));
      return () => {
        for (const id of keys.keys()) runs.items.dropKey(NOBODY, id);
        return keepAlive(connection.delete([...keys.values()]));
      };
    },

    prepareInvalidate(tags) {
      const { runs, connection } = currentPlace();
      return () => (runs.items.invalidate(tags), keepAlive(connection.invalidate(tags)));
    },
  };
}
