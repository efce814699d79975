// A real program: acorn parses its own source, with a decorator that counts calls on every method of its Parser.

import { readFileSync } from 'node:fs';
import { library } from '../library.mjs';
import { passing, surround } from '../surroundings.mjs';
import * as way from '../ways.mjs';
import { wrong } from '../workload.mjs';

const ACORN = new URL('../node_modules/acorn/dist/acorn.mjs', import.meta.url);
const OPTIONS = { ecmaVersion: 'latest', sourceType: 'module' };

const methodNames = ({ prototype }) =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([key, { value }]) => key !== 'constructor' && typeof value === 'function')
    .map(([key]) => key);

let calls = 0;

const counting = {
  wrappers: [
    (next) =>
      function (...args) {
        calls++;
        return next.apply(this, args);
      },
  ],
  mixHooks: { before: () => void calls++ },
};

/** Parses with a copy of acorn that is not the measured one, for the tree and the count that a run must give. */
async function expectedOf(source) {
  const { Parser } = await import(`${ACORN}?expected`);
  let count = 0;
  for (const key of methodNames(Parser)) {
    const method = Parser.prototype[key];
    Parser.prototype[key] = function (...args) {
      count++;
      return method.apply(this, args);
    };
  }
  const tree = JSON.stringify(Parser.parse(source, OPTIONS));
  return { tree, count };
}

const parsing =
  (attach, { isCounted = true } = {}) =>
  async () => {
    const source = readFileSync(ACORN, 'utf8');
    const expected = await expectedOf(source);
    const count = isCounted ? expected.count : 0;
    const change = await surround(attach);
    const { Parser } = await import(ACORN);
    const attachAll = (forms) =>
      methodNames(Parser).map((key) => attach({ ...forms, Counter: Parser, key, item: Parser }));

    if (!attach.isFromStart) {
      const earlier = attachAll(passing);
      Parser.parse(source, OPTIONS);
      for (const { undo } of earlier) undo();
    }
    attachAll(counting);

    let tree;
    return Object.assign(() => void (tree = Parser.parse(source, OPTIONS)), {
      prepare: change,
      check() {
        if (JSON.stringify(tree) !== expected.tree) wrong('another tree', 'that of the first parser');
        if (calls !== count) wrong(`${calls} calls`, count);
        calls = 0;
      },
    });
  };

const withBefore = parsing(way.installing(({ mixHooks }) => [library.before(mixHooks.before)]));

export const program = {
  title: 'acorn, a hook on every method',
  unit: 'ms',
  warmUpMs: 1000,
  sweeps: 5,
  peers: ['hand-written', 'no hooks'],
  contenders: {
    'hand-written': parsing(way.byHand),
    '`before`': withBefore,
    '`before`, compiled': way.compiled(withBefore),
    'no hooks': parsing(
      way.overwriting(() => {}),
      { isCounted: false },
    ),
  },
};
