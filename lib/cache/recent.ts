import { LRUCache } from 'lru-cache';

/** An item of `Recent`. */
export interface Used {
  /** When it was last used, if the LRU list has not been told yet; else 0. */
  usedAt: number;
}

/**
 * The `max` items that were used last. The order matters only when one is added or removed, so uses are
 * noted on the item and passed on then. That takes a fifth off the cost of a hit.
 */
export class Recent<Item extends Used> {
  readonly #list: LRUCache<Item, Item>;
  #used: Item[] = [];
  #clock = 0;

  constructor(max: number, onRemoved: (item: Item) => void) {
    // Given `max`, it would allocate for that many items at once.
    this.#list = new LRUCache({ maxSize: max, sizeCalculation: () => 1, dispose: onRemoved });
  }

  use(item: Item): void {
    if (!item.usedAt) this.#used.push(item);
    item.usedAt = ++this.#clock;
  }

  add(item: Item): void {
    this.#upToDate().set(item, item);
  }

  /** Returns whether it was there. */
  delete(item: Item): boolean {
    return this.#upToDate().delete(item);
  }

  clear(): void {
    this.#upToDate().clear();
  }

  #upToDate(): LRUCache<Item, Item> {
    for (const item of this.#used.sort((a, b) => a.usedAt - b.usedAt)) {
      this.#list.get(item);
      item.usedAt = 0;
    }
    this.#used = [];
    this.#clock = 0;
    return this.#list;
  }
}
