import { assert, gate } from '../../support/index.ts';
import { setUpWith, until } from '../tools.ts';

const PLACES = {
  'an argument': (signal) => signal,
  'an option': (signal) => ({ signal }),
  'a Request': (signal) => new Request('https://shop.example', { signal }),
};

export function sharing(rule, create) {
  /** Three callers share a run, which waits for `end` or the first caller's signal. */
  async function threeCallers(argumentFor) {
    const end = gate();
    const subject = setUpWith(create, { key: () => 'same' }, ([argument], run) => {
      const signal = argument.signal ?? argument;
      return new Promise((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason));
        end.then((error) => (error ? reject(error) : resolve(run)));
      });
    });
    const controllers = [0, 1, 2].map(() => new AbortController());
    const calls = Promise.allSettled(
      controllers.map(({ signal }) => subject.service.run(argumentFor(signal))),
    );
    await until(() => subject.cached.stats().hits === 2);
    const outcomes = calls.then((all) => all.map(({ value, reason }) => value ?? reason));
    return { ...subject, end, controllers, outcomes };
  }

  for (const [place, argumentFor] of Object.entries(PLACES)) {
    rule(`when a run is aborted by a signal in ${place}, its other callers share a new one`, async () => {
      const { service, cached, end, controllers, outcomes } = await threeCallers(argumentFor);
      controllers[0].abort('left');
      await until(() => cached.stats().misses === 2);
      end.open();
      assert.equal([await outcomes, await service.run()], [['left', 2, 2], 2]);
      assert.equal(cached.stats(), { hits: 2, misses: 2, errors: 0 });
    });
  }

  rule("a failure is shared if the first caller's signal is not aborted", async () => {
    const { end, controllers, outcomes, runs } = await threeCallers((signal) => signal);
    controllers[1].abort();
    end.open('down');
    assert.equal([await outcomes, runs()], [['down', 'down', 'down'], 1]);
  });
}
