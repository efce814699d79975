// What the other groups leave out of their time: adding a decorator, and removing it.

import { neighbours, surround } from '../surroundings.mjs';
import * as way from '../ways.mjs';
import { wrong } from '../workload.mjs';

const changing = (attach) => async () => {
  await surround(attach);
  let runs = 0;
  const [{ Counter, key, call }] = neighbours();
  const wrappers = [
    (next) =>
      (...args) => (runs++, next(...args)),
  ];
  const subject = { Counter, key, call, wrappers };
  function trial(times) {
    for (let n = 0; n < times; n++) {
      const { site, item, undo } = attach(subject);
      site(item, n);
      undo();
    }
  }
  return Object.assign(trial, {
    prepare: () => (runs = 0),
    check: (times) => runs === times || wrong(`${runs} runs`, times),
  });
};

export const change = {
  title: 'Add, call, remove',
  batch: 100,
  warmUpCalls: 0,
  peers: ['monkey-around'],
  contenders: {
    'monkey-around': way.monkeyAround(changing),
    '`set` and `forget`': changing(way.withShared),
  },
};
