'use strict';

// Asks the engine where two values differ, on behalf of a failure.

const { createComparison } = require('../engine');
const { isView } = require('../intrinsics');

/** @import { Comparison, Difference, Mode, Settings } from '../engine' */
/** @import { Context } from '.' */

const MAX_SHOWN = 20;

/**
 * Lists differences without throwing. The search reads more than the comparison did, and a getter's
 * exception there must not replace the assertion's failure.
 *
 * @param {Comparison} comparison
 * @param {unknown} actual
 * @param {unknown} expected
 * @param {boolean} isForMessage If true, arrays are aligned and typed arrays left whole. If false,
 *   only the first difference is found, index by index.
 * @returns {Difference[] | undefined} Undefined if not even the first difference can be found.
 */
function search(comparison, actual, expected, isForMessage) {
  try {
    // Ask for one more than is shown, to learn whether more follow.
    const limit = isForMessage ? MAX_SHOWN + 1 : 1;
    return comparison.differences(actual, expected, limit, isForMessage, isForMessage);
  } catch {
    return isForMessage ? search(comparison, actual, expected, false) : undefined;
  }
}

/** @type {(comparison: Comparison, actual: unknown, expected: unknown) => Difference[] | undefined} */
const alignedDifferences = (comparison, actual, expected) =>
  search(comparison, actual, expected, true);

/** @param {Difference} difference */
const shiftsElements = ({ kind, path }) => kind !== 'changed' && typeof path.at(-1) === 'number';

/**
 * The path to the first difference when arrays are compared index by index.
 *
 * @param {Comparison} comparison
 * @param {unknown} actual
 * @param {unknown} expected
 * @param {Difference[]} [aligned] Aligned differences that are already known. They spare a search,
 *   unless alignment has moved an element or the first difference is a whole typed array.
 */
function firstPath(comparison, actual, expected, aligned) {
  const differences =
    aligned && !aligned.some(shiftsElements) && !isView(aligned[0]?.actual)
      ? aligned
      : search(comparison, actual, expected, false);
  return differences?.[0]?.path ?? [];
}

/** @type {(context: Context, settings: Settings, mode?: Mode) => Context} */
const withSettings = (context, settings, mode = context.mode) => ({
  ...context,
  comparison: createComparison(settings, mode),
  mode,
  settings,
});

/**
 * A strict comparison under no option.
 *
 * @param {Context} context
 */
const plainContext = (context) => withSettings(context, context.defaults, 'strict');

module.exports = { alignedDifferences, firstPath, MAX_SHOWN, plainContext, withSettings };
