import { decorate, decorator, facade, locked, through, use, wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { assert } from '../../support/index.ts';
import { byArgs } from '../tools.ts';

const key = ([id]) => id;

function repository() {
  class Rows {
    version = 0;
    runs = 0;
    async find() {
      this.runs++;
      return this.version;
    }
    async save() {
      this.version++;
    }
  }
  return Rows;
}

function installed(cached, evicting) {
  const Rows = repository();
  decorator([Rows, 'find']).set(cached).install();
  decorator([Rows, 'save']).set(evicting).install();
  return new Rows();
}

const wrapped = (cached, evicting) =>
  wrap(wrap(new (repository())(), cached, { only: ['find'] }), evicting, { only: ['save'] });

/** Each gives an object with `find`, `save` and `runs`. `through` and `facade` take hooks, so they go on top. */
const WAYS = {
  install: installed,
  wrap: wrapped,
  locked: (cached, evicting) => installed(locked(cached), locked(evicting)),
  through: (...both) => through(installed(...both), (args, next) => next(args)),
  facade: (...both) => facade(wrapped(...both), { preFind() {} }),
  decorate(cached, evicting) {
    const rows = new (repository())();
    decorator([rows.constructor, 'find']).set(cached);
    decorator([rows.constructor, 'save']).set(evicting);
    return Object.create(rows, {
      find: { value: (...args) => decorate([rows, 'find'], args) },
      save: { value: (...args) => decorate([rows, 'save'], args) },
    });
  },
  '@use'(cached, evicting) {
    class Used extends repository() {
      @use(cached)
      find() {
        return super.find();
      }
      @use(evicting)
      save() {
        return super.save();
      }
    }
    return new Used();
  },
  'wrap of a function'(cached, evicting) {
    const rows = new (repository())();
    const [find, save] = [wrap(() => rows.find(), cached), wrap(() => rows.save(), evicting)];
    return Object.create(rows, { find: { value: (id) => find(id) }, save: { value: (id) => save(id) } });
  },
};

export function receivers(rule, create) {
  for (const [way, attach] of Object.entries(WAYS)) {
    rule(`cache and evicts work by ${way}`, async () => {
      const cached = create({ tags: byArgs });
      const rows = attach(
        cached,
        evicts(locked(cached), (_, args) => byArgs(args)),
      );
      assert.equal([await rows.find(1), await rows.find(1), await rows.find(2), rows.runs], [0, 0, 0, 2]);
      await rows.save(1);
      assert.equal([await rows.find(1), await rows.find(2), rows.runs], [1, 0, 3]);
    });
  }

  for (const [how, options] of Object.entries({ 'by arguments': {}, 'by key': { key } })) {
    rule(`subclasses that inherit a method or a static share no result, ${how}`, async () => {
      let runs = 0;
      const cached = create(options);
      class Repo {
        @use(cached)
        async find() {
          return `${this.constructor.name} ${++runs}`;
        }
        @use(cached)
        static async count() {
          return `${this.name} ${++runs}`;
        }
      }
      class Users extends Repo {}
      class Posts extends Repo {}
      const repos = [new Users(), new Posts(), new Repo()];
      async function all() {
        const found = [];
        for (const repo of repos) found.push(await repo.find(1), await repo.constructor.count(1));
        return found.join();
      }
      for (let round = 0; round < 2; round++)
        assert.is(await all(), 'Users 1,Users 2,Posts 3,Posts 4,Repo 5,Repo 6');
    });

    rule(`functions, plain objects and classes of one name share no result, ${how}`, async () => {
      const cached = create({ ...options, onError() {} });
      const KINDS = [
        (value) => wrap(async () => value, cached),
        (value) => wrap({ find: async () => value }, cached).find,
        (value) =>
          wrap(
            new (class Twin {
              find = async () => value;
            })(),
            cached,
          ).find,
      ];
      for (const kind of KINDS) {
        const [a, b] = [kind('a'), kind('b')];
        assert.equal(await Promise.all([a(1), b(1)]), ['a', 'b']);
        assert.equal([await b(1), await a(1)], ['b', 'a']);
      }
    });

    rule(`delete takes a wrapped function for the instance, ${how}`, async () => {
      let runs = 0;
      const cached = create(options);
      const find = wrap(async () => ++runs, cached);
      assert.equal([await find(1), await find(1), await find(2)], [1, 1, 2]);
      await cached.delete(find, 1);
      assert.equal([await find(1), await find(2)], [3, 2]);
    });
  }
}
