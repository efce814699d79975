// Every kind of thing that can be guarded, and every way to attach a guard to it and to call it.

import { promisify } from 'node:util';
import { container, decorate, decorator, facade, methodsOf, through, use, wrap } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';

const SYMBOL = Symbol('open');

/** Each kind is made from `at`, which stands where `@use` would, and `body`, which must never run. */
export const KINDS = {
  method(at, body) {
    class Vault {
      @at open() {
        return body();
      }
    }
    return { Vault, isOwnMethod: true };
  },

  'async method'(at, body) {
    class Vault {
      @at async open() {
        return body();
      }
    }
    return { Vault, isOwnMethod: true };
  },

  generator(at, body) {
    class Vault {
      @at *open() {
        yield body();
      }
    }
    return { Vault, isOwnMethod: true };
  },

  'async generator'(at, body) {
    class Vault {
      @at async *open() {
        yield body();
      }
    }
    return { Vault, isOwnMethod: true };
  },

  'method under a symbol'(at, body) {
    class Vault {
      @at [SYMBOL]() {
        return body();
      }
    }
    return { Vault, key: SYMBOL, isOwnMethod: true };
  },

  'inherited method'(at, body) {
    class Base {
      @at open() {
        return body();
      }
    }
    return { Vault: class extends Base {} };
  },

  'method that an override calls by super'(at, body) {
    class Vault {
      @at open() {
        return body();
      }
    }
    class Sub extends Vault {
      open() {
        return super.open();
      }
    }
    return { Vault, make: () => new Sub(), isOwnMethod: true };
  },

  'method that the constructor binds'(at, body) {
    class Vault {
      constructor() {
        this.open = this.open.bind(this);
      }
      @at open() {
        return body();
      }
    }
    return { Vault, isOwnMethod: true };
  },

  'method that a getter binds'(_, body) {
    class Vault {
      get open() {
        return body.bind(this);
      }
    }
    return { Vault, ways: /^(wrap|through)/ };
  },

  'arrow-function field'(at, body) {
    class Vault {
      @at open = () => body();
    }
    return { Vault, isOnInstance: true };
  },

  'field with properties'(at, body) {
    class Vault {
      @at open = Object.assign(() => body(), { flush() {} });
    }
    return { Vault, isOnInstance: true };
  },

  'field with a promisified version'(at, body) {
    class Vault {
      @at open = Object.assign(() => body(), { [promisify.custom]: async () => body() });
    }
    return { Vault, isOnInstance: true };
  },

  'inherited method with a promisified version'(_, body) {
    class Base {}
    Base.prototype.open = Object.assign(() => body(), { [promisify.custom]: async () => body() });
    return { Vault: class extends Base {}, ways: /^(?!@use)/ };
  },

  static(at, body) {
    class Vault {
      @at static open() {
        return body();
      }
    }
    return { Vault, make: () => Vault, isStatic: true };
  },

  'inherited static'(at, body) {
    class Base {
      @at static open() {
        return body();
      }
    }
    class Vault extends Base {}
    return { Vault, make: () => Vault, isStatic: true };
  },

  getter(at, body) {
    class Vault {
      @at get open() {
        return body();
      }
    }
    return { Vault, half: 'get' };
  },

  'inherited setter'(at, body) {
    class Base {
      @at set open(_) {
        body();
      }
    }
    return { Vault: class extends Base {}, half: 'set' };
  },
};

/** Whether the docs say that this way decorates this kind. */
export function applies(way, { ways = /./, half, isOnInstance, isOwnMethod, isStatic, key }) {
  if (!ways.test(way)) return false;
  if (way === '@use on the class') return !!isOwnMethod;
  if (half) return !/^(wrap|through|facade|methodsOf)/.test(way);
  if (way.startsWith('facade') && (isStatic || key !== 'open')) return false;
  return !(isOnInstance && way.endsWith('the class'));
}

const targetOn = (owner, { key, half }) => (half ? [owner, key, half] : [owner, key]);

/**
 * Each way attaches a guard, which comes as decorators and as a bare `refuse`. It passes `then` what is to be
 * called, and the handle if there is one.
 */
export const WAYS = {
  'install on the class'(member, { decorators }, then) {
    const handle = decorator(targetOn(member.Vault, member)).install();
    for (const each of decorators) handle.set(each);
    return then(member.make(), handle);
  },

  'install on the instance'(member, { decorators }, then) {
    const object = member.make();
    const handle = decorator(targetOn(object, member));
    for (const each of decorators) handle.set(each);
    return then(object, handle.install());
  },

  'methodsOf the class'(member, { decorators }, then) {
    const handle = decorator(methodsOf(member.Vault, { static: member.isStatic }));
    for (const each of decorators) handle.set(each);
    handle.install();
    return then(member.make(), handle);
  },

  'methodsOf the instance'(member, { decorators }, then) {
    const object = member.make();
    const handle = decorator(methodsOf(object, { static: member.isStatic }));
    for (const each of decorators) handle.set(each);
    return then(object, handle.install());
  },

  'decorate by the class'(member, { decorators }, then) {
    for (const each of decorators) decorator(targetOn(member.Vault, member)).set(each);
    if (!member.isStatic) container.singleton(member.Vault, member.make);
    return then(member.Vault);
  },

  'decorate by the instance'(member, { decorators }, then) {
    const object = member.make();
    const owner = member.isOnInstance ? object : member.Vault;
    for (const each of decorators) decorator(targetOn(owner, member)).set(each);
    return then(object);
  },

  '@use on the member': (member, _, then) => then(member.make()),

  '@use on the class'(member, { decorators }, then) {
    use(...decorators)(member.Vault, { kind: 'class' });
    return then(member.make());
  },

  'scoped on the class': (member, { decorators }, then) =>
    scoped((inScope) => {
      for (const each of decorators) inScope(targetOn(member.Vault, member)).set(each);
      return then(member.make());
    }),

  'scoped on the instance': (member, { decorators }, then) =>
    scoped((inScope) => {
      const object = member.make();
      for (const each of decorators) inScope(targetOn(object, member)).set(each);
      return then(object);
    }),

  wrap: (member, { decorators }, then) => then(wrap(member.make(), decorators)),

  'wrap with only': (member, { decorators }, then) =>
    then(wrap(member.make(), decorators, { only: [member.key] })),

  'wrap of the function alone'(member, { decorators }, then) {
    const object = member.make();
    return then({ [member.key]: wrap(object[member.key], decorators, { calls: true }) });
  },

  through: (member, { refuse }, then) => then(through(member.make(), [(args, next) => next(args), refuse])),

  'through with errors as values': (member, { refuse }, then) =>
    then(through(member.make(), refuse, { errorsAsValues: true })),

  'facade of the instance': (member, { refuse }, then) => then(facade(member.make(), { preOpen: refuse })),

  'facade of the class'(member, { refuse }, then) {
    container.singleton(member.Vault, member.make);
    return then(facade(member.Vault, { preOpen: refuse }));
  },
};

const viaDecorate = (object, member) => decorate(targetOn(object, member), [1]);

const METHOD_CALLS = {
  plain: (object, { key }) => object[key](1),
  call: (object, { key }) => object[key].call(object, 1),
  apply: (object, { key }) => object[key].apply(object, [1]),
  bind: (object, { key }) => object[key].bind(object)(1),
  'Reflect.apply': (object, { key }) => Reflect.apply(object[key], object, [1]),
  'without a receiver': (object, { key }) => [1].map(object[key])[0],
  // For a method without a version of its own, `promisify` makes a plain call.
  promisify: (object, { key }) =>
    (object[key][promisify.custom] ? promisify(object[key]) : object[key]).call(object, 1),
  'from an heir': (object, { key }) => Object.create(object)[key](1),
  'through a Proxy': (object, { key }) => new Proxy(object, {})[key](1),
  'through another view': (object, { key }) => through(object, (args, next) => next(args))[key](1),
  'as a wrapped function': (object, { key }) => wrap(object[key], [], { calls: true }).call(object, 1),
  decorate: viaDecorate,
};

const ACCESSOR_CALLS = {
  plain: (object, { key, half }) => (half === 'get' ? object[key] : (object[key] = 1)),
  Reflect: (object, { key, half }) =>
    half === 'get' ? Reflect.get(object, key) : Reflect.set(object, key, 1),
  'through a view': (object, member) => ACCESSOR_CALLS.plain(wrap(object, []), member),
  decorate: viaDecorate,
};

export function callsFor(way, { half, ways }) {
  if (way.startsWith('decorate')) return { decorate: viaDecorate };
  if (half) return ACCESSOR_CALLS;
  // To `decorate`, a getter that binds a method is a getter.
  const { decorate: _, ...plainCalls } = METHOD_CALLS;
  return ways?.test('install') === false ? plainCalls : METHOD_CALLS;
}
