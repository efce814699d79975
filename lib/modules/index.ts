export { enableModules } from './enable.js';
export type { ModulesOptions } from './include.js';
export { modulesPlugin, type ModulesPlugin } from './plugin.js';
