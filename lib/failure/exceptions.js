'use strict';

// The errors of `throws`, `rejects` and `ifError`.

const { AssertionError } = require('node:assert');
const { assign, inspect, setPrototypeOf } = require('../intrinsics');
const { builtIn } = require('../runtime');
const { createFailure } = require('./error');
const { resolveMessage } = require('./message');
const { preview } = require('./preview');
const { definePath, hideValues } = require('./reporters');
const { firstPath } = require('./search');
const { isSmallByDefault, isSmallWithoutGetters } = require('./size');

/** @import { Context, Failure } from '.' */

/** Node's message shows the compared properties under this name. */
class Comparison {}

/**
 * The error for something thrown that does not match a pattern.
 *
 * @param {Context} context
 * @param {Failure<'throws' | 'rejects'>} failure
 * @param {[object, object] | undefined} properties The compared properties of a thrown object.
 */
function createMismatch(context, failure, properties) {
  const { actual, expected, operator, message } = failure;
  let error;
  if (properties === undefined) {
    error = createFailure(context, { ...failure, operator: 'deepStrictEqual' });
  } else if (message) {
    error = new AssertionError({
      ...failure,
      message: resolveMessage([message], actual, expected),
    });
    definePath(error, firstPath(context.comparison, ...properties));
  } else {
    const [found, wanted] = properties.map((side) => setPrototypeOf(side, Comparison.prototype));
    const values = { actual: found, expected: wanted, message: undefined };
    error = createFailure(context, { ...failure, ...values, operator: 'deepStrictEqual' });
  }
  assign(error, { actual, expected, operator });
  // What was thrown can be large though the compared properties are not.
  if (failure.diff !== 'full' && !isSmallWithoutGetters(actual, expected)) hideValues(error);
  return error;
}

/**
 * Makes an error from Node's `throws` or `rejects` look as if the caller had called Node directly.
 * Any other error, such as one from a validation function, is left alone.
 *
 * @param {unknown} error
 * @param {Function} assertion Our assertion. The stack trace starts at its caller.
 * @param {unknown[]} args The assertion's arguments after the first.
 */
function adoptFailure(error, assertion, [expected, message]) {
  if (!(error instanceof AssertionError) || error.operator !== assertion.name) return error;
  if (
    error === message ||
    error.expected !== (typeof expected === 'string' ? undefined : expected)
  ) {
    return error;
  }
  // Node says "rejection" only if the assertion is `assert.rejects`, which `register` has replaced.
  if (assertion.name === 'rejects' && error.actual === undefined) {
    error.message = error.message.replace(/^(Missing expected) exception/, '$1 rejection');
  }
  error.stack = new AssertionError({ message: error.message, stackStartFn: assertion }).stack;
  if (!isSmallWithoutGetters(error.actual, error.expected)) hideValues(error);
  return error;
}

/**
 * The error of `ifError`. Node makes it, from a stand-in if it would print a large value.
 *
 * @param {unknown} receiver
 * @param {any} value
 * @param {Function} assertion Our assertion. The stack trace starts at its caller.
 * @param {Failure['diff']} diff
 */
function createUnwanted(receiver, value, assertion, diff) {
  const isPrinted = typeof value !== 'object' || typeof value.message !== 'string';
  const needsStandIn = diff !== 'full' && isPrinted && !isSmallByDefault(value);
  try {
    builtIn.ifError.call(
      receiver,
      needsStandIn ? { [inspect.custom]: () => preview(value) } : value,
    );
  } catch (error) {
    if (!(error instanceof AssertionError) || error.operator !== 'ifError') return error;
    error.actual = value;
    error.stack = joinStacks(error, assertion, value.stack);
    if (diff !== 'full' && !isSmallWithoutGetters(value)) hideValues(error);
    return error;
  }
}

/**
 * The stack of an `ifError` failure: the frames down to where the unwanted error's own take over.
 *
 * @param {Error} error
 * @param {Function} stackStartFn
 * @param {unknown} unwantedStack
 */
function joinStacks({ message }, stackStartFn, unwantedStack) {
  const stack = String(new AssertionError({ message, stackStartFn }).stack);
  const start = typeof unwantedStack === 'string' ? unwantedStack.indexOf('\n    at') : -1;
  if (start < 0) return stack;
  const frames = String(unwantedStack)
    .slice(start + 1)
    .split('\n');
  const lines = stack.split('\n');
  const shared = frames.find((frame) => lines.includes(frame));
  return [...(shared ? lines.slice(0, lines.indexOf(shared)) : lines), ...frames].join('\n');
}

module.exports = { adoptFailure, createMismatch, createUnwanted };
