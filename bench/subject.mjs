// Imported once for each class of a workload, so that every class has code of its own, as in a real program.

export class Counter {
  step = 1;

  add(n) {
    return n + this.step;
  }

  async addLater(n) {
    return n + this.step;
  }
}

/** Hooks that no other class has. */
export const hooks = [(result) => result + 1, (result) => result + 1, (result) => result + 1];

/** The same class as tapable wants it: written to call a hook. */
export const withHook = (hook) =>
  class {
    step = 1;

    add(n) {
      return hook.call(n + this.step);
    }
  };
