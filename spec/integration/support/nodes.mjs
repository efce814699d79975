// The newer releases of Node that the specs also run on.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const folderOf = (major) => fileURLToPath(new URL(`../.build/node${major}`, import.meta.url));
const pathOf = (major) => process.env[`NODE${major}`] || `${folderOf(major)}/bin/node`;
const isThere = (major) => `${spawnSync(pathOf(major), ['--version']).stdout}`.startsWith(`v${major}.`);

/** The path of Node 22 or 24: what `NODE22` or `NODE24` names, or else the one that setup.mjs installed. */
export function nodeOf(major) {
  if (isThere(major)) return pathOf(major);
  throw new Error(
    `There is no Node ${major} at ${pathOf(major)}. Set NODE${major} to the path of one, ` +
      'or leave it unset, install micromamba and run node spec/integration/setup.mjs.',
  );
}

/** Gets it from conda-forge, unless it is there or the user has named one. */
export function installNode(major) {
  if (!process.env[`NODE${major}`] && !isThere(major)) {
    const args = ['create', '--quiet', '--yes', '--prefix', folderOf(major), '--channel', 'conda-forge'];
    spawnSync('micromamba', [...args, `nodejs=${major}`], { stdio: 'inherit' });
  }
  nodeOf(major);
}
