'use strict';

// Renders the benchmark's JSON as Markdown tables on standard output, and optionally as a chart.

const fs = require('node:fs');
const { parseArgs } = require('node:util');
const { chart } = require('./chart');
const { LIBRARY_NAMES, MODES } = require('./contenders');
const { describeEnvironment, megabytes, outcome, ratio, targetTable } = require('./format');
const { groupOf } = require('./workloads');

/** @import { Row } from './processes' */

/**
 * @param {string} title
 * @param {string[][]} table
 */
function printSection(title, [header, ...lines]) {
  if (lines.length === 0) return;
  console.log(`\n## ${title}\n`);
  for (const cells of [header, header.map(() => '---'), ...lines]) {
    console.log(`| ${cells.join(' | ')} |`);
  }
}

/**
 * A rival's cell gives its time as a multiple of ours, in bold where we lose.
 * @param {Row[]} rows
 * @param {'results' | 'unequal'} pair
 * @param {string} mode
 */
function speedTable(rows, pair, mode) {
  const rivals = [`built-in ${mode}`, ...(mode === 'strict' ? LIBRARY_NAMES : []), `Bun ${mode}`];
  const measured = rows.filter((row) => row[pair]?.[`native ${mode}`]);
  const lines = measured.map((row) => {
    const results = { ...row[pair] };
    const ours = results[`native ${mode}`];
    const cells = rivals.map((name) => {
      const rival = results[name];
      if (!rival?.ms || !ours?.ms) return outcome(rival) || (row.results[name]?.problem ?? '');
      return rival.ms < ours.ms ? `**${ratio(rival, ours)}**` : ratio(rival, ours);
    });
    return [row.name, outcome(ours), ...cells];
  });
  return [['workload', 'native', ...rivals.map((name) => name.split(' ')[0])], ...lines];
}

/**
 * @param {Row[]} rows
 * @param {string[]} timed
 * @param {string[]} weighed
 */
const figureTable = (rows, timed, weighed) => [
  ['workload', 'inputs', ...timed, ...weighed.map((name) => `${name}: peak`)],
  ...rows.map(({ name, inputBytes, results }) => [
    name,
    megabytes(inputBytes),
    ...timed.map((contender) => outcome(results[contender])),
    ...weighed.map((contender) => megabytes(results[contender]?.peakBytes)),
  ]),
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { svg: { type: 'string' } },
});
if (positionals.length !== 1) {
  console.error('Usage: npm run bench:report -- RESULTS.json [--svg FILE]');
  process.exit(1);
}

/** @type {import('./run').Report} */
const report = JSON.parse(fs.readFileSync(positionals[0], 'utf8'));
const { environment, rows, targets } = report;
/** @param {string} group */
const inGroup = (group) => rows.filter((row) => groupOf(row) === group);
const compared = rows.filter((row) => row.unequal && groupOf(row) !== 'growth');

const libraries = Object.entries(environment.libraries).map((entry) => entry.join(' '));
console.log(`${describeEnvironment(environment)}; ${libraries.join(', ')}.`);
console.log("A rival's figure is its time as a multiple of ours, in bold where it is faster.");

printSection('Targets', targetTable(targets));
for (const mode of MODES) {
  printSection(`Equal values, ${mode}`, speedTable(compared, 'results', mode));
  printSection(`Unequal values, ${mode}`, speedTable(compared, 'unequal', mode));
}
printSection('First call, strict', [
  ['workload', 'first call', 'median'],
  ...inGroup('documents').map(({ name, results: { 'native strict': ours } }) => [
    name,
    outcome({ ms: ours?.firstMs }),
    outcome(ours),
  ]),
]);
printSection('Peak memory', figureTable(compared, [], ['native strict', 'built-in strict']));
const native = ['native strict', 'native loose'];
printSection('Growth', figureTable(inGroup('growth'), native, native));
const failing = ['native failing', 'built-in failing'];
const printing = ['native failing, logged', 'native failing, uncaught'];
printSection(
  'Failing assertions',
  figureTable(inGroup('failure'), ['native passing', ...printing, ...failing], failing),
);

if (values.svg) fs.writeFileSync(values.svg, chart(report));
