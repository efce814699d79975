import { wrap } from 'decorator-registry';
import { validate } from 'decorator-registry/validate';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { assert, test } from '../support/index.ts';

const SYNC = {
  zod: z.object({ text: z.string().refine(Boolean).transform(String) }),
  'zod/mini': mini.object({ text: mini.string().check(mini.refine(Boolean)) }),
  'zod 3': z3.object({ text: z3.string().min(1), tags: z3.array(z3.string()).optional() }),
  valibot: v.object({ text: v.string() }),
};

for (const [library, schema] of Object.entries(SYNC)) {
  test(`${library}: with a sync schema, an async method starts at once`, async () => {
    const items = [];
    const add = wrap(async (item) => void items.push(item), validate(schema));
    const adding = add({ text: 'a' });
    assert.equal(items, [{ text: 'a' }]);
    await adding;
    await assert.rejects(add({ text: 1 }), { name: 'ValidationError' });
  });
}

test("an async method's issues have the schema's own messages, and the schema stays as it was", async () => {
  const schema = z.object({
    name: z.string({ error: 'is no text' }),
    age: z.number().refine(async (age) => age > 0, 'is not born'),
  });
  const add = wrap(async (user) => user, validate(schema));
  await assert.rejects(add({ name: 1, age: 0 }), { message: /at name: is no text; .* at age: is not born$/ });
  assert.equal(await add({ name: 'ada', age: 1 }), { name: 'ada', age: 1 });
});

test('zod 3: an async check runs once, however deep it stands', async () => {
  let runs = 0;
  const checked = z3.string().refine(async () => ++runs);
  const schema = z3.object({ rows: z3.array(z3.union([z3.null(), z3.record(checked)])).optional() });
  await wrap(async (value) => value, validate(schema))({ rows: [{ a: 'x' }] });
  assert.is(runs, 1);
});
