import { exec } from 'node:child_process';
import { setTimeout as later } from 'node:timers';
import { promisify } from 'node:util';
import { before, decorator, use, wrap } from 'decorator-registry';
import { assert, greeter, tag, test } from '../support/index.ts';

test('a promisified method runs its decorators once, and keeps the shape of its result', async () => {
  const shell = { exec };
  let calls = 0;
  const handle = decorator([shell, 'exec'])
    .set(before(() => calls++))
    .install();
  const run = promisify(shell.exec);
  const promise = run('echo hi');
  assert.ok(promise.child.pid);
  assert.equal([await promise, calls], [{ stdout: 'hi\n', stderr: '' }, 1]);

  handle.set(before(() => JSON.parse('{')));
  await assert.rejects(run('echo hi'), { name: 'SyntaxError' });
  handle.forget().uninstall();
  assert.is(shell.exec, exec);
});

test('a promisified method that is inherited runs the decorators of the heir and of its ancestor', async () => {
  const clock = { later };
  const heir = Object.create(clock);
  const ran = [];
  decorator([heir, 'later'])
    .set(before(() => ran.push('heir')))
    .install();
  decorator([clock, 'later'])
    .set(before(() => ran.push('ancestor')))
    .install();
  assert.equal([await promisify(heir.later)(1, 'done'), ran], ['done', ['heir', 'ancestor']]);
});

test('a method that was handed out while installed follows a later install', () => {
  const Greeter = greeter();
  const owners = [
    { greet: () => 'x' },
    Greeter.prototype,
    new (greeter())(),
    class extends greeter() {}.prototype,
  ];
  for (const owner of owners) {
    const handle = decorator([owner, 'greet']).set(tag('a')).install();
    const handedOut = owner.greet.bind(owner);
    handle.uninstall();
    assert.is(handedOut(), 'x');
    handle.install().set(tag('b'));
    assert.is(handedOut(), 'b(a(x))');
    decorator().flush();
    handle.set(tag('c')).install();
    assert.is(handedOut(), 'c(x)');
  }
});

test('installing on an instance adds no enumerable key', () => {
  const point = Object.create({
    size() {},
    get x() {
      return 1;
    },
  });
  decorator([point, 'size']).install();
  decorator([point, 'x']).install();
  assert.equal([Object.keys(point), JSON.stringify({ ...point })], [[], '{}']);
});

test('forget on a class that copied a method leaves the class that it came from guarded', () => {
  for (const change of ['forget', 'uninstall']) {
    class Erasable {
      @use(tag('guard')) erase() {
        return 'x';
      }
    }
    class Draft {}
    Object.defineProperty(
      Draft.prototype,
      'erase',
      Object.getOwnPropertyDescriptor(Erasable.prototype, 'erase'),
    );
    decorator([Draft, 'erase'])[change]();
    assert.is(new Erasable().erase(), 'guard(x)');
  }
});

test('a function whose `prototype` is unusual, as a view’s is, can be installed on', () => {
  const viewed = wrap(function () {
    return 'x';
  }, tag('view'));
  const object = { viewed, arrow: Object.assign(() => 'x', { prototype: {} }) };
  for (const key of ['viewed', 'arrow']) decorator([object, key]).set(tag('set')).install();
  assert.equal([object.viewed(), object.arrow()], ['set(view(x))', 'set(x)']);
});
