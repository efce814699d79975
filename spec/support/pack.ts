import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, ROOT, scratch } from './tools.ts';

/** Packs the package as last built. From a copy, since `prepare` would rebuild `dist` under running specs. */
export function pack() {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const cwd = scratch({ 'package.json': { ...manifest, scripts: {} } });
  for (const path of [...manifest.files, 'LICENSE', 'README.md'])
    cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  return join(cwd, outputOf('npm', ['pack', '--silent'], { cwd }).trim());
}
