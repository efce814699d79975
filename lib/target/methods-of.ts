import { A_BOOLEAN, checkOptions, fail, METHOD_NAMES, warnOnce } from '../errors/index.js';
import { exportAt } from '../seams/index.js';
import {
  didYouMean,
  findProperty,
  isAsyncFunction,
  isClass,
  isFunction,
  isObject,
  isString,
  keysOf,
  lineage,
  nameOf,
  read,
  show,
  type Fn,
  type Key,
} from '../util/index.js';
import type { AnyTarget, Chosen, MethodName, MethodTarget } from './group-types.js';
import { TargetMap } from './map.js';
import { isOrdinary } from './ordinary.js';
import { holdersOf, meanings } from './parse.js';
import { kindOf, subjectOf, type Kind, type Subject, type Target } from './target.js';

export interface MethodsOfOptions<K = Key, Only = K, Async = boolean | 'declared', Static = boolean> {
  /** These methods alone. It may name one that is otherwise left out, such as `toJSON`. */
  only?: readonly Only[] | undefined;
  /** All but these methods. */
  except?: readonly K[] | undefined;
  /** A pattern for the key, or a test of `{ owner, key, kind, name }`. */
  match?: RegExp | ((subject: Subject) => boolean) | undefined;
  /** `'declared'` keeps the methods that are declared `async`. So does `true`, which warns if it leaves others out. */
  async?: Async | undefined;
  /** `false` keeps each owner's own methods. */
  inherited?: boolean | undefined;
  /** `true` takes a class's statics in place of its instances' methods. */
  static?: Static | undefined;
}

interface Method extends Target {
  readonly fn: Fn;
}

const isPattern = (value: unknown): value is RegExp => isObject(value) && Symbol.search in value;

function holderFor(owner: unknown, isStatic: boolean | undefined): object {
  if (!isObject(owner)) {
    fail(
      'INVALID_TARGET',
      'methodsOf()',
      `expected a class or an object, got ${show(owner)}. Is there a circular import?`,
    );
  }
  if (!isStatic) return holdersOf(owner)[0]!;
  if (isFunction(owner)) return owner;
  return fail(
    'INVALID_TARGET',
    'methodsOf()',
    `an instance of ${nameOf(owner)} has no statics. Pass its class.`,
  );
}

/** Every own and inherited method. No getter runs, but those of a module's exports. */
const methodsOn = (holder: object): Method[] =>
  keysOf(holder).flatMap((key) => {
    const fn: unknown = findProperty(holder, key)?.value ?? (exportAt(holder, key) && read(holder, key));
    return isFunction(fn) && !isClass(fn) && key !== 'constructor' ? { holder, key, field: 'value', fn } : [];
  });

/** A misspelt name would leave a method undecorated, or decorate one that was to be left out. */
function checkNames(option: string, names: readonly Key[] = [], methods: Method[]): void {
  const keys = new Set(methods.map(({ key }) => key));
  for (const name of names) {
    if (keys.has(name)) continue;
    const fix = `${didYouMean(name, [...keys])}If it is a field, pass an instance; if a static, add \`static: true\`.`;
    fail(
      'INVALID_ARGUMENT',
      'methodsOf()',
      `\`${option}\` names ${show(name)}, a method that no owner has. ${fix}`,
    );
  }
}

function isChosen(method: Method, { only, except, match, async }: MethodsOfOptions): boolean {
  const { key, fn } = method;
  if (!(only?.includes(key) ?? isOrdinary(key, fn)) || except?.includes(key)) return false;
  if (async && !isAsyncFunction(fn)) return false;
  // Unlike `test`, `search` keeps no position in a pattern with the `g` flag.
  return isPattern(match)
    ? isString(key) && key.search(match) >= 0
    : !match || match(subjectOf(exportAt(method.holder, key) ?? method));
}

/** A plain method may return a promise too, as TypeORM's `save` and `delete` do. */
function warnOfPlainMethods(offered: Method[], options: MethodsOfOptions, subject: string): void {
  const plain = offered.filter(({ fn }) => read(fn, Symbol.toStringTag) === undefined);
  const leftOut = plain.filter((method) => isChosen(method, { ...options, async: false }));
  const keys = [...new Set(leftOut.map(({ key }) => String(key)))];
  if (!keys.length) return;
  const list = keys.slice(0, 5).join(', ') + (keys.length > 5 ? ` and ${keys.length - 5} more` : '');
  const problem = `\`async: true\` leaves out methods that are not declared \`async\`, though they may return promises: ${list}. Choose with \`only\` or \`except\`, or write \`async: 'declared'\` if that is meant.`;
  warnOnce(subject, problem);
}

/** Leaves out an inherited method whose calls will go through an ancestor that is among them. */
function oncePerImplementation(methods: Method[]): Method[] {
  const chosen = new TargetMap<true>();
  for (const method of methods) chosen.set(method, true);
  return methods.filter(({ holder, key, field }) => {
    const line = lineage(holder);
    const ancestors = line.slice(1, line.findIndex((each) => Object.hasOwn(each, key)) + 1);
    return !ancestors.some((ancestor) => chosen.get({ holder: ancestor, key, field }));
  });
}

/** The target as a user would write it: with its kind for a static, and where the key means two things. */
function written(method: Method): [owner: object, key: Key, kind?: Kind] {
  const { owner, key } = subjectOf(method);
  const kind = kindOf(method);
  return kind === 'static' || meanings(owner, key).length > 1 ? [owner, key, kind] : [owner, key];
}

/**
 * The methods of classes or objects, as an array of targets.
 *
 * @example
 * decorator(methodsOf([Users, Orders], { except: ['close'] })).set(logged).install();
 */
export function methodsOf<
  const Owners extends object,
  Static extends boolean = false,
  Async extends boolean | 'declared' = false,
  Only extends MethodName<Owners, Static> = never,
>(
  owners: Owners,
  options?: MethodsOfOptions<MethodName<Owners, Static>, Only, Async, Static>,
): MethodTarget<Chosen<Owners, Only, Async, Static>>[];
export function methodsOf(owners: object, options: MethodsOfOptions = {}): AnyTarget[] {
  checkOptions('methodsOf()', options, {
    only: METHOD_NAMES,
    except: METHOD_NAMES,
    match: [(value) => isPattern(value) || isFunction(value), 'a RegExp or a function'],
    async: [(value) => typeof value === 'boolean' || value === 'declared', "a boolean or 'declared'"],
    inherited: A_BOOLEAN,
    static: A_BOOLEAN,
  });
  const list: unknown[] = Array.isArray(owners) ? [...owners] : [owners];
  const holders = new Set(list.map((owner) => holderFor(owner, options.static)));
  const all = [...holders].flatMap(methodsOn);
  const offered =
    options.inherited === false ? all.filter(({ holder, key }) => Object.hasOwn(holder, key)) : all;
  checkNames('only', options.only, offered);
  checkNames('except', options.except, all);

  const chosen = oncePerImplementation(offered.filter((method) => isChosen(method, options)));
  const subject = `methodsOf(${list.map((owner) => nameOf(owner as object)).join(', ')})`;
  if (!chosen.length) {
    const problem =
      'no method was chosen. Loosen the options; for fields pass an instance, and for statics `static: true`.';
    fail('INVALID_TARGET', subject, problem);
  }
  if (options.async === true) warnOfPlainMethods(offered, options, subject);
  return chosen.map(written);
}
