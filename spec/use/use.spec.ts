// One spec, in cases/, compiled by tsc and by esbuild, in standard and in legacy syntax, as it is and minified.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { decorator, use } from 'decorator-registry';
import { buildSync } from 'esbuild';
import { assert, outputOf, ROOT, scratchInside, test, TSC } from '../support/index.ts';

const COMPILERS = {
  tsc(files, outdir, experimentalDecorators) {
    const options = `--ignoreConfig --noCheck --rootDir spec/use/cases --target es2022 --module esnext --experimentalDecorators ${experimentalDecorators}`;
    outputOf(process.execPath, [TSC, ...files, ...options.split(' '), '--outDir', outdir]);
  },
  esbuild(entryPoints, outdir, experimentalDecorators) {
    buildSync({
      entryPoints,
      outdir,
      target: 'es2022',
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    });
  },
};

for (const [compiler, compile] of Object.entries(COMPILERS)) {
  for (const syntax of ['standard', 'legacy']) {
    const [plain, minified] = [scratchInside(), scratchInside()];
    const sources = ['both', syntax, 'tools'].map((name) => join(ROOT, 'spec/use/cases', `${name}.ts`));
    compile(sources, plain, syntax === 'legacy');
    buildSync({ entryPoints: [join(plain, '*.js')], outdir: minified, minify: true, tsconfigRaw: {} });

    for (const [form, folder] of Object.entries({ plain, minified })) {
      for (const file of ['both.js', `${syntax}.js`]) {
        const { default: cases } = await import(pathToFileURL(join(folder, file)));
        cases((title, body) => test(`${title} (${compiler}, ${syntax}, ${form})`, body), assert);
      }
    }
  }
}

test('where classes have metadata, a declaration shows from under a foreign wrapper before any instance exists', () => {
  const foreign = (method) => () => method();
  class A {
    @foreign
    @use(function mine(next) {
      return next;
    })
    run() {}
  }
  assert.equal(decorator([A, 'run']).list(), [{ name: 'mine', priority: 0 }]);
});

test('no polyfill is added', () => {
  assert.is(typeof Symbol.metadata, runInNewContext('typeof Symbol.metadata'));
});
