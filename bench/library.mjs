// The build that this process measures: the project's own, or the one that `--against` names.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const PROJECT = fileURLToPath(new URL('..', import.meta.url));

export const BUILD = process.env.BENCH_BUILD ?? PROJECT;
const { exports } = JSON.parse(readFileSync(join(BUILD, 'package.json'), 'utf8'));

/** The exports of an entry point such as `'./cache'`. None, if the build lacks it. */
export const entry = async (name) =>
  exports[name] ? import(pathToFileURL(join(BUILD, exports[name].import))) : {};

export const library = await entry('.');

/** Thrown by a row that this build is too old for. */
export class Unsupported extends Error {}

/** Leaves the row out unless the build has the feature: `need(library.methodsOf)`. */
export function need(feature) {
  if (!feature) throw new Unsupported();
  return feature;
}
