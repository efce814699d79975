import { assert, compilerOptionsFor, outputOf, test, TSC } from '../../support/index.ts';
import { filesIn } from '../runtimes/pages.ts';
import { vitest } from '../runtimes/vite.ts';
import { project } from '../support/programs.ts';

const cwd = project({
  ...filesIn('docs/modules.md'),
  'package.json': { type: 'module' },
  'app.test.js': `import { expect, test } from 'vitest'; import './app.js'; import { total } from './src/billing.js';
    test('total', () => expect(total(12)).toBe(15));`,
  'typed.ts': `import { decorate, decorator, mapResult, methodsOf } from 'decorator-registry';
    import { modulesPlugin } from 'decorator-registry/modules';
    import { defineConfig } from 'vite';
    import * as billing from './typed-billing.js';
    export default defineConfig({ plugins: [modulesPlugin({ include: ['src', /x/, new URL(import.meta.url)] })] });
    decorator([billing, 'tax']).set((next) => (net) => next(net).valueOf() + net).install();
    decorator(methodsOf(billing)).set(mapResult((n: number) => n));
    export const tax: number = decorate([billing, 'default'], [1]);
    // @ts-expect-error
    decorate([billing, 'tax'], ['1']);`,
  'typed-billing.ts': 'export const tax = (net: number) => net / 5; export default tax;',
  'typed.json': {
    compilerOptions: { ...compilerOptionsFor({ isLegacy: false }), noEmit: true },
    files: ['typed.ts'],
  },
});

test("the manual's program runs on Node and in Vitest", () => {
  assert.is(outputOf(process.execPath, ['--import', './enable.js', 'app.js'], { cwd }), '15\n');
  assert.equal(vitest(cwd), { passed: 1, failures: [] });
});

test("a namespace's functions are typed as methods, and the plugin fits Vite's config", () => {
  assert.is(outputOf(process.execPath, [TSC, '-p', 'typed.json'], { cwd }), '');
});
