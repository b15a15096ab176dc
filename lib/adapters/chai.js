'use strict';

const { Matcher } = require('./matcher');
const { CHAI } = require('./policies');
const { warnOfStandingBy } = require('./versions');

/** @import { Verdict } from './matcher' */

/** What `eql`, and so `deep.equal` and `assert.deepEqual`, pass to `assert`. */
const EQL_TEMPLATE = 'expected #{this} to deeply equal #{exp}';

/**
 * Only Chai's hook decides, so that plugins which wrap its assertions keep their say.
 *
 * @param {any} chai
 */
function installInChai({ Assertion, AssertionError, config, util }) {
  if (config.deepEqual) return warnOfStandingBy('chai', 'config.deepEqual is set already');
  const matcher = new Matcher('eql', CHAI, (x, y, comparator) => util.eql(x, y, { comparator }));

  /** @type {Verdict | undefined} */
  let lastVerdict;

  /** @type {(x: unknown, y: unknown) => boolean} */
  config.deepEqual = (x, y) => {
    const verdict = matcher.decide(x, y);
    const isEqual = verdict === undefined ? util.eql(x, y) : verdict.isEqual;
    lastVerdict = verdict;
    return isEqual;
  };

  /** @type {(assertion: object, verdict: Verdict, actual: unknown, expected: unknown) => string | undefined} */
  function describe(assertion, { cause, ...verdict }, actual, expected) {
    const custom = util.flag(assertion, 'message');
    const heading = `${custom ? `${custom}: ` : ''}expected value to ${verdict.isEqual ? 'not ' : ''}deeply equal the given one`;
    // `eql` gives the hook the expected value first.
    return matcher.describe(
      heading,
      { ...verdict, cause: cause && mirrored(cause) },
      actual,
      expected,
    );
  }

  const { assert } = Assertion.prototype;
  /** @type {(this: object, ...args: unknown[]) => unknown} */
  Assertion.prototype.assert = function assertWithPaths(...args) {
    const verdict = lastVerdict;
    lastVerdict = undefined;
    if (verdict !== undefined && args[1] === EQL_TEMPLATE && !util.test(this, args)) {
      const message = describe(this, verdict, args[4], args[3]);
      const start = config.includeStack ? assertWithPaths : util.flag(this, 'ssfi');
      if (message !== undefined) throw new AssertionError(message, { showDiff: false }, start);
    }
    return assert.apply(this, args);
  };
}

/** @type {(difference: import('../engine').Difference) => import('../engine').Difference} */
const mirrored = ({ path, kind, actual, expected }) => ({
  path,
  kind: /** @type {const} */ ({ changed: 'changed', missing: 'extra', extra: 'missing' })[kind],
  actual: expected,
  expected: actual,
});

module.exports = { installInChai };
