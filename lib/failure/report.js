'use strict';

// The messages that take the place of Node's.

const { byteLength } = require('../intrinsics');
const { currentColors } = require('./colors');
const { entriesOf, styleOf } = require('./entries');
const { formatPath } = require('./path');
const { preview } = require('./preview');
const { alignedDifferences, MAX_SHOWN, plainContext } = require('./search');

/** @import { Difference } from '../engine' */
/** @import { Context, Failure } from '.' */

/**
 * The first lines of Node's messages, which people's tests match on.
 * @type {Record<string, string>}
 */
const HEADINGS = {
  strictEqual: 'Expected values to be strictly equal:',
  notStrictEqual: 'Expected "actual" to be strictly unequal to:',
  deepEqual: 'Expected values to be loosely deep-equal:',
  deepStrictEqual: 'Expected values to be strictly deep-equal:',
  partialDeepStrictEqual: 'Expected values to be partially and strictly deep-equal:',
  notDeepEqual: 'Expected "actual" not to be loosely deep-equal to:',
  notDeepStrictEqual: 'Expected "actual" not to be strictly deep-equal to:',
  twoObjects: 'Expected "actual" to be reference-equal to "expected":',
  oneObject: 'Expected "actual" not to be reference-equal to "expected":',
  sameStructure: 'Values have same structure but are not reference-equal:',
};

/** The size limit of a message, which leaves room under 10 kB for the last line. */
const MAX_BYTES = 9900;
/** The width of a value shown alone. It fits MAX_BYTES even at six bytes for each escape. */
const MAX_WIDTH_ALONE = 1500;

/** @param {unknown} value */
const isReference = (value) => Object(value) === value;

/** @type {(path: Difference['path'], notes: string[], style: import('./preview').Style) => string} */
const formatPlace = (path, notes, style) =>
  `at ${formatPath(path, style)}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;

/** @type {(context: Context, heading: unknown, differences: Difference[]) => string} */
function listDifferences(context, heading, differences) {
  const { green, red, blue, reset } = currentColors();
  const entries = entriesOf(context, differences);
  let text = `${String(heading)}\n${green}+ actual${reset} ${red}- expected${reset}\n`;
  let shown = 0;
  for (const { path, notes, actual, expected } of entries.slice(0, MAX_SHOWN)) {
    let entry = `\n${formatPlace(path, notes, styleOf(context))}\n`;
    if (actual !== undefined) entry += `${green}+${reset} ${actual}\n`;
    if (expected !== undefined) entry += `${red}-${reset} ${expected}\n`;
    // A long custom heading leaves no room, but does not displace the first difference.
    if (shown > 0 && byteLength(text + entry) > MAX_BYTES) break;
    text += entry;
    shown++;
  }
  const isCut = shown < entries.length || differences.length > MAX_SHOWN;
  return isCut ? `${text}\n${blue}...${reset} More differences follow\n` : text;
}

/**
 * A message that shows only the places where two values differ.
 *
 * @type {(context: Context, failure: Failure, differences: Difference[]) => string}
 */
const describeDifferences = (context, { operator, message }, differences) =>
  listDifferences(context, message || HEADINGS[operator], differences);

/**
 * A message for a failed `equal` or `strictEqual`. No option applies to them.
 *
 * @type {(context: Context, failure: Failure) => string}
 */
function describeIdentity(configured, { actual, expected, operator, message }) {
  const context = plainContext(configured);
  const areOfOneType = typeof actual === typeof expected;
  const areObjects = areOfOneType && isReference(actual) && isReference(expected);
  const found = areObjects ? alignedDifferences(context.comparison, actual, expected) : undefined;
  const differences = found ?? [{ path: [], kind: 'changed', actual, expected }];

  if (operator === '==') {
    const heading = `${preview(actual)} == ${preview(expected)}`;
    if (differences.length === 0) return `${heading}\n\n${HEADINGS.sameStructure.slice(0, -1)}\n`;
    const saysMore = areObjects || (areOfOneType && actual !== null && expected !== null);
    return saysMore ? listDifferences(context, heading, differences) : heading;
  }
  if (differences.length === 0) {
    const heading = String(message || HEADINGS.sameStructure);
    return `${heading}\n\n${preview(actual, { width: MAX_WIDTH_ALONE })}\n`;
  }
  const heading = message || (areObjects ? HEADINGS.twoObjects : HEADINGS.strictEqual);
  return listDifferences(context, heading, differences);
}

/**
 * A message for two values that should have differed.
 *
 * @type {(context: Context, failure: Failure) => string}
 */
function describeEquality(context, { actual, expected, operator }) {
  if (operator === '!=') return `${preview(actual)} != ${preview(expected)}`;
  const isShallow = operator === 'notStrictEqual';
  const heading = isShallow && isReference(actual) ? HEADINGS.oneObject : HEADINGS[operator];
  const style = isShallow ? {} : styleOf(context);
  return `${heading}\n\n${preview(actual, { ...style, width: MAX_WIDTH_ALONE })}\n`;
}

module.exports = {
  describeDifferences,
  describeEquality,
  describeIdentity,
  formatPlace,
  MAX_BYTES,
};
