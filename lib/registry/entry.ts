import { factoryOf, isPair, labelOf, marksOf } from '../chain/index.js';
import { checkOptions, type Rule } from '../errors/index.js';
import { isString, type Fn } from '../util/index.js';

export interface SetOptions {
  /** For `list()` and `forget()`. Setting the same name again replaces the decorator in place. */
  name?: string | undefined;
  /** Higher is further out. The default is 0. */
  priority?: number | undefined;
}

export interface DecoratorInfo {
  name: string;
  priority: number;
}

/** An entry is one decorator as it was set: with its options, and who set it where. */
export interface Entry {
  /** As it was given: a factory or a reference. */
  readonly decorator: unknown;
  readonly factory: Fn;
  /** As they were given. Only a name that was given can be replaced. */
  readonly name: string | undefined;
  readonly priority: number | undefined;
  readonly isLocked: boolean;
  /** The `file:line` of the `set` or `@use`. */
  readonly at: string | undefined;
  /** Stands for the handle that set it. */
  readonly setBy?: symbol;
  /** For what `@use` declared: its place among all declarations. */
  readonly declarationOrder?: number;
}

const RULES: Record<keyof SetOptions, Rule> = {
  name: [isString, 'a string'],
  priority: [(value) => typeof value === 'number' && !Number.isNaN(value), 'a number'],
};

/** Checks a decorator and its options. `where` starts the message. */
export function entryOf(
  decorator: unknown,
  options: SetOptions,
  at: string | undefined,
  where: string,
): Entry {
  const factory = factoryOf(decorator, where);
  checkOptions(where, options, RULES);
  return {
    decorator: isPair(decorator) ? [...decorator] : decorator,
    factory,
    name: options.name,
    priority: options.priority,
    isLocked: marksOf(factory).locks !== undefined,
    at,
  };
}

export const infoOf = ({ name, factory, priority = 0 }: Entry): DecoratorInfo => ({
  name: name ?? (factory.name || 'anonymous'),
  priority,
});

/** The name with that of its hook, such as `before(requireAdmin)`, unless it was given one. */
export const fullNameOf = ({ name, factory }: Entry): string => name ?? labelOf(factory);

export const isDeclared = (entry: Entry): boolean => entry.declarationOrder !== undefined;

/** From the order in which they were set to that of a chain, innermost first. */
export const byPriority = (entries: readonly Entry[]): Entry[] =>
  [...entries].sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0));
