import type { Subject } from '../index.js';
import { isString, type Fn } from '../util/reflect.js';
import { realObject } from '../util/views.js';
import type { Backend, KeyFunction } from './cache.js';
import type { Client } from './client.js';
import {
  decodeEntry,
  decodeValue,
  encodeEntry,
  encodeValue,
  entryKey,
  generationKey,
  resultKey,
  type Results,
} from './format.js';

export interface StoreSettings {
  readonly client: Client;
  readonly name: string;
  readonly ttl: number | undefined;
  readonly key: KeyFunction | undefined;
  readonly report: (error: unknown) => void;
}

/** The calls in progress for one entry. A `delete` or `clear` disowns them, and then they store nothing. */
interface Flight {
  readonly calls: Map<string, Promise<unknown>>;
  readonly writes: Promise<unknown>[];
  /** What they have written, so that one method's write does not drop another's. */
  written: Results;
}

/** Keeps results in a store that other processes share. */
export function inStore({ client, name, ttl, key, report }: StoreSettings): Backend {
  const flights = new Map<string, Flight>();

  const valuesOf = (receiver: unknown, args: unknown[], subject?: Subject): unknown[] =>
    key ? [key(args, subject, receiver)] : args;

  async function attempt<T>(action: () => T): Promise<Awaited<T> | undefined> {
    try {
      return await action();
    } catch (error) {
      report(error);
      return undefined;
    }
  }

  async function read(at: string): Promise<{ generation: string | null; results: Results }> {
    const [token, text] = await Promise.all([client.get(generationKey(name)), client.get(at)]);
    const generation = isString(token) ? token : null;
    return { generation, results: decodeEntry(text, generation) };
  }

  async function fetch(
    at: string,
    flight: Flight,
    subject: Subject,
    run: Fn,
    keyNow: () => string,
  ): Promise<unknown> {
    const found = await attempt(() => read(at));
    const stored = found?.results[resultKey(subject)];
    const hit = stored && decodeValue(stored);
    if (hit) return hit[0];

    // The caller has had time to change an argument, and then the result is not this key's.
    const isSameCall = found && (await attempt(keyNow)) === at;
    const result: unknown = await run();
    if (!isSameCall || flights.get(at) !== flight) return result;

    const write = attempt(() => {
      const fresh = { expires: ttl ? Date.now() + ttl : null, value: encodeValue(result, subject) };
      flight.written = { ...flight.written, [resultKey(subject)]: fresh };
      const text = encodeEntry(found.generation, { ...found.results, ...flight.written });
      // A late write may land on top of a delete.
      return client.set(at, text, ttl, () => client.delete(at));
    });
    flight.writes.push(write);
    await write;
    return result;
  }

  async function remove(at: string): Promise<void> {
    const writes = flights.get(at)?.writes ?? [];
    flights.delete(at);
    if (writes.length) await Promise.all(writes);
    await client.delete(at);
    flights.delete(at); // Calls made meanwhile may have read the old entry.
  }

  return {
    wrap(next: Fn, subject: Subject): Fn {
      const method = resultKey(subject);
      return async function (this: unknown, ...args: unknown[]): Promise<unknown> {
        const run = (): unknown => Reflect.apply(next, this, args);
        const values = valuesOf(this, args, subject);
        let at: string;
        try {
          at = entryKey(name, values);
        } catch (error) {
          report(error);
          return run();
        }

        const flight = flights.get(at) ?? { calls: new Map(), writes: [], written: {} };
        let call = flight.calls.get(method);
        if (!call) {
          call = fetch(at, flight, subject, run, () => entryKey(name, values)).finally(() => {
            flight.calls.delete(method);
            if (!flight.calls.size && flights.get(at) === flight) flights.delete(at);
          });
          flight.calls.set(method, call);
          flights.set(at, flight);
        }
        return call;
      };
    },

    async delete(receiver, args, subjects): Promise<void> {
      const real = realObject(receiver);
      const keyFor = (subject?: Subject): string => entryKey(name, valuesOf(real, args, subject));
      // Another process may have made the entry, before any call in this one.
      const keys = new Set(subjects.length ? subjects.map(keyFor) : [keyFor()]);
      await Promise.all([...keys].map(remove));
    },

    // A store can only clear all that is in it. A new generation disowns this cache's entries alone.
    async clear(): Promise<void> {
      const generation = Date.now().toString(36) + Math.random().toString(36).slice(2);
      flights.clear();
      // The token must outlive the entries that it disowns.
      await client.set(generationKey(name), generation, ttl && 2 * ttl);
      flights.clear();
    },
  };
}
