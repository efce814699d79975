// When in doubt, a write drops more.

import { wrap } from 'decorator-registry';
import { evicts } from 'decorator-registry/cache';
import { assert, gate, sleep } from '../../support/index.ts';
import { byArgs, setUpWith } from '../tools.ts';

const FAILED = new Error('failed');
const ofArgs = (_, args) => byArgs(args);
function throwing() {
  throw FAILED;
}

export function writes(rule, create) {
  /** A cache that holds 1 for 'a' and 2 for 'b'. */
  async function filled(options = { tags: byArgs }) {
    const subject = setUpWith(create, options);
    const both = async () => [await subject.service.run('a'), await subject.service.run('b')];
    await both();
    return { ...subject, both };
  }

  rule('a write that changes its argument evicts the tags of before and of after', async () => {
    const { cached, both, errors } = await filled();
    const move = wrap(
      async (row) => void (row.id = 'b'),
      evicts(cached, (_, [row]) => [row.id]),
    );
    await move({ id: 'a' });
    assert.equal([await both(), errors], [[3, 4], []]);
  });

  rule('a write that throws or rejects evicts the tags that need no result', async () => {
    for (const write of [throwing, () => sleep(1).then(() => Promise.reject(FAILED))]) {
      const { cached, both, errors } = await filled();
      const save = wrap(
        write,
        evicts(cached, (result, [id]) => [id, result?.id]),
      );
      await assert.rejects(async () => save('a'), FAILED);
      assert.equal([await both(), errors], [[3, 2], []]);
    }
  });

  rule('a write that fails clears nothing', async () => {
    for (const [options, tagsOf] of [
      [{}, ofArgs],
      [undefined, undefined],
      [undefined, ({ id }) => [id]],
    ]) {
      const { cached, both, errors } = await filled(options);
      await assert.rejects(wrap(() => Promise.reject(FAILED), evicts(cached, tagsOf))('a'), FAILED);
      assert.equal([await both(), errors], [[1, 2], []]);
    }
  });

  rule('a tagsOf that needs the result is no error, and drops no more than it names', async () => {
    const { cached, both, errors } = await filled();
    await wrap(
      async () => ({ id: 'b' }),
      evicts(cached, ({ id }) => [id]),
    )();
    assert.equal([await both(), errors], [[1, 3], []]);
  });

  rule('an async tagsOf is reported, and leaves no unhandled rejection before the write', async () => {
    const { cached, both, errors } = await filled();
    await wrap(
      async () => ({ id: 'b' }),
      evicts(cached, async ({ id }) => [id]),
    )();
    assert.equal([await both(), errors.length], [[3, 4], 1]);
  });

  const READ_BACKS = {
    'at once': (read) => read(),
    'after an await': (read) => sleep(1).then(read),
    'in a lazy thenable': (read) => ({ then: (resolve) => void sleep(1).then(read).then(resolve) }),
  };
  for (const [when, readBack] of Object.entries(READ_BACKS)) {
    rule(`a write that reads ${when} goes past each cache that it evicts`, async () => {
      const [one, two] = [await filled(), await filled()];
      const read = () => Promise.all([one.service.run('b'), two.service.run('b')]);
      assert.equal(await wrap(() => readBack(read), evicts([one.cached, two.cached], ofArgs))('a'), [3, 3]);
      assert.equal(await read(), [2, 2]);
    });
  }

  rule('other flows hit while a write runs, and so does what it leaves behind', async () => {
    const { cached, service } = await filled();
    const [end, later] = [gate(), gate()];
    const write = wrap(
      async () => (await end, [later.then(() => service.run('b'))]),
      evicts(cached, ofArgs),
    )('a');
    assert.is(await service.run('a'), 1);
    end.open();
    const [leftBehind] = await write;
    later.open();
    assert.is(await leftBehind, 2);
  });

  rule('a write that first returned no promise still reads past the cache after an await', async () => {
    const { cached, service } = await filled();
    const write = wrap((id) => id && sleep(1).then(() => service.run('b')), evicts(cached, ofArgs));
    await write('');
    assert.equal([await write('a'), await write('a'), await service.run('b')], [3, 4, 2]);
  });

  rule('invalidate with a tag clears a cache that has no tags, and with none does nothing', async () => {
    const { cached, both } = await filled({});
    await cached.invalidate();
    assert.equal(await both(), [1, 2]);
    await cached.invalidate('any');
    assert.equal(await both(), [3, 4]);
  });
}
