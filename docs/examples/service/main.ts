// With PORT set, it serves until it is stopped. Otherwise it takes a tour of itself, and ends.

import type { ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { listen } from './http.js';
import { closeStorage, openStorage } from './storage.js';
import { tour } from './tour.js';
import { startTracing } from './tracing.js';

const { PORT } = process.env;
const spans: ReadableSpan[] = [];

await openStorage();
startTracing(PORT ? (span) => console.log(`span ${span.name}`) : (span) => spans.push(span));
const [server, url] = await listen(Number(PORT ?? 0));
console.log(`Listening on ${url}`);

if (!PORT) {
  await tour(url, spans);
  server.close();
  await closeStorage();
}
