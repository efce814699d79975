import { fail } from '../errors/index.js';
import type { Subject } from '../target/index.js';
import { isClass, isFunction, isKey, isObject, read, type Fn } from '../util/index.js';

// Every release knows a shared decorator by this symbol.
const SHARED = Symbol.for('decorator-registry/shared');
const MARKS = Symbol.for('decorator-registry/marks');
const MAKER = Symbol.for('decorator-registry/maker');

/** What the library knows of a decorator, beyond its name. */
export interface Marks {
  /** It runs once for all receivers. */
  readonly isShared?: boolean | undefined;
  /** It is locked, or holds a locked decorator. This is what was given to `locked()`. */
  readonly locks?: unknown;
  /** It is, or holds, a `guard` or a `before`. No cache answers past a locked one. */
  readonly checks?: 'guard' | 'before' | undefined;
  readonly isSkippable?: boolean | undefined;
  /** The names of what it was made from, for its label. */
  readonly madeFrom?: string | undefined;
  /** The text of `around(text)`, by which it can be forgotten. */
  readonly alias?: string | undefined;
}

export const isShared = (factory: Fn): boolean => SHARED in factory;

export const marksOf = (factory: Fn): Marks => ({
  ...(read(factory, MARKS) as Marks),
  isShared: isShared(factory),
});

/** Whether the library made it, so that it is surely no hook or middleware. */
export const isMarked = (fn: Fn): boolean => MARKS in fn || isShared(fn);

/** Whether it is a `guard`, or holds one. */
export const isGuard = (factory: Fn): boolean => marksOf(factory).checks === 'guard';

/** Marks a function that returns a decorator, such as `cache`, so that it is not taken for one. */
export const markMaker = <F extends Function>(maker: F): F =>
  Object.defineProperty(maker, MAKER, { value: true });

export const isMaker = (fn: Function): boolean => MAKER in fn;

/** Such as `before(requireAdmin)`. */
export function labelOf(factory: Fn): string {
  const { madeFrom } = marksOf(factory);
  return (factory.name || 'anonymous') + (madeFrom ? `(${madeFrom})` : '');
}

/** Puts marks on a factory that was made for the purpose. */
export const marked = (factory: Fn, marks: Marks): Fn =>
  Object.assign(factory, { [MARKS]: marks }, marks.isShared && { [SHARED]: true });

/** Whether the arguments are those of `@decorator`, in standard or in legacy syntax. */
const isAtSyntax = (first: unknown, second: unknown): boolean =>
  isObject(second) ? 'addInitializer' in second : isKey(second) || isClass(first) || !isFunction(first);

/** A decorator that the library hands to its user: a new function, so that `factory` stays as it is for other uses. */
export function markedDecorator(
  name: string,
  marks: Marks,
  factory: (next: Fn, subject: Subject) => unknown,
): Fn {
  const { [name]: decorator } = {
    [name](next: Fn, subject: Subject): unknown {
      if (!isAtSyntax(next, subject)) return factory(next, subject);
      const inner = `${decorator!.name}(${marks.madeFrom ?? ''})`;
      const isLocked = marks.locks && marks.checks !== 'guard';
      const written = isLocked ? `locked(${inner})` : marks.isSkippable ? `skippable(${inner})` : inner;
      return fail(
        'INVALID_DECORATOR',
        `@${written}`,
        `a decorator needs \`use\` for @ syntax. Write @use(${written}).`,
      );
    },
  };
  return marked(decorator!, marks);
}

/** A decorator that passes for `original`, with its name, its members (such as a cache's `clear`) and more marks. */
export const markedLike = (
  original: Fn,
  marks: Marks,
  factory: (next: Fn, subject: Subject) => unknown = original,
): Fn =>
  Object.assign(
    markedDecorator(original.name, { ...marksOf(original), ...marks }, factory),
    Object.fromEntries(Object.entries(original)),
  );
