// A little of everything that runs everywhere. It returns what happened, for the spec to judge.

import {
  container,
  decorate,
  decorator,
  events,
  facade,
  mapResult,
  through,
  use,
  wrap,
} from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { validate } from 'decorator-registry/validate';

const counting =
  (next, _, calls = 0) =>
  (...args) =>
    `${next(...args)}${++calls}`;
const trimmed = { '~standard': { validate: (value) => ({ value: value.trim() }) } };

export async function tour() {
  class Person {
    #name = 'ada';
    runs = 0;
    name() {
      return this.#name;
    }
    @use(validate(trimmed), cache(), mapResult((text) => text.toUpperCase()))
    greet(greeting) {
      return `${greeting} ${++this.runs}`;
    }
    @use(cache({ store: new Map(), name: 'tour' }))
    async born(_options) {
      return new Date(++this.runs);
    }
  }
  const seen = {
    declared: decorator([Person, 'greet'])
      .list()
      .map(({ name }) => name),
  };
  const person = container.resolve(Person);
  const frozen = Object.freeze(new Person());

  events.once('return', ({ context, result }) => (seen.event = `${context.key} ${result}`));
  {
    using _ = decorator([Person, 'name']).set(counting).install();
    seen.installed = [person.name(), decorate([Person, 'name']), frozen.name(), frozen.name()];
  }
  seen.disposed = person.name();
  seen.cached = [
    person.greet(' hi '),
    person.greet('hi'),
    +(await person.born([{}])),
    +(await person.born([{}])),
  ];
  seen.views = [
    wrap(person, counting).name(),
    through(new Map([[1, 'one']]), (args, next) => `${next(args)}!`).get(1),
    facade(Person, { postName: (_, name) => `${name}?` }).name(),
  ];

  // In a browser this receiver is the window, which takes no private field.
  globalThis.tourOnGlobal = () => 'x';
  decorator([globalThis, 'tourOnGlobal']).set(counting).install();
  seen.onGlobal = [globalThis.tourOnGlobal(), globalThis.tourOnGlobal()];
  return seen;
}
