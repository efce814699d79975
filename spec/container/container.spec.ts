import { container, decorate } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

class Service {
  id = 'constructed';
  name() {
    return this.id;
  }
}
const service = (id) => Object.assign(new Service(), { id });

test('bind makes at every resolve; singleton once, lazily, whatever it makes', () => {
  let made = 0;
  container.bind('each', () => ++made).singleton('once', () => void ++made);
  assert.is(made, 0);
  assert.equal(['each', 'once', 'once', 'each'].map(container.resolve), [1, undefined, undefined, 3]);
});

test('a singleton that throws is tried again', () => {
  const answers = [() => 'second', () => JSON.parse('{')];
  container.singleton('flaky', () => answers.pop()());
  assert.throws(() => container.resolve('flaky'), { name: 'SyntaxError' });
  assert.is(container.resolve('flaky'), 'second');
});

test('a class that nobody provides is constructed once, and kept until reset', () => {
  const first = container.resolve(Service);
  assert.is(container.resolve(Service), first);
  container.reset();
  assert.isNot(container.resolve(Service), first);
});

test('resolvers are asked about every unbound key, each time, the latest first', () => {
  const asked = [];
  container.use((key) => (key === 'alias' ? 'older' : undefined));
  container.use((key) => void asked.push(key)).bind('bound', () => 'bound');
  assert.equal(['alias', 'bound', 'alias'].map(container.resolve), ['older', 'bound', 'older']);
  assert.is(container.resolve(Service).id, 'constructed');
  assert.equal(asked, ['alias', 'alias', Service]);
});

test('every change to the container takes effect at the next decorate()', () => {
  const twice = () => [decorate([Service, 'name']), decorate([Service, 'name'])];
  let n = 0;
  assert.equal(twice(), ['constructed', 'constructed']);
  container.use(() => service(++n));
  assert.equal(twice(), [1, 2]);
  container.singleton(Service, () => service(++n));
  assert.equal(twice(), [3, 3]);
  container.bind(Service, () => service(++n));
  assert.equal(twice(), [4, 5]);
  container.reset();
  assert.equal(twice(), ['constructed', 'constructed']);
});

test('a rebinding made while an instance is being provided takes effect too', () => {
  container.singleton(
    Service,
    () => (container.singleton(Service, () => service('second')), service('first')),
  );
  assert.equal([decorate([Service, 'name']), decorate([Service, 'name'])], ['first', 'second']);
});

test('a class in place of a resolver, and a promise in place of an instance, are named as such', () => {
  assert.throws(() => container.use(Service), {
    code: 'INVALID_ARGUMENT',
    message: /a function to call, got Service. Write \(\) =>/,
  });
  container.singleton(Service, async () => new Service());
  assert.throws(() => decorate([Service, 'name']), { code: 'UNRESOLVED', message: /gave a promise/ });
});
