import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const PAGE = new URL('../docs/performance.md', import.meta.url);

const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const machine = (rounds) =>
  `Node ${process.versions.node} on ${process.platform}, ${cpus()[0].model.trim()}, ` +
  `${availableParallelism()} cores; the median of ${rounds} ${rounds === 1 ? 'round' : 'rounds'}.`;

function goalOf({ own, ceiling }) {
  if (!ceiling) return '';
  return own.ratio <= ceiling ? `${ceiling}` : `${ceiling}, missed`;
}

function labelOf({ label, isPeer, isBaseline, title }) {
  if (isBaseline) return `**${title}:** ${label}`;
  return isPeer ? `_${label}_` : label;
}

/** The columns of one build's results. */
const columnsOf = (build, prefix) =>
  [
    ['ratio', ({ ratio }) => figure(ratio)],
    ['spread', ({ spread }, { isBaseline }) => (isBaseline ? '' : spread.map(figure).join('–'))],
    ['each', ({ value }, { unit }) => `${figure(value)} ${unit}`],
  ].map(([heading, cell]) => [prefix + heading, (row) => (row[build] ? cell(row[build], row) : '')]);

/** Groups as one Markdown table, laid out as Prettier would. */
function tableOf(results, against) {
  const rows = results
    .flatMap(({ title, unit, rows }) => rows.map((row, i) => ({ ...row, title, unit, isBaseline: i === 0 })))
    .filter(({ own }) => own);
  const columns = [
    ['case', labelOf],
    ...columnsOf('own', ''),
    ...(rows.some(({ ceiling }) => ceiling) ? [['goal', goalOf]] : []),
    ...(against ? columnsOf('other', 'old ') : []),
  ].map(([heading, cell], index) => {
    const cells = [heading, ...rows.map(cell)];
    const width = Math.max(3, ...cells.map(({ length }) => length));
    const padded = cells.map((text) => (index ? text.padStart(width) : text.padEnd(width)));
    return padded.toSpliced(1, 0, index ? ':'.padStart(width, '-') : '-'.repeat(width));
  });
  return columns[0].map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}

/** For a whole program: how many decorated calls a run makes, and the time that each row adds to one. */
function addedPerCall({ title, rows: [baseline, ...rows] }) {
  const counted = rows.filter(({ own }) => own?.callsPerRun);
  if (!counted.length) return [];
  const added = ({ ratio, callsPerRun }) =>
    `${figure(((ratio - 1) * baseline.own.value * 1e6) / callsPerRun)} ns`;
  const costs = counted.map(
    ({ label, own, other }) => `${added(own)}${other ? ` (old: ${added(other)})` : ''} for ${label}`,
  );
  const calls = counted[0].own.callsPerRun.toLocaleString('en');
  return [
    `${title} makes ${calls} decorated calls in a run. The time added to each is\n${costs.join('; ')}.`,
  ];
}

/** One section of the page: its table, and what the table cannot hold. */
export const sectionOf = (results, against) =>
  [tableOf(results, against), ...results.flatMap(addedPerCall)].join('\n\n');

/** Fills each `<!-- bench:name -->` block of the page for which `blocks` has a text. */
export function writePage(blocks) {
  const page = readFileSync(PAGE, 'utf8').replace(
    /(<!-- bench:(\w+) -->)[^]*?(<!-- \/bench -->)/g,
    (block, start, name, end) => (blocks[name] ? [start, blocks[name], end].join('\n\n') : block),
  );
  writeFileSync(PAGE, page);
}
