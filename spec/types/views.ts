import { before, facade, mapResult, through, wrap } from 'decorator-registry';
import { is, Person } from './tools.js';

const person = new Person();

is<Person>()(wrap(person, (next, { instance }) => (is<Person>()(instance), next), { only: ['save'] }));
is<typeof Person>()(wrap(Person, [before(() => {}), mapResult((made) => made)], { except: ['create'] }));
// @ts-expect-error no such method
wrap(person, [], { only: ['field'] });

is<Person>()(through(person, (args, next, { instance }) => (is<Person>()(instance), next(args))));
is<Person>()(through(person, ['alias:a', { handle: (args, next) => next(args) }], { errorsAsValues: true }));
// @ts-expect-error no middleware
through(person, 5);

declare class Users {
  get(id: number): string;
  getAll(active: boolean): string[];
  load(id: number): Promise<string>;
}

const users = facade(Users, {
  calls: 0,
  preGet: (args) => is<[id: number]>()(args),
  preGetAll(args, { instance }) {
    is<[active: boolean]>()(args);
    is<Users>()(instance);
    return this.calls++ ? () => [] : undefined;
  },
  postGetAllValidate: (_, result) => is<string[]>()(result),
  postGetAllowed: (_, result) => is<string>()(result),
  preLoad: async () => () => 'cached',
  postLoad: async (_, result) => (is<string>()(result), result),
});
is<Users>()(users);
facade(
  new Users(),
  { afterGet: (_, result) => is<string>()(result) },
  { prefixes: { pre: 'before', post: 'after' } },
);

class Hooks {
  #seen = 0;
  postGet(_: [number], result: string) {
    return result + this.#seen;
  }
}
facade(Users, new Hooks());

// @ts-expect-error fits no method
facade(Users, { prePut() {} });
// @ts-expect-error a wrong result
facade(Users, { postGet: () => 1 });
// @ts-expect-error a wrong stand-in
facade(Users, { preGet: () => () => 1 });
// @ts-expect-error an async hook on a sync method
facade(Users, { postGet: async (_, result) => result });

class StaticHooks {
  static seen = 0;
  static postGet(_: [number], result: string) {
    return result + this.seen;
  }
}
is<Users>()(facade(Users, StaticHooks));
class WrongHooks {
  static postGet = () => 1;
}
// @ts-expect-error a wrong result
facade(Users, WrongHooks);

// The decorators of a function get their types from it.
declare function price(item: string, count?: number): number;
declare function first<T>(list: T[]): T;
declare function bound(this: Person, id: number): Promise<string>;
is<typeof price>()(
  wrap(
    price,
    before(([item]) => is<string>()(item)),
  ),
);
wrap(price, [
  mapResult((cents) => (is<number>()(cents), cents)),
  (next) => (item) => (is<string>()(item), next(item)),
]);
wrap(
  bound,
  before(async ([id], { instance }) => (is<number>()(id), is<Person>()(instance))),
);
is<typeof first>()(
  wrap(
    first,
    before(() => {}),
  ),
);
is<typeof price>()(through(price, (args, next) => (is<number>()(next(args)), next(args))));
through(bound, ['alias', async ([id], next) => (is<number>()(id), next([id]))]);
// @ts-expect-error a wait on a sync function
wrap(price, [before(async () => {})]);
// @ts-expect-error a wrong result
wrap(price, [mapResult(() => '')]);
// @ts-expect-error a wait on a sync function
through(price, async (args, next) => next(args));
// @ts-expect-error a maker
wrap(person, before);

// Those of a function with methods apply to the methods too.
declare const client: { (url: string): Promise<string>; cancel(): void };
is<typeof client>()(
  wrap(
    client,
    mapResult(() => 1),
    { calls: true, except: ['cancel'] },
  ),
);
through(client, (_, next) => next([]));

export const viewOf = <T extends object>(object: T): T =>
  through(
    wrap(
      object,
      before(async () => {}),
    ),
    (args, next) => next(args),
  );
export const loggedCalls = <F extends (...args: any[]) => any>(fn: F): F =>
  wrap(
    fn,
    before(() => {}),
  );
export const counted = <A extends unknown[], R>(fn: (...args: A) => R) =>
  wrap(
    fn,
    before(() => {}),
  );
