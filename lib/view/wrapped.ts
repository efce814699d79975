import { compose, linkOf } from '../chain/index.js';
import { isOrdinary, type Subject } from '../target/index.js';
import { realObject } from '../seams/index.js';
import {
  fail,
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
import { callsItsReceiver, View, type ChainSource, type DecorateCall } from './view.js';

/** Decorators as `compose` takes them: innermost first. */
export type Decorators = readonly { readonly factory: Fn }[];

/** What a view decorates. */
export interface Choice {
  readonly only?: readonly Key[] | undefined;
  readonly except?: readonly Key[] | undefined;
  readonly calls?: boolean | undefined;
  /** A user's factories may have state. Those that run middleware have none. */
  readonly hasState?: boolean;
}

export function checkObject(object: unknown, subject: string): asserts object is object {
  if (isObject(object)) return;
  const problem = `expected an object, a class or a function, got ${show(object)}. Is there a circular import?`;
  fail('INVALID_TARGET', subject, problem);
}

export const subjectIn = (owner: object, key: Key, receiver = owner): Subject => ({
  owner,
  key,
  kind: isFunction(receiver) ? 'static' : 'method',
  name: memberName(owner, key),
});

const hasMethods = (fn: Fn): boolean =>
  keysOf(fn).some((key) => isString(key) && key !== 'constructor' && findMethod(fn, key));

/** Whether the calls of the object itself are decorated. A function with methods is taken for a namespace. */
export function decoratesCalls(object: object, { only, calls }: Choice, subject: string): boolean {
  if (!isFunction(object) || isClass(object)) {
    if (calls)
      fail('INVALID_ARGUMENT', subject, `\`calls\` is for a function, not ${show(object)}. Leave it out.`);
    return false;
  }
  if (calls || only || hasMethods(object)) return calls ?? false;
  if (calls === undefined) return true;
  const problem = `${show(object)} has no methods, so with \`calls: false\` nothing is decorated. Leave it out.`;
  return fail('INVALID_ARGUMENT', subject, problem);
}

/** The calls of a function keep their own `this`, unlike those of a view's methods. */
function callDecorator(fn: object, decorators: Decorators): DecorateCall {
  const owner = realObject(fn) as Fn;
  const subject: Subject = { owner, key: 'call', kind: 'method', name: owner.name || 'anonymous' };
  return (inner) => compose(linkOf(inner), decorators, subject).call;
}

/** A view whose methods run through a fixed list of decorators. */
export class Wrapped extends View {
  readonly #object: object;
  readonly #decorators: Decorators;
  readonly #choice: Choice;

  constructor(object: object, decorators: Decorators, choice: Choice) {
    super(object, choice.calls ? callDecorator(object, decorators) : undefined);
    this.#object = object;
    this.#decorators = decorators;
    this.#choice = choice;
  }

  protected behind(): object {
    return this.#object;
  }

  protected override isNamed(key: Key): boolean {
    return this.#choice.only?.includes(key) ?? false;
  }

  protected override hasState(): boolean {
    return this.#choice.hasState ?? false;
  }

  protected chainOf(key: Key, method: Fn): ChainSource {
    const { only, except } = this.#choice;
    const real = this.real();
    const receiver = callsItsReceiver(key, method) ? this.#object : real;
    const isChosen = (only?.includes(key) ?? isOrdinary(key, method)) && !except?.includes(key);
    let chain = isChosen ? undefined : method.bind(receiver);
    return () => (chain ??= compose(linkOf(method, receiver), this.#decorators, subjectIn(real, key)).call);
  }
}
