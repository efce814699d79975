import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export { sleep };

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

/** The tsconfig options of a user's Node project. Legacy syntax comes with metadata, as Nest wants it. */
export const compilerOptionsFor = ({ isLegacy }) => ({
  target: 'es2022',
  module: 'nodenext',
  strict: true,
  skipLibCheck: true,
  types: ['node'],
  experimentalDecorators: isLegacy,
  emitDecoratorMetadata: isLegacy,
});

/** A decorator that shows in the result: `tag('a')` turns `x` into `a(x)`. */
export const tag = (label) =>
  Object.defineProperty(
    (next) =>
      (...args) =>
        `${label}(${next(...args)})`,
    'name',
    { value: label },
  );

/** The same, written for `shared()`. */
export const sharedTag = (label) => (next) =>
  function (...args) {
    return `${label}(${next.apply(this, args)})`;
  };

/** A new class each time, so that no test sees another's. */
export const greeter = () =>
  class Greeter {
    greet(name = 'x') {
      return name;
    }
  };

/** A promise with its `open` function. */
export function gate() {
  let open;
  const promise = new Promise((resolve) => (open = resolve));
  return Object.assign(promise, { open });
}

/** A thenable that, like a query builder, works only when it is awaited. */
export function lazyQuery(value) {
  const query = {
    started: 0,
    [Symbol.toStringTag]: 'Promise',
    then: (resolve) => (query.started++, resolve(value)),
  };
  return query;
}

async function loggedBy(method, action) {
  const original = console[method];
  const logged = [];
  console[method] = (...args) => logged.push(args);
  try {
    await action();
  } finally {
    console[method] = original;
  }
  return logged;
}

/** What `action` sent to `console.error`. */
export const errorsLoggedBy = (action) => loggedBy('error', action);

/** The texts that `action` sent to `console.warn`. */
export const warningsOf = async (action) => (await loggedBy('warn', action)).flat();

/** The heap in bytes, after all that can be collected has been. */
export async function heapUsed() {
  for (let i = 0; i < 3; i++) {
    await sleep(1);
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

export function exec(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    cwd: ROOT,
    ...options,
  });
  if (error) throw error;
  return { status, stdout, output: stdout + stderr };
}

/** Runs a command that must succeed, and returns what it printed. */
export function outputOf(command, args, options) {
  const { status, stdout, output } = exec(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${output}`);
  return stdout;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder that goes when the process ends. It is outside the checkout, unless `parent` says otherwise. */
export function scratch(files = {}, parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'decorator-registry-'));
  folders.push(folder);
  return writeFiles(folder, files);
}

/** A scratch folder from which the package and its development dependencies can be imported. */
export const scratchInside = (files) => scratch(files, join(ROOT, '.build'));
