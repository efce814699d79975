import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { assert, outputOf, test } from '../support/index.ts';
import { HERE, installed, nodeOf, program, project } from './support/programs.ts';
import { HOST } from './support/servers.ts';

const TOUR = {
  declared: ['validate', 'cache', 'mapResult'],
  event: 'name ada1',
  installed: ['ada1', 'ada2', 'ada1', 'ada2'],
  disposed: 'ada',
  cached: ['HI 1', 'HI 1', 2, 2],
  views: ['ada1', 'one!', 'ada?'],
  onGlobal: ['x1', 'x2'],
};

function bundle(name, options) {
  const entryPoints = [join(HERE, 'runtimes', name)];
  return buildSync({ entryPoints, bundle: true, target: 'es2022', write: false, ...options }).outputFiles[0]
    .text;
}

const cwd = project({
  'tour.mjs': bundle('server.ts', { format: 'esm', packages: 'external' }),
  'tour.cjs': bundle('server.ts', { format: 'cjs', packages: 'external' }),
});
const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

const RUNTIMES = {
  [`Node ${process.versions.node}`]: [process.execPath],
  'Node 22': [nodeOf(22)],
  'Node 24': [nodeOf(24)],
  Bun: [installed('bun/bin/bun.exe'), '--no-install'],
  Deno: [installed('deno/deno'), 'run', '--allow-read', '--no-lock', '--node-modules-dir=manual'],
};

for (const [runtime, [command, ...args]] of Object.entries(RUNTIMES)) {
  for (const file of ['tour.mjs', 'tour.cjs']) {
    test(`${runtime} runs ${file}`, () => {
      assert.equal(JSON.parse(outputOf(command, [...args, file], { cwd, env })), [TOUR, 1, 2, 'none']);
    });
  }
}

test('Chromium runs it, minified, on a page that forbids eval', async () => {
  const executablePath = program('chromium', 'chromium');
  const script = bundle('browser.ts', { platform: 'browser', minify: true });
  const server = createServer(({ url }, response) => {
    const [type, body] =
      url === '/tour.js' ? ['javascript', script] : ['html', '<body><script src="/tour.js"></script>'];
    response
      .writeHead(200, { 'content-type': `text/${type}`, 'content-security-policy': "default-src 'self'" })
      .end(body);
  }).listen(0, HOST);
  await once(server, 'listening');
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-quic', '--disable-background-networking'],
  });
  try {
    const page = await browser.newPage();
    await page.goto(`http://${HOST}:${server.address().port}/`);
    assert.equal(JSON.parse(await page.textContent('pre')), [TOUR, true]);
  } finally {
    await browser.close();
    server.close();
  }
});
