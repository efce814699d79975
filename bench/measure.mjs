// One row for one build, in a process of its own. It warms up, then answers each message with a sample.

import { groups } from './groups/index.mjs';
import { Unsupported } from './library.mjs';

const WARM_UP_MS = 300;
const WARM_UP_CALLS = 120_000;
const SAMPLE_MS = 8;
const INSTANCES = 48_000;
const CALLS_PER_CHANGE = 4800;

function processorMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Milliseconds for some calls. Time on the clock includes other programs' turns, and processor time
 * includes the engine's other threads, so the smaller of the two is nearer to what the calls took.
 * So a trial must not wait for a timer or a server: that time would go uncounted.
 */
async function time(trial, calls) {
  trial.prepare?.();
  const processorStart = processorMs();
  const clockStart = performance.now();
  await trial(calls);
  const clock = performance.now() - clockStart;
  const processor = processorMs() - processorStart;
  trial.check?.(calls);
  return Math.min(clock, processor || clock);
}

/** Nanoseconds for one call. The calls are made in batches, since a trial's `prepare` changes another target. */
async function timeCalls(
  trial,
  { warmUpMs = WARM_UP_MS, warmUpCalls = WARM_UP_CALLS, batch = CALLS_PER_CHANGE },
) {
  async function sample(leastMs, leastCalls) {
    let [ms, calls] = [0, 0];
    for (; ms < leastMs || calls < leastCalls; calls += batch) ms += await time(trial, batch);
    return (ms * 1e6) / calls;
  }
  await sample(warmUpMs, warmUpCalls);
  return () => sample(SAMPLE_MS, 0);
}

/** Milliseconds for one run of a long trial. */
async function timeRuns(trial, { warmUpMs = WARM_UP_MS }) {
  for (let spent = 0; spent < warmUpMs;) spent += await time(trial, 1);
  return () => time(trial, 1);
}

function heapUsed() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Bytes for one instance. Every batch is kept, or its collection would count against the next. */
function weigh(trial) {
  const kept = [trial(INSTANCES)];
  return () => {
    const before = heapUsed();
    kept.push(trial(INSTANCES));
    return Math.round((heapUsed() - before) / INSTANCES);
  };
}

const SAMPLERS = { ns: timeCalls, ms: timeRuns, bytes: weigh };

const [name, label] = process.argv.slice(2);
const { contenders, unit = 'ns' } = groups[name];

process.on('disconnect', () => process.exit());
try {
  const trial = await contenders[label]();
  const sample = await SAMPLERS[unit](trial, groups[name]);
  process.on('message', async () => process.send(await sample()));
  process.send({ isSupported: true });
} catch (error) {
  if (!(error instanceof Unsupported)) throw error;
  process.send({ isSupported: false });
}
