'use strict';

// The message for a failed matcher on large values.

const { preview } = require('../failure/preview');
const { describeDifferences } = require('../failure/report');
const { alignedDifferences } = require('../failure/search');
const { isRejected } = require('./handover');

/** @import { Difference } from '../engine' */
/** @import { Context } from '../failure' */
/** @import { Verdict } from './matcher' */
/** @typedef {InstanceType<typeof import('./matcher').Matcher>} Matcher */

/** How many of the engine's differences are put to the runner: the second only if it rejects none of the first. */
const CANDIDATES = [2 ** 10, 2 ** 18];

/**
 * The matcher's comparison, less the differences that the runner accepts.
 *
 * @param {{ comparison: Context['comparison'], equals: Matcher['equals'] }} matcher
 * @returns {Context['comparison']}
 */
function filtered({ comparison, equals }) {
  return {
    isEqual: comparison.isEqual,
    differences(actual, expected, limit, align) {
      /** @type {Difference[]} */
      const rejected = [];
      for (const count of CANDIDATES) {
        const candidates = comparison.differences(actual, expected, count, align);
        for (const difference of candidates) {
          if (isRejected(equals, actual, difference) && rejected.push(difference) === limit) break;
        }
        if (rejected.length > 0 || candidates.length < count) break;
      }
      return rejected;
    },
  };
}

/** @type {(matcher: Matcher, heading: string, verdict: Verdict, actual: unknown, expected: unknown) => string} */
function describeVerdict(matcher, heading, { isEqual, cause }, actual, expected) {
  if (isEqual) return `${heading}\n\n${preview(actual)}\n`;
  const { settings } = matcher;
  /** @type {Context} */
  const context = {
    comparison: filtered(matcher),
    mode: 'strict',
    settings,
    defaults: settings,
    overrides: {},
  };
  const found = alignedDifferences(context.comparison, actual, expected) ?? [];
  // An iterator shows its difference only once, and the search may not get as far as the verdict did.
  const differences = found.length > 0 ? found : [/** @type {Difference} */ (cause)];
  return describeDifferences(context, /** @type {any} */ ({ message: heading }), differences);
}

module.exports = { describeVerdict };
