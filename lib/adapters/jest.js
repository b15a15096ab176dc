'use strict';

const { createMatcher, MATCHER_NAMES } = require('./expect');
const { describeFailure, loadMessage } = require('./matcher');
const { JEST, JEST_TO_EQUAL } = require('./policies');
const { warnOfStandingBy } = require('./versions');

/** @import { MatcherName } from './expect' */

/** Marks Jest's own matchers, whose frames it takes out of stack traces. */
const IS_INTERNAL = Symbol.for('$$jest-internal-matcher');
const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

/**
 * @param {MatcherName} name
 * @param {Function} original
 */
function adapt(name, original) {
  const matcher = createMatcher(name, name === 'toEqual' ? JEST_TO_EQUAL : JEST, (tester) =>
    original.call({ customTesters: [tester] }, {}, {}),
  );
  if (matcher === undefined) return original;

  /** @type {(this: any, actual: unknown, expected: unknown) => object} */
  const adapted = function (actual, expected) {
    const verdict = this.customTesters.length === 0 ? matcher.decide(actual, expected) : undefined;
    if (verdict === undefined) return original.call(this, actual, expected);
    const { isNot, promise, utils } = this;
    if (verdict.isEqual !== Boolean(isNot)) return { pass: verdict.isEqual };
    if (verdict.judge === undefined) return original.call(this, actual, expected);

    const hint = utils.matcherHint(name, undefined, undefined, { isNot, promise });
    /** @type {(x: unknown, y: unknown) => string} */
    const diff = (x, y) => utils.printDiffOrStringify(y, x, 'Expected', 'Received', false);
    const message = () =>
      describeFailure(hint, verdict, actual, ({ runnerPrinter }) => runnerPrinter(utils, diff));
    // With `actual` and `expected` in the result, a worker would serialize them for the reporters.
    return { name, pass: verdict.isEqual, message };
  };
  return Object.assign(adapted, { [IS_INTERNAL]: true, [IS_ADAPTED]: true });
}

/**
 * `expect.extend` would give no access to Jest's own matchers, and would add `expect.toEqual`.
 *
 * @param {{ matchers: Record<string, any> }} registry
 */
function installInJest({ matchers }) {
  // By the first failure, the test may have mocked Node's modules.
  loadMessage();
  for (const name of MATCHER_NAMES) {
    if (matchers[name][IS_ADAPTED]) continue;
    if (matchers[name][IS_INTERNAL]) matchers[name] = adapt(name, matchers[name]);
    else warnOfStandingBy('jest', `${name} has been replaced already`);
  }
}

module.exports = { installInJest };
