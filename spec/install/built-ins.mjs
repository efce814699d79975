// Installs on each method of each built-in in turn, and uses the library meanwhile. It runs in a process of its own.

import { EventEmitter } from 'eventemitter3';
import { after, around, before, decorate, decorator, during, events, wrap } from 'decorator-registry';

const TYPES = [Object, Function, Array, String, Symbol, RegExp, Map, Set, WeakMap, WeakSet, WeakRef, Promise];
const MORE = [Number, Error, Date, FinalizationRegistry, EventEmitter];
const HOLDERS = [
  ...[...TYPES, ...MORE].flatMap((type) => [type, type.prototype]),
  ...[[].values(), new Set().values(), new Map().values(), performance].map(Object.getPrototypeOf),
  Reflect,
  Math,
  JSON,
  performance,
  events,
];

const { apply, getOwnPropertyDescriptor } = Reflect;
const tag = (next) => () => `a(${next()})`;

function useTheLibrary() {
  const job = { run: () => 'x' };
  const handle = decorator([job, 'run']).set(tag);
  const decorated = decorate([job, 'run']);
  const installed = (handle.install(), job.run());
  handle.forget().uninstall();
  return `${decorated} ${installed} ${wrap(job, tag).run()}`;
}

function faultWith(holder, key, method) {
  let calls = 0;
  const kind = typeof holder === 'function' && holder !== Function.prototype ? 'static' : 'method';
  const handle = decorator([holder, key, kind]);
  handle
    .set(before(() => void calls++))
    .set(after(() => {}))
    .set(during(() => () => {}));
  handle
    .set(around((args, next) => next(args)))
    .set(
      (next) =>
        (...args) =>
          apply(next, undefined, args),
    )
    .install();

  const used = useTheLibrary();
  calls = 0;
  try {
    const result = apply(holder[key], holder, []);
    if (result instanceof Promise) result.then(undefined, () => {});
  } catch (error) {
    if (error instanceof RangeError && /call stack/.test(error.message)) throw error;
  }
  const hasRun = calls > 0;
  handle.forget().uninstall();
  if (used !== 'a(x) a(x) a(x)') return `the library gave ${used}`;
  if (!hasRun) return 'the decorator did not run';
  return holder[key] === method ? undefined : 'it did not come off';
}

const faults = [];
let tried = 0;
for (const isListening of [false, true]) {
  for (const holder of HOLDERS) {
    for (const key of Reflect.ownKeys(holder)) {
      const { value, configurable } = getOwnPropertyDescriptor(holder, key);
      if (typeof value !== 'function' || !configurable || key === 'constructor' || key === 'EventEmitter')
        continue;
      if (isListening && !events.listenerCount('return')) events.on('return', () => {});
      let fault;
      try {
        fault = faultWith(holder, key, value);
      } catch (error) {
        Reflect.defineProperty(holder, key, { value });
        fault = error.message;
      }
      if (fault) faults.push(`${holder.name || holder.constructor.name}.${String(key)}: ${fault}`);
      tried++;
    }
  }
}
console.log(JSON.stringify({ tried, faults }));
