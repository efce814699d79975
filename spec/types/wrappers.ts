// Decorators that take another decorator, or that observe one. Compiled in standard and in legacy syntax.

import {
  around,
  before,
  decorator,
  during,
  locked,
  mapResult,
  methodsOf,
  shared,
  use,
  when,
  type DecoratorInfo,
  type Outcome,
  type TargetInfo,
} from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';
import { traced, type Tracer } from 'decorator-registry/trace';
import { is, Person } from './tools.js';

declare const tracer: Tracer;
declare class Names {
  trim(next: Person['makeFullName']): Person['makeFullName'];
}
declare class Feed {
  pages(): Generator<string, number>;
  items(): AsyncGenerator<string, void>;
  query(): PromiseLike<string>;
}
const names = decorator([Person, 'makeFullName']);
const loads = decorator([Person, 'load']);
const everything = decorator(methodsOf(Person));
const log = before(() => {});
const waits = before(async () => {});

names.set(locked(before(([first], { instance }) => (is<string>()(first), is<Person>()(instance)))));
names.set(skippable(mapResult((name) => (is<string>()(name), name))));
names.set(locked((next) => (first, last) => (is<string>()(first), next(first, last))));
names.set(skippable((next) => (first, last) => (is<string>()(first), next(first, last))));
names.set(locked(around(([first, last], next) => (is<string>()(first), next([first, last])))));
names.set(locked(when(([first]) => (is<string>()(first), true), log)));
names.set(when(() => true, locked(before(([first]) => is<string>()(first)))));
names.set(locked([Names, 'trim'])).set(skippable([Names, 'trim']));
everything.set(locked(before((_, { instance }) => is<Person>()(instance)))).set(skippable(log));
const cached = skippable(cache());
is<number>()(cached.skip(() => 1));
names.set(cached).set(locked((next) => next));
const anywhere = locked(
  (next) =>
    (...args) =>
      next(...args),
);
names.set(anywhere);
loads.set(anywhere).set(locked(waits));
// @ts-expect-error a wait on a sync method
names.set(locked(waits));
// @ts-expect-error the same
names.set(skippable(before(async () => {})));
// @ts-expect-error the same
everything.set(skippable(waits));
// @ts-expect-error the same
everything.set(locked((next) => async () => next()));
// @ts-expect-error a reference to a decorator for another method
loads.set(locked([Names, 'trim']));
// @ts-expect-error a maker
locked(before);

names.set(
  during(
    ([first]) =>
      (outcome) => (is<string>()(first), is<Outcome<string>>()(outcome)),
  ),
);
loads.set(during(() => async (outcome) => is<Outcome<{ id: number }>>()(outcome)));
names.set(during(() => async () => {})).set(during(() => {}));
decorator([Feed, 'pages']).set(during(() => (outcome) => is<Outcome<number | undefined>>()(outcome)));
decorator([Feed, 'items']).set(during(() => (outcome) => is<Outcome<void | undefined>>()(outcome)));
decorator([Feed, 'query']).set(
  during(() => (outcome) => is<Outcome<string | PromiseLike<string>>>()(outcome)),
);
everything.set(
  during(
    (_, { instance }) =>
      ({ ok }) => (is<Person>()(instance), is<boolean>()(ok)),
  ),
);
// @ts-expect-error another result
names.set(during(() => (_: Outcome<number>) => {}));

names.set(traced(tracer, { name: ([first]) => (is<string>()(first), first) }));
everything.set(traced(tracer, { attributes: (_, { instance }) => (is<Person>()(instance), {}) }));

is<Promise<number>>()(
  scoped(async (decorator) => {
    const one = decorator([Person, 'makeFullName']).set(mapResult((name) => (is<string>()(name), name)));
    const many = decorator(methodsOf(Person, { only: ['load'] })).set(
      before(async ([id]) => is<number>()(id)),
    );
    is<DecoratorInfo[]>()(one.list());
    is<TargetInfo[]>()(many.forget().list());
    // @ts-expect-error a wait on a sync method
    one.set(waits);
    // @ts-expect-error the same
    decorator(methodsOf(Person)).set(waits);
    // @ts-expect-error a scope installs nothing
    many.install();
    return 1;
  }),
);

// A decorator that is written on its own keeps its wait.
const asyncAround = around(async (args, next) => next(args));
const asyncShared = shared(
  (next) =>
    async function (...args) {
      return next.apply(this, args);
    },
);
declare class Retry {
  handle(args: any, next: (args: any) => any): Promise<any>;
}
loads.set(asyncAround).set(asyncShared).set(around(Retry));
const retrying = [around(Retry), around(new Retry()), around([Retry, 'handle'])] as const;
// @ts-expect-error a sync method
names.set(asyncAround);
// @ts-expect-error the same
names.set(asyncShared);
// @ts-expect-error the same
names.set(retrying[0]);
// @ts-expect-error the same
names.set(retrying[1]);
// @ts-expect-error the same
names.set(retrying[2]);

export class Account {
  @use(
    locked(before(([cents]) => cents > 0)),
    skippable(mapResult((n) => n)),
    traced(tracer, { name: ([n]) => n }),
  )
  @use(
    during(
      ([cents]) =>
        (outcome) =>
          outcome.ok && outcome.result + cents,
    ),
  )
  withdraw(cents: number) {
    return cents;
  }

  @use(asyncAround, asyncShared, locked(waits), during(() => (_: Outcome<string>) => {}))
  async load() {
    return '';
  }

  // @ts-expect-error another result
  @use(during(() => (_: Outcome<number>) => {}))
  name() {
    return '';
  }
}
