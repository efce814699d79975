import { obtain } from '../util/index.js';
import type { Terms } from './freshness.js';

/** The holder of results where there is no receiver, or where all receivers share their results. */
export const NOBODY = {};

/** Which calls are the same call. */
export interface CallId {
  readonly holder: object;
  readonly key: unknown;
  /** Stands for the method and, where receivers share results, for their class. */
  readonly source: string;
}

/** One holder's newest item for each key. */
type Table<Run> = Map<unknown, Item<Run>>;

/** A run in progress, and then, in memory, its result. What a hit reads comes first, to lie close together. */
export class Item<Run> implements Terms {
  /** Until a result is kept. The terms and the answer count from then on. */
  run: Run | undefined;
  readonly source: string = '';
  /** When its result was last used, counted in uses. A hit does no more, since an LRU list would add a third. */
  usedAt = 0;
  readonly expires: number | null = null;
  /** What a caller gets: the result, or an async method's promise of it. */
  readonly answer: unknown;
  readonly signature: string = '';
  readonly staleUntil: number | null = null;
  readonly key: unknown;
  /** Until it is dropped. */
  table: Table<Run> | undefined;
  readonly tags: readonly string[] = [];
  /** The key's next older item. Every method's item for a key is there, so that `delete` finds them all. */
  older: Item<Run> | undefined;
}

/** What one cache has in this process. A run whose item has been dropped is not joined, and keeps nothing. */
export class Items<Run extends object> {
  readonly #tables = new WeakMap<object, Table<Run>>();
  /** The tables that have items, each with its holder's prototype. */
  readonly #filled = new Map<Table<Run>, object>();
  /** A tag is here only for as long as an item has it. */
  readonly #byTag = new Map<string, Set<Item<Run>>>();
  readonly #results = new Set<Item<Run>>();
  readonly #max: number;
  #uses = 0;
  /** The results as they were after so many uses, newest first. */
  #order: { uses: number; items: Item<Run>[] } | undefined;

  constructor(max: number) {
    this.#max = max;
  }

  /** The item with the call's result, which now counts as used last. A hit makes no `CallId`, so it is spread. */
  use(holder: object, key: unknown, source: string): Item<Run> | undefined {
    let item = this.#tables.get(holder)?.get(key);
    while (item !== undefined && (item.run !== undefined || item.source !== source)) item = item.older;
    if (item !== undefined) item.usedAt = ++this.#uses;
    return item;
  }

  /** The call's newest run that passes a test. */
  findRun({ holder, key, source }: CallId, test: (run: Run) => boolean): Run | undefined {
    for (let item = this.#tables.get(holder)?.get(key); item; item = item.older) {
      if (item.run && item.source === source && test(item.run)) return item.run;
    }
    return undefined;
  }

  add({ holder, key, source }: CallId, tags: readonly string[], run: Run): Item<Run> {
    const table = obtain(this.#tables, holder, () => new Map());
    if (!table.size) this.#filled.set(table, Object.getPrototypeOf(holder));
    const item = Object.assign(new Item<Run>(), { run, source, key, table, tags, older: table.get(key) });
    table.set(key, item);
    for (const tag of tags) obtain(this.#byTag, tag, () => new Set()).add(item);
    return item;
  }

  /** Turns a run's item into a result's. */
  keep(item: Item<Run>, answer: unknown, terms: Terms): void {
    this.#results.add(Object.assign(item, terms, { answer, run: undefined, usedAt: ++this.#uses }));
    while (this.#results.size > this.#max) {
      if (!this.#order?.items.length)
        this.#order = { uses: this.#uses, items: [...this.#results].sort((a, b) => b.usedAt - a.usedAt) };
      // The oldest that has not been used since is still the oldest, so one sort serves many drops.
      const oldest = this.#order.items.pop()!;
      if (oldest.usedAt <= this.#order.uses) this.drop(oldest);
    }
  }

  /** Drops the same call's earlier result, and with `runsToo`, the runs that began before this one. */
  dropOlder({ older, source }: Item<Run>, runsToo: boolean): void {
    for (let item = older; item; item = item.older) {
      if ((runsToo || !item.run) && item.source === source) this.drop(item);
    }
  }

  /** Drops a holder's items of every method and class for a key. */
  dropKey(holder: object, key: unknown): void {
    this.#dropFrom(this.#tables.get(holder)?.get(key));
  }

  /** The same for every holder, or for those that inherit from a prototype. */
  dropKeyOfAll(key: unknown, prototype?: object): void {
    for (const [table, kind] of this.#filled) {
      if (!prototype || kind === prototype || Object.prototype.isPrototypeOf.call(prototype, kind))
        this.#dropFrom(table.get(key));
    }
  }

  /** Drops the items that have any of the tags, or without tags, all. */
  invalidate(tags: readonly string[] | undefined): void {
    if (tags) for (const tag of tags) for (const item of this.#byTag.get(tag) ?? []) this.drop(item);
    else for (const table of this.#filled.keys()) for (const item of table.values()) this.#dropFrom(item);
  }

  #dropFrom(newest: Item<Run> | undefined): void {
    for (let item = newest; item; item = item.older) this.drop(item);
  }

  drop(item: Item<Run>): void {
    const { table, key, older } = item;
    if (!table) return;
    item.table = undefined;
    this.#results.delete(item);
    if (this.#results.size < this.#max / 2) this.#order = undefined; // It would hold on to what is gone.
    for (const tag of item.tags) {
      const tagged = this.#byTag.get(tag)!;
      tagged.delete(item);
      if (!tagged.size) this.#byTag.delete(tag);
    }

    let newer = table.get(key)!;
    if (newer !== item) {
      while (newer.older !== item) newer = newer.older!;
      newer.older = older;
    } else if (older) table.set(key, older);
    else table.delete(key);
    if (!table.size) this.#filled.delete(table);
  }
}
