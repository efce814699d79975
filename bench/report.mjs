import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { chartOf } from './chart.mjs';

const docs = (name) => new URL(`../docs/${name}`, import.meta.url);

const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const machine = (rounds) =>
  `Node ${process.versions.node} on ${process.platform}, ${cpus()[0].model.trim()}, ` +
  `${availableParallelism()} cores; the median of ${rounds} rounds.`;

function goalOf({ ratio, ceiling }) {
  if (!ceiling) return '';
  return ratio <= ceiling ? `${ceiling}` : `${ceiling}, missed`;
}

export function tableOf({ title, unit, rows }) {
  const columns = [
    [title, ({ label, isPeer }) => (isPeer ? `_${label}_` : label)],
    ['ratio', ({ ratio }) => ratio.toFixed(2)],
    ...(rows.some(({ ceiling }) => ceiling) ? [['goal', goalOf]] : []),
    ['range', (row) => (row === rows[0] ? '' : row.range.map(figure).join('–'))],
    [unit, ({ value }) => figure(value)],
  ].map(([heading, cell], index) => {
    const cells = [heading, ...rows.map(cell)];
    const width = Math.max(3, ...cells.map(({ length }) => length));
    const padded = cells.map((text) => (index ? text.padStart(width) : text.padEnd(width)));
    return padded.toSpliced(1, 0, index ? ':'.padStart(width, '-') : '-'.repeat(width));
  });
  return columns[0].map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}

/** Fills each `<!-- bench:name -->` block of the page, and draws the chart. */
export function writeDocs(results, rounds) {
  const page = readFileSync(docs('performance.md'), 'utf8').replace(
    /(<!-- bench:(\w+) -->)[^]*?(<!-- \/bench -->)/g,
    (_, start, name, end) =>
      [start, name === 'machine' ? machine(rounds) : tableOf(results[name]), end].join('\n\n'),
  );
  writeFileSync(docs('performance.md'), page);
  writeFileSync(docs('performance.svg'), chartOf([results.calls, results.async]));
}
