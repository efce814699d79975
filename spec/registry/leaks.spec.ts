import { container, decorate, decorator, shared } from 'decorator-registry';
import { assert, greeter, heapUsed, sharedTag, tag, test } from '../support/index.ts';

/** How many of the objects that `make` returns outlive a collection. */
async function survivors(make) {
  const refs = Array.from({ length: 50 }, () => new WeakRef(make()));
  await heapUsed();
  return refs.filter((ref) => ref.deref()).length;
}

test('the probe sees an object that is held', async () => {
  const held = [];
  assert.is(await survivors(() => held[held.push({}) - 1]), 50);
});

test('dropped instances are collected: plain, frozen, decorated themselves, or made by the container', async () => {
  const Greeter = greeter();
  decorator([Greeter, 'greet'])
    .set(tag('a'))
    .set(shared(sharedTag('b')))
    .set(tag('c'));
  const used = (instance) => (decorate([instance, 'greet']), instance);

  assert.is(await survivors(() => used(new Greeter())), 0);
  assert.is(await survivors(() => used(Object.freeze(new Greeter()))), 0);
  const decorated = (instance = new Greeter()) => (
    decorator([instance, 'greet']).set(tag('d')).install(),
    used(instance)
  );
  assert.is(await survivors(decorated), 0);

  const made = [];
  container.bind(Greeter, () => made[made.push(new Greeter()) - 1]);
  assert.is(await survivors(() => (decorate([Greeter, 'greet']), made.pop())), 0);
});

test('dropped classes are collected, while their decorated parent lives, and leave the list', async () => {
  const Base = greeter();
  decorator([Base, 'greet']).set(tag('base'));
  for (const installed of [false, true]) {
    const dropped = () => {
      class Sub extends Base {}
      const handle = decorator([Sub, 'greet']).set(tag('a'));
      if (installed) handle.install();
      decorate([Sub, 'greet']);
      return Sub;
    };
    assert.is(await survivors(dropped), 0);
  }
  assert.equal(
    decorator()
      .list()
      .map(({ owner }) => owner),
    [Base],
  );
});

test('shared decorators cost no memory per instance, where plain ones do', async () => {
  async function bytesPerInstance(factory) {
    const Greeter = greeter();
    decorator([Greeter, 'greet']).set(factory).install();
    const instances = Array.from({ length: 100_000 }, () => new Greeter());
    const before = await heapUsed();
    for (const instance of instances) instance.greet();
    return ((await heapUsed()) - before) / instances.length;
  }
  assert.ok((await bytesPerInstance(shared(sharedTag('a')))) < 4);
  assert.ok((await bytesPerInstance(tag('a'))) > 40);
});
