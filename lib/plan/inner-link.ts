import { linkOf, type Link, type Links } from '../chain/index.js';
import { findInstallation, forwardTo, noMethodOn, patchOf } from '../install/index.js';
import { listening, type List } from '../registry/index.js';
import type { Target } from '../target/index.js';
import { apply, changes, fail, findProperty, isFunction, processWide, read, type Fn } from '../util/index.js';

const itself = (receiver: object | undefined): object =>
  receiver ?? fail('INVALID_DECORATOR', 'shared()', 'next got no receiver. Call next.apply(this, args).');

/** Calls whatever method or accessor the receiver has at that moment. */
export const callMethod = (target: Target): Fn => forwardTo(target, itself);

const versionOf = (list: List): number => findInstallation(list)?.version ?? 0;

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
    const taken = this.#gates?.at === changes.count ? this.#gates.of : gated;
    if (taken.length !== gated.length || taken.some((list, index) => list !== gated[index])) return false;
    return this.#ancestors === ancestors && this.#version === versionOf(this.#list);
  }

  /** Says what it calls: `next`, perhaps with the gates of these lists in front of it. */
  leadTo(link: Link, gated: readonly List[]): void {
    this.#gates = { of: gated, at: changes.count };
    const isDirect = link === this.next && !this.#ancestors && this.#list.target.field === 'value';
    this.#run = link.call;
    this.#directAt = isDirect ? changes.count : -1;
  }

  static #entrance(inner: InnerLink, { key }: Target): Fn {
    return function decorated(this: object, ...args: unknown[]): unknown {
      // The usual case is written out, which saves two calls.
      if (inner.#directAt !== changes.count || listening.watch !== undefined)
        return apply(inner.#run, this, args);
      const method = read(itself(this), key);
      return isFunction(method) ? apply(method, this, args) : noMethodOn(this, key);
    };
  }

  /** The method may be a patch of ours, which must not repeat what this call has done. */
  #toMethod(): Fn {
    const { target } = this.#list;
    const plain = callMethod(target);
    const choose = (receiver: object): Fn => {
      const wasInstalledSince = this.#version !== versionOf(this.#list);
      const patch =
        (wasInstalledSince || listening.watch) && patchOf(findProperty(receiver, target.key)?.[target.field]);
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
