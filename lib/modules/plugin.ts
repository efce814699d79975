import { fileURLToPath } from 'node:url';
import {
  includeOf,
  isIncluded,
  patternsOf,
  withSlashes,
  type ModulesOptions,
  type Pattern,
} from './include.js';
import { builtFile, rewrite } from './rewrite.js';

/**
 * A plugin for Vite and Vitest.
 *
 * @example
 * const plugin: ModulesPlugin = modulesPlugin({ include: ['src'] });
 */
export interface ModulesPlugin {
  readonly name: string;
  readonly enforce: 'post';
  configResolved(config: { root: string }): void;
  transform(code: string, id: string): { code: string; map: null } | undefined;
}

/**
 * Makes targets of the exported functions of the ES modules that Vite or Vitest loads. Paths start at Vite's root.
 *
 * @example
 * export default defineConfig({ plugins: [modulesPlugin({ include: ['src'] })] });
 */
export function modulesPlugin(options: ModulesOptions): ModulesPlugin {
  const subject = 'modulesPlugin()';
  const include = includeOf(subject, options);
  const runtime = withSlashes(fileURLToPath(builtFile('runtime.js')));
  let patterns: Pattern[] = [];
  return {
    name: 'decorator-registry',
    enforce: 'post', // TypeScript and JSX have been compiled by then.
    configResolved({ root }) {
      patterns = patternsOf(subject, include, root);
    },
    transform(source, id) {
      const path = id.replace(/\?.*/, '');
      if (!/\.m?[jt]sx?$/.test(path) || !isIncluded(path, patterns)) return undefined;
      const code = rewrite(source, path, runtime);
      return code === source ? undefined : { code, map: null }; // `null` says that nothing has moved.
    },
  };
}
