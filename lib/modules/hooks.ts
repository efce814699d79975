// Node's module hooks. Under `module.register`, this file runs in a thread of its own.

import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isString } from '../util/index.js';
import { isIncluded, withSlashes, type Pattern } from './include.js';
import { builtFile, rewrite } from './rewrite.js';

/** What Node has loaded, rewritten if it is an included ES module. */
export function included(url: string, loaded: LoadFnOutput, patterns: readonly Pattern[]): LoadFnOutput {
  const { format, source } = loaded;
  // `require` leaves the format open where no package.json gives it. An `export` then makes it an ES module.
  const isSurelyModule = format?.startsWith('module') ?? false;
  const isOpen = !format || format === ('typescript' as string);
  if (!source || !url.startsWith('file:') || !(isSurelyModule || isOpen)) return loaded;
  const path = withSlashes(fileURLToPath(url));
  if (!isIncluded(path, patterns)) return loaded;
  const text = isString(source) ? source : new TextDecoder().decode(source);
  return { ...loaded, source: rewrite(text, path, builtFile('runtime.js').href, isSurelyModule) };
}

const registered: Pattern[] = [];

export const initialize = (patterns: Pattern[]): void => void registered.push(...patterns);

export const load: LoadHook = async (url, context, next) =>
  included(url, await next(url, context), registered);
