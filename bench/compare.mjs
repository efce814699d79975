import { fork } from 'node:child_process';
import { once } from 'node:events';
import { groups } from './groups/index.mjs';

const SWEEPS = 7;

function quantile(numbers, share) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

const median = (numbers) => quantile(numbers, 0.5);

/** A process for one row and one build, warmed up. */
async function start(name, { label, build }) {
  const child = fork(new URL('measure.mjs', import.meta.url), [name, label], {
    execArgv: ['--expose-gc'],
    env: { ...process.env, BENCH_BUILD: build },
  });
  child.on('exit', (code) => {
    if (code !== 0) throw new Error(`The row '${label}' of '${name}' failed with the build in ${build}.`);
  });
  const [facts] = await once(child, 'message');
  return { child, samples: [], ...facts };
}

/**
 * New processes take samples in turn, and each sample is set against the baseline's of the same sweep.
 * So a machine that speeds up or slows down does that to all alike.
 */
async function round(name, entrants) {
  const runners = [];
  for (const entrant of entrants) runners.push({ entrant, ...(await start(name, entrant)) });
  const supported = runners.filter(({ isSupported }) => isSupported);
  for (let sweep = 0; sweep < (groups[name].sweeps ?? SWEEPS); sweep++) {
    for (const { child, samples } of sweep % 2 ? supported.toReversed() : supported) {
      child.send('sample');
      samples.push((await once(child, 'message'))[0]);
    }
  }
  for (const { child } of runners) child.disconnect();
  await Promise.all(runners.map(({ child }) => once(child, 'exit')));

  for (const { entrant, samples } of supported) {
    const baseline = runners[entrants.indexOf(entrant.baseline)].samples;
    entrant.values.push(median(samples));
    entrant.ratios.push(median(samples.map((sample, sweep) => sample / baseline[sweep])));
  }
}

/** One entrant for each row and build. A peer does not use the library, so it is measured once for all builds. */
function entrantsOf(labels, peers, builds) {
  const entrants = [];
  for (const label of labels) {
    for (const build of peers.includes(label) ? builds.slice(0, 1) : builds) {
      const entrant = { label, build, values: [], ratios: [] };
      entrants.push(entrant);
      entrant.baseline =
        entrants.find((other) => other.label === labels[0] && other.build === build) ?? entrants[0];
    }
  }
  return entrants;
}

function summaryOf(entrant) {
  if (!entrant?.values.length) return undefined;
  const { values, ratios } = entrant;
  const spread = [quantile(ratios, 0.25), quantile(ratios, 0.75)];
  return { value: median(values), ratio: median(ratios), spread };
}

/**
 * Measures rows of one group, the first of which is the baseline. Each row has a result for each of `builds`,
 * if it ran there. There are several rounds, because the engine compiles each process a little differently.
 */
export async function compare(name, labels, builds, rounds) {
  const { title, unit = 'ns', peers = [], maxRounds = rounds } = groups[name];
  const entrants = entrantsOf(labels, peers, builds);
  let running = entrants;
  for (let done = 0; done < Math.min(rounds, maxRounds); done++) {
    await round(name, running);
    running = running.filter(({ values }) => values.length);
  }
  const rows = labels.map((label) => {
    const [own, other] = entrants.filter((entrant) => entrant.label === label).map(summaryOf);
    return { label, isPeer: peers.includes(label), own, other };
  });
  return { name, title, unit, rows };
}
