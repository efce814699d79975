import { decorator, guard, methodsOf, use, when, wrap } from 'decorator-registry';
import { is, Person } from './tools.js';

// In `set`, the check's parameters are inferred.
decorator([Person, 'makeFullName']).set(
  guard((args, { instance }) => {
    is<[first: string, last: string]>()(args);
    is<Person>()(instance);
    return true;
  }),
);

// Its answer is a boolean, or a promise of one.
// @ts-expect-error a truthy value lets no call through
guard(() => 'admin');
// @ts-expect-error a check that forgets to return
guard(() => {});
// @ts-expect-error the same, async
guard(async () => {});
// @ts-expect-error an optional flag has to be compared
guard(([user]: [{ isAdmin?: boolean }]) => user.isAdmin);

// An async check fits any group, class and view, with no option.
const later = guard(async () => true);
decorator(methodsOf(Person)).set(later);
decorator(methodsOf(Person)).set(guard(async (_, { instance }) => instance.field > 0));
decorator([Person, 'load']).set(when(() => true, later));
is<(id: number) => string>()(
  wrap(
    (id: number) => `${id}`,
    guard(([id]) => id > 0),
  ),
);

@use(later)
export class Accounts {
  @use(guard(([user]) => user.isAdmin))
  async closeAll(_user: { isAdmin: boolean }) {}

  // @ts-expect-error the check expects other arguments
  @use(guard(([id]: [number]) => id > 0))
  rename(_name: string) {}
}
