// The set-ups of docs/tooling.md, as that page writes them.

import { join } from 'node:path';
import { build, createServer } from 'vite';
import { assert, exec, outputOf, test, writeFiles } from '../../support/index.ts';
import { nodeOf, project } from '../support/programs.ts';
import { filesIn } from './pages.ts';
import { inChromium, LOCAL, vitest } from './vite.ts';

const shown = filesIn('docs/tooling.md');

const APP = {
  'package.json': { type: 'module' },
  'tsconfig.json': {},
  'person.ts': `import { mapResult, use } from 'decorator-registry';
    export class Person {
      @use(mapResult((text: string) => text.toUpperCase()))
      greet(name: string) { return name; }
    }`,
  'app.ts': "import { Person } from './person.ts'; console.log(new Person().greet('ada'));",
  'person.test.ts': `import { expect, test } from 'vitest'; import { Person } from './person.ts';
    test('greet', () => expect(new Person().greet('ada')).toBe('ADA'));`,
};
const LEGACY = { 'tsconfig.json': shown['tsconfig.json'] };

async function printedByBundle(root) {
  const rolldownOptions = { input: join(root, 'app.ts'), output: { entryFileNames: 'app.js' } };
  await build({ ...LOCAL, root, build: { rolldownOptions } });
  return exec(process.execPath, ['dist/app.js'], { cwd: root }).output;
}

for (const [syntax, files] of Object.entries({
  legacy: LEGACY,
  standard: { 'vite.config.js': shown['vite.config.js'] },
})) {
  test(`@use runs in Vitest and in a Vite build, with the set-up for ${syntax} syntax`, async () => {
    const root = project({ ...APP, ...files });
    assert.equal(vitest(root), { passed: 1, failures: [] });
    assert.is(await printedByBundle(root), 'ADA\n');
  });
}

test('Vite and Vitest still need a set-up', async () => {
  const root = project(APP);
  assert.match(vitest(root).failures.join(), /Invalid or unexpected token/);
  assert.match(await printedByBundle(root), /SyntaxError/);
});

test("@use runs behind tsx in both syntaxes, and in neither with Node's type stripping", () => {
  for (const cwd of [project(APP), project({ ...APP, ...LEGACY })]) {
    assert.is(outputOf(nodeOf(24), ['--import', 'tsx', 'app.ts'], { cwd }), 'ADA\n');
    assert.match(exec(nodeOf(24), ['app.ts'], { cwd }).output, /SyntaxError/);
  }
});

test('set and install run with type stripping', () => {
  const cwd = project({
    ...APP,
    'person.ts': `import { decorator, mapResult } from 'decorator-registry';
      export class Person { greet(name: string) { return name; } }
      decorator([Person, 'greet']).set(mapResult((text: string) => text.toUpperCase())).install();`,
  });
  assert.is(outputOf(nodeOf(24), ['app.ts'], { cwd }), 'ADA\n');
});

const ACCOUNTS = `
  import { decorator } from 'decorator-registry';
  export class Accounts { closeAll() { return 'closed'; } }
  const attempt = (user) => { try { return new Accounts().closeAll(user); } catch (error) { return error.code; } };
  globalThis.look = () => [decorator([Accounts, 'closeAll']).list().length, attempt({ isAdmin: true }), attempt({ isOwner: true })];`;
const forOwners = (rules) => rules.replace('isAdmin', 'isOwner');

test('a hot reload repeats nothing and changes the check, and the method is never unguarded', async () => {
  const rules = shown['rules.js'];
  const root = project({
    'rules.js': `${rules}\nglobalThis.version = 0;`,
    'accounts.js': ACCOUNTS,
    'index.html': '<script type="module" src="/rules.js"></script>',
  });
  const edits = [
    [
      'rules.js',
      rules.replace('const closeAll', 'import.meta.hot.accept(); globalThis.version = 1; throw 1;\n$&'),
    ],
    ['rules.js', `${forOwners(rules)}\nglobalThis.version++;`],
    ['accounts.js', ACCOUNTS.replace("'closed'", "'shut'")],
  ];
  // The spec says when a file has changed, so that it waits for no watcher.
  const server = await createServer({ ...LOCAL, root, server: { ...LOCAL.server, watch: null } });
  const seen = [];
  await inChromium(await server.listen(), async (page) => {
    const look = async () => {
      await page.waitForFunction((count) => globalThis.version === count, seen.length);
      seen.push(await page.evaluate('look()'));
    };
    await look();
    while (!server.ws.clients.size) await page.waitForTimeout(10);
    for (const [file, code] of edits) {
      writeFiles(root, { [file]: code });
      server.watcher.emit('change', join(root, file));
      await look();
    }
  });
  assert.equal(seen, [
    [2, 'closed', 'DENIED'],
    [2, 'closed', 'DENIED'],
    [2, 'DENIED', 'closed'],
    [2, 'DENIED', 'shut'],
  ]);
});

test('the same holds where the check is kept on globalThis', () => {
  const rules = shown['rules.js'].replace('import.meta.hot?.data ?? {}', '(globalThis.rules ??= {})');
  const cwd = project({
    'package.json': { type: 'module' },
    'accounts.js': ACCOUNTS,
    'first.js': rules,
    'second.js': forOwners(rules),
    'main.js': "import './first.js'; import './second.js'; console.log(look().join());",
  });
  assert.is(outputOf(process.execPath, ['main.js'], { cwd }), 'closing\n2,DENIED,closed\n');
});
