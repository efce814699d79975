import {
  container,
  decorate,
  decorator,
  events,
  shared,
  type Context,
  type Decorator,
} from 'decorator-registry';
import { is, Person, secret } from './tools.js';

const names = decorator([Person, 'makeFullName']);

// Everything is inferred from the target.
names.set((next, { instance }) => (first, last) => {
  is<Person>()(instance);
  is<string>()(first);
  is<string>()(next(first, last));
  return next(first, last).toUpperCase();
});
names.set(
  (next) =>
    function (first, last) {
      is<Person>()(this);
      return next(first, last);
    },
);
is<string>()(decorate([Person, 'makeFullName'], ['ada', 'byron']));
is<string>()(decorate([new Person(), 'makeFullName'], ['ada', 'byron'] as const));
is<string>()(decorate([Person.prototype, 'makeFullName'], ['ada', 'byron']));
is<Promise<{ id: number }>>()(decorate([Person, 'load'], [1]));

// @ts-expect-error a wrong key
decorator([Person, 'makeFulName']);
// @ts-expect-error a field
decorator([Person, 'field']);
// @ts-expect-error a private method
decorator([Person, 'hidden']);
// @ts-expect-error a wrong kind
decorator([Person, 'makeFullName', 'static']);
// @ts-expect-error a pair needs its kind
decorator([Person, 'age']);
// @ts-expect-error a lone getter has no setter
decorator([Person, 'initials', 'set']);
// @ts-expect-error a wrong argument
decorate([Person, 'makeFullName'], ['ada', 1]);
// @ts-expect-error missing arguments
decorate([Person, 'makeFullName']);
// @ts-expect-error a wrong argument to next
names.set((next) => (first) => next(first, 1));
// @ts-expect-error a wrong result
names.set(() => () => 1);
// @ts-expect-error an async wrapper on a sync method
names.set((next) => async (first, last) => next(first, last));
// @ts-expect-error even on one that returns nothing
decorator([Person, 'save']).set((next) => async () => next());
// @ts-expect-error a stray variable
names.forget(undefined);

// Optional and rest parameters, statics, symbols, accessors and void.
decorator([Person, 'greet']).set((next) => (greeting, ...others) => {
  is<string | undefined>()(greeting);
  is<number[]>()(others);
  return next();
});
decorate([Person, 'greet']);
decorate([Person, 'greet'], ['hi', 1, 2]);
decorator([Person, 'create']).set((next, { instance }) => (is<typeof Person>()(instance), next));
is<Person>()(decorate([Person, 'create', 'static'], ['ada']));
is<boolean>()(decorate([Person, secret]));
is<string>()(decorate([Person, 'initials']));
is<number>()(decorate([Person, 'count']));
decorator([Person, 'age', 'get']).set((next) => () => next() + 1);
decorator([Person, 'age', 'set']).set((next) => (age) => next(Math.max(age, 0)));
decorator([Person, 'save'])
  .set((next) => () => next())
  .set(() => () => {});
decorator([Person, 'status']).set(() => () => 'on');
decorator([Math, 'abs']).set((next) => (n) => next(n) + 1);
decorator([console, 'log']).set(
  (next) =>
    (...lines) =>
      next('>', ...lines),
);

// Abstract classes, private constructors, generic classes, and `this`.
abstract class Shape {
  area(scale: number) {
    return scale;
  }
  doubled(): number {
    decorator([this, 'area']).set((next) => (scale) => next(scale) * 2);
    // @ts-expect-error a wrong argument
    decorate([this, 'area'], ['2']);
    return decorate([this, 'area'], [2]);
  }
}
class Single {
  private constructor() {}
  id() {
    return 1;
  }
}
is<number>()(decorate([Shape, 'area'], [1]));
is<number>()(decorate([Single, 'id']));
is<Shape>()(container.resolve(Shape));
is<boolean>()(decorate([Map, 'has'], ['key']));

// An overloaded method has its last signature; a generic one has its bounds.
declare class Loose {
  parse(text: string): string;
  parse(bytes: number[]): number;
  first<T extends object>(list: T[]): T;
}
is<number>()(decorate([Loose, 'parse'], [[1]]));
is<object>()(decorate([Loose, 'first'], [[{}]]));

// References.
declare class Names {
  static pad(next: Person['makeFullName']): Person['makeFullName'];
  trim(next: Person['makeFullName'], context: Context<Person>): Person['makeFullName'];
  count(next: () => number): () => number;
}
names
  .set([Names, 'trim'])
  .set([Names, 'pad'])
  .set([new Names(), 'trim'])
  .forget([Names, 'trim'])
  .forget('trim');
// @ts-expect-error a wrong reference
names.set([Names, 'trimm']);
// @ts-expect-error a reference to a decorator for another method
names.set([Names, 'count']);

// A generic decorator, written once, fits any method.
const logged =
  <A extends unknown[], R>(next: (...args: A) => R, { name }: Context) =>
  (...args: A): R => (console.log(name), next(...args));
const same = <F>(next: F): F => next;
const loose: Decorator =
  (next) =>
  (...args) =>
    next(...args);
const timed = shared(
  (next) =>
    function (...args) {
      return next.apply(this, args);
    },
);
const strict = shared(
  <A extends unknown[], R>(next: (...args: A) => R) =>
    function (this: unknown, ...args: A) {
      return next.apply(this, args);
    },
);
names.set(logged).set(same).set(loose).set(timed).set(strict);
decorator([Person, 'load']).set(logged).set(same).set(loose).set(timed).set(strict);
decorator([Person, 'save']).set(logged).set(same).set(loose).set(timed).set(strict);
decorator([Loose, 'first']).set(logged).set(same).set(loose).set(timed).set(strict);

names.set(
  shared(
    (next, context) =>
      function (first, last) {
        is<string>()(first);
        // @ts-expect-error a shared factory has no instance
        void context.instance;
        // @ts-expect-error its next is not bound
        next(first, last);
        return next.call(this, first, last);
      },
  ),
);

names.install()[Symbol.dispose]();
events.on('return', ({ ms, context }) => (is<number>()(ms), is<string>()(context.name)));
// @ts-expect-error no such event
events.on('returned', () => {});
// @ts-expect-error the wrong instance
container.bind(Person, () => 'ada');
