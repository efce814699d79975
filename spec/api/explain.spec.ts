import { join } from 'node:path';
import { inspect } from 'node:util';
import { after, before, decorate, decorator, explain, locked, use, when } from 'decorator-registry';
import { buildSync } from 'esbuild';
import { around } from 'monkey-around';
import { assert, greeter, heapUsed, outputOf, scratchInside, tag, test } from '../support/index.ts';

function requireAdmin() {}
function audit() {}

/** The printed form, with each place as `file:line`. */
const printed = (target) => String(explain(target)).replace(/\/\S+:\d+$/gm, 'file:line');

test('the steps are in the order in which decorate() enters them', () => {
  class Base {
    @use(tag('declared')) run() {
      return 'x';
    }
  }
  class Mid extends Base {}
  class Leaf extends Mid {}
  const leaf = new Leaf();
  decorator([Mid, 'run']).set(tag('high'), { priority: 5 }).set(tag('low'));
  decorator([Leaf, 'run']).set(tag('leaf')).install();
  decorator([leaf, 'run']).set(tag('own'), { name: 'own' });

  const { steps } = explain([leaf, 'run']);
  assert.equal(
    steps.map(({ name }) => name),
    decorate([leaf, 'run']).match(/\w+(?=\()/g),
  );
  assert.equal(
    steps.map(({ owner, priority, installed }) => [owner, priority, installed]),
    [
      [leaf, 0, false],
      [Mid, 5, false],
      [Mid, 0, false],
      [Leaf, 0, true],
      [Base, 0, true],
    ],
  );
});

test('a name includes the hook’s own, and list() stays as it is', () => {
  const Greeter = greeter();
  const handle = decorator([Greeter, 'greet'])
    .set(locked(before(requireAdmin)))
    .set(when(audit, after(audit)))
    .set(before(() => {}));
  assert.equal(
    explain([Greeter, 'greet']).steps.map(({ name }) => name),
    ['before', 'when(audit, after(audit))', 'before(requireAdmin)'],
  );
  assert.equal(
    handle.list().map(({ name }) => name),
    ['before', 'when', 'before'],
  );
});

test('it prints a tree of ancestors, @use, a lock and a foreign wrapper', () => {
  class Repository {
    @use(locked(before(requireAdmin))) find() {}
  }
  class Users extends Repository {
    find() {
      super.find();
    }
  }
  const users = new Users();
  decorator([Users, 'find']).set(after(audit), { priority: 2 }).install();
  decorator([users, 'find']).set(tag('stub'));
  around(Users.prototype, { find: (next) => () => next() });

  assert.equal(printed([users, 'find']).split('\n'), [
    'Users.find',
    '├─ Users.find (this object), not installed: only decorate() runs these',
    '│    stub                                file:line',
    "├─ Users.find, installed, but another library's function (wrapper) is in the property",
    '│    after(audit)          priority 2    file:line',
    '├─ the method Users.find, and if that calls super:',
    '├─ Repository.find, installed',
    '│    before(requireAdmin)  @use, locked  file:line',
    '└─ the method Repository.find',
  ]);
  assert.is(inspect(explain([users, 'find'])), String(explain([users, 'find'])));
});

test('it says when there is nothing, and when an install was overwritten', () => {
  const Greeter = greeter();
  const { greet } = Greeter.prototype;
  assert.is(printed([Greeter, 'greet']), 'Greeter.greet: no decorators\n└─ the method Greeter.greet');
  decorator([Greeter, 'greet']).set(tag('a')).install();
  Greeter.prototype.greet = greet;
  assert.match(printed([Greeter, 'greet']), /overwritten: call install\(\) again/);
  assert.is(explain([Greeter, 'greet']).steps[0].installed, false);
});

test('it constructs and calls nothing', () => {
  const ran = [];
  class Job {
    constructor() {
      ran.push('constructor');
    }
    get state() {
      return ran.push('getter');
    }
    factory() {
      ran.push('reference');
    }
  }
  decorator([Job, 'state'])
    .set(() => ran.push('factory'))
    .set([Job, 'factory'])
    .install();
  assert.equal([explain([Job, 'state']).steps.length, ran], [2, []]);
});

test('`at` is the line of the set or @use in the source, also under source maps', () => {
  const source = `import { before, decorator, explain, methodsOf, use } from 'decorator-registry';
interface Erased {
  byTheCompiler: true;
}
class Job {
  @use(before(() => {}))
  run() {}
}
decorator(methodsOf(Job))
  .set(before(() => {}));
console.log(JSON.stringify(explain([Job, 'run']).steps.map(({ at }) => at)));`;
  const folder = scratchInside({ 'my job.ts': source });
  const file = join(folder, 'my job.ts');
  for (const [format, extension] of [
    ['esm', 'mjs'],
    ['cjs', 'cjs'],
  ]) {
    const outfile = join(folder, `out/job.${extension}`);
    buildSync({ entryPoints: [file], outfile, format, target: 'es2022', sourcemap: true, tsconfigRaw: {} });
    assert.equal(JSON.parse(outputOf(process.execPath, ['--enable-source-maps', outfile])), [
      `${file}:10`,
      `${file}:6`,
    ]);
  }
});

test('`at` keeps no owner alive', async () => {
  const kept = { run() {} };
  const gone = (() => {
    const caller = {
      setUp() {
        decorator([kept, 'run']).set(tag('a'));
      },
    };
    caller.setUp();
    return new WeakRef(caller);
  })();
  await heapUsed();
  assert.is(gone.deref(), undefined);
  assert.match(explain([kept, 'run']).steps[0].at, /explain\.spec\.ts:\d+$/);
});
