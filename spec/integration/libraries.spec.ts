import { handleAll, retry } from 'cockatiel';
import { decorate, decorator, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import lodash from 'lodash';
import semver from 'semver';
import { computed, reactive, toRaw } from 'vue';
import { assert, sleep, tag, test } from '../support/index.ts';

function recorder() {
  return class Recorder {
    calls = [];
    note(value) {
      return this.calls.push(value);
    }
    async flaky(failures) {
      if (this.calls.push('try') <= failures) throw new Error('flaky');
      return 'ok';
    }
  };
}

test("lodash's once is a decorator as it is, once per instance", () => {
  const Recorder = recorder();
  decorator([Recorder, 'note']).set(lodash.once).install();
  const [a, b] = [new Recorder(), new Recorder()];
  for (const [i, each] of [a, a, b].entries()) each.note(i);
  assert.equal([a.calls, b.calls], [[0], [2]]);
});

test("lodash's debounce keeps a timer per instance", async () => {
  const Recorder = recorder();
  decorator([Recorder, 'note'])
    .set((next) => lodash.debounce(next, 5))
    .install();
  const [a, b] = [new Recorder(), new Recorder()];
  for (const [i, each] of [a, b, a].entries()) each.note(i);
  await sleep(100);
  assert.equal([a.calls, b.calls], [[2], [1]]);
});

test('a cockatiel policy retries', async () => {
  const Recorder = recorder();
  const policy = retry(handleAll, { maxAttempts: 2 });
  decorator([Recorder, 'flaky'])
    .set(
      (next) =>
        (...args) =>
          policy.execute(() => next(...args)),
    )
    .install();
  assert.is(await new Recorder().flaky(2), 'ok');
  await assert.rejects(new Recorder().flaky(3), /flaky/);
});

test('a Vue reactive object stays reactive as a receiver, even after a call on its raw object', () => {
  const Recorder = recorder();
  const state = reactive(new Recorder());
  const count = computed(() => state.calls.length);
  const handle = decorator([Recorder, 'note']).set(tag('a')).set(cache());
  decorate([toRaw(state), 'note'], ['raw']);
  assert.is(count.value, 1);
  assert.equal([decorate([state, 'note'], [1]), count.value], ['a(2)', 2]);
  handle.install();
  assert.equal([state.note(2), state.note(2), count.value], ['a(3)', 'a(3)', 3]);
  assert.equal([wrap(state, tag('view')).note(3), count.value], ['view(a(4))', 4]);
  assert.equal(Reflect.ownKeys(state), ['calls']);
});

test("a third-party class is decorated, for the package's own calls too, and restored", () => {
  const { prototype } = semver.SemVer;
  const before = Object.getOwnPropertyDescriptors(prototype);
  {
    using _ = decorator([semver.SemVer, 'compare'])
      .set((next) => (other) => -next(other))
      .install();
    assert.equal(semver.sort(['1.0.0', '2.0.0']), ['2.0.0', '1.0.0']);
  }
  assert.equal(semver.sort(['2.0.0', '1.0.0']), ['1.0.0', '2.0.0']);
  assert.equal(Object.getOwnPropertyDescriptors(prototype), before);
});
