import { markMaker } from '../chain/index.js';
import { fail } from '../errors/index.js';
import { callerOf, entryOf, type Entry } from '../registry/index.js';
import { processWide } from '../seams/index.js';
import { FIELDS, type Descriptor, type Field } from '../target/index.js';
import {
  isFunction,
  isObject,
  memberName,
  named,
  show,
  type Fn,
  type Given,
  type Key,
} from '../util/index.js';
import { declareOnClass, declareOnMember } from './declare.js';
import { declareLater } from './pending.js';
import type { Usable, UseDecorator, UseHalfDecorator } from './types.js';

type Half = 'get' | 'set' | undefined;

// `Made` keeps the compiler from inferring `Decorators` from the member, which takes long and finds nothing.
export interface Use {
  <Decorators extends Usable[], Made = UseDecorator<Decorators[number]>>(
    ...decorators: Decorators
  ): Given<Made>;
  /** For the getter of an `accessor` field, or of a pair in legacy syntax. */
  get<Decorators extends Usable[], Made = UseHalfDecorator<Decorators[number], 'get'>>(
    ...decorators: Decorators
  ): Given<Made>;
  /** For the setter of an `accessor` field, or of a pair in legacy syntax. */
  set<Decorators extends Usable[], Made = UseHalfDecorator<Decorators[number], 'set'>>(
    ...decorators: Decorators
  ): Given<Made>;
}

/** Which of the functions that a member offers is meant. */
function choose(offered: Field[], half: Half, name: string): Field {
  if (!half && offered.length > 1) {
    fail(
      'AMBIGUOUS_TARGET',
      name,
      '@use could mean the getter or the setter here. Write @use.get or @use.set.',
    );
  }
  if (half && !offered.includes(half)) {
    fail('INVALID_TARGET', name, `@use.${half} is not on a ${half}ter. Move it there, or write a bare @use.`);
  }
  return half ?? offered[0]!;
}

function onClass(type: Function, half: Half, entries: readonly Entry[]): void {
  choose(['value'], half, show(type));
  declareOnClass(type, entries);
}

function inStandardSyntax(
  value: unknown,
  context: DecoratorContext,
  half: Half,
  entries: readonly Entry[],
): unknown {
  if (context.kind === 'class') return onClass(value as Function, half, entries);

  const { name: key, kind } = context;
  const name = String(key);
  if (context.private) {
    fail('INVALID_TARGET', name, 'a #private member cannot be a target. Use the `private` keyword instead.');
  }
  if (kind === 'accessor') {
    const field = choose(['get', 'set'], half, name);
    return { [field]: declareLater(context, field, (value as Descriptor)[field]!, entries) };
  }

  const field = choose([kind === 'getter' ? 'get' : kind === 'setter' ? 'set' : 'value'], half, name);
  if (kind !== 'field') return declareLater(context, field, value as Fn, entries);

  return function (this: object, initial: unknown): Fn {
    if (isFunction(initial)) return declareOnMember({ holder: this, key, field }, initial, entries, this);
    const problem = `the field holds ${show(initial)}, not a function. Make it an \`accessor\`, with @use.get or @use.set.`;
    return fail('INVALID_TARGET', memberName(this, key), problem);
  };
}

function inLegacySyntax(
  holder: object,
  key: Key,
  descriptor: Descriptor | undefined,
  half: Half,
  entries: readonly Entry[],
): Descriptor {
  const name = memberName(holder, key);
  const offered = FIELDS.filter((field) => isFunction(descriptor?.[field]));
  if (!descriptor || !offered.length) {
    const problem =
      'with experimentalDecorators, @use cannot go on a field. Make it a method, or use standard decorators.';
    fail('INVALID_TARGET', name, problem);
  }
  const field = choose(offered, half, name);
  return { ...descriptor, [field]: declareOnMember({ holder, key, field }, descriptor[field]!, entries) };
}

/** Decorators are applied from the bottom up, so a later declaration is further out. */
const declarations = processWide('declarations', { count: 0 });

function useOn(half: Half): Fn {
  function useDecorators(...decorators: unknown[]): Fn {
    const at = callerOf(useDecorators);
    const innermostFirst = decorators.map((decorator) => entryOf(decorator, {}, at, '@use')).reverse();
    // Marked, since it is no decorator of ours: `set(use(guard))` would decorate nothing.
    return markMaker(
      (first: object, second?: DecoratorContext | Key | number, third?: Descriptor): unknown => {
        const declarationOrder = declarations.count++;
        const entries = innermostFirst.map((entry) => ({ ...entry, declarationOrder }));
        if (second === undefined) return onClass(first as Function, half, entries);
        if (isObject(second)) return inStandardSyntax(first, second, half, entries);
        return inLegacySyntax(
          first,
          typeof second === 'number' ? String(second) : second,
          third,
          half,
          entries,
        );
      },
    );
  }
  return markMaker(named('', useDecorators));
}

/**
 * Sets and installs decorators where a member or class is defined, the first outermost.
 * It serves standard and `experimentalDecorators` syntax alike.
 *
 * @example
 * class Person {
 *   \@use(logged, mapResult((name: string) => name.trim()))
 *   makeFullName(first: string, last: string) { return `${first} ${last}`; }
 * }
 */
export const use: Use = Object.assign(useOn(undefined), { get: useOn('get'), set: useOn('set') });
