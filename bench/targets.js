'use strict';

// Judges measured rows against the project's targets. A target whose rows were not run is left out.

const { LIBRARY_NAMES, MODES } = require('./contenders');
const { documents } = require('./data');
const { groupOf, workloads } = require('./workloads');

/**
 * @import { Result } from './measure'
 * @import { Row } from './processes'
 *
 * @typedef {object} Target
 * @property {string} name
 * @property {string} unit
 * @property {number | null} value Null when a contender that it needs has no time.
 * @property {number} [atLeast]
 * @property {number} [atMost]
 * @property {boolean} [met] Absent for a figure that is only shown.
 */

/** Resident memory moves by this much on its own, so smaller peaks count as this. */
const MEMORY_RESOLUTION = 256 * 1024;

/** @param {Result | undefined} result */
const ms = (result) => result?.ms ?? Number.NaN;

/** @param {number[]} values */
const geometricMean = (values) =>
  values.reduce((product, value) => product * value, 1) ** (1 / values.length);

/**
 * @param {string} name
 * @param {number} value
 * @param {string} unit
 * @param {{ atLeast?: number, atMost?: number }} [goal]
 * @returns {Target}
 */
function target(name, value, unit, goal) {
  const met =
    goal &&
    Number.isFinite(value) &&
    value >= (goal.atLeast ?? 0) &&
    value <= (goal.atMost ?? Infinity);
  return { name, value: Number.isFinite(value) ? value : null, unit, ...goal, met };
}

/**
 * How many times faster we are than the quickest of the rivals that answered correctly.
 * @param {Record<string, Result>} results
 * @param {string} mode
 * @param {readonly string[]} rivals
 */
const speedup = (results, mode, rivals = [`built-in ${mode}`]) =>
  Math.min(...rivals.flatMap((rival) => results[rival]?.ms ?? [])) / ms(results[`native ${mode}`]);

/**
 * @param {Row[]} rows
 * @param {string} mode
 */
function* documentTargets(rows, mode) {
  const builtIn = [`built-in ${mode}`];
  for (const [group, rivals, unit, atLeast] of /** @type {const} */ ([
    ['documents', builtIn, '× faster than the built-in', 18],
    ['documents', LIBRARY_NAMES, '× faster than the fastest correct library', 8],
    ['documents', [`Bun ${mode}`], '× faster than Bun', 1],
    ['reordered', builtIn, '× faster than the built-in', 8],
    ['portable', builtIn, '× faster than the built-in', 0.8],
    ['one-thread', builtIn, '× faster than the built-in', undefined],
  ])) {
    const needed = [`native ${mode}`, ...rivals];
    const members = rows.filter(
      (row) => groupOf(row) === group && needed.every((name) => name in row.results),
    );
    if (members.length < Object.keys(documents).length) continue;
    const mean = geometricMean(members.map((row) => speedup(row.results, mode, rivals)));
    yield target(`${group}, geometric mean, ${mode}`, mean, unit, atLeast && { atLeast });

    // Where the quick libraries answer wrongly a slow one stands in, which flatters the mean.
    const contested = members.filter((row) => rivals.every((rival) => row.results[rival].ms));
    if (rivals === LIBRARY_NAMES && contested.length < members.length) {
      const rest = geometricMean(contested.map((row) => speedup(row.results, mode, rivals)));
      yield target(`the ${contested.length} that every library gets right, ${mode}`, rest, unit);
    }
  }
}

/**
 * @param {Row} row
 * @param {Row[]} rows
 * @param {string} mode
 */
function* comparisonTargets(row, rows, mode) {
  const { results, inputBytes } = row;
  const ours = results[`native ${mode}`];
  if (!ours) return;
  const name = `${row.name}, ${mode}`;
  const workload = workloads.find((candidate) => candidate.name === row.name);

  const judged = (workload?.targetUnequal ? row.unequal : results) ?? {};
  if (workload?.target && judged[`built-in ${mode}`]) {
    const ratio = speedup(judged, mode);
    yield target(name, ratio, '× faster than the built-in', { atLeast: workload.target });
  }
  if (results.memcmp) {
    const atMost = groupOf(row) === 'one-thread' ? 3.5 : 1.5;
    yield target(name, ms(ours) / ms(results.memcmp), '× the time of memcmp', { atMost });
  }
  if (results['empty native call']) {
    yield target(name, ms(ours) / ms(results['empty native call']), '× an empty native call');
  }

  const isTree = groupOf(row) === 'documents' || row.name === 'growth/tree/10x';
  if (isTree && inputBytes && ours.peakBytes !== undefined) {
    const percent = (100 * ours.peakBytes) / inputBytes;
    yield target(name, percent, '% extra memory', { atMost: 10 });
  }

  const base = row.name.replace(/\/10x$/, '');
  const small = rows.find((other) => other.name === `${base}/1x`)?.results[`native ${mode}`];
  if (!small) return;
  const goal = { atMost: 15 };
  yield target(`${base}, ${mode}`, ms(ours) / ms(small), '× the time for 10× input', goal);
  if (ours.peakBytes !== undefined && small.peakBytes !== undefined) {
    const ratio =
      Math.max(ours.peakBytes, MEMORY_RESOLUTION) / Math.max(small.peakBytes, MEMORY_RESOLUTION);
    yield target(`${base}, ${mode}`, ratio, '× the memory for 10× input', goal);
  }
}

/** @param {Row} row */
function* failureTargets({ name, results }) {
  if (!results['native passing']) return;
  const atMost = 3 * ms(results['native passing']) + 20;
  for (const [trial, result] of Object.entries(results)) {
    if (!trial.startsWith('native failing')) continue;
    yield target(trial.replace('native failing', name), ms(result), ' ms', { atMost });
  }
}

/**
 * @param {Row[]} rows
 * @returns {Target[]}
 */
function judge(rows) {
  return [
    ...MODES.flatMap((mode) => [...documentTargets(rows, mode)]),
    ...rows.flatMap((row) => {
      if (row.name === 'load') {
        return ['start', 'register'].map((way) => {
          const ratio = ms(row.results[`native ${way}`]) / ms(row.results['built-in start']);
          return target(`load, ${way}`, ratio, "× the built-in's time", { atMost: 2.2 });
        });
      }
      if (groupOf(row) === 'failure') return [...failureTargets(row)];
      return MODES.flatMap((mode) => [...comparisonTargets(row, rows, mode)]);
    }),
  ];
}

module.exports = { judge };
