import { assert, test } from '../../support/index.ts';
import { byArgs } from '../tools.ts';

const ALIKE = ['bob', 'Bob', 'BOB', 'böb', 'bob ', '😀', '😁'];
const LONG = [140, 190, 250, 5000].flatMap((length) =>
  ['a', 'A', 'b'].map((end) => 'x'.repeat(length) + end),
);

const echo = async ([text], run) => `${run} ${text}`;

/** The rules for a store that folds letter case and accents, and takes only short keys. */
export function keyRules(place, setUp) {
  for (const [what, texts] of Object.entries({ 'keys that look alike': ALIKE, 'long keys': LONG })) {
    const callAll = async (service) => {
      const results = [];
      for (const text of texts) results.push(await service.run(text));
      return results;
    };
    const expected = texts.map((text, i) => `${i + 1} ${text}`);

    test(`${what} each keep their own result, and delete reaches it (${place})`, async () => {
      const { service, cached, runs, errors } = setUp({}, echo);
      assert.equal([await callAll(service), await callAll(service)], [expected, expected]);
      for (const text of texts) {
        await service.run(text);
        await cached.delete(service, text);
        const next = runs() + 1;
        assert.is(await service.run(text), `${next} ${text}`);
      }
      assert.equal(errors, []);
    });

    test(`${what} are all kept when they miss at once (${place})`, async () => {
      const { service, runs, errors } = setUp({}, async ([text]) => text);
      for (let round = 0; round < 2; round++)
        assert.equal(await Promise.all(texts.map((text) => service.run(text))), texts);
      assert.equal([runs(), errors], [texts.length, []]);
    });

    test(`as tags, ${what} are invalidated one by one (${place})`, async () => {
      const { service, cached, errors } = setUp({ tags: byArgs }, echo);
      await callAll(service);
      await cached.invalidate(texts.at(-2));
      assert.equal(
        await callAll(service),
        expected.with(texts.length - 2, `${texts.length + 1} ${texts.at(-2)}`),
      );
      assert.equal(errors, []);
    });
  }
}
