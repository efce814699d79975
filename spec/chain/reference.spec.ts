import { container, decorate, decorator, shared } from 'decorator-registry';
import { assert, greeter, sharedTag, tag, test } from '../support/index.ts';

class Tags {
  static label = 'static';
  label = 'instance';
  static onClass(next) {
    return tag(this.label)(next);
  }
  onInstance(next) {
    return tag(this.label)(next);
  }
}
const labelled = (label) => Object.assign(new Tags(), { label });

test("a reference names a static, an object's method, or one of the container's instance", () => {
  const target = [greeter(), 'greet'];
  const handle = decorator(target)
    .set([Tags, 'onClass'])
    .set([Tags, 'onInstance'])
    .set([labelled('object'), 'onInstance']);
  assert.is(decorate(target), 'object(instance(static(x)))');
  assert.equal(
    handle.list().map(({ name }) => name),
    ['onInstance', 'onInstance', 'onClass'],
  );
});

test('references match by their two parts, as they were when set', () => {
  const target = [greeter(), 'greet'];
  const reference = [Tags, 'onClass'];
  const handle = decorator(target).set(reference).set([Tags, 'onInstance']);
  reference[1] = 'changed';
  handle.forget([labelled('other'), 'onInstance']).forget([Tags, 'onClass']);
  assert.is(decorate(target), 'instance(x)');
});

test('rebinding takes effect at the next call, and resets nothing else', () => {
  const target = [greeter(), 'greet'];
  let runs = 0;
  decorator(target)
    .set([Tags, 'onInstance'])
    .set((next) => (runs++, next));
  assert.is(decorate(target), 'instance(x)');
  container.singleton(Tags, () => labelled('rebound'));
  assert.is(decorate(target), 'rebound(x)');
  assert.is(runs, 1);
});

test('a referenced factory runs once per receiver, and a shared one once in all', () => {
  const Greeter = greeter();
  const runs = [];
  class Source {
    static forAll = shared((next) => (runs.push('all'), sharedTag('s')(next)));
    forEach(next) {
      runs.push('each');
      return next;
    }
  }
  decorator([Greeter, 'greet']).set([Source, 'forAll']).set([Source, 'forEach']).install();
  const [a, b] = [new Greeter(), new Greeter()];
  assert.equal([a.greet(), a.greet(), b.greet()], ['s(x)', 's(x)', 's(x)']);
  assert.equal(runs, ['all', 'each', 'each']);
});
