import { decorate } from '../../dist/esm/index.js';
import * as w from '../workload.mjs';

/** Ten classes are called, so that the registry grows while the processor's caches hold the same work. */
const CALLED = 10;

const among = (total, prepare, trialOf) => async () => {
  const others = Array.from(
    { length: total - CALLED },
    () =>
      class {
        add() {}
      },
  );
  others.forEach(prepare);
  return Object.assign(trialOf(await w.classes(CALLED, prepare)), { others });
};

const sizes = (prepare, trialOf) =>
  Object.fromEntries(
    [10, 1000, 10_000].map((total) => [
      `${total.toLocaleString('en')} targets`,
      among(total, prepare, trialOf),
    ]),
  );

export const targets = {
  title: 'An installed method, as the registry grows',
  contenders: sizes(w.installed(w.ARROWS), (types) =>
    w.inTurn(
      types.map((Type) => new Type()),
      w.add,
    ),
  ),
};

export const routes = {
  title: '`decorate`, as the registry grows',
  contenders: sizes(w.set(w.ARROWS), (types) => w.inTurn(types, (type, n) => decorate([type, 'add'], [n]))),
};

const lengths = (pool, attach) =>
  Object.fromEntries(
    [1, 10, 100, 1000].map((length) => [
      `${length.toLocaleString('en')} ${length === 1 ? 'decorator' : 'decorators'}`,
      async () => {
        const decorators = Array.from({ length }, (_, i) => pool[i % pool.length]);
        return w.inTurn(await w.instances(w.CLASSES, attach(decorators)), w.add, length);
      },
    ]),
  );

export const chain = {
  title: 'Plain arrow factories, as the chain grows',
  contenders: lengths(w.ARROWS, w.installed),
};

export const handChain = {
  title: 'Hand-written wrappers, as the chain grows',
  contenders: lengths(w.WRAPPERS, w.byHand),
};
