import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';

const { exports, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const entryPoints = Object.values(exports)
  .filter((entry) => entry.import)
  .map((entry) => entry.import.replace('./dist/esm/', 'lib/').replace(/\.js$/, '.ts'));

/** The folders of `lib/` that are no entry point. */
const rooms = readdirSync('lib').filter((name) => name !== 'index.ts' && !exports[`./${name}`]);

/** In CommonJS all rooms are one file, `core.js`. Each entry point requires it, instead of holding a copy. */
const requireCore = {
  name: 'require-core',
  setup(bundler) {
    const inCore = new Set(['lib', ...rooms.map((room) => `lib/${room}`)].map((folder) => resolve(folder)));
    bundler.onResolve({ filter: /^\..*\/index\.js$/ }, ({ path, resolveDir }) =>
      inCore.has(dirname(resolve(resolveDir, path)))
        ? { path: resolveDir === resolve('lib') ? './core.js' : '../core.js', external: true }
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
const commonJs = {
  ...common,
  format: 'cjs',
  bundle: true,
  // devalue is ESM only, which `require` cannot load in Jest or before Node 20.19.
  external: Object.keys(dependencies).filter((name) => name !== 'devalue'),
};
await build({
  ...commonJs,
  stdin: {
    contents: rooms.map((room) => `export * from './${room}/index.js';`).join('\n'),
    resolveDir: 'lib',
  },
  footer: { js: 'module.exports = { ...module.exports };' }, // Values in place of getters, for the same reason.
  outfile: 'dist/cjs/core.js',
});
await build({ ...commonJs, entryPoints, outdir: 'dist/cjs', plugins: [requireCore] });
cpSync('node_modules/devalue/LICENSE', 'dist/cjs/cache/devalue.LICENSE');
