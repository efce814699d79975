import * as fc from 'fast-check';
import { assert } from '../../support/index.ts';
import { byArgs, holding, setUpWith } from '../tools.ts';

export function tags(rule, create) {
  rule('invalidate drops exactly the results that have any of the tags', async () => {
    const someTags = fc.subarray(['a', 'A', 'á', 'a b', '', 'long'.repeat(100)], { maxLength: 2 });
    const step = fc.tuple(fc.constantFrom('run', 'run', 'other', 'invalidate'), someTags);
    const property = fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 40 }), async (steps) => {
      const { service, cached, runs, errors } = setUpWith(create, { tags: byArgs });
      let kept = [];
      for (const [action, list] of steps) {
        if (action === 'invalidate') {
          await cached.invalidate(...list);
          kept = kept.filter((each) => !each.list.some((tag) => list.includes(tag)));
          continue;
        }
        const id = JSON.stringify([action, list]);
        if (!kept.some((each) => each.id === id)) kept.push({ id, list, result: runs() + 1 });
        assert.is(await service[action](...list), kept.find((each) => each.id === id).result);
      }
      assert.equal(errors, []);
    });
    await fc.assert(property, { seed: 10, numRuns: 8 });
  });

  rule('a run that began before invalidate is neither joined nor served after it', async () => {
    const { began, end, body } = holding(1);
    const { service, cached } = setUpWith(create, { tags: byArgs }, body);
    const early = service.run('a');
    await began;
    await cached.invalidate('a');
    assert.is(await service.run('a'), 2);
    end.open('old');
    assert.equal([await early, await service.run('a')], ['old', 2]);
  });

  rule('a run that is invalidated keeps nothing, also when no other takes its place', async () => {
    const { began, end, body } = holding(1);
    const { service, cached } = setUpWith(create, { tags: byArgs }, body);
    const early = service.run('a');
    await began;
    await cached.invalidate('a');
    end.open('old');
    assert.equal([await early, await service.run('a')], ['old', 2]);
  });

  rule('tags that are no array of strings fail the call before the method runs', async () => {
    for (const tagsOf of [() => 'a', () => [1], () => undefined, async () => ['a']]) {
      const { service, runs } = setUpWith(create, { tags: tagsOf });
      await assert.rejects(async () => service.run(), {
        code: 'INVALID_ARGUMENT',
        message: /^Service\.run: `tags` returned .*Return an array of strings/,
      });
      assert.is(runs(), 0);
    }
  });

  rule('invalidate refuses an array, with the fix', () => {
    assert.throws(() => create({}).invalidate(['a']), {
      code: 'INVALID_ARGUMENT',
      message: /Write invalidate\(\.\.\.tags\)/,
    });
  });
}
