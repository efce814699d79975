const MAKER = Symbol.for('decorator-registry/maker');

/** Marks a function that returns a decorator, such as `cache`, so that it is not taken for one. */
export const markMaker = <F extends Function>(maker: F): F =>
  Object.defineProperty(maker, MAKER, { value: true });

export const isMaker = (fn: Function): boolean => MAKER in fn;
