import { join } from 'node:path';
import { assert, outputOf, test } from '../../support/index.ts';
import { HERE, installed, nodeOf, project } from '../support/programs.ts';

const MB = 2 ** 20;
const options = {
  cwd: HERE,
  env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
  timeout: 120_000,
};
const run = ([command, ...args], file) =>
  JSON.parse(outputOf(command, [...args, join(HERE, 'scope', file)], options));

// Node 24 has another AsyncLocalStorage than earlier releases.
const NODES = {
  [`Node ${process.versions.node}`]: [process.execPath, '--expose-gc'],
  'Node 24': [nodeOf(24), '--expose-gc'],
};
const RUNTIMES = {
  ...NODES,
  Bun: [installed('bun/bin/bun.exe'), '--no-install'],
  Deno: [installed('deno/deno'), 'run', '--allow-read', '--no-lock', '--node-modules-dir=manual'],
};

for (const [runtime, command] of Object.entries(RUNTIMES)) {
  test(`${runtime} keeps concurrent scopes and skips apart, however their flows go on`, () => {
    assert.equal(run(command, 'flows.mjs'), ['a(g(x))', 'g(x)', 'b(g(x))', 'x', 'd(c(x))', 'g(x)']);
  });
}

for (const [runtime, command] of Object.entries(NODES)) {
  test(`on ${runtime}, each of 300 concurrent requests gets its own decorators alone, and memory stays flat`, () => {
    const { requests, connections, wrong, growth } = run(command, 'server.mjs');
    assert.equal({ requests, wrong }, { requests: 6000, wrong: [] });
    assert.ok(connections < requests / 2, `${connections} connections`);
    // The scopes of the rounds that are measured would hold over 12 MB.
    assert.ok(growth < 2 * MB, `grew by ${growth} bytes`);
  });
}

const CONCURRENT_TESTS = `
import { decorator } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import { afterEach, test } from 'vitest';

class Mailer { async send() { return 'sent'; } }
const mailer = new Mailer();
afterEach(() => decorator().flush());

let [missing, release] = [20];
const allStarted = new Promise((resolve) => (release = resolve));

for (let id = 0; id < 20; id++) {
  test.concurrent('test ' + id, ({ expect }) => scoped(async (decorator) => {
    if (id % 4) decorator([Mailer, 'send']).set(() => async () => 'stub ' + id);
    if (!--missing) release();
    await allStarted;
    await new Promise((resolve) => setTimeout(resolve, id));
    expect(await mailer.send()).toBe(id % 4 ? 'stub ' + id : 'sent');
  }));
}

test('a later test has no stub', async ({ expect }) => expect(await mailer.send()).toBe('sent'));
`;

test("under Vitest's test.concurrent, each test gets its own stub, while others end and flush", () => {
  const cwd = project({ 'package.json': { type: 'module' }, 'mailer.test.js': CONCURRENT_TESTS });
  const args = [installed('vitest/vitest.mjs'), 'run', '--reporter=json', '--maxConcurrency=20'];
  const { numPassedTests, numTotalTests } = JSON.parse(outputOf(process.execPath, args, { cwd }));
  assert.equal([numPassedTests, numTotalTests], [21, 21]);
});
