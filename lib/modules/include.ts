import { existsSync, realpathSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRegExp } from 'node:util/types';
import { checkOptions, fail } from '../errors/index.js';
import { isString, show } from '../util/index.js';

/**
 * Says which ES modules have their exported functions made targets.
 *
 * @example
 * const options: ModulesOptions = { include: ['src', /\.service\.ts$/] };
 */
export interface ModulesOptions {
  /** Folders, files, or RegExps on the absolute path. A folder leaves out any `node_modules` below it. */
  include: readonly (string | URL | RegExp)[];
}

/** An absolute path, or a test of one. Paths have forward slashes on every system. */
export type Pattern = string | RegExp;

export const withSlashes = (path: string): string => path.replaceAll(sep, '/');

const isItem = (item: unknown): boolean =>
  item instanceof URL ? item.protocol === 'file:' : isRegExp(item) || (isString(item) && item !== '');

/** The items of `include`, if that is a list of what it may hold. */
export function includeOf(subject: string, options: ModulesOptions): ModulesOptions['include'] {
  const expected = "an array of paths, file URLs or RegExps, such as ['src']";
  checkOptions(subject, options, {
    include: [(value) => Array.isArray(value) && [...value].every(isItem), expected],
  });
  if (options.include?.length) return [...options.include];
  return fail('INVALID_ARGUMENT', subject, `\`include\` names no module. Pass ${expected}.`);
}

/** A path counts as it is written and with its links followed, since a loader may name a file either way. */
export const patternsOf = (subject: string, include: ModulesOptions['include'], root: string): Pattern[] =>
  include.flatMap((item): Pattern[] => {
    if (isRegExp(item)) return [item];
    const path = resolve(root, isString(item) && !item.startsWith('file:') ? item : fileURLToPath(item));
    if (existsSync(path)) return [path, realpathSync(path)].map(withSlashes);
    const fix = `Name a folder or a file, from ${root}. In place of a glob, pass a RegExp.`;
    return fail('INVALID_ARGUMENT', subject, `\`include\` names ${show(path)}, which does not exist. ${fix}`);
  });

function isInside(path: string, folder: string): boolean {
  const start = folder.replace(/\/?$/, '/');
  return path.startsWith(start) && !path.slice(start.length).split('/').includes('node_modules');
}

// Unlike `test`, `search` keeps no position in a pattern with the `g` flag.
export const isIncluded = (path: string, patterns: readonly Pattern[]): boolean =>
  patterns.some((each) => (isString(each) ? path === each || isInside(path, each) : path.search(each) >= 0));
