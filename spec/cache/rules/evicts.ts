import { DecoratorError, wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { assert, lazyQuery } from '../../support/index.ts';
import { byArgs, setUpWith } from '../tools.ts';

export function evicting(rule, create) {
  /** A cache that holds 1 for 'a' and 2 for 'b'. */
  async function filled() {
    const subject = setUpWith(create, { tags: byArgs });
    const both = async () => [await subject.service.run('a'), await subject.service.run('b')];
    await both();
    return { ...subject, both };
  }

  rule('evicts invalidates the tags of a write in each cache, before the caller goes on', async () => {
    const [one, two] = [await filled(), await filled()];
    const seen = [];
    const tagsOf = (result, args, { name }) => (seen.push(result, args, name), [result]);
    const writer = wrap({ save: async () => 'a' }, evicts([one.cached, two.cached], tagsOf));
    assert.is(await writer.save(7), 'a');
    assert.equal([...(await one.both()), ...(await two.both())], [3, 2, 3, 2]);
    assert.equal(seen, [undefined, [7], 'Object.save', 'a', [7], 'Object.save']);
  });

  rule('evicts without tagsOf clears, once a lazy thenable has written', async () => {
    const { cached, both } = await filled();
    const query = lazyQuery('saved');
    assert.is(await wrap(() => query, evicts(cached))(), 'saved');
    assert.equal([await both(), query.started], [[3, 4], 1]);
  });

  rule('evicts clears a cache that has no tags, whatever tagsOf gives', async () => {
    const { service, cached } = setUpWith(create, {});
    await service.run('a');
    await wrap(
      async () => {},
      evicts(cached, () => ['a']),
    )();
    assert.is(await service.run('a'), 2);
  });

  rule('a write that fails evicts its tags, and clears only if its commit may have happened', async () => {
    const { cached, both } = await filled();
    const failWith = wrap(
      (error) => Promise.reject(error),
      evicts(cached, () => ['a']),
    );
    const refused = new Error('refused');
    await assert.rejects(failWith(refused), refused);
    assert.equal(await both(), [3, 2]);

    const unknown = new DecoratorError('TRANSACTION_UNKNOWN', 'no answer');
    await assert.rejects(failWith(unknown), unknown);
    assert.equal(await both(), [4, 5]);
    await assert.rejects(failWith(new Error('wrapped', { cause: unknown })), /wrapped/);
    assert.equal(await both(), [6, 7]);
  });

  rule('if tagsOf fails, the write still succeeds, the cache is cleared and onError is called', async () => {
    for (const tagsOf of [() => 'a', (result) => [result.missing.id], () => [`user:${{ id: 1 }}`]]) {
      const { cached, both, errors } = await filled();
      assert.is(await wrap(async () => 'saved', evicts(cached, tagsOf))(), 'saved');
      assert.equal([await both(), errors.length], [[3, 4], 1]);
    }
  });
}
