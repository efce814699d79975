import Kareem from 'kareem';
import { around } from 'monkey-around';
import { SyncWaterfallHook } from 'tapable';
import { decorate, mapResult } from '../../dist/esm/index.js';
import * as w from '../workload.mjs';

const forwarding = (next) =>
  function (...args) {
    return next.apply(this, args);
  };

function withOwnHooks({ Counter, hooks }) {
  w.installed(hooks.map((hook) => mapResult(hook)))(Counter);
  return new Counter();
}

function withMonkeyAround({ prototype }) {
  for (const add of w.WRAPPERS) around(prototype, { add });
}

function withKareem({ prototype }) {
  const hooks = new Kareem();
  for (const hook of w.HOOKS) hooks.post('add', (result) => Kareem.overwriteResult(hook(result)));
  prototype.add = hooks.createWrapperSync('add', prototype.add);
}

function withTapable({ withHook }) {
  const waterfall = new SyncWaterfallHook(['result']);
  for (const hook of w.HOOKS) waterfall.tap('add', hook);
  return new (withHook(waterfall))();
}

function group(count, title, ceilings = {}) {
  const calling = (prepare) => async () => w.inTurn(await w.instances(count, prepare), w.add);
  return {
    title,
    ceilings,
    peers: ['tapable', 'monkey-around', 'kareem'],
    contenders: {
      'hand-written wrappers': calling(w.byHand(w.WRAPPERS)),
      'the same, behind one that only forwards': calling(w.byHand([...w.WRAPPERS, forwarding])),
      'installed, `shared` decorators': calling(w.installed(w.SHARED)),
      'installed, three `mapResult` hooks': calling(w.installed(w.MAPPED)),
      'the same, with other hooks on each class': async () =>
        w.inTurn((await w.subjects(count)).map(withOwnHooks), w.add),
      'installed, plain arrow factories': calling(w.installed(w.ARROWS)),
      '`decorate([Class, key], args)`': async () =>
        w.inTurn(await w.classes(count, w.set(w.ARROWS)), (type, n) => decorate([type, 'add'], [n])),
      '`decorate([instance, key], args)`': async () =>
        w.inTurn(await w.instances(count, w.set(w.ARROWS)), (counter, n) => decorate([counter, 'add'], [n])),
      tapable: async () => w.inTurn((await w.subjects(count)).map(withTapable), w.add),
      'monkey-around': calling(withMonkeyAround),
      kareem: calling(withKareem),
    },
  };
}

export const calls = group(w.CLASSES, `Three decorators on each of ${w.CLASSES} classes`, {
  'installed, `shared` decorators': 1.25,
  'installed, three `mapResult` hooks': 1.5,
  'installed, plain arrow factories': 2.5,
  '`decorate([Class, key], args)`': 3.5,
});

export const single = group(1, 'Three decorators on a single class');
