import { compose, guardNew, isGuard, linkOf, type Link } from '../chain/index.js';
import { fail, warnOnce, type Rule } from '../errors/index.js';
import { realObject } from '../seams/index.js';
import { isOrdinary, type Subject } from '../target/index.js';
import {
  findMethod,
  isClass,
  isFunction,
  isObject,
  isString,
  keysOf,
  memberName,
  show,
  type Fn,
  type Key,
} from '../util/index.js';
import { callsItsReceiver, View, type Pick, type Traits } from './view.js';

/** Decorators as `compose` takes them: innermost first. */
export type Decorators = readonly { readonly factory: Fn }[];

/** What a view decorates. */
export interface Choice extends Traits {
  readonly except?: readonly Key[] | undefined;
  readonly calls?: boolean | undefined;
  readonly name?: string | undefined;
}

export const A_WORD: Rule = [(value) => isString(value) && value !== '', 'a word'];

export function checkObject(object: unknown, subject: string): asserts object is object {
  if (isObject(object)) return;
  const problem = `expected an object, a class or a function, got ${show(object)}. Is there a circular import?`;
  fail('INVALID_TARGET', subject, problem);
}

export const subjectIn = (owner: object, key: Key, receiver: object, name?: string): Subject => ({
  owner,
  key,
  kind: isFunction(receiver) ? 'static' : 'method',
  name: name ? `${name}.${String(key)}` : memberName(owner, key),
});

const isCallable = (object: object): object is Fn => isFunction(object) && !isClass(object);

const hasMethods = (fn: Fn): boolean =>
  keysOf(fn).some((key) => isString(key) && key !== 'constructor' && findMethod(fn, key));

/** Refuses a `calls` that cannot be meant. */
export function checkCalls(object: object, { only, calls }: Choice, subject: string): void {
  if (calls && !isCallable(object))
    fail('INVALID_ARGUMENT', subject, `\`calls\` is for a function, not ${show(object)}. Leave it out.`);
  if (calls !== false || only || !isCallable(object) || hasMethods(object)) return;
  const problem = `${show(object)} has no methods, so with \`calls: false\` nothing is decorated. Leave it out.`;
  fail('INVALID_ARGUMENT', subject, problem);
}

/** What runs for the calls of the object itself. A function with methods is taken for a namespace, but not by a guard. */
function decoratorsOfCalls(object: object, decorators: Decorators, { only, calls }: Choice): Decorators {
  if (!isCallable(object) || calls === false) return [];
  return calls || !(only || hasMethods(object))
    ? decorators
    : decorators.filter(({ factory }) => isGuard(factory));
}

function subjectOfCalls(fn: object, { name }: Choice): Subject {
  const owner = realObject(fn) as Fn;
  return { owner, key: 'call', kind: 'method', name: name || owner.name || 'anonymous' };
}

/** A view whose methods run through a fixed list of decorators. */
export class Wrapped extends View {
  readonly #object: object;
  readonly #decorators: Decorators;
  readonly #choice: Choice;
  readonly #ofCalls: Decorators;
  #hasWarned = false;

  constructor(object: object, decorators: Decorators, choice: Choice) {
    const ofCalls = decoratorsOfCalls(object, decorators, choice);
    // The calls of a function keep their own `this`, unlike those of a view's methods.
    const decorateCall = (fn: Fn): Link => compose(linkOf(fn), ofCalls, subjectOfCalls(object, choice));
    const beforeNew = (args: unknown[]): void => guardNew(ofCalls, subjectOfCalls(object, choice), args);
    super(object, ofCalls.length ? { ...choice, decorateCall, beforeNew } : choice);
    this.#ofCalls = ofCalls;
    this.#object = object;
    this.#decorators = decorators;
    this.#choice = choice;
  }

  protected behind(): object {
    return this.#object;
  }

  protected chainOf(key: Key, method: Fn, pick: Pick): () => Link {
    const receiver = callsItsReceiver(key, method) ? this.#object : this.real();
    const inner = this.endOf(key, pick(method), receiver);
    let chain = this.#isChosen(key, method) ? undefined : inner;
    return () => (chain ??= compose(inner, this.#decorators, this.#subjectAt(key)));
  }

  override apply(blank: object, receiver: unknown, args: unknown[]): unknown {
    if (this.#ofCalls.length < this.#decorators.length) this.#warnOfCall();
    return super.apply(blank, receiver, args);
  }

  protected override beforeNew(key: Key, method: Fn, args: unknown[]): void {
    if (this.#isChosen(key, method)) guardNew(this.#decorators, this.#subjectAt(key), args);
  }

  #isChosen(key: Key, method: Fn): boolean {
    const { only, except } = this.#choice;
    return (only?.includes(key) ?? isOrdinary(key, method)) && !except?.includes(key);
  }

  #subjectAt(key: Key): Subject {
    const real = this.real();
    return subjectIn(real, key, real, this.#choice.name);
  }

  #warnOfCall(): void {
    const { only, calls } = this.#choice;
    if (only || calls !== undefined || this.#hasWarned || !isCallable(this.#object)) return;
    this.#hasWarned = true;
    const problem =
      'this function has methods, so its view decorates those and not this call. Add `calls: true`, or `calls: false` if that is meant.';
    warnOnce(subjectOfCalls(this.#object, this.#choice).name, problem);
  }
}
