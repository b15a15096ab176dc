'use strict';

const { createMatcher, MATCHER_NAMES, REGISTRY } = require('./expect');
const { EXPECT, VITEST_TO_EQUAL } = require('./policies');
const { warnOfStandingBy } = require('./versions');

/** @import { MatcherName, Tester } from './expect' */

const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

/** @type {Record<MatcherName, string>} */
const VERBS = {
  toEqual: 'deeply equal',
  toStrictEqual: 'strictly equal',
  toMatchObject: 'match object',
};

/**
 * Vitest's matchers are methods of its copy of Chai.
 *
 * @param {any} chai
 * @param {object} expect
 */
function installInVitest({ Assertion, AssertionError, util }, expect) {
  // Without isolation, setup files run again for each test file.
  if (Object.hasOwn(Assertion, IS_ADAPTED)) return;
  Assertion[IS_ADAPTED] = true;

  const { flag } = util;
  const { toEqual } = Assertion.prototype;
  /** @type {Tester[]} */
  const customTesters = Reflect.get(globalThis, REGISTRY).customEqualityTesters;

  /** @type {(name: MatcherName, tester: Tester) => void} */
  function runWithTester(name, tester) {
    const registered = customTesters.splice(0, Infinity, tester);
    try {
      new Assertion({})[name]({});
    } finally {
      customTesters.splice(0, Infinity, ...registered);
    }
  }

  /**
   * Only from inside one of Vitest's own matchers does an outcome reach `expect.soft`.
   *
   * @type {(assertion: object, outcome: () => boolean) => unknown}
   */
  const conclude = (assertion, outcome) => toEqual.call(assertion, { asymmetricMatch: outcome });

  /** @param {MatcherName} name */
  function adapt(name) {
    const policy = name === 'toMatchObject' ? EXPECT : VITEST_TO_EQUAL;
    const matcher = createMatcher(name, policy, (tester) => runWithTester(name, tester));
    if (matcher === undefined) return;
    const original = Assertion.prototype[name];

    /** @type {(this: object, ...args: unknown[]) => unknown} */
    function adapted(...args) {
      const [actual, expected] = [flag(this, 'object'), args[0]];
      let verdict;
      try {
        verdict = customTesters.length === 0 ? matcher?.decide(actual, expected) : undefined;
      } catch (error) {
        return conclude(this, () => {
          throw error;
        });
      }
      if (verdict === undefined) return original.apply(this, args);
      const { isEqual } = verdict;
      const isNegated = Boolean(flag(this, 'negate'));
      if (isEqual !== isNegated)
        return flag(this, 'soft') ? conclude(this, () => isEqual) : undefined;

      const custom = flag(this, 'message');
      const heading = `${custom ? `${custom}: ` : ''}expected value to ${isNegated ? 'not ' : ''}${VERBS[name]} the given one`;
      const message = matcher?.describe(heading, verdict, actual, expected);
      if (message === undefined) return original.apply(this, args);
      const error = new AssertionError(message, { showDiff: false }, flag(this, 'ssfi'));
      return conclude(this, () => {
        throw error;
      });
    }
    Assertion.overwriteMethod(name, () => adapted);
  }

  // `expect.extend` leaves an asymmetric matcher of the same name.
  const replaced = MATCHER_NAMES.find((name) => name in expect);
  if (replaced === undefined) MATCHER_NAMES.forEach(adapt);
  else warnOfStandingBy('vitest', `${replaced} has been replaced already`);
}

module.exports = { installInVitest };
