import { type } from 'arktype';
import { decorator, use, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { transactions, type Adapter, type SyncAdapter } from 'decorator-registry/transaction';
import { validate, validateResult } from 'decorator-registry/validate';
import { Keyv } from 'keyv';
import * as v from 'valibot';
import { z } from 'zod';
import { is, Person } from './tools.js';

const names = decorator([Person, 'makeFullName']);
const loads = decorator([Person, 'load']);

const inMemory = cache({ ttl: 1000 });
const inStore = cache({ store: new Keyv(), name: 'people' });
names
  .set(inMemory)
  .set(cache({ key: ([first], { instance }) => (is<string>()(first), is<Person>()(instance)) }));
loads
  .set(inMemory)
  .set(inStore)
  .set(cache({ store: new Keyv(), name: 'a', key: ([id]) => is<number>()(id) }));
decorator([Person, 'initials']).set(cache());
wrap(new Person(), [inMemory, inStore]);
is<void>()(inMemory.delete(new Person(), 'ada', 'byron'));
is<Promise<void>>()(inStore.clear());
// @ts-expect-error a store needs an async method
names.set(inStore);
// @ts-expect-error a store needs a name
cache({ store: new Keyv() });

names
  .set(validate(z.string()))
  .set(validate(undefined, v.string()))
  .set(validate(type('string'), z.enum(['a'])));
loads.set(validate(z.string().transform(Number))).set(validateResult(z.object({ id: z.number() })));
decorator([Person, 'greet']).set(validate(z.string().optional(), z.number(), v.number()));
wrap(new Person(), validate(z.string()));
// @ts-expect-error the output does not fit the parameter
names.set(validate(z.number()));
// @ts-expect-error the same
names.set(validate(undefined, v.number()));
// @ts-expect-error the same
names.set(validate(type('string.numeric.parse')));
// @ts-expect-error the parameter is not optional
names.set(validate(z.string().optional()));
// @ts-expect-error more schemas than parameters
loads.set(validate(z.number(), z.number()));
// @ts-expect-error the output is not the result
names.set(validateResult(z.number()));
// @ts-expect-error no schema
validate('string');

declare const adapter: Adapter<'pool', 'tx'>;
declare const syncAdapter: SyncAdapter<'db'>;
const [db, syncDb] = [transactions(adapter), transactions(syncAdapter)];
is<'pool' | 'tx'>()(db.current());
loads.set(db.transactional());
names.set(syncDb.transactional());
// @ts-expect-error an async driver on a sync method
names.set(db.transactional());
// @ts-expect-error a sync driver on an async method
loads.set(syncDb.transactional());

export class Repository<Row> {
  @use(cache(), inStore, db.transactional(), validate(z.number()))
  async find(_id: number): Promise<Row | undefined> {
    return undefined;
  }

  @use(syncDb.transactional(), cache({ key: (_, { instance }) => instance.id }))
  count() {
    return 0;
  }

  // @ts-expect-error the output does not fit the parameter
  @use(validate(z.string()))
  remove(_id: number) {}
}
