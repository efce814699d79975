// Makes a module's exported functions assignable, and adds a footer that hands them to runtime.ts.
// Every edit keeps its length and its line breaks, so stack traces and source maps stay right.

import { posix } from 'node:path';
import { warnOnce } from '../errors/index.js';
import { bare, isNeverTarget, parse, topLevelOf, type Node, type TopLevel } from './syntax.js';

/** Where the ES module build is, which the CommonJS build uses too. */
export const builtFile = (name: string): URL => new URL(`../../esm/modules/${name}`, import.meta.url);

/** What may stand between two keywords: white space and comments. */
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)*`;

/** Writes `text` over the keywords that begin a node. */
function overwrite(source: string, { start }: Node, keywords: readonly string[], text: string): string {
  const pattern = new RegExp(keywords.join(GAP), 'y');
  pattern.lastIndex = start;
  return source.replace(pattern, (old) => {
    const blank = old.replace(/./g, ' ');
    return text + blank.slice(Math.min(text.length, blank.search(/[^ ]|$/)));
  });
}

const isUnnamed = ({ type, id }: Node): boolean => /^(Arrow)?Function/.test(type) && !id;

/** Whether `export default` is followed by what may be a function, and gives it no name to assign to. */
function needsName(value: Node, { variables, others }: TopLevel): boolean {
  if (value.type === 'Identifier') return variables.has(value.name) || !others.has(value.name);
  return /Declar/.test(value.type) ? isUnnamed(value) : !isNeverTarget(bare(value));
}

/** A function stays a declaration, so that an import cycle can still call it early. */
function nameDefault(source: string, statement: Node, name: string): string {
  const { type, async, generator } = statement.declaration;
  if (type !== 'FunctionDeclaration')
    return overwrite(source, statement, ['export', 'default'], `let ${name}=`);
  const head = [async && 'async', 'function', generator && '*'].filter(Boolean);
  const keywords = ['export', 'default', ...head.map((word) => word.replace('*', '\\*'))];
  return overwrite(source, statement, keywords, `${head.join(' ')} ${name}`);
}

/** The exported variables, with those that they copy: after `export default tax`, the module still calls `tax`. */
function bindingsOf({ variables, imports, others, exports }: TopLevel): Set<string> {
  // A name that no statement at the top declares is a `var` inside a block.
  const locals = new Set(
    [...exports.keys()].filter((name) => variables.has(name) || !(imports.has(name) || others.has(name))),
  );
  for (const local of locals) {
    const value = variables.get(local)?.value;
    if (value?.type === 'Identifier' && variables.has(value.name)) locals.add(value.name);
  }
  return locals;
}

function unusedName(source: string): string {
  let count = 0;
  while (source.includes(`$dr${count}`)) count++;
  return `$dr${count}`;
}

/** `billing` for billing.ts, and for billing/index.ts. */
function nameOfModule(path: string): string {
  const { dir, name } = posix.parse(path);
  return name === 'index' ? posix.basename(dir) : name;
}

function rewriteParsed(original: string, statements: Node[], path: string, runtime: string): string {
  const top = topLevelOf(statements);
  const own = unusedName(original);
  const statement = statements.findLast(({ type }) => type === 'ExportDefaultDeclaration');
  const value = statement && needsName(statement.declaration, top) && bare(statement.declaration);
  if (value) {
    top.variables.set(own, { declaration: statement, value });
    top.exports.set(own, ['default']);
  }
  const locals = [...bindingsOf(top)];
  if (!locals.length) return original;

  // From the end, since a head that is spread over lines may grow.
  const declarations = new Set(locals.flatMap((local) => top.variables.get(local)?.declaration ?? []));
  let source = original;
  for (const node of [...declarations].sort((a, b) => b.start - a.start)) {
    if (node === statement) source = nameDefault(source, node, own);
    else if (node.kind === 'const') source = overwrite(source, node, ['const'], 'let');
  }

  const quote = JSON.stringify;
  const bindings = locals.map(
    (local) =>
      `[${quote(top.exports.get(local) ?? [])}, () => ${local}, (${own}v) => { ${local} = ${own}v; }]`,
  );
  return `${source}
;import { register as ${own}r } from ${quote(runtime)};
${own}r(${quote(nameOfModule(path))}, [${bindings.join(', ')}]${value && isUnnamed(value) ? `, ${own}` : ''});
${value ? `export { ${own} as default };` : ''}`;
}

/** The source of an included file. `runtime` is how it imports runtime.ts. Only a sure ES module is warned of. */
export function rewrite(source: string, path: string, runtime: string, isSurelyModule = true): string {
  const isOurs = source.includes(runtime) || path.endsWith('/dist/esm/modules/runtime.js');
  if (isOurs || !source.includes('export')) return source;
  try {
    return rewriteParsed(source, parse(source), path, runtime);
  } catch (error) {
    const problem = `it cannot be parsed, so it loads as it is and its functions cannot be installed on. ${error}`;
    if (isSurelyModule)
      warnOnce(path, `${problem}. Change that syntax, or leave the file out of \`include\`.`);
    return source;
  }
}
