import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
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

// The source maps point into `lib/`, which the package holds.
const common = {
  outbase: 'lib',
  sourcemap: true,
  sourcesContent: false,
  platform: 'node',
  target: 'es2022',
  logLevel: 'warning',
};

// File by file, so that a user's bundler can drop every module that is not needed.
await build({ ...common, format: 'esm', outdir: 'dist/esm', entryPoints: ['lib/**/*.ts'] });

// An included module imports this one by its path. Vite's server hands such a file to the browser as it is.
await build({
  ...common,
  format: 'esm',
  outdir: 'dist/esm',
  entryPoints: ['lib/modules/runtime.ts'],
  bundle: true,
  platform: 'browser',
});

/** `require` cannot load these in Jest or before Node 20.19. Each is bundled into the entry point that it names. */
const ESM_ONLY = { devalue: 'cache', '@sveltejs/acorn-typescript': 'modules' };

// Bundled, since in CommonJS each call across modules would go through a getter.
const commonJs = {
  ...common,
  format: 'cjs',
  bundle: true,
  external: Object.keys(dependencies).filter((name) => !ESM_ONLY[name]),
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

const OWN_URL = {
  banner: { js: `'use strict';\nconst ownUrl = require('node:url').pathToFileURL(__filename);` },
  define: { 'import.meta.url': 'ownUrl' },
};
for (const entryPoint of entryPoints) {
  const more = entryPoint === 'lib/modules/index.ts' && OWN_URL;
  await build({
    ...commonJs,
    ...more,
    entryPoints: [entryPoint],
    outdir: 'dist/cjs',
    plugins: [requireCore],
  });
}

for (const [name, folder] of Object.entries(ESM_ONLY)) {
  const license = readdirSync(`node_modules/${name}`).find((file) => file.startsWith('LICENSE'));
  cpSync(`node_modules/${name}/${license}`, `dist/cjs/${folder}/${basename(name)}.LICENSE`);
}
