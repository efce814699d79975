import { decorate, decorator, locked, shared } from 'decorator-registry';
import * as fc from 'fast-check';
import { around } from 'monkey-around';
import { openScope } from '../scope/tools.ts';
import { assert, heapUsed, sharedTag, tag, test } from '../support/index.ts';
import {
  createModel,
  decoratedCall,
  FLOWS,
  hasLock,
  install,
  OWNERS,
  plainCall,
  putOnTop,
  sorted,
  uninstall,
} from './model.ts';

const UNLOCKED = { a: tag('a'), b: tag('b'), c: shared(sharedTag('c')), d: shared(sharedTag('d')) };
const FACTORIES = { ...UNLOCKED, lock: locked(tag('lock')) };

/** What a handle can be on: one owner, or a group. The frozen one takes no install and no scoped decorator. */
const CHOICES = [
  ...OWNERS.map((name) => [name]),
  ['Base', 'Mid'],
  ['side', 'Leaf', 'Mid'],
  OWNERS,
  ['Leaf', 'Side', 'frozen'],
];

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
  const owners = {
    Base,
    Mid,
    Leaf,
    Side,
    leaf: new Leaf(),
    side: new Side(),
    frozen: Object.freeze({ run() {} }),
  };
  const outer = openScope();
  const flows = {
    plain: (run) => run(decorator),
    outer,
    inner: outer(() => openScope()),
    other: openScope(),
  };
  return { owners, flows, handles: new Map(), removers: [] };
}

/** Each choice has two handles in each flow, which last for the whole run. */
function handleFor({ owners, flows, handles }, { names, flow, by }) {
  const id = `${names} ${flow} ${by}`;
  const targets = names.map((name) => [owners[name], 'run']);
  if (!handles.has(id))
    handles.set(
      id,
      flows[flow]((decorator) => decorator(names.length > 1 ? targets : targets[0])),
    );
  return handles.get(id);
}

const refusals = { LOCKED: 0, NOT_INSTALLABLE: 0 };

/** Acts on the real thing. It is to be refused with `code`, if there is one, or else to change every owner. */
function attempt(action, code, owners, change) {
  if (!code) return (action(), owners.forEach(change));
  assert.throws(action, { code });
  refusals[code]++;
}

const named = (name) => (entry) => name && entry.name === name;
const meetsLock = ({ owners, flow }, matches) =>
  owners.some(({ lists }) => lists[flow].find(matches)?.isLocked) && 'LOCKED';
const meetsFrozen = ({ names }) => names.includes('frozen') && 'NOT_INSTALLABLE';

function remove({ lists }, flow, matches) {
  lists[flow] = lists[flow].filter((entry) => entry.isLocked || !matches(entry));
}

function forgetFirst(step, which, matches) {
  const { handle, owners, flow } = step;
  attempt(
    () => handle.forget(which),
    meetsLock(step, matches),
    owners,
    (owner) => {
      const first = owner.lists[flow].find(matches);
      remove(owner, flow, (entry) => entry === first);
    },
  );
}

// Each step acts on the real thing, then on the model. These are for the registry and for scopes alike.
const CHANGES = {
  set(step) {
    const { handle, owners, flow, label, name, priority } = step;
    const code = meetsLock(step, named(name)) || (flow !== 'plain' && meetsFrozen(step));
    attempt(
      () => handle.set(FACTORIES[label], { name, priority }),
      code,
      owners,
      (owner) => {
        const old = owner.lists[flow].find(named(name));
        const entry = {
          label,
          name,
          handle,
          priority: priority ?? old?.priority ?? 0,
          isLocked: label === 'lock',
        };
        if (old) Object.assign(old, entry);
        else owner.lists[flow].push(entry);
        if (flow !== 'plain') putOnTop(owner, 'scopes');
      },
    );
  },
  forget: (step) => forgetFirst(step, FACTORIES[step.label], ({ label }) => label === step.label),
  forgetName: (step) => forgetFirst(step, step.name ?? 'one', named(step.name ?? 'one')),
  forgetAll({ handle, owners, flow }) {
    handle.forget();
    for (const owner of owners) remove(owner, flow, () => true);
  },
};

const GLOBAL_CHANGES = {
  install(step) {
    const { handle, owners } = step;
    attempt(
      () => handle.install(),
      meetsFrozen(step),
      owners,
      (owner) => {
        install(owner);
        owner.holds.add(handle);
      },
    );
  },
  uninstall({ handle, owners }) {
    attempt(() => handle.uninstall(), owners.some(hasLock) && 'LOCKED', owners, uninstall);
  },
  dispose({ handle, owners }) {
    handle[Symbol.dispose]();
    for (const owner of owners) {
      remove(owner, 'plain', (entry) => entry.handle === handle);
      owner.holds.delete(handle);
      if (!owner.lists.plain.length && !owner.holds.size) uninstall(owner);
    }
  },
  flush({ model }) {
    decorator().flush();
    for (const owner of Object.values(model)) {
      remove(owner, 'plain', () => true);
      if (!hasLock(owner)) uninstall(owner);
    }
  },
};

const STEPS = {
  ...CHANGES,
  ...GLOBAL_CHANGES,
  patch({ real, owners: [owner], names: [at] }) {
    const unpatch = around(real.owners[at].prototype ?? real.owners[at], { run: sharedTag('foreign') });
    const layer = {};
    owner.layers.push(layer);
    real.removers.push(() => (unpatch(), owner.layers.splice(owner.layers.indexOf(layer), 1)));
  },
  unpatch({ real, by }) {
    (by ? real.removers.pop() : real.removers.shift())?.();
  },
  call({ real, model, names: [at], flow }) {
    const owner = real.owners[at];
    real.flows[flow](() => {
      assert.is(decorate([owner, 'run']), decoratedCall(model, at, flow));
      assert.is((owner.prototype ? new owner() : owner).run(), plainCall(model, at, flow));
    });
  },
};

function checkLists({ real, model, names, flow }) {
  for (const name of names) {
    const listed = handleFor(real, { names: [name], flow, by: 0 }).list();
    const expected = sorted(model[name].lists[flow]).reverse();
    assert.equal(
      listed.map(({ priority }) => priority),
      expected.map(({ priority }) => priority),
    );
  }
}

const optional = (...values) => fc.constantFrom(undefined, ...values);
const anyStep = fc.record({
  step: fc.constantFrom(...Object.keys(STEPS), ...Array(5).fill('set'), ...Array(5).fill('call'), 'install'),
  names: fc.constantFrom(...CHOICES),
  flow: fc.constantFrom('plain', 'plain', ...Object.keys(FLOWS)),
  by: fc.constantFrom(0, 1),
  label: fc.constantFrom(...Object.keys(UNLOCKED), ...Object.keys(FACTORIES)),
  name: optional('one', 'two'),
  priority: optional(-1, 0, 1),
});

test('any sequence of changes to targets, groups and scopes, with locks and foreign patches, agrees with a plain model', async () => {
  let runs = 0;
  const property = fc.asyncProperty(fc.array(anyStep, { maxLength: 80, size: 'max' }), async (steps) => {
    // Each flush visits the classes of earlier runs, until they are collected.
    if (++runs % 100 === 0) await heapUsed();
    const [real, model] = [createReal(), createModel()];
    for (const drawn of steps) {
      const each = drawn.step in GLOBAL_CHANGES ? { ...drawn, flow: 'plain' } : drawn;
      const owners = each.names.map((name) => model[name]);
      const step = { ...each, real, model, owners, handle: handleFor(real, each) };
      STEPS[step.step](step);
      checkLists(step);
    }
    for (const name of OWNERS) for (const flow in FLOWS) STEPS.call({ real, model, names: [name], flow });
    decorator().flush();
  });
  await fc.assert(property, { seed: 20_261, numRuns: 500 });
  assert.ok(
    Object.values(refusals).every((count) => count > 50),
    JSON.stringify(refusals),
  );
});
