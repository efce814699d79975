// The rules that only a cache with a store has. The integration specs run them on Redis.

import { wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { assert, sleep, test } from '../../support/index.ts';
import { byArgs, database, holding, inStore, until } from '../tools.ts';

class Entity {
  static made = 0;
  constructor(fields) {
    Entity.made++;
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
  }
}
class User extends Entity {
  set name(_) {
    throw new Error('A setter ran.');
  }
}
class Post extends Entity {}

/** A user whose name comes after the posts that point back at it. */
function author() {
  const user = new User({ posts: [], name: 'ada', born: new Date(5) });
  const post = new Post({ author: user, readers: new Set([user]) });
  user.posts.push(post, post);
  return { found: new Map([[1, user]]) };
}

function tenants(options) {
  const subject = inStore(options);
  class Invoices {
    calls = 0;
    constructor(tenant) {
      this.tenant = tenant;
    }
    async find(id) {
      return `${this.tenant}/${id} #${++this.calls}`;
    }
  }
  return { ...subject, of: (tenant) => wrap(new Invoices(tenant), subject.cached) };
}

/** `fresh()` gives a `store`, and a `name` that is new to it. */
export function storeRules(place, fresh) {
  const rule = (title, body) => test(`${title} (${place})`, body);

  rule('listed classes come back nested and on cycles, and no constructor or setter runs', async () => {
    const options = { ...fresh(), classes: [User, Post] };
    const [writer, reader] = [inStore(options, async () => author()), inStore(options)];
    const written = await writer.service.run();
    const { made } = Entity;
    const read = await reader.service.run();
    assert.equal([read, Entity.made, writer.errors], [written, made, []]);
    const user = read.found.get(1);
    assert.ok(user instanceof User && user.posts[0].author === user && user.posts[0] === user.posts[1]);
  });

  rule("an unlisted class, also a listed one's heir, is not stored, and the message names it", async () => {
    const { service, errors, runs } = inStore({ ...fresh(), classes: [Entity, User] }, async () => author());
    assert.equal([await service.run(), await service.run(), runs()], [author(), author(), 2]);
    assert.match(errors[0].message, /an instance of Post: add that class to the cache's `classes`/);
  });

  rule('an instance with a field that would not come back is not stored', async () => {
    for (const fields of [{ bytes: Buffer.of(1) }, { method() {} }, { [Symbol('hidden')]: 1 }]) {
      const { service, errors, runs } = inStore(
        { ...fresh(), classes: [Post] },
        async () => new Post(fields),
      );
      await service.run();
      assert.equal([await service.run(), runs(), errors.length], [new Post(fields), 2, 2]);
    }
  });

  rule('callers that share a run each get their own copy, also of what is not kept', async () => {
    for (const ttl of [undefined, () => 0]) {
      const { end, body } = holding(1);
      const { service, cached, runs } = inStore({ ...fresh(), ttl, classes: [Post] }, body);
      const calls = Promise.all([0, 1, 2].map(async () => ++(await service.run()).post.likes));
      await until(() => cached.stats().hits === 2);
      end.open({ post: new Post({ likes: 0 }) });
      assert.equal([await calls, runs()], [[1, 1, 1], 1]);
    }
  });

  rule('callers of a result that cannot be copied each run the method', async () => {
    const { service } = inStore(fresh(), (_, run) => sleep(5).then(() => new Post({ run })));
    assert.equal(
      await Promise.all([service.run(), service.run()]),
      [1, 2].map((run) => new Post({ run })),
    );
  });

  rule('once two receivers differ, none of their class is cached, and onError is told once', async () => {
    const { of, service, errors } = tenants(fresh());
    const [north, south] = [of('north'), of('south')];
    const found = [];
    for (const each of [north, north, south, north, south, of('north')]) found.push(await each.find(1));
    assert.equal(found.join(), 'north/1 #1,north/1 #1,south/1 #1,north/1 #2,south/1 #2,north/1 #1');
    assert.equal([await service.run(), await service.run(), errors.length], [1, 1, 1]);
    assert.match(errors[0].message, /^Invoices: two instances differ in `tenant`.*\(args\) => args/);
  });

  rule('receivers that differ share no run', async () => {
    const { of } = tenants(fresh());
    assert.equal(await Promise.all([of('north').find(1), of('south').find(1)]), ['north/1 #1', 'south/1 #1']);
  });

  rule('receivers that were alike at their first call share, and so do those with a `key`', async () => {
    for (const [key, second] of [
      [undefined, 'north'],
      [(args) => args, 'south'],
    ]) {
      const { of, errors } = tenants({ ...fresh(), key });
      const first = of('north');
      const found = [await first.find(1), await of(second).find(1), await first.find(1)];
      assert.equal([found, errors], [Array(3).fill('north/1 #1'), []]);
    }
  });

  rule(
    'until a function gives the store, calls go uncached and to onError, and removals reject',
    async () => {
      const { store: later, ...options } = fresh();
      const injected = {};
      const { service, cached, errors } = inStore({ ...options, store: () => injected.store, tags: byArgs });
      assert.equal([await service.run('a'), await service.run('a')], [1, 2]);
      for (const removal of [cached.delete(service), cached.invalidate('a'), cached.clear()])
        await assert.rejects(removal, { code: 'UNRESOLVED', message: /`store` gave no store/ });
      assert.is(await wrap(async () => 'saved', evicts(cached))(), 'saved');
      assert.equal(
        errors.map(({ code }) => code),
        Array(3).fill('UNRESOLVED'),
      );

      injected.store = later;
      assert.equal([await service.run('a'), await service.run('a')], [3, 3]);
      await cached.invalidate('a');
      assert.equal([await service.run('a'), errors.length], [4, 3]);
    },
  );

  rule('two stores share no run, and a removal is repeated on the store of its moment', async () => {
    const { store: first, ...options } = fresh();
    let store = first;
    const { began, end, body } = holding(1);
    const { service, cached } = inStore({ ...options, store: () => store }, body);
    const early = service.run();
    await began;
    const second = (store = new Map());
    assert.is(await service.run(), 2);
    end.open(1);
    await early;

    const { db } = database();
    store = first;
    await db.run(async () => {
      await cached.delete(service);
      assert.is(await db.outside(() => service.run()), 3);
      store = second;
    });
    assert.is(await service.run(), 2);
    store = first;
    assert.is(await service.run(), 4);
  });
}
