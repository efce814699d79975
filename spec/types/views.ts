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
