// "Does a guard stand further in on this call?" A decorator that may answer in the method's place has to ask.

import { linkTo, marksOf, type Beyond, type Link } from '../chain/index.js';
import { changes, processWide, realObject } from '../seams/index.js';
import { ownFunction } from '../target/index.js';
import { findMethod, isObject, lineage, OnObject, read, type Fn } from '../util/index.js';
import { patchOf, type Patch } from './patch.js';
import { findSite } from './site.js';

/** Gives the decorator that is, or holds, a `guard` or a locked `before`. */
export type GuardFinder = (receiver: unknown) => Fn | undefined;

// In a private field, since a WeakMap would make a short-lived view four times as costly.
const Noted = processWide(
  'chains of functions',
  class extends OnObject {
    readonly #chain: () => Link;

    constructor(fn: object, chain: () => Link) {
      super(fn);
      this.#chain = chain;
    }

    static chainOf(fn: unknown): Link | undefined {
      return isObject(fn) && #chain in fn ? fn.#chain() : undefined;
    }
  },
);

/** Says, once, which chain a call of this function runs, as for the functions of a view. */
export const noteChainOf = (fn: object, chain: () => Link): void => void new Noted(fn, chain);

function refuses(factory: Fn | undefined): boolean {
  const marks = factory && marksOf(factory);
  return marks?.checks !== undefined && marks.locks !== undefined;
}

const first = <T>(items: readonly T[], find: (item: T) => Fn | undefined): Fn | undefined =>
  items.map(find).find(Boolean);

const linksOf = (link: Link | undefined): Link[] => {
  const links: Link[] = [];
  for (; link; link = link.inner) links.push(link);
  return links;
};

const inPatch = ({ setup, original, isInherited }: Patch): Fn | undefined =>
  setup?.decorators.findLast(({ factory }) => refuses(factory))?.factory ??
  (isInherited ? undefined : inFunction(original));

function inFunction(fn: unknown): Fn | undefined {
  const chain = Noted.chainOf(fn);
  if (chain) return inChain(chain, undefined);
  const patch = patchOf(fn);
  const beyond = patch?.beyond();
  return patch && (inPatch(patch) ?? (beyond && inMethod(beyond)));
}

/** What an override calls by `super` cannot be seen, so every ancestor counts. */
function inMethod({ holder, key, field, order }: Beyond, receiver?: unknown): Fn | undefined {
  const object = holder ?? (isObject(receiver) ? receiver : undefined);
  return first(lineage(object), (each) => {
    const target = { holder: each, key, field };
    const site = findSite(target);
    const patches = site?.isInMethod ? site.patches : [];
    if (each === holder && order !== undefined)
      return first(patches, (patch) => (patch.order < order ? inPatch(patch) : undefined));
    // A view shows its own function only to a read.
    const fn = field === 'value' && realObject(each) !== each ? read(each, key) : ownFunction(target);
    const patch = patchOf(fn);
    const isOwn = patch !== undefined && patch.target?.holder === each;
    return first(patches, inPatch) ?? (isOwn ? inPatch(patch) : inFunction(fn));
  });
}

function inChain(chain: Link, receiver: unknown): Fn | undefined {
  return first(
    linksOf(chain),
    ({ factory, call, beyond }) =>
      (refuses(factory) ? factory : inFunction(beyond?.method ?? call)) ??
      (beyond && inMethod(beyond, receiver)),
  );
}

/** The answer for one object, which holds until the next change, or until that has another method. */
interface Answer {
  readonly changes: number;
  readonly method: unknown;
  readonly guard: Fn | undefined;
}

/** To be called in a factory, with its `next`. The result is quick enough to be asked at every call. */
export function guardFinderFor(next: Fn): GuardFinder {
  const chain = linkTo(next);
  const { beyond } = linksOf(chain).at(-1)!;
  const answerFor = (receiver: unknown, method: unknown): Answer => {
    const guard = inChain(chain, receiver);
    return { changes: changes.count, method, guard };
  };

  if (beyond && !beyond.holder) {
    const answers = new WeakMap<object, Answer>();
    return (receiver) => {
      if (!isObject(receiver)) return inChain(chain, receiver);
      const method = beyond.field === 'value' && read(receiver, beyond.key);
      let answer = answers.get(receiver);
      if (answer?.changes !== changes.count || answer.method !== method)
        answers.set(receiver, (answer = answerFor(receiver, method)));
      return answer.guard;
    };
  }

  // An inherited method can be replaced by a guarded one, with no change to any site.
  const parent: object | null = beyond?.field === 'value' ? Object.getPrototypeOf(beyond.holder) : null;
  const overridden = parent && findMethod(parent, beyond!.key) ? parent : undefined;
  let answer: Answer | undefined;
  return () => {
    const method = overridden && read(overridden, beyond!.key);
    if (answer?.changes !== changes.count || answer.method !== method) answer = answerFor(undefined, method);
    return answer.guard;
  };
}
