import { decorator, events } from 'decorator-registry';
import { assert, sleep, test } from '../support/index.ts';

for (const name of ['call', 'return', 'throw']) {
  test(`a \`${name}\` listener leaves the caller the very same promise`, async () => {
    const job = Promise.reject(new Error('handled by its owner'));
    job.catch(() => {});
    const jobs = { start: () => job };
    decorator([jobs, 'start'])
      .set((next) => next)
      .install();
    events.on(name, () => {});
    assert.is(jobs.start(), job);
    await sleep(1); // An unhandled rejection would end the process by now.
  });
}
