'use strict';

// The AssertionError for two values: Node's own where that serves, and otherwise a report.

const { AssertionError } = require('node:assert');
const { builtIn } = require('../runtime');
const { hasColors } = require('./colors');
const { describeDifferences, describeEquality, describeIdentity } = require('./report');
const { definePath, hideValues } = require('./reporters');
const { alignedDifferences, firstPath } = require('./search');
const { isSmall, MAX_LINES } = require('./size');

/** @import { Context, Failure } from '.' */

/** The operators for which Node diffs the values. It does so beside a custom message too. */
const DIFFED = ['strictEqual', 'deepStrictEqual', 'partialDeepStrictEqual'];
const NEGATED = ['!=', 'notStrictEqual', 'notDeepEqual', 'notDeepStrictEqual'];
const SHALLOW = ['==', '!=', 'strictEqual', 'notStrictEqual'];

/**
 * Whether Node's own message is quick to make.
 *
 * @param {Failure} failure
 */
function suitsNode({ actual, expected, operator }) {
  if (!isSmall(actual, expected)) return false;
  const areStrings = typeof actual === 'string' && typeof expected === 'string';
  if (!areStrings || !DIFFED.includes(operator)) return true;
  // In colour, Node diffs two strings by character, so a character costs as much as a line.
  return actual.length + expected.length <= MAX_LINES || !hasColors();
}

/**
 * Whether `configure` has changed what "equal" means, which Node's message would not reflect.
 *
 * @param {Context} context
 */
function isConfigured({ defaults, overrides }) {
  const { rules = defaults.rules, skipPrototype, tolerance, hiddenState } = overrides;
  const lists = overrides.ignoreKeys?.length || overrides.comparators?.length;
  const ignores = overrides.ignoreUndefined || overrides.ignoreOrder;
  return (
    rules !== defaults.rules ||
    Boolean(skipPrototype || tolerance || hiddenState || lists || ignores)
  );
}

/**
 * An AssertionError with a message that Node has no part in making.
 *
 * @param {Failure} failure
 * @param {unknown} text
 */
function createReportedError({ actual, expected, operator, message, stackStartFn, diff }, text) {
  // The constructor must not see the operator, or it prints the values.
  const error = new AssertionError({ message: /** @type {string} */ (text), stackStartFn, diff });
  return Object.assign(error, { actual, expected, operator, generatedMessage: !message });
}

/**
 * @param {Context} context
 * @param {Failure} failure
 */
function createFailure(context, failure) {
  const { actual, expected, operator, message } = failure;
  const isDeep = !SHALLOW.includes(operator);
  const isNegated = NEGATED.includes(operator);
  const hidesValues =
    failure.diff !== 'full' && ((isDeep && isConfigured(context)) || !suitsNode(failure));
  const nodeLacksMessage = operator === 'partialDeepStrictEqual' && !builtIn[operator];

  let error;
  let differences;
  if (!hidesValues && !nodeLacksMessage) {
    error = new AssertionError(failure);
  } else if (message !== undefined && message !== null && !DIFFED.includes(operator)) {
    error = createReportedError(failure, message);
  } else if (isNegated) {
    error = createReportedError(failure, describeEquality(context, failure));
  } else if (isDeep) {
    differences = alignedDifferences(context.comparison, actual, expected) ?? [];
    error = createReportedError(failure, describeDifferences(context, failure, differences));
  } else {
    error = createReportedError(failure, describeIdentity(context, failure));
  }

  if (hidesValues) hideValues(error);
  if (isDeep) {
    const path = isNegated ? [] : firstPath(context.comparison, actual, expected, differences);
    definePath(error, path);
  }
  return error;
}

module.exports = { createFailure };
