// Where a type says little: a `void` result, a value of type `any`, annotated options, a handler without annotations.

import {
  around,
  before,
  decorator,
  facade,
  methodsOf,
  through,
  use,
  wrap,
  type DecoratorInfo,
  type FacadeOptions,
} from 'decorator-registry';
import { is, Person } from './tools.js';

const later = around(async (args, next) => {
  await Promise.resolve();
  next(args);
});

export class Form {
  @use(later) onClick(): void {}
  // @ts-expect-error its caller wants a number
  @use(later) count(): number {
    return 1;
  }
  // @ts-expect-error or may want one
  @use(later) find(): number | undefined {
    return 1;
  }
}
decorator([Person, 'save']).set(later);
wrap((): void => {}, later);
// @ts-expect-error the methods may be sync
decorator(methodsOf(Person)).set(later);
decorator(methodsOf(Person, { async: 'declared' }))
  .set(later)
  .set(before(async () => {}));

declare const anyValue: any;
is<DecoratorInfo[]>()(decorator(anyValue).list());

const options: FacadeOptions = { log: () => {} };
const users = { find: (id: number) => `${id}` };
facade(users, { postFind: (args, name) => (is<[id: number]>()(args), is<string>()(name)) }, options);
// @ts-expect-error a wrong result
facade(users, { postFind: () => 1 }, options);

declare function route(handler: (request: { url: string }, status: number) => string): void;
route(
  wrap(
    (request, status) => (is<number>()(status), request.url),
    before(() => {}),
    { name: 'home' },
  ),
);
route(
  wrap(
    (request) => request.url,
    before(([request]) => is<string>()(request.url)),
  ),
);
route(
  through(
    (request) => request.url,
    (args, next) => next(args),
  ),
);
route(
  wrap(
    (request) => request.url,
    // @ts-expect-error a wait on a sync handler
    before(async () => {}),
  ),
);
// @ts-expect-error a wrong result
route(wrap((request) => request.url.length, []));
