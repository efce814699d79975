// Usage: npm run bench -- [table or group ...] [--rows pattern] [--rounds 3] [--against commit or folder] [--write]

import { parseArgs } from 'node:util';
import { buildAt } from './builds.mjs';
import { compare } from './compare.mjs';
import { groups, tables } from './groups/index.mjs';
import { PROJECT } from './library.mjs';
import { machine, tableOf, writePage } from './report.mjs';

function readOptions() {
  const { values, positionals: names } = parseArgs({
    allowPositionals: true,
    options: {
      rows: { type: 'string' },
      rounds: { type: 'string', default: '3' },
      against: { type: 'string' },
      write: { type: 'boolean' },
    },
  });
  const { rows, against, write } = values;
  const rounds = Number(values.rounds);
  const choices = [...Object.keys(tables), ...Object.keys(groups)];
  const unknown = names.find((name) => !choices.includes(name));
  if (unknown) throw new Error(`No table or group '${unknown}'. Pick from: ${choices.join(', ')}.`);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number from 1.');
  if (write && (rows || names.some((name) => !Object.hasOwn(tables, name))))
    throw new Error('--write needs whole tables. Name no group and no --rows.');

  const plan = planOf(names, new RegExp(rows ?? '', 'i'));
  if (!plan.length) throw new Error(`No row matches '${rows}'.`);
  return { plan, rounds, against, write, builds: against ? [PROJECT, buildAt(against)] : [PROJECT] };
}

/** The chosen tables, each with its chosen groups and their rows. A row always brings its baseline along. */
function planOf(names, pattern) {
  return Object.entries(tables).flatMap(([table, members]) => {
    const chosen = Object.entries(members).flatMap(([name, { contenders }]) => {
      const [baseline, ...others] = Object.keys(contenders);
      const labels = others.filter((label) => pattern.test(label));
      const isNamed = !names.length || names.includes(table) || names.includes(name);
      return isNamed && labels.length ? [{ name, labels: [baseline, ...labels] }] : [];
    });
    return chosen.length ? [{ table, chosen }] : [];
  });
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}
const { plan, rounds, against, write, builds } = options;

console.log(`${machine(rounds)}${against ? ` The old build is ${against}.` : ''}\n`);
for (const { table, chosen } of plan) {
  const results = [];
  for (const { name, labels } of chosen) results.push(await compare(name, labels, builds, rounds));
  console.log(`${tableOf(results, against)}\n`);
  if (write) writePage(table, results, rounds);
  for (const { name, rows } of results) {
    const absent = rows.filter(({ own }) => !own).map(({ label }) => label);
    if (absent.length)
      console.error(`Not run, since this build lacks what they need (${name}): ${absent.join('; ')}\n`);
  }
}
