import { build, createServer, preview } from 'vite';
import { modulesPlugin } from 'decorator-registry/modules';
import { assertPassed, COUNTS, PROGRAM, RUN } from '../../modules/program.ts';
import { assert, test } from '../../support/index.ts';
import { inChromium, LOCAL, vitest } from '../runtimes/vite.ts';
import { project } from '../support/programs.ts';

const CONFIG = `import { modulesPlugin } from 'decorator-registry/modules';
  export default { plugins: [modulesPlugin({ include: ['src'] })] };`;

test('in Vitest, the program passes its checks as concurrent tests, beside a mock and TypeScript', () => {
  const cwd = project({
    ...PROGRAM,
    'vite.config.js': CONFIG,
    'program.test.js': `import { expect, test } from 'vitest'; import { checks } from './server-checks.js';
      for (const [title, check] of Object.entries(checks))
        test.concurrent(title, async () => { const [seen, right] = await check(); expect(seen).toEqual(right); });`,
    'src/rates.ts': 'export const rate = (): number => 1;',
    'src/typed.ts': `import { rate } from './rates'; export enum Kind { Net }
      export const tax = <T extends number>(net: T) => net * rate();
      export const total = (net: number) => net + tax(net);`,
    'src/typed.test.ts': `import { expect, test, vi } from 'vitest'; import { decorator, mapResult } from 'decorator-registry';
      import * as typed from './typed';
      vi.mock('./rates', () => ({ rate: () => 3 }));
      test('mock', () => {
        decorator([typed, 'tax']).set(mapResult((n) => n * 2)).install();
        expect(typed.total(1)).toBe(7);
      });`,
  });
  assert.equal(vitest(cwd), { passed: COUNTS.onServers + 1, failures: [] });
});

test('in Vitest without the plugin, an install is refused', () => {
  const cwd = project({
    'billing.js': 'export const tax = (net) => net / 5;',
    'billing.test.js': `import { expect, test } from 'vitest'; import { decorator } from 'decorator-registry';
      import * as billing from './billing.js';
      test('refusal', () => expect(() => decorator([billing, 'tax']).install()).toThrow(/not included/));`,
  });
  assert.equal(vitest(cwd), { passed: 1, failures: [] });
});

const root = project({
  ...PROGRAM,
  'src/style.css': 'pre { color: green }',
  'index.html': '<script type="module" src="/page.js"></script>',
  'page.js': `import './src/style.css'; import { checks } from './checks.js';
    document.body.innerHTML = '<pre></pre>'; document.body.firstChild.textContent = ${RUN};`,
});
const config = () => ({ ...LOCAL, root, plugins: [modulesPlugin({ include: ['src'] })] });
const assertPagePasses = (server) =>
  inChromium(server, async (page) => assertPassed(await page.textContent('pre'), COUNTS.everywhere));

test('a Vite build passes the checks in Chromium', async () => {
  await build(config());
  await assertPagePasses(await preview(config()));
});

test("and so does Vite's development server", async () => {
  await assertPagePasses(await (await createServer(config())).listen());
});
