'use strict';

const { assign, classes } = require('../intrinsics');
const { areNone, createMatcher, MATCHER_NAMES, REGISTRY } = require('./expect');
const { describeFailure } = require('./lazy-matcher');
const { VITEST } = require('./policies');
const { realmOf } = require('./realm');
const { checkVersion, installedVersion, standingBy } = require('./versions');

/** @import { CustomTester, MatcherName } from './expect' */

const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

/** @type {Record<MatcherName, string>} */
const VERBS = {
  toEqual: 'deeply equal',
  toStrictEqual: 'strictly equal',
  toMatchObject: 'match object',
};

/** The number of frames on the call stack. */
function stackDepth() {
  const { prepareStackTrace, stackTraceLimit } = classes.Error;
  assign(classes.Error, {
    prepareStackTrace: (/** @type {Error} */ _, /** @type {unknown[]} */ frames) => frames.length,
    stackTraceLimit: Infinity,
  });
  try {
    return new classes.Error().stack;
  } finally {
    assign(classes.Error, { prepareStackTrace, stackTraceLimit });
  }
}

/**
 * Vitest's matchers are methods of its copy of Chai.
 *
 * @param {any} chai
 * @param {any} expect
 * @param {typeof globalThis} global That of the tests.
 */
function installInVitest({ Assertion, AssertionError, util }, expect, global) {
  // Without isolation, setup files run again for each test file.
  if (Object.hasOwn(Assertion, IS_ADAPTED)) return;
  Assertion[IS_ADAPTED] = true;
  const standBy = standingBy('vitest', global);
  const version = installedVersion('vitest');
  if (!checkVersion('vitest', version, standBy)) return;
  const site = { realm: realmOf(global), runner: `vitest ${version}`, standBy };

  const { flag } = util;
  /** @type {{ customEqualityTesters: CustomTester[], matchers: Record<MatcherName, Function> }} */
  const { customEqualityTesters: customTesters, matchers } = Reflect.get(global, REGISTRY);
  const { toEqual } = matchers;

  /** @type {(method: Function, tester: CustomTester) => void} */
  function runWithTester(method, tester) {
    const registered = customTesters.splice(0, Infinity, tester);
    try {
      method.call(new Assertion({}), {});
    } finally {
      customTesters.splice(0, Infinity, ...registered);
    }
  }

  /**
   * Whether a plugin stands between the test and Vitest's matcher. The registry has a copy of the
   * matcher that Chai's plugins do not touch, and a wrapper shows as more frames on the way down.
   *
   * @type {(original: Function, copy: Function) => boolean}
   */
  function isWrapped(original, copy) {
    const [depth, ownDepth] = [original, copy].map((method) => {
      let found;
      try {
        runWithTester(method, () => {
          found = stackDepth();
          return true;
        });
      } catch {
        return undefined;
      }
      return found;
    });
    return depth === undefined || depth !== ownDepth;
  }

  /**
   * Only from inside one of Vitest's own matchers does a failure reach `expect.soft`.
   *
   * @type {(assertion: object, check: () => void) => void}
   */
  function checkSoftly(assertion, check) {
    const outer = new Assertion();
    util.transferFlags(assertion, outer);
    flag(outer, 'object', undefined);
    flag(outer, 'negate', false);
    toEqual.call(outer, {
      asymmetricMatch() {
        flag(assertion, 'soft', false);
        try {
          check();
          return true;
        } finally {
          flag(assertion, 'soft', true);
        }
      },
    });
  }

  /** @param {typeof import('./message')} message */
  function createPrinter({ runnerPrinter }) {
    const { utils } = expect.anything().getMatcherContext();
    return runnerPrinter(utils, (x, y) => utils.printDiffOrStringify(x, y, { expand: false }));
  }

  /** @param {MatcherName} name */
  function adapt(name) {
    const [original, copy] = [Assertion.prototype[name], matchers[name]];
    const matcher = createMatcher(name, VITEST, site, (tester) => {
      if (isWrapped(original, copy)) standBy(`a plugin has wrapped ${name} already`);
      else runWithTester(original, tester);
    });

    /** @type {(assertion: object, args: unknown[]) => unknown} */
    function leaveToVitest(assertion, args) {
      try {
        return original.apply(assertion, args);
      } catch (/** @type {any} */ error) {
        // Vitest leaves this trace whole, and hides only its own frames when it prints it.
        if (
          name === 'toMatchObject' &&
          error instanceof AssertionError &&
          error.expected === args[0]
        ) {
          classes.Error.captureStackTrace(error, flag(assertion, 'ssfi'));
        }
        throw error;
      }
    }

    /** @type {(assertion: object, args: unknown[]) => unknown} */
    function check(assertion, args) {
      const actual = flag(assertion, 'object');
      const verdict = areNone(customTesters) ? matcher.decide(actual, args[0]) : undefined;
      if (verdict === undefined) return leaveToVitest(assertion, args);
      const isNegated = Boolean(flag(assertion, 'negate'));
      if (verdict.isEqual !== isNegated) return undefined;
      if (verdict.judge === undefined) return leaveToVitest(assertion, args);

      const custom = flag(assertion, 'message');
      const heading = `${custom ? `${custom}: ` : ''}expected value to ${isNegated ? 'not ' : ''}${VERBS[name]} the given one`;
      const message = describeFailure(heading, verdict, actual, createPrinter);
      throw new AssertionError(message, { showDiff: false }, flag(assertion, 'ssfi'));
    }

    /** @type {(this: object, ...args: unknown[]) => unknown} */
    function adapted(...args) {
      return flag(this, 'soft') ? checkSoftly(this, () => check(this, args)) : check(this, args);
    }
    Assertion.overwriteMethod(name, () => adapted);
  }

  // `expect.extend` leaves an asymmetric matcher of the same name.
  const replaced = MATCHER_NAMES.find((name) => name in expect);
  if (replaced === undefined) MATCHER_NAMES.forEach(adapt);
  else standBy(`${replaced} has been replaced already`);
}

module.exports = { installInVitest };
