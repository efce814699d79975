import { after, around, before, decorator, mapArgs, mapResult, onError, when } from 'decorator-registry';
import { is, Person } from './tools.js';

const names = decorator([Person, 'makeFullName']);
const loads = decorator([Person, 'load']);

// Hooks are inferred inside set().
names.set(
  before((args, { instance }) => (is<[first: string, last: string]>()(args), is<Person>()(instance))),
);
names.set(after((result, [first]) => (is<string>()(result), is<string>()(first))));
names.set(mapArgs(([first, last]) => [last, first.trim()]));
names.set(mapResult((result, [first]) => (is<string>()(result), result + first)));
names.set(onError((error, [first]) => (is<unknown>()(error), first)));
names.set(
  onError((error) => {
    throw error;
  }),
);
names.set(
  around(([first, last], next, { params }) => (is<string>()(first), next([last, first]) + params.join())),
);
names.set(
  when(
    ([first]) => (is<string>()(first), first === ''),
    (next) => (a, b) => (is<string>()(a), next(b, a)),
  ),
);
names.set(
  when(
    () => true,
    mapResult((result) => (is<string>()(result), result)),
  ),
);
loads.set(mapResult((row) => (is<{ id: number }>()(row), row)));
loads
  .set(mapResult(async (row) => row))
  .set(before(async () => {}))
  .set(after(async () => {}));
loads
  .set(mapArgs(async ([id]) => [id + 1]))
  .set(onError((_, [id]) => ({ id })))
  .set(
    when(
      async () => true,
      before(() => {}),
    ),
  );
decorator([Person, 'status'])
  .set(mapResult(() => 'off'))
  .set(mapArgs(() => ['long']))
  .set(onError(() => 'on'));
decorator([Person, 'save'])
  .set(onError(() => {}))
  .set(after(() => 1));
decorator([Person, 'greet']).set(mapArgs((args) => args));

// A helper written once fits every method that its hook suits, sync or async.
const log = before((args, { name }) => console.log(name, args));
const upper = mapResult((text: string) => text.toUpperCase());
const sometimes = when(() => true, log);
const passing = around((args, next) => next(args));
names.set(log).set(upper).set(sometimes).set(passing);
loads.set(log).set(sometimes).set(passing);
decorator([{ read: async () => 'text' }, 'read']).set(upper);

// @ts-expect-error the method's result is no string
loads.set(upper);
// @ts-expect-error nor when it is applied only sometimes
loads.set(when(() => true, upper));
// @ts-expect-error a wrong result
names.set(mapResult((result) => result.length));
// @ts-expect-error a wrong recovery
names.set(onError(() => 1));
// @ts-expect-error wrong arguments
names.set(mapArgs(([first]) => [first]));
// @ts-expect-error a wrong annotation
names.set(before(([id]: [number, number]) => id));
// @ts-expect-error a wrong argument to next
names.set(around((_, next) => next([1, 2])));

// @ts-expect-error an async hook on a sync method
names.set(before(async () => {}));
// @ts-expect-error the same
names.set(after(async () => {}));
// @ts-expect-error the same
names.set(mapArgs(async (args) => args));
// @ts-expect-error the same
names.set(mapResult(async (result) => result));
// @ts-expect-error the same
names.set(onError(async () => ''));
// @ts-expect-error the same
names.set(around(async (args, next) => next(args)));
// @ts-expect-error the same
names.set(when(async () => true, log));
const waiting = before(async () => {});
// @ts-expect-error the same
names.set(when(() => true, waiting));
// @ts-expect-error even on one that returns nothing
decorator([Person, 'save']).set(before(async () => {}));

declare class Audit {
  handle<A extends unknown[], R>(args: A, next: (args: A) => R): R;
  count(args: [number], next: (args: [number]) => number): number;
}
names
  .set(around(Audit))
  .set(around(new Audit()))
  .set(around([Audit, 'handle']))
  .set(around('audit@handle:a'));
const audit = <A extends unknown[], R>(args: A, next: (args: A) => R): R => next(args);
names.set(around(audit));
loads.set(around(audit));
// @ts-expect-error a middleware for another method
names.set(around([Audit, 'count']));
