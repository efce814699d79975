import 'reflect-metadata';
import { container, decorate, decorator, through } from 'decorator-registry';
import { Container } from 'inversify';
import { container as root } from 'tsyringe';
import { assert, tag, test } from '../support/index.ts';

class Mailer {
  constructor(host) {
    this.host = host;
  }
  send() {
    return this.host;
  }
}
const audit = (args, next) => `audit(${next(args)})`;

// Each connects a DI container, and returns how to provide a value through it.
const CONTAINERS = {
  tsyringe() {
    const di = root.createChildContainer();
    container.use((key) => (di.isRegistered(key, true) ? di.resolve(key) : undefined));
    return (key, useValue) => di.register(key, { useValue });
  },
  inversify() {
    const di = new Container();
    container.use((key) => (di.isBound(key) ? di.get(key) : undefined));
    return (key, value) => di.rebind(key).toConstantValue(value);
  },
};

for (const [name, connect] of Object.entries(CONTAINERS)) {
  test(`${name} provides receivers and aliases, and its rebinding shows at the next call`, () => {
    const provide = connect();
    decorator([Mailer, 'send']).set(tag('a'));
    assert.throws(() => decorate([Mailer, 'send']), { code: 'UNRESOLVED' });
    for (const host of ['first', 'second']) {
      provide(Mailer, new Mailer(host));
      assert.is(decorate([Mailer, 'send']), `a(${host})`);
    }
    provide('audit', audit);
    assert.is(through(new Mailer('x'), 'audit').send(), 'audit(x)');
  });
}
