// A service with a scope for each request, under load from its own client. It prints what it saw, as JSON.

import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { decorate, decorator, mapResult, methodsOf } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { scoped, skippable } from 'decorator-registry/scope';

const HOST = '127.0.0.1';
const AT_ONCE = 300;

class Prices {
  async of(item) {
    await sleep(item % 3);
    return `price ${item}`;
  }
}

class Shop {
  prices = new Prices();
  async quote(item) {
    return `quote ${await this.prices.of(item)}`;
  }
}

const shop = new Shop();
const taxed = skippable(mapResult((price) => `${price} taxed`));
decorator([Prices, 'of']).set(taxed).install();
decorator([Shop, 'quote']).set(cache()).install();

// Of every three requests, one has decorators of its own, one skips the tax, and one does neither.
function expected(id) {
  const price = `price ${id % 5}${id % 3 === 1 ? '' : ' taxed'}`;
  return id % 3 ? `quote ${price}, ${price}` : `${id}(quote ${id}(${price})), ${id}(${price})`;
}

/** No request is answered before all of its round have arrived, with their scopes open. */
let round;
function newRound() {
  let [missing, release] = [AT_ONCE];
  const complete = new Promise((resolve) => (release = resolve));
  return () => (--missing || release(), complete);
}

async function handle(incoming, decorator) {
  const id = Number(await text(incoming));
  // 8 kB for each request, so that a scope that is never collected shows in the heap.
  const own = Array(1000).fill(id);
  if (id % 3 === 0)
    decorator(methodsOf([Shop, Prices])).set((next) => async (item) => `${own[0]}(${await next(item)})`);
  await round();
  const answer = async () => `${await shop.quote(id % 5)}, ${await decorate([Prices, 'of'], [id % 5])}`;
  return id % 3 === 1 ? taxed.skip(answer) : answer();
}

let connections = 0;
const server = createServer((incoming, response) =>
  scoped(async (decorator) => response.end(await handle(incoming, decorator))),
);
server.on('connection', () => connections++).listen(0, HOST);
await once(server, 'listening');

// Connections are kept, so that each serves requests of all three kinds.
const agent = new Agent({ keepAlive: true, maxFreeSockets: AT_ONCE });
async function ask(id) {
  const outgoing = request({ host: HOST, port: server.address().port, method: 'POST', agent }).end(
    String(id),
  );
  const [response] = await once(outgoing, 'response');
  return text(response);
}

const wrong = [];
let requests = 0;

async function heapAfter(rounds) {
  for (let i = 0; i < rounds; i++) {
    round = newRound();
    const ids = Array.from({ length: AT_ONCE }, (_, index) => requests + index + i);
    const answers = await Promise.all(ids.map(ask));
    wrong.push(
      ...ids.flatMap((id, index) => (answers[index] === expected(id) ? [] : `${id}: ${answers[index]}`)),
    );
    requests += AT_ONCE;
  }
  for (let i = 0; i < 3; i++) {
    await sleep(1);
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

const before = await heapAfter(5);
const growth = (await heapAfter(15)) - before;
agent.destroy();
server.close();
console.log(JSON.stringify({ requests, connections, wrong: wrong.slice(0, 5), growth }));
