'use strict';

// The headline chart: strict comparison of each document, as multiples of the built-in's speed.

const { LIBRARY_NAMES } = require('./contenders');
const { describeEnvironment, number } = require('./format');
const { groupOf } = require('./workloads');

const WIDTH = 760;
const BARS_LEFT = 270;
const MAX_BAR_LENGTH = 420;
const LINE = 20;

/** @param {string} text */
const escapeXml = (text) => text.replace(/[<>&]/g, (symbol) => `&#${symbol.charCodeAt(0)};`);

/**
 * @param {number} x
 * @param {number} y
 * @param {string} content
 */
const text = (x, y, content, attributes = '') =>
  `<text x="${x}" y="${y}" ${attributes}>${escapeXml(content)}</text>`;

/** @param {import('./processes').Row} row */
function barsOf({ results }) {
  /** @param {string} contender */
  const speed = (contender) =>
    (results['built-in strict']?.ms ?? Number.NaN) / (results[contender]?.ms ?? Number.NaN);
  const [library] = LIBRARY_NAMES.filter((name) => results[name]?.ms).sort(
    (a, b) => speed(b) - speed(a),
  );
  return [
    { label: 'native-deep-equal', speed: speed('native strict'), colour: '#c2410c' },
    { label: 'Bun.deepEquals', speed: speed('Bun strict'), colour: '#94a3b8' },
    { label: library, speed: speed(library), colour: '#94a3b8' },
    { label: 'built-in', speed: speed('built-in strict'), colour: '#475569' },
  ].filter((bar) => bar.speed > 0);
}

/** @param {import('./run').Report} report */
function chart({ environment, rows }) {
  const groups = rows
    .filter((row) => groupOf(row) === 'documents')
    .map((row) => ({ title: row.name.split('/')[1], bars: barsOf(row) }));
  const speeds = groups.flatMap(({ bars }) => bars.map((bar) => bar.speed));
  if (speeds.length === 0) throw new Error('The chart needs the documents and the built-in');
  const scale = MAX_BAR_LENGTH / Math.max(...speeds);

  const title = 'Speed as a multiple of util.isDeepStrictEqual (longer is faster)';
  const note = `${describeEnvironment(environment)}. The fastest correct library that ran is shown.`;
  const shapes = [
    text(16, 28, title, 'font-size="16" font-weight="bold"'),
    text(16, 48, note, 'font-size="12" fill="#475569"'),
  ];
  let y = 80;
  for (const group of groups) {
    shapes.push(text(16, y, group.title, 'font-weight="bold"'));
    for (const { label, speed, colour } of group.bars) {
      const width = Math.round(speed * scale);
      shapes.push(
        text(BARS_LEFT - 8, y, label, 'text-anchor="end"'),
        `<rect x="${BARS_LEFT}" y="${y - 12}" width="${width}" height="15" fill="${colour}"/>`,
        text(BARS_LEFT + width + 6, y, `${number(speed)}×`),
      );
      y += LINE;
    }
    y += LINE / 2;
  }

  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#0f172a">
<title>${title}</title>
<rect width="${WIDTH}" height="${y}" fill="#fff"/>
${shapes.join('\n')}
</svg>
`;
}

module.exports = { chart };
