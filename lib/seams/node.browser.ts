// What a bundle for browsers gets in place of node.ts, through `browser` in package.json.

export const nodeModuleBehind = (): undefined => undefined;
export const syncNamedImports = (): void => {};
