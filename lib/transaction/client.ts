// `client` is a path of property names, which is walked from `current()` anew at each call.

import { isFunction, isObject, read, show, type Fn } from '../util/index.js';
import type { Database } from './database.js';
import { invalid } from './errors.js';

type Path = readonly (string | symbol)[];

/** What serializers and NestJS call on any object that seems to have it. */
const PROBED: Path = [
  'toJSON',
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
];

/** These act on the stand-in. Otherwise, what `client.query.bind()` gives would stay with the client of that moment. */
const OF_FUNCTIONS: Path = ['call', 'apply', 'bind', 'toString'];

const walk = (from: unknown, path: Path): unknown => path.reduce((value: any, key) => value?.[key], from);

const nameOf = (path: Path): string => ['client', ...path.map(String)].join('.');

/** The object that has the path's last property, and that property, for a query. */
function useAt(database: Database, path: Path): [holder: unknown, member: unknown] {
  const current = database.use(nameOf(path));
  if (database.adapter!.client === undefined) {
    const fix =
      'On Sequelize, use your models with { ambient: true }, or pass { transaction: db.current() }.';
    throw invalid(nameOf(path), `this adapter has no client to stand for. ${fix}`);
  }
  const holder = walk(current, path.slice(0, -1));
  return path.length ? [holder, walk(holder, path.slice(-1))] : [undefined, current];
}

/** The stand-in for what is at `path` from `current()`. */
export function clientAt(database: Database, path: Path = [], parent?: Fn): Fn {
  const members = new Map<string | symbol, Fn>();
  const peek = (): unknown => walk(database.peek(), path);
  const last = path.at(-1)!;
  const ofFunctions = OF_FUNCTIONS.includes(last) ? (read(Function.prototype, last) as Fn) : undefined;

  const self: Fn = new Proxy(() => {}, {
    get(_, key) {
      if (key === 'then') return undefined;
      if (database.adapter?.client !== undefined) {
        const value = walk(peek(), [key]);
        if (!isObject(value)) return value;
      } else if (typeof key === 'symbol' || PROBED.includes(key)) return undefined;
      if (!members.has(key)) members.set(key, clientAt(database, [...path, key], self));
      return members.get(key);
    },

    apply(_, __, args) {
      if (ofFunctions && (!database.adapter || peek() === ofFunctions))
        return ofFunctions.apply(parent, args);
      const [holder, member] = useAt(database, path);
      if (isFunction(member)) return Reflect.apply(member, holder, args);
      throw invalid(
        nameOf(path),
        `it is ${show(member)} here, and cannot be called. Call one of the driver's methods.`,
      );
    },

    set: (_, key, value) => Reflect.set(useAt(database, path)[1] as object, key, value),
    has: (_, key) => key in Object(peek()),
    getPrototypeOf: () => Reflect.getPrototypeOf(Object(peek())),
    ownKeys: () => Reflect.ownKeys(Object(peek())),

    getOwnPropertyDescriptor(_, key) {
      const own = Reflect.getOwnPropertyDescriptor(Object(peek()), key);
      return (
        own && { value: read(self, key), enumerable: own.enumerable, writable: true, configurable: true }
      );
    },
  });
  return self;
}
