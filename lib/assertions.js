'use strict';

const { deepEqual: nodeDeepEqual, equal: nodeEqual } = require('node:assert');
const { isDeepStrictEqual: nodeIsDeepStrictEqual } = require('node:util');
const { createComparison } = require('./engine');
const { createFailure } = require('./failure/error');
const { resolveMessage } = require('./failure/message');
const { readDiffOptions } = require('./options');
const { hasSkipPrototype, instanceOptions } = require('./runtime');

/** @import { Comparison } from './engine' */
/** @import { Operator } from './failure/report' */
/** @import { Options } from './options' */
/** @typedef {(this: any, actual: unknown, expected: unknown, ...message: unknown[]) => void} Assertion */

const { defineProperty, values } = Object;

/** Node's ERR_MISSING_ARGS is not public, but `equal` throws the very same one. */
const throwMissingArguments = /** @type {() => never} */ (/** @type {unknown} */ (nodeEqual));

/**
 * The functions that compare deeply, under one set of options.
 *
 * @param {Options} options
 */
function createAssertions({ diff: diffStyle, ...settings }) {
  const loose = createComparison(settings, 'loose');
  const strict = createComparison(settings, 'strict');
  const partial = createComparison(settings, 'partial');
  /** @type {Comparison | undefined} */
  let strictWithoutPrototypes;

  /** @param {unknown} skipPrototype What the caller asked for, in one of Node's two ways. */
  function strictFor(skipPrototype) {
    if (!skipPrototype || !hasSkipPrototype) return strict;
    strictWithoutPrototypes ??= createComparison({ ...settings, skipPrototype: true }, 'strict');
    return strictWithoutPrototypes;
  }

  /**
   * @param {any} receiver
   * @param {Operator} operator
   * @param {Comparison} comparison
   * @param {unknown} actual
   * @param {unknown} expected
   * @param {unknown[]} message
   */
  function failure(receiver, operator, comparison, actual, expected, message) {
    return createFailure(comparison, {
      actual,
      expected,
      operator,
      message: resolveMessage(message, actual, expected),
      stackStartFn: assertions[operator],
      diff: receiver?.[instanceOptions]?.diff ?? diffStyle,
    });
  }

  // biome-ignore-start lint/complexity/noArguments: a missing argument differs from an undefined one
  /** @type {Record<Operator, Assertion>} */
  const assertions = {
    deepEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (loose.isEqual(actual, expected)) return;
      throw failure(this, 'deepEqual', loose, actual, expected, message);
    },
    notDeepEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (!loose.isEqual(actual, expected)) return;
      throw failure(this, 'notDeepEqual', loose, actual, expected, message);
    },
    deepStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      const comparison = strictFor(this?.[instanceOptions]?.skipPrototype);
      if (comparison.isEqual(actual, expected)) return;
      throw failure(this, 'deepStrictEqual', comparison, actual, expected, message);
    },
    notDeepStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      const comparison = strictFor(this?.[instanceOptions]?.skipPrototype);
      if (!comparison.isEqual(actual, expected)) return;
      throw failure(this, 'notDeepStrictEqual', comparison, actual, expected, message);
    },
    partialDeepStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (partial.isEqual(actual, expected)) return;
      throw failure(this, 'partialDeepStrictEqual', partial, actual, expected, message);
    },
  };
  // biome-ignore-end lint/complexity/noArguments: see above

  /** @type {Record<string, (actual: unknown, expected: unknown, skipPrototype?: unknown) => boolean>} */
  const predicates = {
    isDeepEqual: (actual, expected) => loose.isEqual(actual, expected),
    isDeepStrictEqual: (actual, expected, skipPrototype) =>
      strictFor(skipPrototype).isEqual(actual, expected),
    isPartialDeepStrictEqual: (actual, expected) => partial.isEqual(actual, expected),
  };

  // After `register` these stand in for Node's, whose arity tells callers what the line supports.
  for (const assertion of values(assertions)) {
    defineProperty(assertion, 'length', { value: nodeDeepEqual.length });
  }
  defineProperty(predicates.isDeepStrictEqual, 'length', { value: nodeIsDeepStrictEqual.length });

  /**
   * @param {unknown} actual
   * @param {unknown} expected
   * @param {unknown} [options]
   */
  function diff(actual, expected, options) {
    // biome-ignore lint/complexity/noArguments: a missing argument differs from an undefined one
    if (arguments.length < 2) throwMissingArguments();
    const { mode, limit } = readDiffOptions(options);
    return { loose, strict, partial }[mode].differences(actual, expected, limit);
  }

  return { assertions, predicates, diff };
}

module.exports = { createAssertions };
