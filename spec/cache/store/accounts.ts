// The calls behind the fixtures. It imports nothing, so that any release can run it.

export class Role {
  name = 'admin';
}
export class Account {
  id = 7;
  since = new Date(5);
  roles = [new Role()];
}

/** An account whose role points back at it. */
export function account() {
  const made = new Account();
  made.roles[0].holder = made;
  return made;
}

export const PLAIN = { at: new Date(5), sizes: new Map([['big', 2n ** 70n]]), missing: undefined };

/** One service with a field, as most have, on a cache of this release. */
export function accountsOn({ wrap, cache }, options) {
  class Accounts {
    region = 'north';
    runs = 0;
    async plain() {
      this.runs++;
      return PLAIN;
    }
    async entity() {
      this.runs++;
      return account();
    }
  }
  const errors = [];
  const cached = cache({ name: 'accounts', onError: (error) => errors.push(error), ...options });
  return { accounts: wrap(new Accounts(), cached), cached, errors };
}

/** Arguments of each kind that a key tells apart, and of each size that is written in another way. */
export function argumentLists() {
  const ring = { id: 1 };
  ring.next = { ring, list: [ring] };
  const rows = Array.from({ length: 600 }, (_, id) => ({ id }));
  return [
    [7],
    ['[7]', -0, 1n],
    [PLAIN, /a/g, new Set([NaN])],
    [ring],
    [Object.assign([], { 2: 'x' })],
    [rows, rows],
  ];
}
