import { createKeyv } from '@keyv/redis';
import { use } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';

export const RICH = { at: new Date(5), sizes: new Map([['big', 2n ** 70n]]), missing: undefined };

/** A service that caches on Redis. Its results say which process computed them, in which run. */
export function connect(port, options) {
  const store = createKeyv(`redis://127.0.0.1:${port}`);
  const errors = [];
  const cached = cache({ store, name: 'prices', onError: (error) => errors.push(error), ...options });
  class Prices {
    runs = 0;
    @use(cached)
    async quote(symbol) {
      return { symbol, pid: process.pid, run: ++this.runs, ...RICH };
    }
  }
  return {
    prices: new Prices(),
    cached,
    store,
    errors,
    close: () => store.store.client.isOpen && store.store.client.destroy(),
  };
}
