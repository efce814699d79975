// Usage: npm run bench -- [group ...] [--rounds 7] [--write]
// `--write` puts the tables into docs/performance.md, and draws its chart.

import { parseArgs } from 'node:util';
import { compare } from './compare.mjs';
import { groups } from './groups/index.mjs';
import { machine, tableOf, writeDocs } from './report.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '7' }, write: { type: 'boolean' } },
});
const rounds = Number(values.rounds);
const names = positionals.length ? positionals : Object.keys(groups);

function refuse(problem) {
  console.error(problem);
  process.exit(2);
}
for (const name of names) {
  if (!Object.hasOwn(groups, name))
    refuse(`No group '${name}'. Pick from: ${Object.keys(groups).join(', ')}.`);
}
if (!Number.isInteger(rounds) || rounds < 1) refuse('--rounds takes a whole number from 1.');
if (values.write && positionals.length) refuse('--write needs one whole run. Name no group.');

console.log(`${machine(rounds)}\n`);
const results = {};
for (const name of names) {
  results[name] = await compare(name, rounds);
  console.log(`${tableOf(results[name])}\n`);
}
if (values.write) writeDocs(results, rounds);
