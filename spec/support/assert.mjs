// Assertions that count themselves, tell Errors apart, and never accept just any error.

import node from 'node:assert/strict';

export const assertions = { count: 0 };

const counted =
  (check) =>
  (...args) => {
    assertions.count++;
    return check(...args);
  };

/** Expected is a pattern for the message, an object of properties (which may be patterns), or the very error. */
function matcher(expected) {
  if (expected instanceof Error) return (error) => (node.equal(error, expected), true);
  node.ok(
    expected instanceof RegExp || Object.keys(expected?.constructor === Object ? expected : {}).length,
    'Say which error.',
  );
  return expected;
}

export const assert = {
  ok: counted(node.ok),
  is: counted(node.equal),
  isNot: counted(node.notEqual),
  equal: counted(node.deepEqual),
  match: counted(node.match),
  throws: counted((action, expected) => node.throws(action, matcher(expected))),
  rejects: counted((promise, expected) => node.rejects(promise, matcher(expected))),
};
