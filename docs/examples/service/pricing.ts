// Decorators that come and go while the service runs. Both stand outside the cache, which keeps list prices.

import { decorator, explain, guard, mapResult, use, when } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { Catalog, type Product } from './shop.js';
import { isAdmin, isOperator, type User } from './users.js';

const halfPrice = (product: Product): Product => ({ ...product, cents: Math.round(product.cents / 2) });
const tenPercentOff = (product: Product): Product => ({ ...product, cents: Math.round(product.cents * 0.9) });

/** Runs one request. A member's discount applies to each look-up in it, however deep, and to no other request. */
export const asUser = <Result>(user: User, handle: () => Result): Result =>
  scoped((inRequest) => {
    if (user.role === 'member') inRequest([Catalog, 'find']).set(mapResult(tenPercentOff));
    return handle();
  });

export class Admin {
  /** A feature flag for one tenant, in this process. */
  @use(guard(isAdmin))
  switchSale(user: User, isOn: boolean) {
    const name = `sale at ${user.tenant}`;
    const find = decorator([Catalog, 'find']);
    if (isOn)
      find.set(
        when(([tenant]) => tenant === user.tenant, mapResult(halfPrice)),
        { name },
      );
    else find.forget(name);
    return { sale: isOn };
  }

  /** What runs in a look-up and in a write. It shows the flags of every tenant. */
  @use(guard(isOperator))
  explain(_user: User): string {
    return `${explain([Catalog, 'find'])}\n${explain([Catalog, 'save'])}`;
  }
}
