import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { container, decorate, decorator, mapResult } from 'decorator-registry';
import { assert, compilerOptionsFor, gate, outputOf, test, TSC } from '../support/index.ts';
import { HERE, project } from './support/programs.ts';
import { HOST } from './support/servers.ts';

// The app is CommonJS, as Nest's own template is, and this file is ESM: the two builds share one registry.
const cwd = project({
  'package.json': {},
  'app.ts': readFileSync(join(HERE, 'nest/app.ts'), 'utf8'),
  'tsconfig.json': { compilerOptions: compilerOptionsFor({ isLegacy: true }) },
});
outputOf(process.execPath, [TSC], { cwd });
const { Greetings, Routes, start } = createRequire(import.meta.url)(join(cwd, 'app.js'));

const withApp = (body) => async () => {
  const app = await start(HOST);
  async function get(path, key = 'open') {
    const response = await fetch(`${await app.getUrl()}/${path}`, {
      headers: { 'x-key': key, connection: 'close' },
    });
    return response.ok ? response.text() : response.status;
  }
  return body(get, app).finally(() => app.close());
};

test(
  "container.use resolves Nest's providers, and leaves other classes to the container",
  withApp(async (_, app) => {
    class Unknown {}
    assert.is(container.resolve(Greetings), app.get(Greetings));
    assert.is(await decorate([Greetings, 'greet'], ['ada']), 'ada!');
    assert.ok(container.resolve(Unknown) instanceof Unknown);
  }),
);

for (const route of ['above', 'below', 'class']) {
  test(
    `a route stays routed and guarded with @use (${route})`,
    withApp(async (get) => {
      assert.equal([await get(`${route}/ada`), await get(`${route}/ada`, 'wrong')], ['!ADA!', 403]);
    }),
  );
}

test(
  'a decorator is set and forgotten while requests are in flight',
  withApp(async (get, app) => {
    const released = gate();
    async function hold(name) {
      const arrived = gate();
      app.get(Greetings).pause = () => (arrived.open(), released);
      const response = get(`plain/${name}`);
      await arrived;
      return { response };
    }
    const handle = decorator([Greetings, 'greet']).install();
    const held = [await hold('before')];
    handle.set(mapResult((text) => `[${text}]`));
    held.push(await hold('during'));
    handle.forget();
    held.push(await hold('after'));
    released.open();
    assert.equal(await Promise.all(held.map(({ response }) => response)), ['before!', '[during!]', 'after!']);
  }),
);

test('a route takes later decorators only if it was installed before the app started', async () => {
  const handle = decorator([Routes, 'plain']);
  const answerAfterSet = () =>
    withApp((get) => {
      handle
        .forget()
        .set(mapResult((text) => `[${text}]`))
        .install();
      return get('plain/ada');
    })();
  assert.is(await answerAfterSet(), 'ada!');
  handle.forget();
  assert.is(await answerAfterSet(), '[ada!]');
});
