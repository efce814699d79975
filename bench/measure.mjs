// One contender, in a process of its own. It warms up, then answers each message with a sample.

import { groups } from './groups/index.mjs';

const WARM_UP_MS = 250;
const SAMPLE_MS = 15;
const INSTANCES = 120_000;
const BATCH = 240;

/** Nanoseconds per call. What a trial does `between` batches is not counted. */
async function time(trial, calls) {
  const batch = trial.between ? BATCH : calls;
  let total = 0;
  for (let done = 0; done < calls; done += batch) {
    trial.between?.();
    const start = performance.now();
    const pending = trial(batch);
    if (pending) await pending;
    total += performance.now() - start;
  }
  return (total * 1e6) / calls;
}

async function timing(trial) {
  let calls = BATCH;
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) {
    const start = performance.now();
    await time(trial, calls);
    if (performance.now() - start < SAMPLE_MS) calls *= 2;
  }
  return () => time(trial, calls);
}

function heapUsed() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Bytes per instance. Every batch is kept, or its collection would count against the next. */
function weighing(trial) {
  const kept = [trial(INSTANCES)];
  return () => {
    const before = heapUsed();
    kept.push(trial(INSTANCES));
    return Math.round((heapUsed() - before) / INSTANCES);
  };
}

const [name, contender] = process.argv.slice(2);
const { contenders, unit } = groups[name];
const trial = await contenders[contender]();
const sample = await (unit === 'bytes' ? weighing : timing)(trial);

process.on('message', async () => process.send(await sample()));
process.on('disconnect', () => process.exit());
process.send('ready');
