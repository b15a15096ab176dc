'use strict';

const { isDeepStrictEqual: nodeIsDeepStrictEqual } = require('node:util');
const { createComparison } = require('./engine');
const { createExceptionAssertions } = require('./exceptions');
const { assign, defineProperty, is, values } = require('./intrinsics');
const { lazy } = require('./lazy');
const { builtIn, hasSkipPrototype, instanceOptions } = require('./runtime');

/** @import { Mode, Settings } from './engine' */
/** @import { Context, Operator } from './failure' */
/** @import { Options } from './options' */
/** @typedef {(this: any, actual: unknown, expected: unknown, ...message: unknown[]) => void} Assertion */

const failures = lazy(() => require('./failure'));
const validation = lazy(() => require('./options'));

/** Node's ERR_MISSING_ARGS is not public, but `equal` throws the very same one. */
const throwMissingArguments = /** @type {() => never} */ (builtIn.equal);

/**
 * The test behind `assert.equal`: `==`, except that NaN equals NaN.
 *
 * @type {(actual: unknown, expected: unknown) => boolean}
 */
// biome-ignore lint/suspicious/noDoubleEquals: it is the assertion's meaning
const isLooselyEqual = (actual, expected) => actual == expected || is(actual, expected);

/**
 * The functions that compare two values, under one set of options.
 *
 * @param {Settings} defaults
 * @param {Partial<Options>} overrides
 */
function createAssertions(defaults, { diff: diffStyle, ...overrides }) {
  /** @type {(mode: Mode, more?: Partial<Settings>) => Context} */
  function contextFor(mode, more) {
    const settings = { ...defaults, ...overrides, ...more };
    return { comparison: createComparison(settings, mode), mode, settings, defaults, overrides };
  }
  const loose = contextFor('loose');
  const strict = contextFor('strict');
  const partial = contextFor('partial');
  /** @type {Context | undefined} */
  let strictWithoutPrototypes;

  /** @param {unknown} skipPrototype The option of `Assert`, or `isDeepStrictEqual`'s argument. */
  function strictFor(skipPrototype) {
    if (!skipPrototype || !hasSkipPrototype) return strict;
    strictWithoutPrototypes ??= contextFor('strict', { skipPrototype: true });
    return strictWithoutPrototypes;
  }

  /**
   * @param {any} receiver
   * @param {Operator} operator
   * @param {Context} context
   * @param {unknown} actual
   * @param {unknown} expected
   * @param {unknown[]} message
   * @param {string} name The name of the assertion at whose caller the stack trace starts.
   */
  function failure(receiver, operator, context, actual, expected, message, name = operator) {
    const { createFailure, resolveMessage } = failures();
    return createFailure(context, {
      actual,
      expected,
      operator,
      message: resolveMessage(message, actual, expected),
      stackStartFn: assertions[name],
      diff: receiver?.[instanceOptions]?.diff ?? diffStyle,
    });
  }

  // biome-ignore-start lint/complexity/noArguments: a missing argument differs from an undefined one
  /** @type {Record<string, Assertion>} */
  const assertions = {
    equal(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (isLooselyEqual(actual, expected)) return;
      throw failure(this, '==', strict, actual, expected, message, 'equal');
    },
    notEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (!isLooselyEqual(actual, expected)) return;
      throw failure(this, '!=', strict, actual, expected, message, 'notEqual');
    },
    strictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (is(actual, expected)) return;
      throw failure(this, 'strictEqual', strict, actual, expected, message);
    },
    notStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (!is(actual, expected)) return;
      throw failure(this, 'notStrictEqual', strict, actual, expected, message);
    },
    deepEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (loose.comparison.isEqual(actual, expected)) return;
      throw failure(this, 'deepEqual', loose, actual, expected, message);
    },
    notDeepEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (!loose.comparison.isEqual(actual, expected)) return;
      throw failure(this, 'notDeepEqual', loose, actual, expected, message);
    },
    deepStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      const context = strictFor(this?.[instanceOptions]?.skipPrototype);
      if (context.comparison.isEqual(actual, expected)) return;
      throw failure(this, 'deepStrictEqual', context, actual, expected, message);
    },
    notDeepStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      const context = strictFor(this?.[instanceOptions]?.skipPrototype);
      if (!context.comparison.isEqual(actual, expected)) return;
      throw failure(this, 'notDeepStrictEqual', context, actual, expected, message);
    },
    partialDeepStrictEqual(actual, expected, ...message) {
      if (arguments.length < 2) throwMissingArguments();
      if (partial.comparison.isEqual(actual, expected)) return;
      throw failure(this, 'partialDeepStrictEqual', partial, actual, expected, message);
    },
  };
  // biome-ignore-end lint/complexity/noArguments: see above

  /** @type {Record<string, (actual: unknown, expected: unknown, skipPrototype?: unknown) => boolean>} */
  const predicates = {
    isDeepEqual: (actual, expected) => loose.comparison.isEqual(actual, expected),
    isDeepStrictEqual: (actual, expected, skipPrototype) =>
      strictFor(skipPrototype).comparison.isEqual(actual, expected),
    isPartialDeepStrictEqual: (actual, expected) => partial.comparison.isEqual(actual, expected),
  };

  // Callers detect Node's features by arity, so these must match the functions that they replace.
  for (const assertion of values(assertions)) {
    defineProperty(assertion, 'length', { value: builtIn.deepEqual.length });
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
    const { mode, limit, align } = validation().readDiffOptions(options);
    return { loose, strict, partial }[mode].comparison.differences(actual, expected, limit, align);
  }

  assign(assertions, createExceptionAssertions(strict, diffStyle));
  return { assertions, predicates, diff };
}

module.exports = { createAssertions };
