import { decorator } from 'decorator-registry';

/** A new class whose `run` is cached. It counts its real runs, and by default returns their number. */
export function cachedBy(cached, body = (_args, runs) => runs) {
  class Service {
    static runs = 0;
    run(...args) {
      return body(args, ++Service.runs);
    }
    other(...args) {
      return body(args, ++Service.runs);
    }
  }
  const [handle] = ['run', 'other'].map((key) => decorator([Service, key]).set(cached).install());
  return { Service, service: new Service(), handle, runs: () => Service.runs };
}
