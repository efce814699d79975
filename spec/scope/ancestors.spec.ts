import { decorate, decorator } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { assert, greeter, tag, test } from '../support/index.ts';

function counting(next) {
  let calls = 0;
  return () => `${next()}${++calls}`;
}

test('plain calls and decorate() share the state of each scoped factory along a line of heirs', () => {
  const Base = greeter();
  class Middle extends Base {}
  class Heir extends Middle {}
  const heir = new Heir();
  scoped((inScope) => {
    for (const owner of [Base, Heir, heir]) inScope([owner, 'greet']).set(counting);
    assert.equal([heir.greet(), decorate([heir, 'greet']), heir.greet()], ['x111', 'x222', 'x333']);
  });
});

test('decorate() runs an ancestor’s scoped decorators around an override that leaves them out', () => {
  const Base = greeter();
  class Heir extends Base {
    greet() {
      return 'own';
    }
  }
  scoped((inScope) => {
    inScope([Base, 'greet']).set(tag('base'));
    inScope([Heir, 'greet']).set(tag('heir'));
    assert.equal([new Heir().greet(), decorate([new Heir(), 'greet'])], ['heir(own)', 'heir(base(own))']);
  });
});

test('the first scope on an ancestor leaves a global factory its state', () => {
  const Base = greeter();
  class Middle extends Base {}
  class Heir extends Middle {}
  for (const owner of [Middle, Heir]) decorator([owner, 'greet']).set(counting);
  const call = () => decorate([Heir, 'greet']);
  const inScopeOn = (owner) => scoped((inScope) => (inScope([owner, 'greet']).set(tag('s')), call()));
  assert.equal([call(), inScopeOn(Base), inScopeOn(Middle), call()], ['x11', 's(x)22', 's(x3)3', 'x44']);
});

test('an ancestor’s scoped decorator runs once, although the ancestor is installed during the call', async () => {
  const Base = greeter();
  class Heir extends Base {}
  const base = decorator([Base, 'greet']).set(tag('base'));
  decorator([Heir, 'greet']).set((next) => async () => (await Promise.resolve(), base.install(), next()));
  const result = await scoped((inScope) => {
    inScope([Base, 'greet']).set(tag('scoped'));
    return decorate([Heir, 'greet']);
  });
  assert.equal(result.match(/\w+/g).sort(), ['base', 'scoped', 'x']);
});
