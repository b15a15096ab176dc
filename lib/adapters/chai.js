'use strict';

const { sourceOf } = require('../intrinsics');
const { describeFailure, loadMessage, Matcher } = require('./matcher');
const { CHAI } = require('./policies');
const { warnOfStandingBy } = require('./versions');

/** @import { Context } from './verdict/judge' */
/** @import { Verdict } from './matcher' */

/** What `eql`, and so `deep.equal` and `assert.deepEqual`, pass to `assert`. */
const EQL_TEMPLATE = 'expected #{this} to deeply equal #{exp}';

/**
 * Whether it is the function of the deep-eql package, which calls one of this name.
 * @param {Function} eql
 */
const isChaisOwn = (eql) => sourceOf(eql).includes('extensiveDeepEqual(');

/**
 * Only Chai's hook decides, so that plugins which wrap its assertions keep their say.
 *
 * @param {any} chai
 */
function installInChai({ Assertion, AssertionError, config, util }) {
  if (config.deepEqual) return warnOfStandingBy('chai', 'config.deepEqual is set already');
  const { eql } = util;
  if (!isChaisOwn(eql)) return warnOfStandingBy('chai', 'util.eql has been replaced');

  const matcher = new Matcher('eql', CHAI, (comparator, prover) => {
    // Chai keeps its memo in these, so all questions of one assertion share it.
    const options = { comparator };
    /** @type {Context} */
    const context = { prover, equals: (x, y) => eql(x, y, options), inside: () => context };
    return context;
  });

  // Chai is faster than the portable reader, which is then of use only for messages.
  const { isDirect } = matcher.prover;
  /** @type {Verdict | undefined} */
  let lastVerdict;

  /** @type {(x: unknown, y: unknown) => boolean} */
  config.deepEqual = (x, y) => {
    const verdict = isDirect && util.eql === eql ? matcher.decide(x, y) : undefined;
    const isEqual = verdict === undefined ? util.eql(x, y) : verdict.isEqual;
    lastVerdict = verdict;
    return isEqual;
  };

  /** @type {(assertion: object, verdict: Verdict, args: unknown[], start: Function) => Error} */
  function createError(assertion, verdict, args, start) {
    const [expected, actual] = args.slice(3);
    const custom = util.flag(assertion, 'message');
    const heading = `${custom ? `${custom}: ` : ''}expected value to ${verdict.isEqual ? 'not ' : ''}deeply equal the given one`;
    const message = describeFailure(heading, verdict, actual, ({ chaiPrinter }) => chaiPrinter());
    const operator = util.getOperator(assertion, args);
    const error = new AssertionError(
      message,
      { actual, expected, operator, showDiff: false },
      start,
    );
    loadMessage().hideValues(error);
    return error;
  }

  const { assert } = Assertion.prototype;
  /** @type {(this: object, ...args: unknown[]) => unknown} */
  Assertion.prototype.assert = function assertWithPaths(...args) {
    let verdict = lastVerdict;
    lastVerdict = undefined;
    if (args[1] === EQL_TEMPLATE && util.eql === eql && !util.test(this, args)) {
      if (!isDirect) verdict = matcher.adopt(args[3], args[4], Boolean(args[0]));
      const start = config.includeStack ? assertWithPaths : util.flag(this, 'ssfi');
      if (verdict?.judge !== undefined) throw createError(this, verdict, args, start);
    }
    return assert.apply(this, args);
  };
}

module.exports = { installInChai };
