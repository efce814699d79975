import { processWide } from './global.js';

/** Says whether a scoped decorator or a skip has had a part in a run. */
export interface Witness {
  influenced: boolean;
  onInfluence?: (() => void) | undefined;
}

/** What the rest of the library has to know of scopes and skips, so that it never carries one flow's result into another. */
export interface Flows {
  /**
   * Stands for the targets that have scoped decorators in this async flow, and for what is skipped in it.
   * It is `''` where there are none, and otherwise short, and fit to be stored.
   * A run that was not influenced has reached none of them. So its result is good for flows of the same
   * signature, and for those without one.
   */
  signature(): string;
  /** Calls `run`. The witness learns of an influence however deep in the call, also after an `await`. */
  watch<T>(witness: Witness, run: () => T): T;
  /** Calls `run` outside all scopes and skips. */
  outside<T>(run: () => T): T;
  /** Is told of each `set` on the registry, which a scope's callback may have meant for its scope. */
  noteGlobalSet(name: string): void;
}

/** Empty unless the program has loaded `decorator-registry/scope`, which fills it. */
export const flows: { current: Flows | undefined } = processWide('flows', { current: undefined });

/** Makes something that all flows will share, so that the flow which happens to ask first has no part in it. */
export const forAllFlows = <T>(make: () => T): T => (flows.current ? flows.current.outside(make) : make());
