import { fail } from '../registry/errors.js';
import { factoryOf } from '../registry/reference.js';
import { state, type Part } from '../registry/state.js';
import type { Property } from '../registry/targets.js';
import type { AnyDecorator, UseDecorator, UseHalfDecorator } from '../types.js';
import { isFunction, isObject, type Fn, type Key } from '../util/reflect.js';
import { memberName, show } from '../util/text.js';
import { declareLater, declareOn, declareOnClass, declareOnField, type Declaration } from './declare.js';

type Half = 'get' | 'set' | undefined;

export interface Use {
  <Decorators extends AnyDecorator[]>(...decorators: Decorators): UseDecorator<Decorators[number]>;
  /** For the getter of an `accessor` field, or of a pair in legacy syntax. */
  get<Decorators extends AnyDecorator[]>(
    ...decorators: Decorators
  ): UseHalfDecorator<Decorators[number], 'get'>;
  /** For the setter of an `accessor` field, or of a pair in legacy syntax. */
  set<Decorators extends AnyDecorator[]>(
    ...decorators: Decorators
  ): UseHalfDecorator<Decorators[number], 'set'>;
}

/** Which of the functions that a member offers is meant. */
function choose(offered: Part[], half: Half, name: string): Part {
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

function onClass(type: Function, half: Half, declaration: Declaration): void {
  choose(['value'], half, show(type));
  declareOnClass(type, declaration);
}

function inStandardSyntax(
  value: unknown,
  context: DecoratorContext,
  half: Half,
  declaration: Declaration,
): unknown {
  if (context.kind === 'class') return onClass(value as Function, half, declaration);

  const { name: key, kind } = context;
  const name = String(key);
  if (context.private) {
    fail('INVALID_TARGET', name, 'a #private member cannot be a target. Use the `private` keyword instead.');
  }
  if (kind === 'accessor') {
    const part = choose(['get', 'set'], half, name);
    return { [part]: declareLater(context, part, (value as Property)[part]!, declaration) };
  }

  const part = choose([kind === 'getter' ? 'get' : kind === 'setter' ? 'set' : 'value'], half, name);
  if (kind !== 'field') return declareLater(context, part, value as Fn, declaration);

  return function (this: object, initial: unknown): Fn {
    if (isFunction(initial)) return declareOnField(this, key, initial, declaration);
    const problem = `the field holds ${show(initial)}, not a function. Make it an \`accessor\`, with @use.get or @use.set.`;
    return fail('INVALID_TARGET', memberName(this, key), problem);
  };
}

function inLegacySyntax(
  holder: object,
  key: Key,
  property: Property | undefined,
  half: Half,
  declaration: Declaration,
): Property {
  const name = memberName(holder, key);
  const offered = (['value', 'get', 'set'] as const).filter((part) => isFunction(property?.[part]));
  if (!property || !offered.length) {
    const problem =
      'with experimentalDecorators, @use cannot go on a field. Make it a method, or use standard decorators.';
    fail('INVALID_TARGET', name, problem);
  }
  const part = choose(offered, half, name);
  return { ...property, [part]: declareOn(holder, key, part, property[part]!, declaration) };
}

const useOn =
  (half: Half) =>
  (...list: unknown[]): Fn => {
    const decorators = list.map((decorator) => ({ decorator, factory: factoryOf(decorator, '@use') }));
    return (first: object, second?: DecoratorContext | Key | number, third?: Property): unknown => {
      const declaration = { decorators, turn: state.turns++ };
      if (second === undefined) return onClass(first as Function, half, declaration);
      if (isObject(second)) return inStandardSyntax(first, second, half, declaration);
      return inLegacySyntax(
        first,
        typeof second === 'number' ? String(second) : second,
        third,
        half,
        declaration,
      );
    };
  };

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
