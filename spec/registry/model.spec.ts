import { decorate, decorator, shared } from 'decorator-registry';
import * as fc from 'fast-check';
import { around } from 'monkey-around';
import { assert, sharedTag, tag, test } from '../support/index.ts';

// The tree. Mid overrides and calls super; Side overrides and does not; the others inherit.
const PARENT = { Base: undefined, Mid: 'Base', Leaf: 'Mid', Side: 'Base', leaf: 'Leaf', side: 'Side' };
const OWNERS = Object.keys(PARENT);
const FACTORIES = { a: tag('a'), b: tag('b'), c: shared(sharedTag('c')), d: shared(sharedTag('d')) };

function createReal() {
  class Base {
    run() {
      return 'base';
    }
  }
  class Mid extends Base {
    run() {
      return `mid ${super.run()}`;
    }
  }
  class Leaf extends Mid {}
  class Side extends Base {
    run() {
      return 'side';
    }
  }
  const owners = { Base, Mid, Leaf, Side, leaf: new Leaf(), side: new Side() };
  const handles = OWNERS.map((name) => [name, [0, 1].map(() => decorator([owners[name], 'run']))]);
  return { owners, handles: Object.fromEntries(handles), removers: [] };
}

// The model. An owner has decorators in set order, and `layers` around its method, innermost first.
const createModel = () =>
  Object.fromEntries(OWNERS.map((name) => [name, { list: [], layers: [], claims: new Set() }]));

const sorted = ({ list }) => list.toSorted((x, y) => x.priority - y.priority);
const applied = (owner, inner) => sorted(owner).reduce((text, { label }) => `${label}(${text})`, inner);
const isInstalled = ({ layers }) => layers.includes('ours');

function plainCall(model, name) {
  const inherited = () => plainCall(model, PARENT[name]);
  const body = { Base: () => 'base', Mid: () => `mid ${inherited()}`, Side: () => 'side' }[name] ?? inherited;
  return model[name].layers.reduce(
    (text, layer) => (layer === 'ours' ? applied(model[name], text) : `foreign(${text})`),
    body(),
  );
}

function decoratedCall(model, name) {
  const line = [];
  for (let at = name; at; at = PARENT[at]) line.unshift(model[at]);
  return line
    .filter((owner) => !isInstalled(owner))
    .reduce((text, owner) => applied(owner, text), plainCall(model, name));
}

function uninstall(owner) {
  owner.layers = owner.layers.filter((layer) => layer !== 'ours');
  owner.claims.clear();
}

function removeFirst(owner, matches) {
  const index = owner.list.findIndex(matches);
  if (index >= 0) owner.list.splice(index, 1);
}

// Each step acts on the real thing, then on the model.
const STEPS = {
  set({ handle, owner, by, label, name, priority }) {
    handle.set(FACTORIES[label], { name, priority });
    const old = name && owner.list.find((entry) => entry.name === name);
    const entry = { label, name, by, priority: priority ?? (old ? old.priority : 0) };
    if (old) Object.assign(old, entry);
    else owner.list.push(entry);
  },
  forget({ handle, owner, label }) {
    handle.forget(FACTORIES[label]);
    removeFirst(owner, (entry) => entry.label === label);
  },
  forgetName({ handle, owner, name = 'one' }) {
    handle.forget(name);
    removeFirst(owner, (entry) => entry.name === name);
  },
  forgetAll({ handle, owner }) {
    handle.forget();
    owner.list = [];
  },
  install({ handle, owner, by }) {
    handle.install();
    if (!isInstalled(owner)) owner.layers.push('ours');
    owner.claims.add(by);
  },
  uninstall({ handle, owner }) {
    handle.uninstall();
    uninstall(owner);
  },
  dispose({ handle, owner, by }) {
    handle[Symbol.dispose]();
    owner.list = owner.list.filter((entry) => entry.by !== by);
    owner.claims.delete(by);
    if (!owner.list.length && !owner.claims.size) uninstall(owner);
  },
  flush({ model }) {
    decorator().flush();
    for (const owner of Object.values(model)) uninstall(Object.assign(owner, { list: [] }));
  },
  patch({ real, owner, at }) {
    const remove = around(real.owners[at].prototype ?? real.owners[at], { run: sharedTag('foreign') });
    const layer = {};
    owner.layers.push(layer);
    real.removers.push(() => (remove(), owner.layers.splice(owner.layers.indexOf(layer), 1)));
  },
  unpatch({ real, by }) {
    (by ? real.removers.pop() : real.removers.shift())?.();
  },
  call({ real, model, at }) {
    const owner = real.owners[at];
    assert.is(decorate([owner, 'run']), decoratedCall(model, at));
    assert.is((owner.prototype ? new owner() : owner).run(), plainCall(model, at));
  },
};

const optional = (...values) => fc.constantFrom(undefined, ...values);
const anyStep = fc.record({
  step: fc.constantFrom(...Object.keys(STEPS), ...Array(5).fill('set'), ...Array(5).fill('call'), 'install'),
  at: fc.constantFrom(...OWNERS),
  by: fc.constantFrom(0, 1),
  label: fc.constantFrom(...Object.keys(FACTORIES)),
  name: optional('one', 'two'),
  priority: optional(-1, 0, 1),
});

test('any sequence of changes, foreign patches and calls agrees with a plain model', () => {
  const property = fc.property(fc.array(anyStep, { maxLength: 80, size: 'max' }), (steps) => {
    const [real, model] = [createReal(), createModel()];
    for (const each of steps) {
      const [handle, owner] = [real.handles[each.at][each.by], model[each.at]];
      STEPS[each.step]({ ...each, real, model, handle, owner });
      assert.equal(
        handle.list().map(({ priority }) => priority),
        sorted(owner)
          .map(({ priority }) => priority)
          .reverse(),
      );
    }
    for (const at of OWNERS) STEPS.call({ real, model, at });
    decorator().flush();
  });
  fc.assert(property, { seed: 20_261, numRuns: 1000 });
});
