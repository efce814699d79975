import { type } from 'arktype';
import { decorator, use, wrap } from 'decorator-registry';
import { validate, validateResult, ValidationError } from 'decorator-registry/validate';
import * as v from 'valibot';
import { z } from 'zod';
import { assert, test } from '../support/index.ts';

const LIBRARIES = {
  zod: {
    user: z.object({ tags: z.array(z.string()), age: z.number() }),
    trimmed: z.string().trim(),
    slow: z.string().refine(async (text) => text !== 'taken'),
  },
  valibot: {
    user: v.object({ tags: v.array(v.string()), age: v.number() }),
    trimmed: v.pipe(v.string(), v.trim()),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async (text) => text !== 'taken'),
    ),
  },
  // arktype has no async schemas.
  arktype: { user: type({ tags: 'string[]', age: 'number' }), trimmed: type('string.trim') },
};

function service(decoration) {
  class Users {
    runs = 0;
    save(...args) {
      this.runs++;
      return args;
    }
    async load(value) {
      this.runs++;
      return value;
    }
  }
  for (const key of ['save', 'load']) decorator([Users, key]).set(decoration).install();
  return new Users();
}

function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
const placesOf = ({ issues }) => issues.map(({ argument, path }) => [argument, path]).sort();

for (const [library, { user, trimmed, slow }] of Object.entries(LIBRARIES)) {
  test(`${library}: the method gets the parsed values, at once; skipped and further ones pass`, () => {
    assert.equal(service(validate(trimmed, undefined, trimmed)).save(' a ', ' b ', ' c ', ' d '), [
      'a',
      ' b ',
      'c',
      ' d ',
    ]);
  });

  test(`${library}: every issue is listed with its argument and plain path, and the method does not run`, () => {
    const users = service(validate(trimmed, user));
    const error = failureOf(() => users.save(1, { tags: ['a', 2], age: 'old' }));
    assert.ok(error instanceof ValidationError);
    assert.equal(
      [placesOf(error), users.runs],
      [
        [
          [0, []],
          [1, ['age']],
          [1, ['tags', 1]],
        ],
        0,
      ],
    );
    assert.match(error.message, /^Users\.save: argument 0: .+; argument 1 at tags\.1: ./);
    assert.ok(error.issues.every(({ message }) => error.message.includes(message)));
  });

  test(`${library}: a missing argument is validated, and an async method rejects`, async () => {
    await assert.rejects(service(validate(trimmed)).load(), {
      name: 'ValidationError',
      message: /argument 0: /,
    });
  });

  test(`${library}: results are parsed and checked, sync and async`, async () => {
    assert.is(await service(validateResult(trimmed)).load(' a '), 'a');
    await assert.rejects(service(validateResult(user)).load({ tags: [] }), {
      message: /^Users\.load: the result at age: /,
    });
    assert.equal(placesOf(failureOf(() => service(validateResult(trimmed)).save())), [['result', []]]);
  });

  if (!slow) continue;
  test(`${library}: async schemas are waited for`, async () => {
    for (const make of [validate, validateResult]) {
      const users = service(make(slow));
      assert.is(await users.load('free'), 'free');
      await assert.rejects(users.load('taken'), { name: 'ValidationError' });
      assert.is(users.runs, make === validate ? 1 : 2);
    }
  });
}

test('an argument that was left out stays left out, unless it has a default', () => {
  assert.equal(service(validate(z.string().optional())).save(), []);
  assert.equal(service(validate(z.string().optional(), z.number().default(1))).save(), [undefined, 1]);
});

test("a schema's own error passes through, and leaves no rejection unhandled", () => {
  const error = new Error('broken');
  const raise = () => {
    throw error;
  };
  const rejecting = v.pipeAsync(
    v.any(),
    v.transformAsync(() => Promise.reject(error)),
  );
  assert.throws(() => service(validate(rejecting, v.pipe(v.any(), v.transform(raise)))).save(), error);
});

test('it works with @use on accessors, and in a view, and is listed by name', () => {
  class User {
    @use.set(validate(z.string().trim()))
    @use.get(validateResult(z.string().toUpperCase()))
    accessor name = '';
  }
  assert.is(Object.assign(new User(), { name: ' ada ' }).name, 'ADA');
  assert.equal(
    ['set', 'get'].map((kind) => decorator([User, 'name', kind]).list()[0].name),
    ['validate', 'validateResult'],
  );
  assert.throws(() => wrap(Math, validate(z.number())).abs('1'), { message: /abs: argument 0/ });
});

test('what is no schema is refused when the decorator is made', () => {
  assert.throws(() => validate(z.string(), z.string), {
    code: 'INVALID_ARGUMENT',
    message: /argument 1: expected a Standard Schema/,
  });
  assert.throws(() => validate(null), { code: 'INVALID_ARGUMENT', message: /got null\. Pass one from zod/ });
  assert.throws(() => validateResult(), { code: 'INVALID_ARGUMENT', message: /got undefined/ });
});
