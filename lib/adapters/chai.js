'use strict';

const { sourceOf } = require('../intrinsics');
const { describeFailure, LazyMatcher } = require('./lazy-matcher');
const { CHAI } = require('./policies');
const { realmOf } = require('./realm');
const { checkVersion, installedVersion, standingBy } = require('./versions');

/** @import { Context, Tester } from './verdict/judge' */
/** @import { Verdict } from './matcher' */

const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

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
 * @param {typeof globalThis} global That of the tests.
 */
function installInChai(chai, global) {
  const { Assertion, AssertionError, config, util } = chai;
  const standBy = standingBy('chai', global);
  // Only Chai 4 tells its version, and 4.4, which brought the hook, still calls itself 4.3.
  const isFour = 'deepEqual' in config && chai.version?.startsWith('4.');
  const version = isFour ? '4.4' : (chai.version ?? installedVersion('chai'));
  if (config.deepEqual?.[IS_ADAPTED] || !checkVersion('chai', version, standBy)) return;
  if (config.deepEqual) return standBy('config.deepEqual is set already');
  const { eql } = util;
  if (!isChaisOwn(eql)) return standBy('util.eql has been replaced');

  /** @type {(comparator: Tester, prover: Context['prover']) => Context} */
  function contextFor(comparator, prover) {
    // Chai keeps its memo in these, so all questions of one assertion share it.
    let options = { comparator };
    /** @type {Context['equals']} */
    function equals(x, y) {
      if (eql(x, y, options)) return true;
      // A message asks on, and must not blame a pair for leading to one that was rejected before.
      options = { comparator };
      return false;
    }
    /** @type {Context} */
    const context = { prover, equals, inside: () => context };
    return context;
  }
  const realm = realmOf(global);
  const matcher = new LazyMatcher(
    `the deep equality of chai ${version}`,
    CHAI.costOfPair,
    standBy,
    ({ Matcher }) => new Matcher('eql', CHAI, realm, contextFor),
  );

  /** @type {Verdict | undefined} */
  let lastVerdict;

  /** @type {(x: unknown, y: unknown) => boolean} */
  config.deepEqual = (x, y) => {
    const verdict = util.eql === eql ? matcher.decide(x, y) : undefined;
    const isEqual = verdict === undefined ? util.eql(x, y) : verdict.isEqual;
    lastVerdict = verdict;
    return isEqual;
  };
  config.deepEqual[IS_ADAPTED] = true;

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
    require('../failure/reporters').hideValues(error);
    return error;
  }

  const { assert } = Assertion.prototype;
  /** @type {(this: object, ...args: unknown[]) => unknown} */
  Assertion.prototype.assert = function assertWithPaths(...args) {
    let verdict = lastVerdict;
    lastVerdict = undefined;
    if (args[1] === EQL_TEMPLATE && util.eql === eql && !util.test(this, args)) {
      verdict ??= matcher.adopt(args[3], args[4], Boolean(args[0]));
      const start = config.includeStack ? assertWithPaths : util.flag(this, 'ssfi');
      if (verdict?.judge !== undefined) throw createError(this, verdict, args, start);
    }
    return assert.apply(this, args);
  };
}

module.exports = { installInChai };
