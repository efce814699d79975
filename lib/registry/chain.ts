import type { Context, Subject } from '../types.js';
import { isFunction, type Fn } from '../util/reflect.js';
import { show } from '../util/text.js';
import { fail } from './errors.js';
import { oncePerReceiver } from './memo.js';
import { isShared } from './shared.js';
import type { Entry } from './state.js';

/**
 * A decorator together with everything inside it. Links never change, so a call finishes on the chain it
 * started with, and a link that is reused keeps the state of its factory.
 */
export interface Link {
  /** Takes the receiver as `this`. */
  readonly call: Fn;
  /** The same, bound to a receiver. */
  readonly bind: (receiver: unknown) => Fn;
  readonly inner?: Link;
}

// Spelled out, since this runs at every call of a helper and a spread is several times slower.
export const contextOf = ({ owner, key, kind, name }: Subject, instance: unknown): Context<unknown> => ({
  instance,
  owner,
  key,
  kind,
  name,
});

/** Runs a factory. */
export function wrapperOf(factory: Fn, next: Fn, context: Subject): Fn {
  const wrapper: unknown = factory(next, context);
  if (isFunction(wrapper)) return wrapper;
  const problem = `the factory (${show(factory)}) returned ${show(wrapper)}, not a function. Write (next) => (...args) => next(...args).`;
  return fail('INVALID_DECORATOR', context.name, problem);
}

/** A link that is the same function for every receiver. Every chain ends in one. */
export const linkOf = (call: Fn, inner?: Link): Link => ({
  call,
  bind: (receiver) => call.bind(receiver),
  inner,
});

/** Puts one decorator around a chain. */
export function surround(inner: Link, factory: Fn, subject: Subject): Link {
  if (isShared(factory)) return linkOf(wrapperOf(factory, inner.call, subject), inner);

  const wrapperFor = oncePerReceiver((receiver) =>
    wrapperOf(factory, inner.bind(receiver), contextOf(subject, receiver)),
  );
  function call(this: unknown, ...args: unknown[]): unknown {
    return Reflect.apply(wrapperFor(this), this, args);
  }
  return { call, bind: (receiver) => wrapperFor(receiver).bind(receiver), inner };
}

/** Puts entries, innermost first, around a chain. An entry with nothing new inside it keeps its link. */
export function compose(inner: Link, entries: readonly Entry[], subject: Subject): Link {
  for (const entry of entries) {
    if (entry.link?.inner !== inner) entry.link = surround(inner, entry.factory, subject);
    inner = entry.link;
  }
  return inner;
}

/** Composes factories, outermost first, for one receiver alone. The caller keeps the result; we keep nothing. */
export function composeFor(receiver: unknown, method: Fn, factories: readonly Fn[], subject: Subject): Fn {
  return factories.reduceRight(
    (next, factory) =>
      wrapperOf(factory, next, isShared(factory) ? subject : contextOf(subject, receiver)).bind(receiver),
    method.bind(receiver),
  );
}
