'use strict';

const { isIdentifier, preview } = require('../preview');
const { currentColors } = require('./colors');

/** @import { Difference } from '../engine' */
/** @typedef {keyof typeof HEADINGS} Operator */

// The first lines of Node's messages, which people's tests match on.
const HEADINGS = {
  deepEqual: 'Expected values to be loosely deep-equal:',
  deepStrictEqual: 'Expected values to be strictly deep-equal:',
  partialDeepStrictEqual: 'Expected values to be partially and strictly deep-equal:',
  notDeepEqual: 'Expected "actual" not to be loosely deep-equal to:',
  notDeepStrictEqual: 'Expected "actual" not to be strictly deep-equal to:',
};

const MAX_SHOWN = 5;
/** Leaves room under 10 kB for the heading and the last line. */
const MAX_BYTES = 9000;
/** Steps kept at each end of a long path. */
const PATH_END = 8;
const IN_PATH = { width: 60 };
/** Characters shown on each side of the place where two long strings part. */
const STRING_CONTEXT = 40;

const { byteLength } = Buffer;

/** @param {Difference['path'][number]} step */
function formatStep(step) {
  if (typeof step === 'object') {
    return 'mapKey' in step
      ? `.get(${preview(step.mapKey, IN_PATH)})`
      : `.has(${preview(step.setMember, IN_PATH)})`;
  }
  return isIdentifier(step) ? `.${String(step)}` : `[${preview(step, IN_PATH)}]`;
}

/** @param {Difference['path']} path */
function formatPath(path) {
  if (path.length === 0) return 'the top level';
  const join = (/** @type {Difference['path']} */ steps) => steps.map(formatStep).join('');
  const skipped = path.length - 2 * PATH_END;
  const text =
    skipped > 1
      ? `${join(path.slice(0, PATH_END))} <${skipped} more steps> ${join(path.slice(-PATH_END))}`
      : join(path);
  return text.replace(/^\./, '');
}

/**
 * Bisects, because V8 compares slices at the speed of memory and a loop over characters does not.
 *
 * @param {string} a
 * @param {string} b
 */
function commonPrefixLength(a, b) {
  let low = 0;
  let high = Math.min(a.length, b.length);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (a.slice(low, middle) === b.slice(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * @param {string} string
 * @param {number} index
 */
function excerpt(string, index) {
  const start = Math.max(0, index - STRING_CONTEXT);
  const end = index + STRING_CONTEXT;
  const text = preview(string.slice(start, end), { width: Infinity });
  return `${start > 0 ? '...' : ''}${text}${end < string.length ? '...' : ''}`;
}

/**
 * @param {Difference} difference
 * @returns {{ actual?: string, expected?: string, note?: string }}
 */
function formatSides({ kind, actual, expected }) {
  if (kind === 'extra') return { actual: preview(actual), note: 'only in actual' };
  if (kind === 'missing') return { expected: preview(expected), note: 'only in expected' };

  const areStrings = typeof actual === 'string' && typeof expected === 'string';
  if (areStrings && Math.max(actual.length, expected.length) > 2 * STRING_CONTEXT) {
    const index = commonPrefixLength(actual, expected);
    const note = `from character ${index}`;
    return { actual: excerpt(actual, index), expected: excerpt(expected, index), note };
  }
  const sides = { actual: preview(actual), expected: preview(expected) };
  if (sides.actual !== sides.expected) return sides;
  // The likes of Headers show their content only when they print themselves.
  const options = { customInspect: true };
  const custom = { actual: preview(actual, options), expected: preview(expected, options) };
  if (custom.actual !== custom.expected) return custom;
  return { ...sides, note: 'unequal, though they print alike' };
}

/**
 * A message that shows only the places where two values differ.
 *
 * @param {Operator} operator
 * @param {Difference[]} differences
 * @param {unknown} customHeading
 */
function describeDifferences(operator, differences, customHeading) {
  const { green, red, blue, reset } = currentColors();
  let body = '';
  let shown = 0;
  for (const difference of differences.slice(0, MAX_SHOWN)) {
    const { actual, expected, note } = formatSides(difference);
    let entry = `\nat ${formatPath(difference.path)}${note ? ` (${note})` : ''}\n`;
    if (actual !== undefined) entry += `${green}+${reset} ${actual}\n`;
    if (expected !== undefined) entry += `${red}-${reset} ${expected}\n`;
    if (byteLength(body + entry) > MAX_BYTES) break;
    body += entry;
    shown++;
  }
  if (shown < differences.length) body += `\n${blue}...${reset} More differences follow\n`;
  const heading = String(customHeading || HEADINGS[operator]);
  return `${heading}\n${green}+ actual${reset} ${red}- expected${reset}\n${body}`;
}

/**
 * A message for two values that should have differed.
 *
 * @param {Operator} operator
 * @param {unknown} actual
 */
function describeEquality(operator, actual) {
  return `${HEADINGS[operator]}\n\n${preview(actual)}\n`;
}

module.exports = { describeDifferences, describeEquality, MAX_SHOWN };
