// Whether a decorator waits, read from its type. One that is written on its own has `any` for the method's
// result, which would hide that.

import type { Given } from '../util/index.js';
import type { Context } from './context.js';
import type { Conditional, Referenced, Returned, Waits, Wrapper } from './types.js';

/** `true` if the decorator makes a call wait, be it a helper or a plain factory; otherwise `never`. */
export type Waiting<D> = true & (HookWaits<D> | WrapperWaits<Referenced<D>>);

/** The `~fit` of a `Factory` has no effect, but all that its method accepts: `parsed` and `waits` together. */
type HookWaits<D> = D extends { readonly '~fit'?: (method: never) => infer Effect }
  ? 'parsed' extends keyof Effect
    ? never
    : Effect[keyof Effect & 'waits']
  : never;

type WrapperWaits<D> = D extends (...args: any) => (...args: any) => infer Out ? Waits<Out>['waits'] : never;

/** A promise if the decorator waits, and nothing is known of the method's result that would show it. */
export type HiddenWait<D, Result> = 0 extends 1 & Result
  ? [Waiting<D>] extends [never]
    ? never
    : Promise<boolean>
  : never;

/** Rest parameters that leave a call to the next overload if no wait is hidden. `D` is `never` until it is inferred. */
export type IfWaiting<D, Result> = [D] extends [never]
  ? []
  : [HiddenWait<D, Result>] extends [never]
    ? [never]
    : [];

/** A factory whose type tells what its wrapper returns, so that `set` and `@use` can name a mistake. */
export type Telling<Args extends unknown[], Result, Receiver, Out> = [Out] extends [Returned<Result>]
  ? Conditional<Args, Result, Receiver, Given<Out>>
  : (next: (...args: Args) => Result, context: Context<Receiver>) => Wrapper<Args, Given<Out>, Receiver>;

/** Rest parameters that leave a call to the next overload if there is nothing to tell, as for a generic function. */
export type IfTold<Out, Result> = 0 extends 1 & Result ? (0 extends 1 & Out ? [never] : []) : [];
