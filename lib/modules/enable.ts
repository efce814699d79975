import Module, { type LoadFnOutput } from 'node:module';
import { included } from './hooks.js';
import { includeOf, patternsOf, type ModulesOptions } from './include.js';
import { builtFile } from './rewrite.js';

/** From Node 22.15. Its hooks run in the program's own thread, which is much quicker, and also see `require`. */
interface WithSyncHooks {
  registerHooks?(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => LoadFnOutput): LoadFnOutput;
  }): unknown;
}

/**
 * Makes targets of the exported functions of the ES modules that Node loads from now on. Calls add up.
 * A static import beside this call has loaded already, so give the call a file of its own.
 *
 * @example
 * // enable.mjs, for: node --import ./enable.mjs app.mjs
 * enableModules({ include: [new URL('./src/', import.meta.url)] });
 */
export function enableModules(options: ModulesOptions): void {
  const subject = 'enableModules()';
  const patterns = patternsOf(subject, includeOf(subject, options), process.cwd());
  const { registerHooks } = Module as WithSyncHooks;
  if (registerHooks)
    registerHooks({ load: (url, context, next) => included(url, next(url, context), patterns) });
  else Module.register(builtFile('hooks.js'), { data: patterns });
}
