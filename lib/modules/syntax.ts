// What a module declares and exports at its top level.

import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser, type Program } from 'acorn';
import { obtain } from '../util/index.js';

/** A node of the syntax tree. `any`, because acorn's types do not know TypeScript's nodes. */
export type Node = { type: string; start: number; end: number; [field: string]: any };

/** What the names at a module's top level stand for. */
export interface TopLevel {
  /** The statement that declares each variable or function, and a variable's first value. */
  readonly variables: Map<string, { declaration: Node; value?: Node | undefined }>;
  readonly imports: Set<string>;
  /** Classes, types and all else that never holds a target. */
  readonly others: Set<string>;
  /** For each local name, the names under which it is exported. */
  readonly exports: Map<string, string[]>;
}

const OPTIONS = { ecmaVersion: 'latest', sourceType: 'module' } as const;
let typeScript: typeof Parser | undefined;

/** The statements of a module. Plain acorn is the quicker, and a `.ts` file has often been compiled already. */
export function parse(source: string): Node[] {
  let program: Program;
  try {
    program = Parser.parse(source, OPTIONS);
  } catch {
    program = (typeScript ??= Parser.extend(tsPlugin())).parse(source, { ...OPTIONS, locations: true });
  }
  return program.body;
}

/** An expression without TypeScript's `as`, `satisfies`, `!` and type arguments. */
export const bare = (value: Node): Node => (value.type.startsWith('TS') ? bare(value.expression) : value);

export const isNeverTarget = (value: Node): boolean =>
  /^((Template)?Literal|(Object|Array|Class|Unary)Expression|ClassDeclaration)$/.test(bare(value).type);

function namesIn(pattern: Node | null): string[] {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern.name];
  const parts = pattern.properties ?? pattern.elements ?? [pattern.value ?? pattern.left ?? pattern.argument];
  return parts.flatMap(namesIn);
}

/** Notes what a statement declares, and returns the names. */
function declare(declaration: Node, { variables, others }: TopLevel): string[] {
  const isVariable =
    !declaration.declare &&
    (declaration.type === 'FunctionDeclaration' || ['const', 'let', 'var'].includes(declaration.kind));
  const declarators: Node[] = declaration.declarations ?? [declaration];
  return declarators.flatMap(({ id, init }) => {
    const value: Node | undefined = id?.type === 'Identifier' && init ? bare(init) : undefined;
    const isConstant = declaration.kind === 'const' && value && isNeverTarget(value);
    const names = id?.type === 'Literal' ? [] : namesIn(id);
    for (const name of names) {
      if (isVariable && !isConstant) variables.set(name, { declaration, value });
      else others.add(name);
    }
    return names;
  });
}

export function topLevelOf(statements: readonly Node[]): TopLevel {
  const top: TopLevel = { variables: new Map(), imports: new Set(), others: new Set(), exports: new Map() };
  // On the object that stands for the module, `constructor` is taken.
  const exportAs = (local: string, name: string): unknown =>
    name !== 'constructor' && obtain(top.exports, local, () => []).push(name);

  for (const statement of statements) {
    const { type, declaration, specifiers = [] } = statement;
    if (type === 'ImportDeclaration') {
      for (const { local, importKind } of specifiers)
        ([statement.importKind, importKind].includes('type') ? top.others : top.imports).add(local.name);
    } else if (type === 'ExportDefaultDeclaration') {
      if (!declaration.type.endsWith('Expression'))
        for (const local of declare(declaration, top)) exportAs(local, 'default');
    } else if (type !== 'ExportNamedDeclaration') {
      declare(statement, top);
    } else if (declaration) {
      for (const local of declare(declaration, top)) exportAs(local, local);
    } else if (!statement.source && statement.exportKind !== 'type') {
      for (const { local, exported, exportKind } of specifiers)
        if (exportKind !== 'type') exportAs(local.name, exported.name ?? exported.value);
    }
  }
  return top;
}
