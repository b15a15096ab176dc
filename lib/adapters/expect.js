'use strict';

// The matchers that Jest and Vitest have in common.

const { Matcher } = require('./matcher');

/** @typedef {'toEqual' | 'toStrictEqual' | 'toMatchObject'} MatcherName */
/** @typedef {(this: any, actual: any, expected: any, testers: Tester[]) => boolean | undefined} Tester */

/** @type {MatcherName[]} */
const MATCHER_NAMES = ['toEqual', 'toStrictEqual', 'toMatchObject'];

/** Both keep their matchers and the registered custom testers under this key of the global object. */
const REGISTRY = Symbol.for('$$jest-matchers-object');

/**
 * Neither runner exports all the testers behind a matcher, but both show them to a custom tester.
 *
 * @param {MatcherName} name
 * @param {import('./policies').Policy} policy
 * @param {(tester: Tester) => void} runWithTester Runs the runner's matcher with that custom tester alone.
 * @returns {InstanceType<typeof Matcher> | undefined} Undefined if the matcher does not consult custom testers.
 */
function createMatcher(name, policy, runWithTester) {
  /** @type {InstanceType<typeof Matcher> | undefined} */
  let matcher;
  runWithTester(function observe(_actual, _expected, all) {
    const { equals } = this;
    const testers = all.filter((tester) => tester !== observe);
    const isStrict = name === 'toStrictEqual';
    matcher ??= new Matcher(name, policy, (actual, expected, tester) =>
      Boolean(equals(actual, expected, tester ? [tester, ...testers] : testers, isStrict)),
    );
    return true;
  });
  return matcher;
}

module.exports = { createMatcher, MATCHER_NAMES, REGISTRY };
