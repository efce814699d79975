import { linkOf, type Link, type Links } from '../chain/index.js';
import { findInstallation, forwardTo, patchReachedOn } from '../install/index.js';
import { listening, type List } from '../registry/index.js';
import type { Target } from '../target/index.js';
import { apply, changes, fail, findMethod, noteChange, processWide, type Fn } from '../util/index.js';

const itself = (receiver: object | undefined): object =>
  receiver ?? fail('INVALID_DECORATOR', 'shared()', 'next got no receiver. Call next.apply(this, args).');

/** Calls whatever method or accessor the receiver has at that moment. */
export const callMethod = (target: Target): Fn => forwardTo(target, itself);

const versionOf = (list: List): number => findInstallation(list)?.version ?? 0;

const isSame = (a: readonly List[], b: readonly List[]): boolean =>
  a.length === b.length && a.every((list, index) => list === b[index]);

const innerLinks = processWide('inner links', new WeakMap<List, InnerLink>());

/**
 * The innermost link of one owner's decorators in `decorate()`. It leads on to the ancestors'
 * decorators, or to the method. It stays the same when the method is replaced or a scope comes between, so
 * that no factory has to run again for that.
 */
export class InnerLink {
  readonly link: Link;
  readonly links: Links = new WeakMap();
  /** The ancestors' chain, or else the method. */
  readonly next: Link;

  readonly #list: List;
  readonly #ancestors: Link | undefined;
  readonly #version: number;
  #run: Fn;
  #isDirect = false;
  /** The count of changes at which it was last known to lead straight to the method. */
  #directAt = -1;
  /** The lists whose gates it leads through, in the plans that were made at this count of changes. */
  #gates: { readonly of: readonly List[]; readonly at: number } | undefined;

  /** The list's inner link. It is a new one after an install, an uninstall, or a change further in. */
  static of(list: List, ancestors: Link | undefined, gated: readonly List[]): InnerLink {
    let inner = innerLinks.get(list);
    if (!inner?.fits(ancestors, gated)) innerLinks.set(list, (inner = new InnerLink(list, ancestors)));
    return inner;
  }

  private constructor(list: List, ancestors: Link | undefined) {
    this.#list = list;
    this.#ancestors = ancestors;
    this.#version = versionOf(list);
    this.next = ancestors ?? linkOf(this.#toMethod());
    this.#run = this.next.call;
    this.link = linkOf(InnerLink.#entrance(this, list.target));
  }

  fits(ancestors: Link | undefined, gated: readonly List[]): boolean {
    // A substitute from the container has other gates by the class's name than by its own. One link cannot serve both.
    if (this.#gates?.at === changes.count && !isSame(this.#gates.of, gated)) return false;
    return this.#ancestors === ancestors && this.#version === versionOf(this.#list);
  }

  /** Says what it calls: `next`, perhaps with the gates of these lists in front of it. */
  leadTo(link: Link, gated: readonly List[]): void {
    // Plans that were made for the old gates use this link too.
    if (this.#gates && !isSame(this.#gates.of, gated)) noteChange();
    this.#gates = { of: gated, at: changes.count };
    this.#run = link.call;
    this.#isDirect = link === this.next && !this.#ancestors && this.#list.target.field === 'value';
    this.#directAt = -1;
  }

  static #entrance(inner: InnerLink, { holder, key }: Target): Fn {
    const usual = findMethod(holder, key);
    return function decorated(this: object, ...args: unknown[]): unknown {
      // The usual case is written out, so that the engine can inline the method.
      const isDirect = inner.#directAt === changes.count && listening.watch === undefined;
      if (isDirect && usual && this?.[key as never] === usual) return apply(usual, this, arguments);
      return apply(inner.#check(), this, args);
    };
  }

  /** Notes whether it still leads straight to the method, and gives what to call in any case. */
  #check(): Fn {
    const isStale = this.#isDirect && this.#directAt !== changes.count;
    if (isStale && this.#version === versionOf(this.#list)) this.#directAt = changes.count;
    return this.#run;
  }

  /** The method may be a patch of ours, which must not repeat what this call has done. */
  #toMethod(): Fn {
    const { target } = this.#list;
    const plain = callMethod(target);
    const choose = (receiver: object): Fn => {
      const wasInstalledSince = this.#version !== versionOf(this.#list);
      const patch = (wasInstalledSince || listening.watch) && patchReachedOn(itself(receiver), target);
      if (!patch) return plain;
      // If it is this list's, its decorators have run. In any case, the events have fired.
      return wasInstalledSince && patch.setup?.subject === this.#list.subject
        ? patch.below
        : patch.chain().call;
    };
    return function method(this: object, ...args: unknown[]): unknown {
      return apply(choose(this), this, args);
    };
  }
}
