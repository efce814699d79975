// Calls a guarded member in every way, among decorators that change nothing.

import {
  after,
  around,
  before,
  during,
  events,
  mapArgs,
  mapResult,
  onError,
  use,
  when,
} from 'decorator-registry';
import * as fc from 'fast-check';
import { callsFor, KINDS, WAYS } from './members.ts';

export const REFUSED = new Error('refused');
export function refuse() {
  throw REFUSED;
}

/** Decorators that change nothing. */
const BYSTANDERS = {
  factory: () => (next) => next,
  before: () => before(() => {}),
  after: () => after(() => {}),
  mapArgs: () => mapArgs((args) => args),
  mapResult: () => mapResult((result) => result),
  onError: () => onError((error) => Promise.reject(error)),
  around: () => around((args, next) => next(args)),
  during: () => during(() => () => {}),
  when: () => when(() => false, before(refuse)),
};

export const bystanders = fc.array(fc.constantFrom(...Object.keys(BYSTANDERS)), { maxLength: 2 });

/** Takes a result as far as a caller would: awaits it, and starts a generator. */
export async function outcomeOf(call) {
  try {
    const result = await call();
    await result?.next?.();
    return 'not refused';
  } catch (error) {
    return error;
  }
}

/** Calls a guarded member in every way. Gives, for each, what the caller got and whether the body ran. */
export function callAll(kind, way, guard, prepare = () => {}) {
  let hasRun = false;
  const at = way === '@use on the member' ? use(...guard.decorators) : () => {};
  const made = KINDS[kind](at, () => void (hasRun = true));
  const member = { key: 'open', make: () => new made.Vault(), ...made };

  return WAYS[way](member, guard, async (object, handle) => {
    async function callEach() {
      const calls = [];
      for (const [name, call] of Object.entries(callsFor(way, member))) {
        hasRun = false;
        calls.push({ way, name, outcome: await outcomeOf(() => call(object, member)), hasRun });
      }
      return calls;
    }
    await prepare(handle, callEach);
    const calls = await callEach();
    events.removeAllListeners();
    return calls;
  });
}

export const bystandersOf = (names) => names.map((name) => BYSTANDERS[name]());
