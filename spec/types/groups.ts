import {
  after,
  around,
  before,
  decorator,
  explain,
  mapArgs,
  mapResult,
  methodsOf,
  shared,
  when,
  type Decorator,
  type DecoratorInfo,
  type TargetInfo,
} from 'decorator-registry';
import { is, Person, secret } from './tools.js';

declare class Orders {
  load(id: number): Promise<{ id: number }>;
  cancel(id: number, why: string): Promise<void>;
}
declare class Shared {
  static same<F>(next: F): F;
  waits(next: () => unknown): () => Promise<unknown>;
}

const log = before((args, { name }) => console.log(name, args));
const emptied = mapResult(() => '');
const waits = before(async () => {});
const loose: Decorator = (next) => next;
const logged =
  <A extends unknown[], R>(next: (...args: A) => R) =>
  (...args: A) =>
    next(...args);
const awaiting =
  <A extends unknown[], R>(next: (...args: A) => Promise<R>) =>
  async (...args: A) =>
    next(...args);
const untyped =
  (next: Function) =>
  (...args: unknown[]): unknown =>
    next(...args);

// The names in `only` and `except` are those of any owner.
methodsOf([Person, new Orders()], { only: ['save', 'cancel', secret], except: ['load'], match: /a/ });
methodsOf(Person, { static: true, only: ['create'] });
methodsOf({ run() {} }, { except: ['run'], match: ({ name }) => name.length > 3 });
methodsOf([] as object[], { only: ['anything'] });
// @ts-expect-error a misspelt name
methodsOf(Person, { only: ['safe'] });
// @ts-expect-error the same
methodsOf([Person, Orders], { except: ['cancle'] });
// @ts-expect-error a field
methodsOf(Person, { only: ['field'] });
// @ts-expect-error a static
methodsOf(Person, { only: ['create'] });
// @ts-expect-error no static
methodsOf(Person, { static: true, except: ['save'] });

// Methods that were not named take any decorator that does not wait.
const all = decorator(methodsOf([Person, Orders], { except: ['save'] }));
is<TargetInfo[]>()(all.list());
all.set(log).set(loose).set(logged).set(untyped).set([Shared, 'same']).install().forget(log);
all[Symbol.dispose]();
all.set(before((_, { instance }) => is<Person | Orders>()(instance)));
all.set(
  (next, { instance }) =>
    (...args) => (is<Person | Orders>()(instance), next(...args)),
);
all
  .set(around((args, next) => next(args)))
  .set(when(() => true, log))
  .set(when(() => true, loose));
all.set(
  shared(
    (next) =>
      function (...args) {
        return next.apply(this, args);
      },
  ),
);
decorator(methodsOf(Person, { static: true })).set(
  before((_, { instance }) => is<typeof Person>()(instance)),
);
// @ts-expect-error a helper that waits
all.set(waits);
// @ts-expect-error a plain factory that waits
all.set((next) => async () => next());
// @ts-expect-error the same
all.set(awaiting);
// @ts-expect-error the same
all.set(around(async (args, next) => next(args)));
// @ts-expect-error the same
all.set(shared((next) => async () => next()));
// @ts-expect-error the same
all.set(when(() => true, waits));
// @ts-expect-error the same
all.set(when(() => true, awaiting));
// @ts-expect-error the same
all.set([Shared, 'waits']);
// @ts-expect-error a wrong reference
all.set([Shared, 'sane']);
// @ts-expect-error a maker
all.set(before);
// @ts-expect-error `async` may be false
decorator(methodsOf(Orders, { async: Math.random() < 0.5 })).set(waits);

const asyncOnes = methodsOf([Person, Orders], { async: true });
decorator(asyncOnes)
  .set(waits)
  .set(awaiting)
  .set(log)
  .set(logged)
  .set(when(async () => true, waits));
decorator(asyncOnes)
  .set(
    (next) =>
      async (...args) =>
        next(...args),
  )
  .set(around(async (args, next) => next(args)));
// @ts-expect-error no promise
decorator(asyncOnes).set(() => () => 1);
const joined = [...asyncOnes, ...methodsOf(Person)];
decorator(joined).set(log);
// @ts-expect-error some may be sync
decorator(joined).set(waits);

// Named methods are checked one by one.
const loads = decorator(methodsOf([Person, Orders], { only: ['load'] }));
loads.set(waits).set(mapResult((row, [id]) => (is<number>()(row.id), is<number>()(id), row)));
loads.set((next) => async (id) => (is<number>()(id), next(id)));
// @ts-expect-error a wrong result
loads.set(mapResult(() => 1));

const mixed = decorator(methodsOf(Person, { only: ['load', 'makeFullName'] }));
mixed
  .set(log)
  .set(logged)
  .set(
    (next) =>
      (...args) =>
        next(...args),
  )
  .set(around((args, next) => next(args)));
mixed.set(when(() => true, log)).set(after((result) => is<string | { id: number }>()(result)));
// @ts-expect-error one is sync
mixed.set(waits);
// @ts-expect-error the result of only one
mixed.set(() => () => '');
// @ts-expect-error the same
mixed.set(emptied);
// @ts-expect-error the arguments of only one
mixed.set(mapArgs(() => [1]));

// So are targets that are written by hand.
const written = decorator([
  [Person, 'load'],
  [new Orders(), 'cancel'],
]);
is<TargetInfo[]>()(
  written
    .set(waits)
    .set(before(([id]) => is<number>()(id)))
    .list(),
);
decorator([
  [Person, 'initials'],
  [Person, 'makeFullName', 'method'],
]).set(mapResult((text) => text.trim()));
decorator([[Person, 'age', 'set']]).set((next) => (age) => (is<number>()(age), next(age)));
decorator([...asyncOnes, [Orders, 'cancel']]).set(waits);
// @ts-expect-error one is sync
decorator([...asyncOnes, [Person, 'save']]).set(waits);
// @ts-expect-error a misspelt key
decorator([...asyncOnes, [Orders, 'cancle']]);
declare const unnamed: [object, string][];
decorator(unnamed).set(log);
// @ts-expect-error they may be sync
decorator(unnamed).set(waits);

// The targets are plain, to look at and to pass on.
decorator(asyncOnes.filter(([owner, key]) => owner === Orders && key !== 'load')).set(waits);
for (const target of asyncOnes) {
  is<DecoratorInfo[]>()(decorator(target).set(waits).list());
  explain(target);
}

export class Service {
  constructor() {
    decorator(methodsOf(this))
      .set(log)
      .set((next) => next)
      .set(before(() => {}));
  }
}
export const logAll = <T extends object>(owner: T, each: Decorator) =>
  decorator(methodsOf(owner)).set(each).list();
