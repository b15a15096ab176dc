'use strict';

// What the three adapters share: one of a runner's matchers, decided by the engine where it can.
//
// The engine's preset finds two values equal only where the runner would, and reads them without
// running any of the test's code. Its differences are questions for the runner, not verdicts.

const { createComparison } = require('../engine');
const { isObject } = require('../intrinsics');
const { Coverage } = require('../reader/coverage');
const { Size } = require('../reader/protocol');
const { Handover } = require('./handover');
const { areDense, measure } = require('./size');

/** @import { Difference, Settings } from '../engine' */
/** @import { Equals } from './handover' */

/**
 * @typedef {object} Verdict
 * @property {boolean} isEqual
 * @property {boolean} isLarge If not, the runner had no part in it.
 * @property {Difference} [cause] The difference at which the runner was asked last.
 */

/** This many differences tell whether they are too dense to be handed over one by one. */
const SAMPLE = 1024;
/** How many differences are listed in turn. Few at first, since the first is mostly a real one. */
const LIMITS = [1, 32, SAMPLE, 2 ** 32 - 1];

/** @type {typeof import('./message') | undefined} */
let message;

function loadMessage() {
  message ??= require('./message');
  return message;
}

class Matcher {
  #isRunnerQuick;

  /**
   * @param {'toEqual' | 'toStrictEqual' | 'toMatchObject' | 'eql'} preset
   * @param {import('./policies').Policy} policy
   * @param {Equals} equals
   */
  constructor(preset, policy, equals) {
    this.#isRunnerQuick = Boolean(policy.isRunnerQuick);
    this.coverage = new Coverage(policy);
    /** @type {Settings} */
    this.settings = { rules: /** @type {any} */ (preset), coverage: this.coverage };
    this.equals = equals;
    this.comparison = this.coverage.guard(createComparison(this.settings, 'strict'));
  }

  /**
   * @param {unknown} actual
   * @param {unknown} expected
   * @returns {Verdict | undefined} Undefined leaves all to the runner; none of the test's code has run.
   */
  decide(actual, expected) {
    if (!isObject(actual) || !isObject(expected) || actual === expected) return undefined;
    const size = measure(actual, expected, this.coverage, this.#isRunnerQuick);
    if (size === Size.Small) return undefined;
    const isLarge = size === Size.Large;
    if (this.comparison.isEqual(actual, expected)) return { isEqual: true, isLarge };
    return isLarge ? this.decideWithRunner(actual, expected) : undefined;
  }

  /** @type {(actual: object, expected: object) => Verdict | undefined} */
  decideWithRunner(actual, expected) {
    const handover = new Handover(actual, expected, this.equals);
    let next = 0;
    for (const limit of LIMITS) {
      const differences = this.comparison.differences(actual, expected, limit);
      if (differences[0]?.path.length === 0) return undefined;
      const isCut = differences.length === limit;
      const isWhole = isCut && limit === SAMPLE && areDense(actual, differences, this.coverage);
      for (; next < differences.length; next++) {
        const cause = differences[next];
        const verdict = isWhole ? undefined : handover.accepts(cause);
        if (verdict !== true)
          return { isEqual: verdict ?? handover.acceptsWhole(), isLarge: true, cause };
      }
      if (!isCut) break;
    }
    return { isEqual: true, isLarge: true };
  }

  /**
   * The message for a failed assertion, if the values are large.
   *
   * @param {string} heading
   * @param {Verdict} verdict
   * @param {unknown} actual
   * @param {unknown} expected
   * @returns {string | undefined}
   */
  describe(heading, verdict, actual, expected) {
    if (!verdict.isLarge) return undefined;
    try {
      return loadMessage().describeVerdict(this, heading, verdict, actual, expected);
    } catch {
      // The test may have mocked a module that the message needs, which must not hide the failure.
      return heading;
    }
  }
}

module.exports = { loadMessage, Matcher };
