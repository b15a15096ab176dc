'use strict';

// Figures as text, for the terminal and the docs alike.

/**
 * @import { Result } from './measure'
 * @import { Target } from './targets'
 */

const threeDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

/** @param {number} value */
const number = (value) => threeDigits.format(value);

/** @param {number} ms */
function duration(ms) {
  if (ms >= 1000) return `${number(ms / 1000)} s`;
  if (ms >= 1) return `${number(ms)} ms`;
  return ms >= 1e-3 ? `${number(ms * 1e3)} µs` : `${number(ms * 1e6)} ns`;
}

/** @param {number | undefined} bytes */
const megabytes = (bytes) => (bytes === undefined ? '' : `${(bytes / 1e6).toFixed(1)} MB`);

/** @param {Result | undefined} result */
const outcome = (result) => (result?.ms ? duration(result.ms) : (result?.problem ?? ''));

/**
 * @param {Result | undefined} slower
 * @param {Result | undefined} faster
 */
const ratio = (slower, faster) =>
  slower?.ms && faster?.ms ? `${number(slower.ms / faster.ms)}×` : '';

/** @param {Target[]} targets */
function targetTable(targets) {
  const lines = targets.map(({ name, value, unit, atLeast, atMost, met }) => {
    const measured = value === null ? 'no time' : `${number(value)}${unit}`;
    if (met === undefined) return [name, measured, '', ''];
    const goal = atLeast === undefined ? `≤ ${number(atMost ?? 0)}` : `≥ ${number(atLeast)}`;
    return [name, measured, goal, met ? 'met' : 'MISSED'];
  });
  return [['workload', 'measured', 'target', 'result'], ...lines];
}

/** @param {import('./run').Report['environment']} environment */
function describeEnvironment({ node, bun, cpu, cores, platform }) {
  return `Node ${node}${bun ? ` and Bun ${bun}` : ''} on ${platform}, ${cpu}, ${cores} cores`;
}

module.exports = { describeEnvironment, megabytes, number, outcome, ratio, targetTable };
