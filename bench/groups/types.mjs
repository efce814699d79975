// What the library's types add to a compile: TypeScript 5.9 checks 20 classes of 10 methods, each of its own type.

import { join } from 'node:path';
import { BUILD } from '../library.mjs';
import * as w from '../workload.mjs';

const times = (length, textOf) => Array.from({ length }, (_, i) => textOf(i)).join('\n');

const IMPORTS = `
import { before, mapResult, use } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
const logged = before((args, { name }) => console.log(name, args));`;

const method = (n, decoratorsOf) => `
  ${decoratorsOf ? `@use(${decoratorsOf(n)})` : ''}
  ${n % 2 ? 'async ' : ''}find${n}(id: number, filter?: Partial<Row${n}>) {
    const row: Row${n} = { id, field${n}: '', ...filter };
    return row;
  }`;

const sourceOf = (decoratorsOf) => `${decoratorsOf ? IMPORTS : ''}
${times(200, (n) => `interface Row${n} { id: number; field${n}: string }`)}
${times(20, (i) => `export class Service${i} {${times(10, (j) => method(i * 10 + j, decoratorsOf))}\n}`)}`;

const checking = (decoratorsOf) => async () => {
  const { default: ts } = await import('typescript');
  // It is never written. Standing in the build's folder, it imports that build by the package's name.
  const file = join(BUILD, 'services.ts');
  const source = sourceOf(decoratorsOf);
  const { options } = ts.convertCompilerOptionsFromJson(
    { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true, noEmit: true, types: [] },
    BUILD,
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === file ? source : ts.sys.readFile(path));
  let errors;
  return Object.assign(
    () => void (errors = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host))),
    {
      check() {
        if (errors.length) w.wrong(ts.formatDiagnostic(errors[0], host), 'no compile error');
      },
    },
  );
};

export const types = {
  title: 'Type-checking 200 methods',
  unit: 'ms',
  sweeps: 3,
  warmUpMs: 2000,
  maxRounds: 1,
  peers: ['undecorated'],
  contenders: {
    undecorated: checking(),
    '`@use` with three decorators': checking(
      (n) => `logged, cache({ ttl: ${n + 1} }), mapResult((row: Row${n}) => row)`,
    ),
  },
};
