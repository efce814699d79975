import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, scratch } from '../../support/index.ts';

export { nodeOf } from './nodes.mjs';

export const HERE = join(ROOT, 'spec/integration');
export const installed = (path) => join(HERE, 'node_modules', path);

/** A scratch project that finds the packed library and this folder's packages. */
export const project = (files) => scratch(files, join(HERE, '.build'));

// Debian keeps PostgreSQL's server off the PATH, and MariaDB's off every PATH but root's.
const POSTGRES = '/usr/lib/postgresql';

export function program(name, debianPackage) {
  const versions = existsSync(POSTGRES)
    ? readdirSync(POSTGRES).map((version) => join(POSTGRES, version, 'bin'))
    : [];
  const found = [...process.env.PATH.split(delimiter), ...versions, '/usr/sbin']
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (found) return found;
  throw new Error(`${name} is not on the PATH. Install it; on Debian: apt-get install ${debianPackage}`);
}
