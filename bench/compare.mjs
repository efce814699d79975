import { fork } from 'node:child_process';
import { once } from 'node:events';
import { groups } from './groups/index.mjs';

const SWEEPS = 9;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function start(name, label) {
  const child = fork(new URL('measure.mjs', import.meta.url), [name, label], { execArgv: ['--expose-gc'] });
  child.on('exit', (code) => {
    if (code !== 0) throw new Error(`The contender '${label}' of '${name}' failed.`);
  });
  await once(child, 'message');
  return child;
}

/**
 * New processes take samples in turn, and each sample is set against the baseline's of the same sweep.
 * So a machine that speeds up or slows down does that to all alike.
 */
async function round(name, labels) {
  const children = [];
  for (const label of labels) children.push(await start(name, label));
  const samples = children.map(() => []);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [i, child] of children.entries()) {
      child.send('sample');
      const [sample] = await once(child, 'message');
      samples[i].push(sample);
    }
  }
  for (const child of children) child.disconnect();
  await Promise.all(children.map((child) => once(child, 'exit')));
  return samples.map((own) => ({
    value: median(own),
    ratio: median(own.map((sample, sweep) => sample / samples[0][sweep])),
  }));
}

/** Measures one group. Several rounds, because the engine compiles each process a little differently. */
export async function compare(name, count) {
  const { title, unit = 'ns', contenders, ceilings = {}, peers = [] } = groups[name];
  const labels = Object.keys(contenders);
  const rounds = [];
  while (rounds.length < count) rounds.push(await round(name, labels));

  const rows = labels.map((label, i) => {
    const ratios = rounds.map((results) => results[i].ratio);
    return {
      label,
      value: median(rounds.map((results) => results[i].value)),
      ratio: median(ratios),
      range: [Math.min(...ratios), Math.max(...ratios)],
      ceiling: ceilings[label],
      isPeer: peers.includes(label),
    };
  });
  return { title, unit, rows };
}
