import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const { exports, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const entryPoints = Object.values(exports)
  .filter((entry) => entry.import)
  .map((entry) => entry.import.replace('./dist/esm/', 'lib/').replace(/\.js$/, '.ts'));

/** The other entries import the main one at run time, as any user does, instead of holding a copy of it. */
const keepMainApart = {
  name: 'keep-main-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === resolve('lib/index.js')
        ? { path: '../index.js', external: true }
        : undefined,
    );
  },
};

rmSync('dist', { recursive: true, force: true });

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], {
  stdio: 'inherit',
});
cpSync('dist/esm', 'dist/cjs', { recursive: true });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');

const common = { outbase: 'lib', sourcemap: true, platform: 'node', target: 'es2022', logLevel: 'warning' };

// File by file, so that a user's bundler can drop every module that is not needed.
await build({ ...common, format: 'esm', outdir: 'dist/esm', entryPoints: ['lib/**/*.ts'] });

// Bundled, since in CommonJS each call across modules would go through a getter.
await build({
  ...common,
  format: 'cjs',
  outdir: 'dist/cjs',
  entryPoints,
  bundle: true,
  plugins: [keepMainApart],
  // devalue is ESM only, which `require` cannot load in Jest or before Node 20.19.
  external: Object.keys(dependencies).filter((name) => name !== 'devalue'),
});
cpSync('node_modules/devalue/LICENSE', 'dist/cjs/cache/devalue.LICENSE');
