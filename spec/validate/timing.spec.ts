import { type } from 'arktype';
import { decorate, decorator, use, wrap } from 'decorator-registry';
import { validate, validateResult } from 'decorator-registry/validate';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { assert, test } from '../support/index.ts';

/** Schemas of `{ text: string }` that call `step` on the text. Nested, since zod compiles its object parsers. */
const SYNC = {
  'zod transform': (step) => z.object({ text: z.string().transform(step) }),
  'zod refine': (step) => z.object({ text: z.string().refine(step) }),
  'zod/mini transform': (step) => mini.object({ text: mini.pipe(mini.string(), mini.transform(step)) }),
  'zod/mini refine': (step) => mini.object({ text: mini.string().check(mini.refine(step)) }),
  'zod 3 transform': (step) => z3.object({ text: z3.string().transform(step) }),
  'zod 3 refine': (step) => z3.object({ text: z3.string().refine(step) }),
  valibot: (step) => v.object({ text: v.pipe(v.string(), v.transform(step)) }),
  arktype: (step) => type({ text: type('string').pipe((text) => step(text)) }),
};
const { arktype: _, ...ASYNC } = {
  ...SYNC,
  valibot: (step) => v.objectAsync({ text: v.pipeAsync(v.string(), v.transformAsync(step)) }),
};

const INPUT = { text: 'ada' };
const REFUSAL = { code: 'INVALID_DECORATOR', message: /a schema is async, but the method is sync\. Declare/ };

function service(decoration) {
  class Echo {
    runs = 0;
    sync(value) {
      this.runs++;
      return value;
    }
    async declared(value) {
      return value;
    }
    undeclared(value) {
      return Promise.resolve(value);
    }
    *generator(value) {
      yield value;
    }
    async *asyncGenerator(value) {
      yield value;
    }
    set field(_value) {
      this.runs++;
    }
  }
  for (const key of ['sync', 'declared', 'undeclared', 'generator', 'asyncGenerator']) {
    decorator([Echo, key]).set(decoration).install();
  }
  decorator([Echo, 'field', 'set']).set(decoration).install();
  return new Echo();
}

/** `step`, with a count of its `runs`. */
function counted(step) {
  const counter = (text) => (counter.runs++, step(text));
  counter.runs = 0;
  return counter;
}
const later = async (text) => text;

for (const [library, schemaOf] of Object.entries(SYNC)) {
  for (const make of [validate, validateResult]) {
    test(`${library}, ${make.name}: what a sync schema throws is thrown by a sync method, after one run`, async () => {
      // zod 3 takes any error with this word for a sign that the schema is async, from then on.
      const error = new SyntaxError('encountered a brace');
      const step = counted((text) => {
        if (text === '{') throw error;
        return text;
      });
      const echo = service(make(schemaOf(step)));
      assert.throws(() => echo.sync({ text: '{' }), error);
      assert.is(step.runs, 1);
      assert.equal(echo.sync(INPUT), INPUT);
      await assert.rejects(echo.declared({ text: '{' }), error);
      assert.is(step.runs, 3);
    });

    test(`${library}, ${make.name}: a schema's own TypeError is not taken for a sign of an async schema`, () => {
      const echo = service(make(schemaOf((text) => text.missing.length)));
      assert.throws(() => echo.sync(INPUT), { name: 'TypeError', message: /length/ });
    });

    test(`${library}, ${make.name}: issues have their path, on sync and async methods`, async () => {
      const echo = service(make(schemaOf(String)));
      const failure = { name: 'ValidationError', message: / at text: ./ };
      assert.throws(() => echo.sync({ text: 1 }), failure);
      await assert.rejects(echo.declared({ text: 1 }), failure);
    });
  }
}

for (const [library, schemaOf] of Object.entries(ASYNC)) {
  for (const make of [validate, validateResult]) {
    test(`${library}, ${make.name}: an async check runs once for a call of an async method`, async () => {
      const step = counted(later);
      assert.equal(await service(make(schemaOf(step))).declared(INPUT), INPUT);
      assert.is(step.runs, 1);
    });

    test(`${library}, ${make.name}: an async check that rejects fails the call, and nothing else`, async () => {
      const error = new Error('the database is down');
      await assert.rejects(service(make(schemaOf(() => Promise.reject(error)))).declared(INPUT), error);
    });
  }

  test(`${library}: a method that returns a promise without \`async\` can have an async schema`, async () => {
    const step = counted(later);
    const echo = service(validate(schemaOf(step)));
    assert.equal(await echo.undeclared(INPUT), INPUT);
    step.runs = 0;
    assert.equal(await echo.undeclared(INPUT), INPUT);
    assert.is(step.runs, 1);
    assert.equal(await service(validateResult(schemaOf(step))).undeclared(INPUT), INPUT);
    assert.is(step.runs, 2);
  });

  test(`${library}: an async schema for the result of a sync method throws`, () => {
    assert.throws(() => service(validateResult(schemaOf(later))).sync(INPUT), REFUSAL);
  });

  test(`${library}: an async schema for the arguments of a setter or a generator throws`, () => {
    const echo = service(validate(schemaOf(later)));
    assert.throws(() => (echo.field = INPUT), REFUSAL);
    assert.throws(() => echo.generator(INPUT), REFUSAL);
    assert.throws(() => echo.asyncGenerator(INPUT), REFUSAL);
    assert.is(echo.runs, 0);
  });

  test(`${library}: a method that turns out sync rejects once for its async schema, and then throws`, async () => {
    const echo = service(validate(schemaOf(later)));
    await assert.rejects(echo.sync(INPUT), REFUSAL);
    assert.throws(() => echo.sync(INPUT), REFUSAL);
    assert.is(echo.runs, 1);
  });
}

test('a schema that is async for some values throws for those alone, on a method that was seen to be sync', () => {
  const echo = service(validate(z.string().refine(later).optional()));
  assert.is(echo.sync(), undefined);
  assert.throws(() => echo.sync('ada'), REFUSAL);
  assert.is(echo.sync(), undefined);
});

test('a method that has returned a promise may return a plain value too', async () => {
  const find = (id) => (id === 'far' ? Promise.resolve(id) : id);
  const users = wrap({ find }, validate(z.string().refine(later)));
  assert.equal([await users.find('far'), await users.find('near')], ['far', 'near']);
});

test('a sync schema does not give a sync method a promise for its result', () => {
  const rejecting = type('string').pipe(() => Promise.reject(new Error('unheard')));
  assert.throws(() => service(validateResult(rejecting)).sync('ada'), REFUSAL);
});

test('wrap, decorate and @use throw what a sync schema throws, and run an async check once', async () => {
  const ways = {
    wrap: (method, decoration) => (text) => wrap({ method }, decoration).method(text),
    decorate(method, decoration) {
      const owner = { method };
      decorator([owner, 'method']).set(decoration);
      return (text) => decorate([owner, 'method'], [text]);
    },
    use(method, decoration) {
      class Owner {
        @use(decoration) method = method;
      }
      return (text) => new Owner().method(text);
    },
  };
  for (const attach of Object.values(ways)) {
    for (const make of [validate, validateResult]) {
      const json = z.string().transform((text) => JSON.parse(text));
      assert.throws(() => attach((text) => text, make(json))('{'), { name: 'SyntaxError' });
      const step = counted(later);
      assert.is(await attach(later, make(z.string().refine(step)))('ada'), 'ada');
      assert.is(step.runs, 1);
    }
  }
});
