import { assert, compilerOptionsFor, exec, scratchInside, test, TSC } from '../support/index.ts';

const SOURCE = `
import { decorator, use } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { transactions, type Adapter } from 'decorator-registry/transaction';

declare const adapter: Adapter<'pool'>;
const db = transactions(adapter);
const inMemory = cache({ ttl: 1, stale: 1, tags: ([id]) => ['user:' + id], transactions: db });
const inStore = cache({ store: new Map<string, string>(), name: 'users', ttl: (user) => user.ttl });

class Users {
  @use(inMemory, inStore)
  async find(id: number) { return { id, ttl: 5 }; }

  @use(db.transactional(), evicts([inMemory, inStore], (user, [id]) => ['user:' + id.toFixed() + user.name.trim()]))
  async rename(id: number, name: string) { return { id, name }; }

  @use(evicts(inMemory))
  touch(id: number) { return id; }
}

const [find, touch] = [decorator([Users, 'find']), decorator([Users, 'touch'])];
find.set(cache({ ttl: (user, [id]) => user.ttl + id, tags: ([id]) => [id.toFixed()] }));
// @ts-expect-error the result has no such field
find.set(cache({ ttl: (user) => user.missing }));
// @ts-expect-error a tag is a string
find.set(cache({ tags: ([id]) => [id] }));
// @ts-expect-error the same
touch.set(evicts(inMemory, (result) => [result]));
// @ts-expect-error a sync method cannot wait for a store
touch.set(evicts(inStore));
// @ts-expect-error the same
touch.set(evicts([inMemory, inStore]));

inStore.invalidate('a').then(() => inStore.stats().hits.toFixed());
// @ts-expect-error in memory it is sync
inMemory.invalidate('a').then;
`;

test("the functions of cache and evicts get the method's types, and a store needs an async method", () => {
  const compilerOptions = { ...compilerOptionsFor({ isLegacy: false }), noEmit: true };
  const cwd = scratchInside({ 'users.ts': SOURCE, 'tsconfig.json': { compilerOptions } });
  const { status, output } = exec(process.execPath, [TSC], { cwd });
  assert.equal({ status, output }, { status: 0, output: '' });
});
