// Compiled in standard and in legacy syntax.

import { around, before, mapArgs, mapResult, onError, shared, use, when } from 'decorator-registry';

const log = before((args, { name }) => console.log(name, args));
const same = <A extends unknown[], R>(next: (...args: A) => R) => next;
const identity = <F>(next: F) => next;
declare class Names {
  trim(next: () => string): () => string;
}

@use(log, same)
export class Person {
  @use(log, same, [Names, 'trim'], shared((next) => next), around('alias'), when(() => true, log))
  @use(
    (next) =>
      (...args) =>
        next(...args),
    mapResult((anything) => anything),
    onError(() => ''),
  )
  @use(mapResult((name: string) => name.trim()), mapArgs(([first, last]: [string, string]) => [last, first]))
  makeFullName(first: string, last: string) {
    return first + last;
  }

  @use(mapResult((name: string) => name.trim()), before(async () => {}))
  static async load() {
    return '';
  }

  @use(mapResult((name: string) => name.toUpperCase()))
  get name() {
    return '';
  }

  @use(mapArgs(([name]: [string]) => [name.toLowerCase()]))
  set alias(_: string) {}

  @use.get(mapResult((age: number) => age + 1))
  @use.set(mapArgs(([age]: [number]) => [age - 1]))
  accessor age = 1;

  // @ts-expect-error the result is no number
  @use(mapResult((n: number) => n))
  wrongResult() {
    return '';
  }

  // @ts-expect-error an async hook on a sync method
  @use(log, before(async () => {}))
  sync() {}

  // @ts-expect-error the getter gives no string
  @use.get(mapResult((text: string) => text))
  accessor size = 1;
}

export class Box<T> {
  @use(log, same, mapResult((value) => value), (next) => next)
  open(value: T): T {
    return value;
  }

  @use(log, before(async () => {}))
  async load(value: T): Promise<T> {
    return value;
  }

  @use(log, identity)
  pick<U>(value: U): U {
    return value;
  }

  @use(log)
  protected chain(): this {
    return this;
  }
}
