import 'reflect-metadata';
import { container, decorate } from 'decorator-registry';
import { container as root, inject, injectable } from 'tsyringe';
import { assert, test } from '../support/index.ts';

class Mailer {
  constructor(readonly host) {}
  send() {
    return this.host;
  }
}
inject('host')(Mailer, undefined, 0);
injectable()(Mailer);

test("the manual's tsyringe resolver provides an injectable class that nobody registered", () => {
  const di = root.createChildContainer().register('host', { useValue: 'relay' });
  container.use((key) =>
    typeof key === 'function' || di.isRegistered(key, true) ? di.resolve(key) : undefined,
  );
  assert.is(decorate([Mailer, 'send']), 'relay');
  assert.is(container.singleton('mailer', Mailer).resolve('mailer').send(), 'relay');
  assert.throws(() => container.resolve('nothing'), { code: 'UNRESOLVED' });
});
