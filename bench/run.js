'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { LIBRARY_NAMES } = require('./contenders');
const { describeEnvironment, megabytes, outcome, ratio, targetTable } = require('./format');
const { findBun, runLoad, runWorkload } = require('./processes');
const { judge } = require('./targets');
const { workloads } = require('./workloads');

/**
 * @import { Row } from './processes'
 * @import { Target } from './targets'
 * @typedef {{ environment: ReturnType<typeof describeMachine>, rows: Row[], targets: Target[] }} Report
 */

const USAGE = `Usage: npm run bench -- [filter...] [options]

  filter         Run the workloads whose name contains any of these
  --only a,b     Run the contenders whose name contains any of these, such as native,built-in
  --json FILE    Also write the results to FILE, for npm run bench:report
  --list         Print the names of the workloads`;

/** @param {string | undefined} bun */
function describeMachine(bun) {
  /** @param {string} name */
  const versionOf = (name) =>
    require(path.join(__dirname, '../node_modules', name, 'package.json')).version;
  return {
    node: process.versions.node,
    bun,
    platform: `${process.platform}-${process.arch}`,
    cpu: os.cpus()[0]?.model.trim(),
    cores: os.availableParallelism(),
    libraries: Object.fromEntries(LIBRARY_NAMES.map((name) => [name, versionOf(name)])),
  };
}

/** @param {string[][]} table */
function printTable(table) {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  for (const row of table) {
    console.log(`  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
  }
}

/** @param {Row} row */
function printRow({ name, reader, inputBytes, results, unequal }) {
  console.log(`\n${name}${reader ? ` (${reader} reader, inputs ${megabytes(inputBytes)})` : ''}`);
  const header = ['', 'median', '÷ native', 'samples', 'first call', 'peak memory'];
  const lines = Object.entries(results).map(([contender, result]) => {
    const kind = contender.match(/ (loose|partial|failing|require)/)?.[1] ?? 'strict';
    const ours = `native ${kind}`;
    const samples = String(result.samples ?? '');
    const first = outcome({ ms: result.firstMs });
    const cells = [outcome(result), ratio(result, results[ours]), samples, first];
    const other = unequal?.[contender];
    const otherCells = unequal ? [outcome(other), ratio(other, unequal[ours])] : [];
    return [contender, ...cells, megabytes(result.peakBytes), ...otherCells];
  });
  printTable([unequal ? [...header, 'unequal', '÷ native'] : header, ...lines]);
}

/** @param {Row} row */
const hasOwnProblem = ({ results, unequal = {} }) =>
  [...Object.entries(results), ...Object.entries(unequal)].some(
    ([contender, { problem }]) => problem && contender.startsWith('native'),
  );

function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: 'string' },
      json: { type: 'string' },
      list: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return console.log(USAGE);

  const names = [...workloads.map(({ name }) => name), 'load'].filter(
    (name) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
  );
  if (names.length === 0) throw new Error(`No workload matches ${positionals.join(' or ')}`);
  if (values.list) return console.log(names.join('\n'));

  const only = values.only?.split(',');
  const wantsBun = only?.some((part) => 'Bun strict, Bun loose'.includes(part)) ?? true;
  const bun = wantsBun ? findBun() : undefined;
  const environment = describeMachine(bun?.version);
  console.log(describeEnvironment(environment));

  const rows = names.map((name) => {
    const row = name === 'load' ? runLoad() : runWorkload(name, { only, bun: bun?.command });
    printRow(row);
    return row;
  });

  const targets = judge(rows);
  if (targets.length > 0) {
    console.log('\nTargets');
    printTable(targetTable(targets));
  }
  if (values.json) {
    fs.writeFileSync(values.json, `${JSON.stringify({ environment, rows, targets }, null, 2)}\n`);
  }
  // A missed target is a measurement; a wrong answer or a crash of ours is a fault.
  if (rows.some(hasOwnProblem)) process.exitCode = 1;
}

main();
