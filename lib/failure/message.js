'use strict';

const { AssertionError } = require('node:assert');
const { format, isNativeError } = require('../intrinsics');
const { builtIn, hasMessageArguments } = require('../runtime');

/**
 * Turns an assertion's trailing arguments into the `message` option of an AssertionError, as the
 * running Node does. A message that is an Error is thrown.
 *
 * @param {unknown[]} args
 * @param {unknown} actual
 * @param {unknown} expected
 * @returns {any} Undefined to have a message generated. Older Node releases take any value.
 */
function resolveMessage(args, actual, expected) {
  const message = args[0];
  if (!hasMessageArguments) {
    // Under Jest, `Error` is another realm's than the one that Node's own modules throw.
    if (message instanceof Error || isNativeError(message)) throw message;
    return message;
  }
  if (args.length === 0) return undefined;
  if (typeof message === 'string') return format(...args);
  if (typeof message === 'function' && args.length === 1) {
    try {
      const text = message(actual, expected);
      return typeof text === 'string' ? text : undefined;
    } catch {
      // A broken message function must not hide the failure that it describes.
      return undefined;
    }
  }
  // What is left is an Error or a misuse, and Node's `equal` throws the right thing for each.
  try {
    builtIn.equal(0, 1, ...args);
  } catch (error) {
    if (error === message || !(error instanceof AssertionError)) throw error;
  }
  return undefined;
}

module.exports = { resolveMessage };
