'use strict';

const { AssertionError, partialDeepStrictEqual } = require('node:assert');
const { isSmall, MAX_LINES } = require('../size');
const { hasColors } = require('./colors');
const { describeDifferences, describeEquality, MAX_SHOWN } = require('./report');

/** @import { Comparison, Difference } from '../engine' */
/**
 * @typedef {object} Failure The options of Node's AssertionError.
 * @property {unknown} actual
 * @property {unknown} expected
 * @property {import('./report').Operator} operator
 * @property {any} message
 * @property {Function} stackStartFn
 * @property {'simple' | 'full' | undefined} diff
 */

const { assign, defineProperty } = Object;

/** @param {Failure} failure */
const isNegated = ({ operator }) => operator.startsWith('not');

/**
 * Whether Node diffs the values. Where it does, it does so beside a custom message too.
 *
 * @param {Failure} failure
 */
const isDiffed = ({ operator }) =>
  operator === 'deepStrictEqual' || operator === 'partialDeepStrictEqual';

/**
 * Whether Node's own message is quick to make.
 *
 * @param {Failure} failure
 */
function suitsNode(failure) {
  const { actual, expected } = failure;
  if (!isSmall(actual, expected)) return false;
  if (!isDiffed(failure) || typeof actual !== 'string' || typeof expected !== 'string') return true;
  // In colour, Node diffs two strings by character, so each costs what a line does otherwise.
  return actual.length + expected.length <= MAX_LINES || !hasColors();
}

/**
 * An AssertionError with a message that Node has no part in making.
 *
 * @param {Failure} failure
 * @param {Difference[]} differences
 */
function createReportedError(failure, differences) {
  const { actual, expected, operator, message, stackStartFn, diff } = failure;
  let text = message;
  if (message === undefined || message === null || isDiffed(failure)) {
    text = isNegated(failure)
      ? describeEquality(operator, actual)
      : describeDifferences(operator, differences, message);
  }
  // The constructor must not see the operator, or it prints the values.
  const error = new AssertionError({ message: text, stackStartFn, diff });
  return assign(error, { actual, expected, operator, generatedMessage: !message });
}

/**
 * Keeps large values out of what is printed for the error. Node prints an uncaught error's
 * properties five levels deep, but calls no getter. Mocha and Vitest honour `showDiff`.
 *
 * @param {InstanceType<typeof AssertionError>} error
 */
function hideValues(error) {
  for (const key of /** @type {const} */ (['actual', 'expected'])) {
    let value = error[key];
    defineProperty(error, key, {
      get: () => value,
      set: (replacement) => {
        value = replacement;
      },
    });
  }
  defineHidden(error, 'showDiff', false);
}

/** @type {(object: object, key: string, value: unknown) => void} */
function defineHidden(object, key, value) {
  defineProperty(object, key, { value, writable: true, configurable: true });
}

/**
 * The search reads more than the comparison did, and what a getter throws there must not replace
 * the assertion's failure.
 *
 * @param {Comparison} comparison
 * @param {Failure} failure
 * @param {number} limit
 * @returns {Difference[]}
 */
function findDifferences(comparison, failure, limit) {
  try {
    return comparison.differences(failure.actual, failure.expected, limit);
  } catch {
    return limit > 1 ? findDifferences(comparison, failure, 1) : [];
  }
}

/**
 * The AssertionError for a failed deep assertion.
 *
 * @param {Comparison} comparison
 * @param {Failure} failure
 */
function createFailure(comparison, failure) {
  const { operator } = failure;
  const isLarge = failure.diff !== 'full' && !suitsNode(failure);
  const nodeLacksMessage = operator === 'partialDeepStrictEqual' && !partialDeepStrictEqual;
  const isReported = isLarge || nodeLacksMessage;

  // One more than is shown tells whether there are more.
  const limit = isReported ? MAX_SHOWN + 1 : 1;
  const differences = isNegated(failure) ? [] : findDifferences(comparison, failure, limit);

  const error = isReported
    ? createReportedError(failure, differences)
    : new AssertionError(failure);
  if (isLarge) hideValues(error);
  defineHidden(error, 'path', differences[0]?.path ?? []);
  return error;
}

module.exports = { createFailure };
