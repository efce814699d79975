// Scopes and skips across every way in which a runtime goes on later. It prints what each flow saw, as JSON.

import { AsyncResource } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import { readFile } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { setImmediate } from 'node:timers';
import { decorate, decorator, mapResult } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';

const commonJs = createRequire(import.meta.url)('decorator-registry/scope');
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const tag = (label) => mapResult((text) => `${label}(${text})`);

class Service {
  read() {
    return 'x';
  }
  async cached() {
    await sleep(2);
    return this.read();
  }
  async *stream() {
    await sleep(1);
    yield this.read();
  }
}
const service = new Service();
const global = skippable(tag('g'));
decorator([Service, 'read']).set(global).install();
decorator([Service, 'cached']).set(cache()).install();

const emitter = new EventEmitter();
const ticker = setInterval(() => emitter.emit('tick'), 1);
const later = (schedule) => new Promise((resolve) => schedule(() => resolve(service.read())));

const WAYS = {
  'at once': () => service.read(),
  decorate: () => sleep(1).then(() => decorate([Service, 'read'])),
  setTimeout: () => later((run) => setTimeout(run, 2)),
  setImmediate: () => later(setImmediate),
  nextTick: () => later(process.nextTick),
  queueMicrotask: () => later(queueMicrotask),
  'a file': () => later((run) => readFile(new URL(import.meta.url), run)),
  'a bound listener': () => later((run) => emitter.once('tick', AsyncResource.bind(run))),
  'a generator': async () => (await service.stream().next()).value,
  'a cache': () => service.cached(),
};

/** Each result, with the ways that gave it. One that all of them gave stands by itself. */
async function look() {
  const results = await Promise.all(Object.values(WAYS).map((way) => way()));
  return new Set(results).size === 1
    ? results[0]
    : Object.keys(WAYS).map((way, i) => `${way}: ${results[i]}`);
}

const within = (open, label, run) =>
  open(async (decorator) => {
    await sleep(1);
    decorator([Service, 'read']).set(tag(label));
    return run();
  });

const seen = await Promise.all([
  within(scoped, 'a', look),
  look(),
  within(commonJs.scoped, 'b', look),
  global.skip(look),
  within(scoped, 'c', () => within(commonJs.scoped, 'd', () => global.skip(look))),
]);
seen.push(await look());
clearInterval(ticker);
console.log(JSON.stringify(seen));
