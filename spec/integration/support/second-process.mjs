// Usage: second-process.mjs <port> <quote|delete|clear> <symbol>. Prints the outcome, serialised by V8.

import { register } from 'node:module';
import { serialize } from 'node:v8';

register('../../support/loader.mjs', import.meta.url);
const { connect } = await import('./prices.ts');

const [port, action, symbol] = process.argv.slice(2);
const { prices, cached, close } = connect(port, { timeout: 5000 });
const outcome = await (action === 'quote' ? prices.quote(symbol) : cached[action](prices, symbol));
console.log(serialize(outcome).toString('hex'));
close();
