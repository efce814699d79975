// A user's program, with checks that every way of loading it must pass. Each gives what it saw and what is right.

import { assert } from '../support/index.ts';

const DEFAULTS = {
  declared: 'export default function tax() { return 1; }\nexport const own = () => tax();',
  copied: 'function tax() { return 1; }\nexport default tax\nexport const own = () => tax();',
  constant: 'const tax = () => 1;\nexport default tax;\nexport const own = () => tax();',
  listed: 'const tax = () => 1;\nexport { tax as default };\nexport const own = () => tax();',
  unnamed: 'export default function () { return 1; }',
  async: 'export /* default */ default // function\n  async function\n() { return 1; }',
  arrow: 'export default () => 1',
  made: 'export\ndefault ((n) => () => n)(1);',
};

const SOURCES = {
  ...Object.fromEntries(Object.entries(DEFAULTS).map(([name, text]) => [`src/defaults/${name}.js`, text])),
  'src/forms.js': `
    const Symbol = 0, Object = 0, globalThis = 0, $dr0 = 0;
    const make = () => () => 1 + Symbol + Object + globalThis + $dr0;
    export function declared() { return 1; }
    export async function later() { return 1; }
    export const rate = 0.2, arrow = () => 1, expression = function () { return 1; };
    export const made = make();
    export let mutable = () => 1;
    export var old = () => 1;
    export const { picked, list: [, nested = make()], ...rest } = { picked: make(), list: [] };
    const local = () => 1;
    export { local as renamed };
    { var inBlock = () => 1; }
    export { inBlock };
    export class Invoice {}
    export const all = () =>
      [declared, later, arrow, expression, made, mutable, old, picked, nested, local, inBlock].map((fn) => fn());`,
  'src/billing/index.js': `
    export function tax(net) { return net / 5; }
    export const total = (net) => net + tax(net);
    export const vat = tax;
    export { tax as levy };
    export default tax;`,
  'src/barrel.js': `
    import { tax } from './billing/index.js';
    export * from './billing/index.js';
    export * as billing from './billing/index.js';
    export { default as duty } from './billing/index.js';
    export { tax as imported };
    export const copy = tax;`,
  'src/receivers.js': `
    export function self() { return this; }
    export function count() { return 0; }
    export function Point(x) { this.x = x; this.made = new.target === Point; }
    export function* steps() { yield 1; }
    export const wait = () => {};
    wait[Symbol.for('nodejs.util.promisify.custom')] = async () => 1;
    export let current = () => 'first';
    export const change = () => { current = () => 'second'; };
    export function tick() { return ++tick.calls; }
    tick.calls = 0;
    export let active;
    export const strict = (() => () => 1)();
    export const activate = () => { active = strict; };
    export const constructor = () => 'own';`,
  'src/prices.js': `
    let runs = 0;
    export const price = (item) => ++runs;
    export const stored = async (item) => ++runs;`,
  'src/secrets.js': `
    import { guard, wrap } from 'decorator-registry';
    export const user = { isAdmin: true };
    export const wrapped = wrap(() => 'secret', guard(() => user.isAdmin));
    export const plain = () => 'secret';`,
  'src/even.js': `
    import { odd, early } from './odd.js';
    export { early };
    export function even(n) { return n === 0 || odd(n - 1); }
    export const late = () => 1;
    export default function () { return 'hoisted'; }`,
  'src/odd.js': `
    import hoisted, { even } from './even.js';
    export const odd = (n) => n !== 0 && even(n - 1);
    export const early = [even(0), hoisted()];`,
  'src/mail.js': `
    export const send = async () => 'sent';
    export async function signUp() { await new Promise((resolve) => setTimeout(resolve, 2)); return send(); }`,
  'src/stack.js': `export const a = () => new Error().stack; export default function () { return new Error().stack; }
export const b = () => new Error().stack;`,
  'outside.js': 'export const tax = (net) => net / 5;',
  'outer-barrel.js': "export { tax as charge, total as default } from './src/billing/index.js';",
};
SOURCES['plain/stack.js'] = SOURCES['src/stack.js'];

const CHECKS = `
import { decorate, decorator, explain, guard, mapResult, methodsOf, wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import * as forms from './src/forms.js';
import * as billing from './src/billing/index.js';
import main, { tax, total } from './src/billing/index.js';
import * as barrel from './src/barrel.js';
import * as outerBarrel from './outer-barrel.js';
import * as outside from './outside.js';
import * as receivers from './src/receivers.js';
import { Point, count, self } from './src/receivers.js';
import * as prices from './src/prices.js';
import { price, stored } from './src/prices.js';
import * as secrets from './src/secrets.js';
import * as even from './src/even.js';
import * as odd from './src/odd.js';
${Object.keys(DEFAULTS)
  .map((name) => `import * as ${name}Default from './src/defaults/${name}.js';`)
  .join('\n')}

const defaults = [${Object.keys(DEFAULTS).map((name) => `${name}Default`)}];
const doubled = mapResult((n) => n * 2);
const failure = (action) => { try { action(); } catch (error) { return error; } };

/** Nothing is awaited while the decorator is there, so checks may run side by side. */
function during(target, added, look) {
  const handle = decorator(target).set(added).install();
  try { return look(); } finally { handle[Symbol.dispose ?? Symbol.for('Symbol.dispose')](); }
}

export const checks = {
  async 'every form of export is a target, for its own module too'() {
    const seen = during(methodsOf(forms, { except: ['all'] }), doubled, () => [...forms.all(), forms.renamed()]);
    return [[await Promise.all(seen), await Promise.all(forms.all())], [Array(12).fill(2), Array(11).fill(1)]];
  },
  async 'every form of default export is a target'() {
    const seen = defaults.flatMap((module) => during([module, 'default'], doubled, () => [module.default(), (module.own ?? module.default)()]));
    return [await Promise.all(seen), Array(16).fill(2)];
  },
  'a module has the exports that it had': () => [
    [Object.keys(billing).sort(), Object.keys(arrowDefault), forms.rate, forms.rest],
    [['default', 'levy', 'tax', 'total', 'vat'], ['default'], 0.2, {}],
  ],
  'uninstall puts the very function back'() {
    const before = tax;
    const handle = decorator([billing, 'tax']).set(doubled).install();
    const installed = [tax === before, tax.length, total(10)];
    handle.uninstall();
    const after = [tax === before, billing.vat === before, total(10), decorate([billing, 'tax'], [10])];
    handle.forget();
    return [[installed, after], [[false, 1, 14], [true, true, 12, 4]]];
  },
  'all names and re-exports of a function are one target, and a copy is not'() {
    const targets = [[billing, 'vat'], [billing, 'levy'], [billing, 'default'], [barrel, 'tax'], [barrel, 'duty'], [barrel, 'imported'], [barrel.billing, 'tax'], [outerBarrel, 'charge']];
    const look = () => [tax(10), main(10), barrel.copy(10), ...targets.flatMap((each) => [each[0][each[1]](10), decorate(each, [10])])];
    return [
      [...targets.map((target) => during(target, doubled, look)), during([barrel, 'copy'], doubled, () => [barrel.copy(10), tax(10)])],
      [...targets.map(() => [4, 4, 2, ...Array(16).fill(4)]), [4, 2]],
    ];
  },
  'decorate tells apart the names of a barrel, however often it is called'() {
    const handle = decorator([billing, 'tax']).set(doubled);
    const seen = new Set();
    for (let i = 0; i < 2500; i++) seen.add(decorate([outerBarrel, 'charge'], [10]) + ' ' + decorate([outerBarrel, 'default'], [10]));
    handle.forget();
    return [[...seen], ['4 12']];
  },
  'a target is named after its file, or the folder of an index'() {
    const matched = [];
    methodsOf(arrowDefault, { match: ({ name }) => matched.push(name) });
    const titles = [[barrel, 'duty'], [forms, 'renamed']].map((target) => String(explain(target)).split(':')[0]);
    return [[...titles, ...matched], ['billing.tax', 'forms.renamed', 'arrow.default']];
  },
  'a bare call, a call on the namespace and decorate share one state'() {
    const counting = (next, _, calls = 0) => () => ++calls;
    const look = () => [count(), receivers.count(), decorate([receivers, 'count']), count.call({})];
    return [during([receivers, 'count'], counting, look), [1, 2, 3, 1]];
  },
  'the function sees no receiver in place of its module, and any other unchanged'() {
    const other = {};
    const look = () => [self() === undefined, decorate([receivers, 'self']) === undefined, self.call(other) === other, self.call(7)];
    return [during([receivers, 'self'], (next) => next, look), [true, true, true, 7]];
  },
  'an object that only looks like a namespace arrives as the receiver too'() {
    const others = [Object.freeze({ get rate() { return 1; } }), { __esModule: true }];
    return [during([receivers, 'self'], (next) => next, () => others.map((each) => self.call(each) === each)), [true, true]];
  },
  "a function's properties outlast an install and an uninstall"() {
    const ticks = [decorate([receivers, 'tick'])];
    for (const _ of [1, 2]) ticks.push(during([receivers, 'tick'], (next) => next, () => receivers.tick()), receivers.tick());
    return [ticks, [1, 2, 3, 4, 5]];
  },
  'a target keeps its decorators when the module gives its function another name'() {
    decorator([receivers, 'strict']).set(doubled);
    receivers.activate();
    return [['strict', 'active'].map((key) => decorate([receivers, key])), [2, 2]];
  },
  'decorate calls an export that is named constructor': () => [decorate([receivers, 'constructor']), 'own'],
  'constructors and generators stay what they were, and a guard runs for new'() {
    const look = () => [{ ...new Point(1) }, new Point(1) instanceof Point, failure(() => new Point(-1))?.code, [...receivers.steps()]];
    return [during([[receivers, 'Point'], [receivers, 'steps']], guard(([x]) => x !== -1), look), [{ x: 1, made: true }, true, 'DENIED', [1]]];
  },
  'what a module assigns itself outlasts an uninstall'() {
    during([receivers, 'current'], doubled, receivers.change);
    return [[receivers.current(), decorate([receivers, 'current'])], ['second', 'second']];
  },
  'all ways to call share a cache entry, which the function or the namespace deletes'() {
    const cached = cache();
    const seen = during([prices, 'price'], cached, () => {
      const first = price('tea');
      const shared = [prices.price('tea'), decorate([prices, 'price'], ['tea'])];
      return [...shared, ...[price, prices].map((each) => (cached.delete(each, 'tea'), price('tea')))].map((n) => n - first);
    });
    return [seen, [0, 0, 1, 2]];
  },
  async 'the same goes for a store'() {
    const cached = cache({ store: new Map(), name: 'prices' });
    decorator([prices, 'stored']).set(cached).install();
    const results = [await stored('tea'), await prices.stored('tea'), await decorate([prices, 'stored'], ['tea'])];
    for (const each of [stored, prices]) results.push(await cached.delete(each, 'tea').then(() => stored('tea')));
    return [results.map((result) => results.indexOf(result)), [0, 0, 0, 3, 4]];
  },
  'no cache answers past a guard, on either side of an export'() {
    const warmThenRefuse = (call) => {
      secrets.user.isAdmin = true;
      call();
      secrets.user.isAdmin = false;
      return failure(call)?.code;
    };
    const quiet = () => cache({ onError() {} });
    decorator([secrets, 'plain']).set(guard(() => secrets.user.isAdmin)).install();
    const outer = during([secrets, 'wrapped'], quiet(), () => warmThenRefuse(() => secrets.wrapped()));
    return [[outer, warmThenRefuse(wrap(secrets.plain, quiet()))], ['DENIED', 'DENIED']];
  },
  'an import cycle loads as it did, and its calls are decorated'() {
    const calls = [];
    const noting = (next, { name }) => (n) => (calls.push(name + n), next(n));
    during([[even, 'even'], [odd, 'odd']], noting, () => even.even(2));
    return [[even.early, calls], [[true, 'hoisted'], ['even.even2', 'odd.odd1', 'even.even0']]];
  },
  'methodsOf leaves out classes and constants': () => [methodsOf(forms, { match: /^(Invoice|rate|made)$/ }).map(([, key]) => key), ['made']],
  'a module that is not included refuses an install, and decorate works on it'() {
    const handle = decorator([outside, 'tax']).set(doubled);
    const { code, message } = failure(() => handle.install());
    return [[code, /not included/.test(message), decorate([outside, 'tax'], [10]), outside.tax(10)], ['NOT_INSTALLABLE', true, 4, 2]];
  },
};`;

/** These need Node, and names and positions that no bundler has changed. */
const ON_SERVERS = `
import { promisify } from 'node:util';
import { decorator, mapResult } from 'decorator-registry';
import { scoped } from 'decorator-registry/scope';
import * as receivers from './src/receivers.js';
import { checks as everywhere } from './checks.js';
import * as mail from './src/mail.js';
import * as stack from './src/stack.js';
import * as plainStack from './plain/stack.js';
import arrow from './src/defaults/arrow.js';

const asTenant = (tenant) => async () => {
  const result = await scoped((decorator) => {
    decorator([mail, 'send']).set(() => async () => tenant);
    return mail.signUp();
  });
  return [[result, await mail.signUp()], [tenant, 'sent']];
};
const positionsIn = ({ a, b, default: c }) => [a, b, c].map((fn) => /stack\\.js(:\\d+:\\d+)/.exec(fn())[1]);

export const checks = {
  ...everywhere,
  'a scope decorates a function for its own flow': asTenant('a'),
  'and so does another, at the same time': asTenant('b'),
  'lines and columns are those of a module that is not included': () => [positionsIn(stack), positionsIn(plainStack)],
  async 'util.promisify leads through the decorators'() {
    decorator([receivers, 'wait']).set(mapResult((n) => n * 2)).install();
    return [await promisify(receivers.wait)(), 2];
  },
  'an unnamed default export keeps its name': () => [/default$/.test(arrow.name), true],
};`;

/** An expression that runs all of `checks` side by side, and gives JSON for `assertPassed`. */
export const RUN = `JSON.stringify(await Promise.all(Object.entries(checks).map(async ([title, check]) => [title, ...(await check())])))`;

export const PROGRAM = {
  ...SOURCES,
  'package.json': { type: 'module' },
  'checks.js': CHECKS,
  'server-checks.js': ON_SERVERS,
  'main.js': `import { checks } from './server-checks.js';\nconsole.log(${RUN});`,
  'enable.js': `import { enableModules } from 'decorator-registry/modules';
    enableModules({ include: [new URL('./src/', import.meta.url)] });`,
};

export const COUNTS = { everywhere: 21, onServers: 26 };

export function assertPassed(printed, count = COUNTS.onServers) {
  assert.match(printed, /^\[/);
  const results = JSON.parse(printed);
  const column = (index) => Object.fromEntries(results.map((result) => [result[0], result[index]]));
  assert.equal(column(1), column(2));
  assert.is(results.length, count);
}
