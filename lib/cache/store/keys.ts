// The keys in a store, which docs/cache-format.md describes.

import { nameOf } from '../../util/index.js';
import { IN_MEMORY } from '../key/in-memory.js';
import { textOf } from '../key/text.js';
import { invalid } from '../options.js';

/** Every store takes a key of this length, also with a prefix of its own before it. */
const SHORT = 150;

/** No store is sent a longer key. */
const LONGEST = 2 ** 20;

/** What a function, a symbol or a class instance is, in words. */
export const describe = (value: object | symbol): string =>
  typeof value === 'object' ? `an instance of ${nameOf(value)}` : `a ${typeof value}`;

const identify = (value: object | symbol): never =>
  invalid(
    `${describe(value)} means nothing to another process. Give a \`key\` function that returns plain data.`,
  );

const heading = (name: string, isFirst: boolean): string => `${isFirst ? '' : ','}${JSON.stringify(name)}:`;

/** A call's arguments, as they were when it began. */
export interface StoreKey {
  readonly text: string;
  /** The bytes of its large typed arrays, which the text leaves out. */
  readonly copies: readonly Uint8Array<ArrayBuffer>[];
  /** Both in one, for this process. */
  readonly id: string;
}

/** The key of a list of values, for a store. Throws if another process could not make the same one. */
export function storeKeyOf(values: readonly unknown[]): StoreKey {
  const copies: Uint8Array<ArrayBuffer>[] = [];
  const bytes = (each: Uint8Array): string => (copies.push(each.slice()), '');
  const text = textOf(values, { identify, quote: JSON.stringify, heading, maxItems: LONGEST / 2, bytes });
  return { text, copies, id: text + copies.map(IN_MEMORY.bytes).join('') };
}

/** Where the entry for one list of arguments is. */
export interface Address {
  /** Short, and different for all different arguments. */
  readonly id: string;
  /** The key in full, if `id` is only its hash. The entry is there if the store takes so long a key. */
  readonly longKey?: string | undefined;
}

/** A text that no other process will come up with, now or later. */
export const newToken = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2);

async function sha256(data: string | Uint8Array<ArrayBuffer>): Promise<string> {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Leaves only characters that no store folds or strips. */
const escape = (tag: string): string =>
  tag.replace(/[^a-z\d:_]/g, (character) => `%${character.charCodeAt(0).toString(16)}.`);

/** The keys of one cache. */
export class Keys {
  readonly prefix: string;
  /** Holds the token of the last `clear()`. */
  readonly generation: string;
  /** Holds a stamp that `clear()` deletes. */
  readonly uncleared: string;

  constructor(name: string) {
    this.prefix = `${encodeURIComponent(name)}:`;
    this.generation = `${this.prefix}generation`;
    this.uncleared = `${this.prefix}uncleared`;
  }

  async ofEntry({ text, copies }: StoreKey): Promise<Address> {
    const key = this.prefix + text;
    if (key.length <= SHORT && !copies.length) return { id: key };
    const hash = await sha256(key + (await Promise.all(copies.map(sha256))).join(''));
    return {
      id: `${this.prefix}#${hash}`,
      longKey: key.length <= LONGEST && !copies.length ? key : undefined,
    };
  }

  /** Where a tag's stamp is. */
  async ofTag(tag: string): Promise<string> {
    const key = `${this.prefix}tag:${escape(tag)}`;
    return key.length <= SHORT ? key : `${this.prefix}tag:#${await sha256(key)}`;
  }
}
