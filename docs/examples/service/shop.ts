// The business logic. Its guards, validation, caching and transactions are all in `@use`.

import { guard, use } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { validate } from 'decorator-registry/validate';
import { z } from 'zod';
import { db, products, productTag } from './storage.js';
import { isAdmin, Refusal, type User } from './users.js';

export interface Product {
  tenant: string;
  sku: string;
  cents: number;
  stock: number;
}

const Sku = z.string().regex(/^[a-z0-9-]{1,40}$/);
const Count = z.int32().nonnegative();

const evictsProduct = evicts(products, ({ tenant, sku }: { tenant: string; sku: string }) => [
  productTag(tenant, sku),
]);

export class Catalog {
  @use(validate(undefined, Sku), products)
  async find(tenant: string, sku: string): Promise<Product> {
    const { rows } = await db.client.query<Product>('SELECT * FROM products WHERE tenant = $1 AND sku = $2', [
      tenant,
      sku,
    ]);
    if (!rows[0]) throw new Refusal(404, `There is no product ${sku}.`);
    return rows[0];
  }

  @use(guard(isAdmin))
  @use(validate(undefined, Sku, z.object({ cents: Count, stock: Count })))
  @use(evictsProduct)
  async save({ tenant }: User, sku: string, { cents, stock }: { cents: number; stock: number }) {
    await db.client.query(
      `INSERT INTO products VALUES ($1, $2, $3, $4)
       ON CONFLICT (tenant, sku) DO UPDATE SET cents = $3, stock = $4`,
      [tenant, sku, cents, stock],
    );
    return { tenant, sku, cents, stock };
  }
}

export class Orders {
  readonly #catalog: Catalog;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  /** It reads and then writes, so two orders at once conflict, and one of them is run again. */
  @use(validate(undefined, z.object({ sku: Sku, quantity: Count.positive() })))
  @use(db.transactional({ isolation: 'serializable', retry: 20 }), evictsProduct)
  async place({ tenant }: User, { sku, quantity }: { sku: string; quantity: number }) {
    // Inside the transaction, this skips the cache.
    const { cents, stock } = await this.#catalog.find(tenant, sku);
    const left = stock - quantity;
    if (left < 0) throw new Refusal(409, `Only ${stock} left.`);
    await db.client.query('UPDATE products SET stock = $3 WHERE tenant = $1 AND sku = $2', [
      tenant,
      sku,
      left,
    ]);
    return { tenant, sku, total: cents * quantity, left };
  }
}
