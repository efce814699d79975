import { obtain } from '../util/index.js';
import type { Terms } from './freshness.js';
import { isSameKey, slotOf, type CallKey } from './key/slot.js';
import { Recent, type Used } from './recent.js';

/** Stands for the receiver where there is none, or where all receivers share their results. */
export const NOBODY = {};

/** Which calls are the same call. */
export interface CallId {
  /** The receiver, or `NOBODY`. */
  readonly holder: object;
  readonly key: CallKey;
  /** `slotOf(key)`, which is worked out once. */
  readonly slot: unknown;
  /** Stands for the method and, where receivers share results, for their class. */
  readonly source: string;
}

/** One holder's entries, by slot. */
type Table<Run> = Map<unknown, Entry<Run>>;

/** A run in progress, and then, in memory, its result. It does not hold the receiver. */
export interface Entry<Run> extends Omit<CallId, 'holder'>, Terms, Used {
  readonly table: Table<Run>;
  readonly tags: readonly string[];
  /** How many times the entries had been cleared when it was added, or -1 once it is dropped. */
  epoch: number;
  /** The slot's next older entry. Every method's entry for a key is there, so that `delete` finds them all. */
  older: Entry<Run> | undefined;
  /** Until a result is kept. The terms and the answer count from then on. */
  run: Run | undefined;
  /** What a caller gets: the result, or an async method's promise of it. */
  readonly answer: unknown;
}

const isFor = <Run>(entry: Entry<Run>, key: CallKey, source: string): boolean =>
  entry.source === source && isSameKey(entry.key, key);

/** What one cache has in this process. A run whose entry has been dropped is not joined, and keeps nothing. */
export class Entries<Run extends object> {
  #tables = new WeakMap<object, Table<Run>>();
  /** A tag is here only for as long as an entry has it. */
  readonly #byTag = new Map<string, Set<Entry<Run>>>();
  readonly #recent: Recent<Entry<Run>>;
  #epoch = 0;

  constructor(max: number) {
    this.#recent = new Recent(max, (entry) => this.#unlink(entry));
  }

  /** The entry with the call's result, which now counts as used last. A hit makes no `CallId`, so it is spread. */
  use(holder: object, key: CallKey, slot: unknown, source: string): Entry<Run> | undefined {
    let entry = this.#tables.get(holder)?.get(slot);
    while (entry !== undefined && !(entry.run === undefined && isFor(entry, key, source)))
      entry = entry.older;
    if (entry !== undefined) this.#recent.use(entry);
    return entry;
  }

  /** The call's newest run that passes a test. */
  findRun({ holder, key, slot, source }: CallId, test: (run: Run) => boolean): Run | undefined {
    for (let entry = this.#tables.get(holder)?.get(slot); entry; entry = entry.older) {
      if (entry.run && isFor(entry, key, source) && test(entry.run)) return entry.run;
    }
    return undefined;
  }

  add({ holder, key, slot, source }: CallId, tags: readonly string[], run: Run): Entry<Run> {
    const table = obtain(this.#tables, holder, () => new Map());
    // What a hit reads comes first, and so lies close together.
    const entry: Entry<Run> = {
      run,
      source,
      // An array that has grown has room to spare.
      key: Array.isArray(key) ? key.slice() : key,
      usedAt: 0,
      expires: null,
      answer: undefined,
      staleUntil: null,
      signature: '',
      slot,
      table,
      tags,
      epoch: this.#epoch,
      older: table.get(slot),
    };
    table.set(slot, entry);
    for (const tag of tags) obtain(this.#byTag, tag, () => new Set()).add(entry);
    return entry;
  }

  has(entry: Entry<Run>): boolean {
    return entry.epoch === this.#epoch;
  }

  /** Turns a run's entry into a result's. */
  keep(entry: Entry<Run>, answer: unknown, terms: Terms): void {
    this.#recent.add(Object.assign(entry, terms, { answer, run: undefined }));
  }

  /** Drops the same call's earlier result, and with `runsToo`, the runs that began before this one. */
  dropOlder({ older, key, source }: Entry<Run>, runsToo: boolean): void {
    for (let entry = older; entry; entry = entry.older) {
      if ((runsToo || !entry.run) && isFor(entry, key, source)) this.drop(entry);
    }
  }

  drop(entry: Entry<Run>): void {
    if (entry.run || !this.#recent.delete(entry)) this.#unlink(entry);
  }

  /** Drops the entries of every method and class for a key. */
  dropKey(holder: object, key: CallKey): void {
    for (let entry = this.#tables.get(holder)?.get(slotOf(key)); entry; entry = entry.older) {
      if (isSameKey(entry.key, key)) this.drop(entry);
    }
  }

  dropTags(tags: readonly string[]): void {
    for (const tag of tags) for (const entry of this.#byTag.get(tag) ?? []) this.drop(entry);
  }

  clear(): void {
    this.#recent.clear();
    this.#epoch++;
    this.#tables = new WeakMap();
    this.#byTag.clear();
  }

  #unlink(entry: Entry<Run>): void {
    if (!this.has(entry)) return;
    entry.epoch = -1;
    for (const tag of entry.tags) {
      const tagged = this.#byTag.get(tag)!;
      tagged.delete(entry);
      if (!tagged.size) this.#byTag.delete(tag);
    }

    const { table, slot, older } = entry;
    let newer = table.get(slot)!;
    if (newer !== entry) {
      while (newer.older !== entry) newer = newer.older!;
      newer.older = older;
    } else if (older) table.set(slot, older);
    else table.delete(slot);
  }
}
