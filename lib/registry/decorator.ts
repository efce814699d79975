import type {
  Decorator,
  DecoratorAt,
  DecoratorInfo,
  GenericTarget,
  KeyOf,
  Kind,
  KindOf,
  MethodOf,
  ReferenceTo,
  Subject,
} from '../types.js';
import { isFunction, isString, symbolNamed, type Fn } from '../util/reflect.js';
import { show } from '../util/text.js';
import { checkOptions, fail } from './errors.js';
import { emit } from './emit.js';
import { install, uninstall } from './install.js';
import { locate } from './locate.js';
import { factoryOf, isPair, isSameDecorator } from './reference.js';
import type { Entry, Target } from './state.js';
import { announce, infoOf, listedTargets, listOf, targetAt, update } from './targets.js';

export interface SetOptions {
  /** For `list()` and `forget()`. Setting the same name again replaces the decorator in place. */
  name?: string | undefined;
  /** Higher is further out. The default is 0. */
  priority?: number | undefined;
}

/** The decorators of one target. `Factory` is the type of a decorator that fits it. */
export interface Handle<Factory> {
  /** Adds a decorator. The last one set is outermost. */
  set<Source extends object = never>(
    decorator: Factory | ReferenceTo<Source, Factory>,
    options?: SetOptions,
  ): this;
  /** Removes all of this owner's decorators for the key. */
  forget(): this;
  /** Removes the earliest decorator that is this factory or reference, or has this name. */
  forget<Source extends object = never>(decorator: Fn | ReferenceTo<Source, Fn> | string): this;
  /** This owner's decorators, outermost first. */
  list(): DecoratorInfo[];
  /** Makes the decorators part of the method, so that plain calls run them. */
  install(): this;
  /** Puts the method back. The decorators stay, for `decorate()`. */
  uninstall(): this;
  /** Removes what was set through this handle, and its install if nothing is left. */
  [Symbol.dispose](): void;
}

export interface TargetInfo extends Subject {
  installed: boolean;
  /** Outermost first. */
  decorators: DecoratorInfo[];
}

export interface Registry {
  /** Every target that has decorators. */
  list(): TargetInfo[];
  /** Undoes every `set` and `install`. What `@use` declared stays. */
  flush(): void;
}

function remove(target: Target, gone: readonly Entry[]): void {
  if (!gone.length) return;
  update(
    target,
    target.entries.filter((entry) => !gone.includes(entry)),
  );
  for (const entry of gone) emit('forget', { target: target.subject, decorator: infoOf(entry) });
}

function handleOf(target: Target): Handle<Fn> {
  const { subject } = target;
  /** The install that this handle asked for. */
  let claimed: Target['patches'] | undefined;

  const handle = {
    set(decorator: unknown, options: SetOptions = {}) {
      const factory = factoryOf(decorator, subject.name);
      checkOptions(subject.name, options, {
        name: [isString, 'a string'],
        priority: [(value) => typeof value === 'number' && !Number.isNaN(value), 'a number'],
      });
      const { entries } = target;
      const replaced = entries.find((entry) => entry.named && entry.name === options.name);
      const entry: Entry = {
        decorator: isPair(decorator) ? [...decorator] : decorator,
        factory,
        name: options.name ?? (factory.name || 'anonymous'),
        named: options.name !== undefined,
        priority: options.priority ?? replaced?.priority ?? 0,
        handle,
      };
      update(target, replaced ? entries.map((old) => (old === replaced ? entry : old)) : [...entries, entry]);
      emit('set', { target: subject, decorator: infoOf(entry) });
      return handle;
    },

    forget(...args: unknown[]) {
      const [which] = args;
      if (args.length && !isString(which) && !isFunction(which) && !isPair(which)) {
        const problem = `expected a decorator or a name to forget, got ${show(which)}. To remove all, pass nothing.`;
        fail('INVALID_DECORATOR', subject.name, problem);
      }
      const matches = (entry: Entry): boolean =>
        entry.name === which || isSameDecorator(entry.decorator, which);
      remove(target, args.length ? target.entries.filter(matches).slice(0, 1) : target.entries);
      return handle;
    },

    list: () => listOf(target),

    install() {
      const changed = install(target);
      if (claimed !== target.patches) target.claims++;
      claimed = target.patches;
      if (changed) emit('install', { target: subject });
      return handle;
    },

    uninstall() {
      if (uninstall(target)) emit('uninstall', { target: subject });
      return handle;
    },

    [symbolNamed('dispose')]() {
      remove(
        target,
        target.entries.filter((entry) => entry.handle === handle),
      );
      if (claimed === target.patches) target.claims--;
      claimed = undefined;
      if (!target.claims && !target.entries.length && !target.declared) handle.uninstall();
    },
  };
  return handle as unknown as Handle<Fn>;
}

const registry: Registry = {
  list: () =>
    listedTargets()
      .filter((target) => target.entries.length)
      .map((target) => ({
        ...target.subject,
        installed: !!target.patches.length,
        decorators: listOf(target),
      })),

  flush() {
    for (const target of listedTargets()) {
      const declared = target.entries.filter((entry) => entry.declared);
      if (declared.length < target.entries.length) update(target, declared);
      if (!target.declared) uninstall(target);
    }
    emit('flush');
  },
};

/**
 * The handle of a target: `[owner, key]` or `[owner, key, kind]`.
 *
 * @example
 * decorator([Person, 'makeFullName'])
 *   .set((next) => (first, last) => next(first, last).toUpperCase())
 *   .install();
 */
export function decorator<
  Owner extends object,
  K extends KeyOf<Owner, Of>,
  Of extends Kind | undefined = undefined,
>(target: readonly [owner: Owner, key: K, kind?: Of]): Handle<DecoratorAt<Owner, K, KindOf<Owner, K, Of>>>;
/** The same, for `[this, 'method']`. */
export function decorator<Members, K extends keyof Members>(
  target: GenericTarget<Members, K>,
): Handle<Decorator<MethodOf<Members, K>>>;
/**
 * The whole registry.
 *
 * @example
 * afterEach(() => decorator().flush());
 */
export function decorator(): Registry;
export function decorator(...args: unknown[]): unknown {
  return args.length ? handleOf(targetAt(announce(locate(args[0])))) : registry;
}
