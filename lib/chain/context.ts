import type { Subject } from '../target/index.js';

/** What is decorated, and for which receiver. */
export interface Context<Receiver = any> extends Subject {
  readonly instance: Receiver;
}

// Spelled out, since this runs at every call of a helper and a spread is several times slower.
export const contextOf = ({ owner, key, kind, name }: Subject, instance: unknown): Context<unknown> => ({
  instance,
  owner,
  key,
  kind,
  name,
});

const SCOPED = Symbol.for('decorator-registry/scoped');

/** The same subject, for the chains of one scope. They serve one async flow, and must be collected with it. */
export const scopedSubject = (subject: Subject): Subject =>
  Object.freeze(Object.defineProperty({ ...subject }, SCOPED, { value: true }));

export const isScoped = (subject: Subject): boolean => SCOPED in subject;
