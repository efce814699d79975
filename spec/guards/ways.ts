// Each way to put one decorator around one function, as the method `run` of some object.

import { decorate, decorator, methodsOf, use, wrap } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';

function classWith(run) {
  class Job {}
  Object.defineProperty(Job.prototype, 'run', { value: run, configurable: true, writable: true });
  return Job;
}

const calling =
  (job) =>
  (...args) =>
    job.run(...args);

/** Each gives a function that makes the decorated call. */
export const ATTACH = {
  install(run, it) {
    const Job = classWith(run);
    decorator([Job, 'run']).set(it).install();
    return calling(new Job());
  },

  'install on an heir'(run, it) {
    const job = new (classWith(run))();
    decorator([job, 'run']).set(it).install();
    return calling(job);
  },

  methodsOf(run, it) {
    const Job = classWith(run);
    decorator(methodsOf(Job)).set(it).install();
    return calling(new Job());
  },

  decorate(run, it) {
    const Job = classWith(run);
    decorator([Job, 'run']).set(it);
    return (...args) => decorate([Job, 'run'], args);
  },

  '@use'(run, it) {
    class Job {
      @use(it)
      @(() => run)
      run() {}
    }
    return calling(new Job());
  },

  scoped(run, it) {
    const Job = classWith(run);
    return (...args) =>
      scoped((inScope) => {
        inScope([Job, 'run']).set(it);
        return new Job().run(...args);
      });
  },

  'wrap of an object': (run, it) => calling(wrap(new (classWith(run))(), it)),
  'wrap of a function': (run, it) => wrap(run, it),
};
