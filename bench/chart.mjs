const WIDTH = 810;
const LABELS = 310;
const BARS = 430;
const LINE = 24;
/** Longer bars are cut off here, so that the short ones can be told apart. */
const MAX_RATIO = 6;

const xOf = (ratio) => LABELS + (Math.min(ratio, MAX_RATIO) / MAX_RATIO) * BARS;
const text = (x, y, words, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${words}</text>`;

function bar({ label, ratio, isPeer }, index, y) {
  const colour = isPeer ? '#d08a2e' : index ? '#2f6fde' : '#8b949e';
  const end = Math.round(xOf(ratio));
  return [
    text(LABELS - 10, y + 13, label.replaceAll('`', ''), 'text-anchor="end"'),
    `<rect x="${LABELS}" y="${y}" width="${end - LABELS}" height="17" rx="2" fill="${colour}"/>`,
    ratio > MAX_RATIO ? `<path d="M${end - 24} ${y + 18}l8 -19" stroke="#fff" stroke-width="4"/>` : '',
    text(end + 6, y + 13, `${ratio.toFixed(2)}×`),
  ].join('');
}

/** A bar chart of ratios, as SVG. */
export function chartOf(results) {
  const parts = [
    text(16, 26, 'Time per call, against hand-written wrappers. Shorter is better; peers are orange.'),
  ];
  let y = 20;
  for (const { title, rows } of results) {
    parts.push(text(16, (y += LINE * 1.5), title, 'font-weight="bold"'));
    y -= LINE / 2;
    for (const [index, row] of rows.entries()) parts.push(bar(row, index, (y += LINE)));
    y += LINE / 2;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + LINE}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
