import type { Fn } from '../util/index.js';

/** The location in a line of a stack, as V8 (`at f (file:1:2)`) and other engines (`f@file:1:2`) write it. */
const LOCATION = /(?:^\s*at (?:.*? \(|async )?|@)(.+:\d+):\d+\)?$/m;

/**
 * The `file:line` from which `fn` was called. It is read from the text of a stack, which has been through
 * any source maps. It is read at once, since a stack that is still unread keeps its receivers alive.
 */
export function callerOf(fn: Fn): string | undefined {
  const { stackTraceLimit } = Error;
  const trace: { stack?: unknown } = {};
  Reflect.set(Error, 'stackTraceLimit', 1);
  try {
    Error.captureStackTrace?.(trace, fn);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
  return LOCATION.exec(String(trace.stack))?.[1];
}
