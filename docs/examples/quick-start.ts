import { decorate, decorator } from 'decorator-registry';

class Person {
  makeFullName(first: string, last: string) {
    return `${first} ${last}`;
  }
}

class Names {
  trim(next: Person['makeFullName']) {
    return (first: string, last: string) => next(first.trim(), last.trim());
  }
}

function show(label: string) {
  console.log(`${label}: '${decorate([Person, 'makeFullName'], [' ada ', ' byron '])}'`);
}

show('undecorated');

const names = decorator([Person, 'makeFullName'])
  .set([Names, 'trim'])
  .set((next) => (first, last) => next(first, last).toUpperCase());
show('decorated');

names.forget([Names, 'trim']);
show('one forgotten');

names.forget();
show('all forgotten');
