'use strict';

// The matchers that Jest and Vitest have in common.

const { debug } = require('../debug');
const { isObject } = require('../intrinsics');
const { LazyMatcher } = require('./lazy-matcher');
const { arrayIn } = require('./realm');

/** @import { Context, Tester } from './verdict/judge' */
/** @typedef {'toEqual' | 'toStrictEqual' | 'toMatchObject'} MatcherName */
/** @typedef {(this: any, actual: any, expected: any, testers: CustomTester[]) => boolean | undefined} CustomTester */
/** @typedef {(actual: unknown, expected: unknown, testers: CustomTester[]) => boolean} Equals */

/** @type {MatcherName[]} */
const MATCHER_NAMES = ['toEqual', 'toStrictEqual', 'toMatchObject'];

/** Both keep their matchers and the registered custom testers under this key of the global object. */
const REGISTRY = Symbol.for('$$jest-matchers-object');

/** A child by which to see what testers the runner has inside an array or an object. */
const PROBE = {};

let hasToldOfTesters = false;

/**
 * @param {Equals} equals
 * @param {CustomTester[]} builtIn The matcher's own testers.
 * @param {Tester} tester
 * @param {Context['prover']} prover
 */
function createRootContext(equals, builtIn, tester, prover) {
  /** @type {object | undefined} The container that was made last, which is none of the test's values. */
  let standIn;
  let probed = builtIn;

  /** @type {CustomTester} */
  function test(actual, expected, testers) {
    if (actual !== PROBE)
      return standIn && actual === standIn ? undefined : tester(actual, expected);
    probed = testers;
    return true;
  }

  /** @type {(actual: unknown, expected: unknown, testers: CustomTester[], isArray: boolean) => boolean} */
  function equalsAsChildren(actual, expected, testers, isArray) {
    standIn = isArray ? arrayIn(prover.realm, actual) : { value: actual };
    return equals(
      standIn,
      isArray ? arrayIn(prover.realm, expected) : { value: expected },
      testers,
    );
  }

  /** @type {(testers: CustomTester[], isInObject: boolean) => Context} */
  function contextWith(testers, isInObject) {
    // In a partial match an object marks each child as seen, which counts if a cycle leads back to it.
    const isMarked = isInObject && prover.preset === 'toMatchObject';
    /** @type {Context[]} */
    const inner = [];
    /** @type {Context} */
    const context = {
      prover,
      equals: (actual, expected) =>
        isMarked && isObject(actual) && isObject(expected)
          ? equalsAsChildren(actual, expected, testers, false)
          : equals(actual, expected, testers),
      inside(isArray) {
        inner[+isArray] ??= probe(isArray);
        return inner[+isArray];
      },
    };
    /** @param {boolean} isArray */
    function probe(isArray) {
      equalsAsChildren(PROBE, {}, testers, isArray);
      return probed === testers && !isMarked ? context : contextWith(probed, !isArray);
    }
    return context;
  }

  return contextWith([test, ...builtIn], false);
}

/**
 * Neither runner exports all the testers behind a matcher, but both show them to a custom tester.
 *
 * @param {MatcherName} name
 * @param {import('./policies').Policy} policy
 * @param {{ realm: import('./realm').Realm, runner: string, standBy: (reason: string) => void }} site
 * @param {(tester: CustomTester) => void} runWithTester Runs the runner's matcher with that custom tester alone.
 */
const createMatcher = (name, policy, { realm, runner, standBy }, runWithTester) =>
  new LazyMatcher(`${name} of ${runner}`, policy.costOfPair, standBy, ({ Matcher }) => {
    /** @type {InstanceType<typeof Matcher> | undefined} */
    let matcher;
    runWithTester(function observe(_actual, _expected, all) {
      const { equals: runnerEquals } = this;
      const builtIn = all.filter((tester) => tester !== observe);
      /** @type {Equals} */
      const equals = (actual, expected, testers) =>
        Boolean(runnerEquals(actual, expected, testers, name === 'toStrictEqual'));
      matcher ??= new Matcher(name, policy, realm, (tester, prover) =>
        createRootContext(equals, builtIn, tester, prover),
      );
      return true;
    });
    return matcher;
  });

/**
 * Whether no custom tester is registered, which may have a say on any pair.
 * @param {CustomTester[]} testers
 */
function areNone(testers) {
  if (testers.length > 0 && !hasToldOfTesters) {
    hasToldOfTesters = true;
    debug('leaves the comparisons to the runner while a custom equality tester is registered');
  }
  return testers.length === 0;
}

module.exports = { areNone, createMatcher, MATCHER_NAMES, REGISTRY };
