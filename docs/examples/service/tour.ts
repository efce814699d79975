// A few requests to the running service, and what came of them.

import { relative } from 'node:path';
import type { ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { products } from './storage.js';

type Request = [why: string, token: string, route: string, body?: object];

const REQUESTS: Request[] = [
  ['An admin adds a product', 'acme:admin', 'PUT /products/tea', { cents: 1000, stock: 3 }],
  ['The guard refuses a guest', 'acme:guest', 'PUT /products/tea', { cents: 1, stock: 3 }],
  ['Validation refuses a price', 'acme:admin', 'PUT /products/tea', { cents: -5, stock: 3 }],
  ['A read fills the cache', 'acme:guest', 'GET /products/tea'],
  ['A member gets a discount, by a scope', 'acme:member', 'GET /products/tea'],
  ['The next request does not', 'acme:guest', 'GET /products/tea'],
  ['Another tenant has no such product', 'globex:guest', 'GET /products/tea'],
  ['An order commits', 'acme:member', 'POST /orders', { sku: 'tea', quantity: 2 }],
  ['Another is rolled back', 'acme:guest', 'POST /orders', { sku: 'tea', quantity: 2 }],
  ['A flag sets a decorator', 'acme:admin', 'PUT /sale'],
  ['Half price, and the order has evicted the old stock', 'acme:guest', 'GET /products/tea'],
  ['What runs, and who set it', 'shop:operator', 'GET /explain'],
  ['The flag forgets it', 'acme:admin', 'DELETE /sale'],
  ['Full price again', 'acme:guest', 'GET /products/tea'],
];

/** `spans` gets each span as it ends, a child before its parent. */
export async function tour(url: string, spans: ReadableSpan[]): Promise<void> {
  for (const [why, token, route, body] of REQUESTS) {
    const [method, path] = route.split(' ');
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    const text = (await response.text()).replace(/\/.+:\d+$/gm, (place) => relative('.', place));
    const trace = spans.splice(0).map(({ name }) => name);

    console.log(`${why}: ${route} as ${token}`);
    console.log(`  ${response.status} ${text.replaceAll('\n', '\n      ')}`);
    if (trace.length) console.log(`  spans: ${trace.reverse().join(' > ')}`);
  }
  console.log('Cache:', JSON.stringify(products.stats()));
}
