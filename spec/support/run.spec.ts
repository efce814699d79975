import { join } from 'node:path';
import { assert, exec, scratchInside, test } from './index.ts';

const IMPORTS = `import { afterAll, afterEach, assert, beforeAll, test } from '${new URL('index.ts', import.meta.url)}';`;
const GOOD = "test('good', () => assert.is(1, 1));";

function run(source, env = {}) {
  const folder = scratchInside(source === undefined ? {} : { 'a.spec.ts': `${IMPORTS}\n${source}` });
  const { status, stdout } = exec(process.execPath, [join('spec', 'run.mjs'), folder], {
    env: { ...process.env, SPEC_GRACE_MS: '500', ...env },
  });
  return { status, stdout, last: stdout.trim().split('\n').at(-1) };
}

test('a good file passes, with no run() call', () => {
  const { status, last } = run(GOOD);
  assert.equal([status, last], [0, '1 passed, 0 failed']);
});

const HOLES = {
  'a false assertion': ["test('t', () => assert.is(1, 2));", 0, /1 !== 2/],
  'a thrown string': ["test('t', () => { assert.ok(true); throw 'text'; });", 0, /'text'/],
  'a thrown undefined': ["test('t', () => { assert.ok(true); throw undefined; });", 0, /undefined/],
  'a throwing before hook': [`beforeAll(() => { throw new Error('early'); }); ${GOOD}`, 0, /early/],
  'a throwing after hook': [`afterAll(() => { throw new Error('late'); }); ${GOOD}`, 1, /late/],
  'a throwing clean-up': [`afterEach(() => { throw new Error('untidy'); }); ${GOOD}`, 0, /untidy/],
  'a test left on a bare uvu suite': [
    "import { test as bare } from 'uvu'; bare('t', () => {});",
    0,
    /0 of 0/,
  ],
  '.only': [`${GOOD} test.only('t', () => {});`, 0, /only is not a function/],
  'a live timer': [`setInterval(() => {}, 100); ${GOOD}`, 1, /still running/],
  'a test that never settles': ["test('t', () => new Promise(() => {}));", 0, /0 of 1/],
  'an early exit': ["test('t', () => process.exit(0));", 0, /0 of 1/],
  'a test that asserts nothing': ["test('t', () => {});", 0, /asserts nothing/],
  'an unhandled rejection': [
    `${GOOD} setTimeout(() => Promise.reject(new Error('stray')), 200);`,
    1,
    /stray/,
  ],
  'throws() with a string': ["test('t', () => assert.throws(() => null.x, 'text'));", 0, /Say which error/],
  'rejects() with nothing': ["test('t', () => assert.rejects(Promise.reject(1)));", 0, /Say which error/],
  'two different Errors': ["test('t', () => assert.equal(new Error('a'), new Error('b')));", 0, /deep-equal/],
};

for (const [hole, [source, passed, reason]] of Object.entries(HOLES)) {
  test(`${hole} fails the run`, () => {
    const { status, stdout, last } = run(source);
    assert.equal([status, last], [1, `${passed} passed, 1 failed`]);
    assert.match(stdout, reason);
  });
}

test('a file that hangs is killed and fails the run', () => {
  const { status, stdout } = run("test('t', () => { for (;;); });", { SPEC_TIME_LIMIT_MS: '1000' });
  assert.is(status, 1);
  assert.match(stdout, /SIGKILL/);
});

test('finding no spec fails the run', () => {
  assert.is(run().status, 1);
});
