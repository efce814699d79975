import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import { cache } from 'decorator-registry/cache';
import * as fc from 'fast-check';
import { assert, test } from '../support/index.ts';
import { cachedBy } from './tools.ts';

const cached = cache();

function shareKey(a, b) {
  cached.clear();
  const { service } = cachedBy(cached);
  return service.run(...a) === service.run(...b);
}

class Point {
  x = 1;
}
const BY_IDENTITY = [
  new Point(),
  new Point(),
  () => {},
  () => {},
  Symbol('s'),
  Symbol('s'),
  new (class extends Map {})(),
];
const TRICKY = [
  '',
  '1',
  'null',
  '[]',
  '[1]',
  '"a"',
  'a,b',
  '@1',
  '^0',
  '#',
  1,
  1n,
  0,
  -0,
  NaN,
  null,
  undefined,
  true,
];

/** The stated rules, as a plain form that Node's own comparison can judge. */
function plain(value) {
  if (BY_IDENTITY.includes(value)) return { identity: BY_IDENTITY.indexOf(value) };
  if (value instanceof Map || value instanceof Set)
    return { [value.constructor.name]: [...value].map(plain) };
  if (Array.isArray(value)) return value.map(plain);
  if (value?.constructor !== Object) return value;
  return { fields: Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)])) };
}

// Few and similar values, so that both equal and nearly equal lists come up often.
const few = { maxLength: 2 };
const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...TRICKY, ...BY_IDENTITY),
    fc
      .nat(1)
      .chain((n) =>
        fc.constantFrom(new Date(n), new RegExp(n), Uint8Array.of(n), Int8Array.of(n), Buffer.of(n)),
      ),
    fc.array(tie('value'), few),
    fc.array(tie('value'), few).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('value'), tie('value')), few).map((entries) => new Map(entries)),
    fc.array(fc.tuple(fc.constantFrom('a', 'b', '0', 'a":1,"b'), tie('value')), few).map(Object.fromEntries),
  ),
}));
const anyArgs = fc.array(anyValue, few);

test('two argument lists share a key exactly when they are equal by the rules', () => {
  const lists = fc.sample(anyArgs, { seed: 7, numRuns: 20_000 });
  const { service } = cachedBy(cache({ max: lists.length }));
  const byKey = new Map();
  for (const args of lists) {
    const key = service.run(...args);
    if (byKey.has(key)) assert.equal(plain(args), byKey.get(key));
    else byKey.set(key, plain(args));
  }
  const distinct = [...byKey.values()].slice(0, 1500);
  assert.ok(distinct.every((a, i) => distinct.findIndex((b) => isDeepStrictEqual(a, b)) === i));
  assert.ok(byKey.size > 5000 && byKey.size < lists.length - 5000, `${byKey.size} keys`);
});

test('a copy shares the key, and a changed object gets a new one', () => {
  const values = fc.anything({
    withDate: true,
    withMap: true,
    withSet: true,
    withBigInt: true,
    withTypedArray: true,
    withSparseArray: true,
  });
  const property = fc.property(values, (value) => {
    const { service } = cachedBy(cache());
    const argument = { deep: [value] };
    const first = service.run(argument);
    assert.is(service.run(structuredClone(argument)), first);
    argument.deep.push(value);
    assert.isNot(service.run(argument), first);
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test('key order, sharing and realm do not matter', () => {
  const part = { a: 1 };
  assert.ok(shareKey([{ a: 1, b: 2 }], [{ b: 2, a: 1 }]));
  assert.ok(shareKey([part, part], [part, { a: 1 }]));
  assert.ok(shareKey([runInNewContext('({ a: [new Date(1)] })')], [{ a: [new Date(1)] }]));
  assert.ok(shareKey([[Symbol.for('s')]], [[Symbol.for('s')]]));
});

test('what a method could tell apart is kept apart', () => {
  const withHole = Object.assign([], { 1: 'x' });
  const PAIRS = [
    [withHole, [undefined, 'x']],
    [Object.assign([1], { extra: 1 }), [1]],
    [Object.assign(new Date(1), { zone: 'a' }), new Date(1)],
    [{ [Symbol.for('s')]: 1 }, {}],
    [{ a: undefined }, {}],
    [Object.create(null), {}],
    [Object.create({ a: 1 }), Object.create({ a: 2 })],
    [new Set([1, 2]), new Set([2, 1])],
    [/a/g, /a/i],
    [Float64Array.of(0), Float64Array.of(-0)],
    [new Error('a'), new Error('a')],
    [Symbol.for('a'), Symbol('a')],
  ];
  assert.equal(
    PAIRS.filter(([a, b]) => shareKey([a], [b])),
    [],
  );
});

test('cycles are fine, dense ones too', () => {
  function graph(size, target = 0) {
    const nodes = Array.from({ length: size }, (_, id) => ({ id }));
    for (const node of nodes) Object.assign(node, { all: [...nodes], favourite: nodes[target] });
    return nodes[0];
  }
  assert.ok(shareKey([graph(30)], [graph(30)]));
  assert.ok(!shareKey([graph(30)], [graph(30, 1)]));
});

test('nesting past 100 is refused', () => {
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 'core');
  const { service } = cachedBy(cache());
  assert.is(service.run(nested(100)), 1);
  assert.throws(() => service.run(nested(101)), {
    code: 'INVALID_ARGUMENT',
    message: /nested over 100 deep.*`key`/,
  });
});

test('NaN and an invalid Date equal themselves, inside a key too', () => {
  assert.ok(shareKey([NaN], [NaN]));
  assert.ok(shareKey([{ a: NaN }, new Date(NaN)], [{ a: NaN }, new Date(NaN)]));
});

test('key order does not matter, however many keys there are', () => {
  for (const length of [2, 12, 13, 40]) {
    const entries = Array.from({ length }, (_, i) => [`key${(i * 7) % 41}`, i]);
    assert.ok(shareKey([Object.fromEntries(entries)], [Object.fromEntries(entries.toReversed())]));
  }
});

test('a built-in holder of data that is changed between calls is another key', () => {
  const CHANGES = [
    [new URL('https://shop.example/?page=1'), (url) => url.searchParams.set('page', '2')],
    [new URLSearchParams('page=1'), (params) => params.set('page', '2')],
    [new Headers(), (headers) => headers.set('page', '2')],
    [new FormData(), (form) => form.set('page', '2')],
    [new ArrayBuffer(4), (buffer) => new Uint8Array(buffer).fill(1)],
    [new DataView(new ArrayBuffer(4)), (view) => view.setUint8(3, 1)],
    ...[1, 4999, 5002].map((at) => [Buffer.alloc(5003), (bytes) => bytes[at]++]),
  ];
  for (const [value, change] of CHANGES) {
    const { service } = cachedBy(cache());
    const call = () => service.run({ value });
    assert.equal([call(), call(), (change(value), call())], [1, 1, 2]);
  }
  assert.ok(shareKey([new URL('https://shop.example')], [new URL('https://shop.example/')]));
});

test('large arguments are compared in full', () => {
  const LARGE = [
    (last) => 'x'.repeat(20_000) + last,
    (last) => [...Array(200_000).keys(), last],
    (last) => Array.from({ length: 2000 }, (_, id) => ({ id: id === 1000 ? last : id })),
    (last) => new Float64Array(1000).fill(last, 999),
  ];
  for (const make of LARGE)
    assert.equal([shareKey([make(1)], [make(1)]), shareKey([make(1)], [make(2)])], [true, false]);
});
