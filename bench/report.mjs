import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const PAGE = new URL('../docs/performance.md', import.meta.url);

const figure = (value, digits = 3) => value.toLocaleString('en', { maximumSignificantDigits: digits });

export const machine = (rounds) =>
  `Node ${process.versions.node} on ${process.platform}, ${cpus()[0].model.trim()}, ` +
  `${availableParallelism()} cores, ${rounds} ${rounds === 1 ? 'round' : 'rounds'}.`;

function labelOf({ label, isPeer, isBaseline, title }) {
  if (isBaseline) return `**${title}:** ${label}`;
  return isPeer ? `_${label}_` : label;
}

const rowsOf = (results) =>
  results
    .flatMap(({ title, unit, rows }) => rows.map((row, i) => ({ ...row, title, unit, isBaseline: i === 0 })))
    .filter(({ own }) => own);

/** Columns, each a heading and its cells, as a Markdown table that is laid out as Prettier would. */
function markdownOf(columns) {
  const laidOut = columns.map((cells, index) => {
    const width = Math.max(3, ...cells.map(({ length }) => length));
    const padded = cells.map((text) => (index ? text.padStart(width) : text.padEnd(width)));
    return padded.toSpliced(1, 0, index ? ':'.padStart(width, '-') : '-'.repeat(width));
  });
  return laidOut[0].map((_, line) => `| ${laidOut.map((column) => column[line]).join(' | ')} |`).join('\n');
}

function columnsIn(markdown) {
  const lines = markdown.split('\n').filter((line) => line.startsWith('|'));
  const rows = lines.toSpliced(1, 1).map((line) => line.split('|').slice(1, -1));
  return rows[0]?.map((_, index) => rows.map((cells) => cells[index].trim())) ?? [];
}

/** The columns of one build's results. */
const columnsOf = (build, prefix) =>
  [
    ['ratio', ({ ratio }) => figure(ratio)],
    [
      'spread',
      ({ spread }, { isBaseline }) => (isBaseline ? '' : spread.map((end) => figure(end)).join('–')),
    ],
    ['each', ({ value }, { unit }) => `${figure(value)} ${unit}`],
  ].map(([heading, cell]) => [prefix + heading, (row) => (row[build] ? cell(row[build], row) : '')]);

/** All that was measured of some groups, as one Markdown table. */
export function tableOf(results, against) {
  const columns = [
    ['case', labelOf],
    ...columnsOf('own', ''),
    ...(against ? columnsOf('other', 'old ') : []),
  ];
  return markdownOf(columns.map(([heading, cell]) => [heading, ...rowsOf(results).map(cell)]));
}

/** Labels repeat, so a row is known by its label and that of the baseline above it. */
function keysOf(labels) {
  return labels.map((label, at) => labels.slice(0, at + 1).findLast((each) => each.startsWith('**')) + label);
}

const NODE = `Node ${parseInt(process.versions.node)}`;

/** The page's table with these rows, and their results in this Node's column. Other Nodes' columns stay. */
function withColumn(markdown, rows) {
  const labels = ['case', ...rows.map(labelOf)];
  const cellOf = ({ isBaseline, own, unit }) =>
    isBaseline ? `${figure(own.value, 2)} ${unit}` : `${figure(own.ratio, 2)}×`;
  const [oldLabels = [], ...columns] = columnsIn(markdown);
  const places = keysOf(labels).map((key) => keysOf(oldLabels).indexOf(key));
  const others = columns
    .filter(([heading]) => heading !== NODE)
    .map((old) => places.map((at) => old[at] ?? ''));
  const all = [...others, [NODE, ...rows.map(cellOf)]];
  return markdownOf([labels, ...all.toSorted(([a], [b]) => a.localeCompare(b))]);
}

function withMachine(list, rounds) {
  const others = list.split('\n').filter((line) => line && !line.startsWith(`- ${NODE}.`));
  return [...others, `- ${machine(rounds)}`].toSorted().join('\n');
}

/** Puts this Node's results into the page's `<!-- bench:name -->` block, and names the machine. */
export function writePage(table, results, rounds) {
  const edits = {
    machine: (text) => withMachine(text, rounds),
    [table]: (text) => withColumn(text, rowsOf(results)),
  };
  const page = readFileSync(PAGE, 'utf8').replace(
    /(<!-- bench:(\w+) -->)([^]*?)(<!-- \/bench -->)/g,
    (block, start, name, text, end) => (edits[name] ? [start, edits[name](text), end].join('\n\n') : block),
  );
  writeFileSync(PAGE, page);
}
