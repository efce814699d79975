// The callers of an `async` method count on a promise, whoever answers or refuses in its place.

import { isAsyncFunction, isClass, isObject, isPromise, read, type Fn } from '../util/index.js';
import type { Subject } from './target.js';

/** Whether the method of this call is written with `async`, so that its callers count on a promise. */
export function isAsyncCall({ owner, key, kind }: Subject, receiver: unknown): boolean {
  if (kind === 'get' || kind === 'set') return false;
  if (key === 'call' && isAsyncFunction(owner)) return true;
  // A call may have no receiver, or one that has only borrowed the method.
  const holder = kind === 'method' && isClass(owner) ? (owner as Fn).prototype : owner;
  return isAsyncFunction(read(isObject(receiver) && key in receiver ? receiver : holder, key));
}

/** Throws, or rejects if the method is `async`: its callers may well have nothing but a `.catch()`. */
export function refuseCall(error: unknown, subject: Subject, receiver: unknown): Promise<never> {
  if (isAsyncCall(subject, receiver)) return Promise.reject(error);
  throw error;
}

/** A promise of `result` if the method is `async`, for when something else answers in its place. */
export const answerCall = (result: unknown, subject: Subject, receiver: unknown): unknown =>
  !isPromise(result) && isAsyncCall(subject, receiver) ? Promise.resolve(result) : result;
