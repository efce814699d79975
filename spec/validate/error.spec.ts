import { type } from 'arktype';
import { wrap } from 'decorator-registry';
import { validate, validateResult, ValidationError } from 'decorator-registry/validate';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { assert, test } from '../support/index.ts';

const LISTS = {
  zod: z.array(z.string()),
  'zod/mini': mini.array(mini.string()),
  'zod 3': z3.array(z3.string()),
  valibot: v.array(v.string()),
  arktype: type('string[]'),
};

function errorOf(decoration, value) {
  try {
    wrap({ echo: (given) => given }, decoration).echo(value);
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

const messageOf = (...issues) => new ValidationError('Posts.tag', issues).message;

for (const [library, list] of Object.entries(LISTS)) {
  for (const make of [validate, validateResult]) {
    test(`${library}, ${make.name}: the message names five issues and counts the rest, and \`issues\` has all`, () => {
      const { message, issues } = errorOf(make(list), Array(2000).fill(0));
      assert.is(issues.length, 2000);
      assert.match(message, / at 4: [^;]+; and 1995 more in `issues`$/);
    });
  }
}

test('five issues are all named', () => {
  const issues = ['a', 'b', 'c', 'd', 'e'].map((message) => ({ argument: 0, path: [], message }));
  assert.match(messageOf(...issues), /argument 0: d; argument 0: e$/);
});

test('long keys, deep paths and long texts are shortened in the message alone', () => {
  const long = 'x'.repeat(100_000);
  const { message, issues } = errorOf(validate(z.record(z.string(), z.string(long))), { [long]: 1 });
  assert.equal(issues, [{ argument: 0, path: [long], message: long }]);
  assert.match(message, /: argument 0 at x{99}…: x{199}…$/);
  const deep = { argument: 'result', path: Array(100_000).fill('next'), message: long };
  assert.ok(messageOf(...Array.from({ length: 50 }, () => deep)).length < 2000);
});

test('a text is not cut inside a character', () => {
  assert.match(messageOf({ argument: 0, path: [], message: '😀'.repeat(500) }), /: (😀)+…$/u);
});

test('a key of a Map that has no text of its own still gives a ValidationError', () => {
  const error = errorOf(validate(v.map(v.any(), v.string())), new Map([[Object.create(null), 1]]));
  assert.match(error.message, /: argument 0 at an object: /);
});
