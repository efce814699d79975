// A real program: acorn parses its own source, with a decorator that counts calls on every method of its Parser.

import { readFileSync } from 'node:fs';
import { library } from '../library.mjs';
import * as w from '../workload.mjs';

const ACORN = new URL('../node_modules/acorn/dist/acorn.mjs', import.meta.url);
const OPTIONS = { ecmaVersion: 'latest', sourceType: 'module' };

const methodNames = ({ prototype }) =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([key, { value }]) => key !== 'constructor' && typeof value === 'function')
    .map(([key]) => key);

let calls = 0;

const counting = (next) =>
  function (...args) {
    calls++;
    return next.apply(this, args);
  };

/** Parses with a copy of acorn that is not the measured one, for the tree and the count that a run must give. */
async function expectedOf(source) {
  const { Parser } = await import(`${ACORN}?expected`);
  const tree = JSON.stringify(Parser.parse(source, OPTIONS));
  let count = 0;
  for (const key of methodNames(Parser)) {
    const method = Parser.prototype[key];
    Parser.prototype[key] = function (...args) {
      count++;
      return method.apply(this, args);
    };
  }
  Parser.parse(source, OPTIONS);
  return { tree, count };
}

const parsing = (attach) => async () => {
  const source = readFileSync(ACORN, 'utf8');
  const expected = await expectedOf(source);
  const count = attach ? expected.count : 0;
  const { Parser } = await import(ACORN);
  for (const key of methodNames(Parser)) attach?.(Parser, key);
  let tree;
  return Object.assign(() => void (tree = Parser.parse(source, OPTIONS)), {
    callsPerRun: count,
    check() {
      if (JSON.stringify(tree) !== expected.tree) w.wrong('another tree', 'that of the undecorated parser');
      if (calls !== count) w.wrong(`${calls} calls`, count);
      calls = 0;
    },
  });
};

export const program = {
  title: 'acorn',
  unit: 'ms',
  warmUpMs: 600,
  peers: ['undecorated', 'a hand-written wrapper'],
  contenders: {
    undecorated: parsing(),
    'an installed `before`': parsing((Parser, key) =>
      library
        .decorator([Parser, key, 'method'])
        .set(library.before(() => void calls++))
        .install(),
    ),
    'a hand-written wrapper': parsing((Parser, key) => w.byHand([counting], key)(Parser)),
  },
};
