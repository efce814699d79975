// Copies of one release, such as its ESM and its CommonJS build, work on the same data.
// Raise the version whenever the shape of any of that data changes.
const KEY = Symbol.for('decorator-registry/v3');
const OLDER_KEYS = [Symbol.for('decorator-registry/v1'), Symbol.for('decorator-registry/v2')];

/** Where the global object is frozen, `Reflect` serves. Where that is too, each copy keeps its own data. */
function findTable(): Map<string, unknown> {
  const hosts: object[] = [globalThis, Reflect];
  const host = hosts.find((each) => KEY in each) ?? hosts.find(Object.isExtensible) ?? {};
  if (!(KEY in host)) Object.defineProperty(host, KEY, { value: new Map(), configurable: true });
  return Reflect.get(host, KEY);
}

const table = findTable();

/** The one record of this name in the process. The file that asks for it is the only one that writes it. */
export function processWide<T extends object>(name: string, initial: T): T {
  if (!table.has(name)) table.set(name, initial);
  return table.get(name) as T;
}

/** Warns, once in a process, if an older release is loaded. */
export function warnOfOlderRelease(): void {
  if (table.has('warned') || !OLDER_KEYS.some((key) => key in globalThis || key in Reflect)) return;
  table.set('warned', true);
  console.warn(
    'decorator-registry: an older release is loaded too. Both work, but they share no registry, container or events. Run `npm dedupe`, or upgrade the package that brings it.',
  );
}

const counter = processWide('changes', { count: 0 });

/** Counts the changes to sites and to the container. What was worked out from them holds while it stands still. */
export const changes: { readonly count: number } = counter;

export function noteChange(): void {
  counter.count++;
}
