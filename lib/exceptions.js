'use strict';

// `throws`, `rejects` and `ifError`. This module matches an object's properties, which is a deep
// comparison, and keeps large values out of messages. The rest is left to Node's functions.

const { AssertionError } = require('node:assert');
const {
  inherits,
  is,
  isObject,
  keys,
  NodeError,
  setPrototypeOf,
  types,
  uncurry,
} = require('./intrinsics');
const { lazy } = require('./lazy');
const { builtIn, instanceOptions } = require('./runtime');

const { isRegExp } = types;
const exec = uncurry(RegExp.prototype.exec);
const failures = lazy(() => require('./failure'));
const errorPrototype = NodeError.prototype;

/** Holds compared properties without `Object.prototype`, faster than `Object.create(null)`. */
class Properties {}
setPrototypeOf(Properties.prototype, null);

/**
 * @param {unknown} expected
 * @returns {expected is Record<string, any>}
 */
const isPattern = (expected) => isObject(expected) && !isRegExp(expected);

/**
 * @param {import('./failure').Context} context The context of a strict comparison.
 * @param {'simple' | 'full' | undefined} diff
 */
function createExceptionAssertions(context, diff) {
  /**
   * @param {'throws' | 'rejects'} operator
   * @param {unknown} actual What was thrown.
   * @param {Record<string, any>} expected
   * @param {unknown} message
   */
  function match(operator, actual, expected, message) {
    /** @type {[Record<string, unknown>, Record<string, unknown>] | undefined} */
    let properties;
    if (isObject(actual)) {
      const names = keys(expected);
      if (inherits(errorPrototype, expected)) names.push('name', 'message');
      // Let Node throw its own error for an empty pattern.
      if (names.length === 0) builtIn.throws(() => builtIn.fail(), expected);

      /** @type {Record<string, any>[]} */
      const [found, wanted] = [new Properties(), new Properties()];
      let areIdentical = true;
      for (const name of names) {
        const [value, pattern] = [actual[name], expected[name]];
        const isText = typeof value === 'string' && isRegExp(pattern) && exec(pattern, value);
        const isPresent = isText || name in actual;
        if (isPresent) found[name] = value;
        wanted[name] = isText ? value : pattern;
        areIdentical &&= isPresent && (isText || is(value, pattern));
      }
      if (areIdentical || context.comparison.isEqual(found, wanted)) return;
      properties = [found, wanted];
    }
    const stackStartFn = assertions[operator];
    const failure = { actual, expected, operator, message, stackStartFn, diff };
    throw failures().createMismatch(context, failure, properties);
  }

  const assertions = {
    /** @type {(block: unknown, ...args: unknown[]) => void} */
    throws(block, ...args) {
      const expected = args[0];
      let rest = block;
      if (typeof block === 'function' && isPattern(expected)) {
        try {
          block();
        } catch (thrown) {
          return match('throws', thrown, expected, args[1]);
        }
        // Nothing was thrown. Let Node report that, without running the caller's block again.
        rest = () => {};
      }
      try {
        builtIn.throws(rest, ...args);
      } catch (error) {
        throw failures().adoptFailure(error, assertions.throws, args);
      }
    },

    /** @type {(block: unknown, ...args: unknown[]) => Promise<void>} */
    async rejects(block, ...args) {
      const expected = args[0];
      const hasPattern = isPattern(expected);
      let reason;
      const keepReason = (/** @type {unknown} */ thrown) => {
        reason = thrown;
        return true;
      };
      try {
        await (hasPattern ? builtIn.rejects(block, keepReason) : builtIn.rejects(block, ...args));
      } catch (error) {
        // If the promise was fulfilled, have Node remake its error with the caller's pattern.
        const isFulfilled = error instanceof AssertionError && error.expected === keepReason;
        const failure = isFulfilled
          ? await builtIn.rejects(async () => {}, ...args).catch((/** @type {unknown} */ e) => e)
          : error;
        throw failures().adoptFailure(failure, assertions.rejects, args);
      }
      if (hasPattern) match('rejects', reason, expected, args[1]);
    },

    /** @type {(this: any, value: unknown) => void} */
    ifError(value) {
      if (value === undefined || value === null) return;
      const style = this?.[instanceOptions]?.diff ?? diff;
      throw failures().createUnwanted(this, value, assertions.ifError, style);
    },
  };
  return assertions;
}

module.exports = { createExceptionAssertions };
