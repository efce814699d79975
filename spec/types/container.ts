import { around, container, decorate, decorator, use } from 'decorator-registry';
import { is, Person } from './tools.js';

abstract class Gateway {
  abstract pay(cents: number): string;
}
declare class Stripe extends Gateway {
  constructor(key: string);
  pay(cents: number): string;
}

container.bind(Gateway, Stripe).singleton(Gateway, Stripe).singleton('cacher', Person).bind(Person, Person);
// @ts-expect-error a Person is no Gateway
container.bind(Gateway, Person);
// @ts-expect-error an instance is neither a function nor a class
container.singleton(Gateway, new Stripe('key'));

decorator([Gateway, 'pay']).set((next) => (cents) => next(cents + 1));
is<string>()(decorate([Gateway, 'pay'], [5]));

declare class Log {
  decorate(args: unknown[], next: (args: any) => any): any;
}
declare class Mixed {
  handle(args: unknown[], next: (args: any) => any): any;
  factory(next: (id: number) => string): (id: number) => string;
  loose(next: any, context: any): any;
}
declare const anything: any;

export class Users {
  @use(around([Log, 'decorate']), around(Mixed), [Mixed, 'factory'], [Mixed, 'loose'], [anything, 'any'])
  find(id: number) {
    return `${id}`;
  }

  // @ts-expect-error a middleware needs around()
  @use([Log, 'decorate'])
  byReference() {}

  // @ts-expect-error also beside a method that is a decorator
  @use([Mixed, 'handle'])
  besideFactory() {}

  // @ts-expect-error so does its class
  @use(Log)
  byClass() {}
}
