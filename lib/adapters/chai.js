'use strict';

const { assign, isArray, sourceOf } = require('../intrinsics');
const { describeFailure, LazyMatcher } = require('./lazy-matcher');
const { CHAI } = require('./policies');
const { realmOf } = require('./realm');
const { checkVersion, installedVersion, standingBy } = require('./versions');

/** @import { Context, Tester } from './verdict/judge' */
/** @import { Failure } from './lazy-matcher' */
/** @import { Verdict } from './matcher' */

const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

// The messages that Chai's assertions pass to `assert` tell which one is failing.
/** Matches the assertions that compare a single pair of values: `eql` and `deep.property`. */
const OF_PAIR =
  /^expected #{this} to (deeply equal(?= #{exp}$)|have deep .*(?= of #{exp}, but got #{act}$))/s;
const OF_INCLUDE = /^expected #{this} to (deep include) /;
const OF_MEMBERS = /^expected #{this} to (have the same .*members as|be .*superset of) #{exp}$/;

/**
 * Whether `eql` is the deep-eql package's function, recognised by a helper that it calls.
 * @param {Function} eql
 */
const isChaisOwn = (eql) => sourceOf(eql).includes('extensiveDeepEqual(');

/**
 * Hooks in through `config.deepEqual`, so that plugins which wrap Chai's assertions still run.
 *
 * @param {any} chai
 * @param {typeof globalThis} global The tests' global object.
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
    // Chai keeps its memo in the options object, so the questions of one assertion share it.
    let options = { comparator };
    /** @type {Context['equals']} */
    function equals(x, y) {
      // Keep the memo only on success: a rejection or an exception leaves unproved pairs in it.
      const current = options;
      options = { comparator };
      if (eql(x, y, current)) options = current;
      return options === current;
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

  /** @type {{ verdict: Verdict | undefined, second: unknown } | undefined} The hook's last call. */
  let last;
  /** @type {{ failure: () => Failure, actual: unknown, expected: unknown } | undefined} */
  let narrowedMembers;

  /** @type {(x: unknown, y: unknown) => boolean} */
  function deepEqual(x, y) {
    const verdict = util.eql === eql ? matcher.decide(x, y) : undefined;
    const isEqual = verdict === undefined ? util.eql(x, y) : verdict.isEqual;
    last = { verdict, second: y };
    return isEqual;
  }
  config.deepEqual = assign(deepEqual, { [IS_ADAPTED]: true });

  const { flag } = util;
  /** @param {object} assertion */
  const usesHook = (assertion) => flag(assertion, 'eql') === deepEqual && util.eql === eql;

  /**
   * What to say of an assertion that is about to fail, if its values are large.
   * @type {(assertion: object, args: any[], call: typeof last) => { claim: string, failure: () => Failure, isMirrored: boolean } | undefined}
   */
  function explain(assertion, [isTrue, template, , expected, actual], call) {
    const claimBy = (/** @type {RegExp} */ pattern) =>
      typeof template === 'string' ? pattern.exec(template)?.[1] : undefined;
    let claim = claimBy(OF_PAIR);
    if (claim !== undefined) {
      const verdict = call?.verdict ?? matcher.adopt(expected, actual, Boolean(isTrue));
      if (verdict?.judge === undefined) return undefined;
      const failure = () => ({ verdicts: [verdict], value: actual });
      return { claim: claim.startsWith('have') ? `${claim} of` : claim, failure, isMirrored: true };
    }
    claim = claimBy(OF_INCLUDE);
    if (claim !== undefined && call !== undefined) {
      const operands = require('./operands').searchIn(flag(assertion, 'object'), call.second);
      const large = operands && matcher.forLarge(operands.holder, operands.expected);
      return large && { claim, failure: () => large.search(operands).failure(), isMirrored: false };
    }
    claim = claimBy(OF_MEMBERS);
    if (claim === undefined || !flag(assertion, 'deep')) return undefined;
    if (narrowedMembers) return { claim, failure: narrowedMembers.failure, isMirrored: true };
    const isOrdered = flag(assertion, 'ordered') && isArray(actual) && isArray(expected);
    const large = isOrdered ? matcher.forLarge(actual, expected) : undefined;
    const start = () => (flag(assertion, 'contains') ? actual.slice(0, expected.length) : actual);
    const failure = () => ({
      verdicts: large ? [large.judge(expected, start())] : [],
      value: actual,
    });
    return large && { claim, failure, isMirrored: true };
  }

  const { assert } = Assertion.prototype;
  /** @type {(this: object, ...args: unknown[]) => unknown} */
  Assertion.prototype.assert = function assertWithPaths(...args) {
    const call = last;
    last = undefined;
    const found = !util.test(this, args) && usesHook(this) && explain(this, args, call);
    if (!found) return assert.apply(this, args);

    const custom = flag(this, 'message');
    const heading = `${custom ? `${custom}: ` : ''}expected value to ${args[0] ? 'not ' : ''}${found.claim} the given one`;
    const message = describeFailure(heading, found.failure, ({ chaiPrinter }) =>
      chaiPrinter(found.isMirrored),
    );
    const { actual, expected } = narrowedMembers ?? {
      actual: args.length > 4 ? args[4] : flag(this, 'object'),
      expected: args[3],
    };
    const error = new AssertionError(
      message,
      { actual, expected, operator: util.getOperator(this, args), showDiff: false },
      config.includeStack ? assertWithPaths : flag(this, 'ssfi'),
    );
    require('../failure/reporters').hideValues(error);
    throw error;
  };

  /** @type {(assertion: object, members: Function, args: any[]) => unknown} */
  function checkMembers(assertion, members, args) {
    const [actual, expected] = [flag(assertion, 'object'), args[0]];
    const isSearch = flag(assertion, 'deep') && !flag(assertion, 'ordered') && usesHook(assertion);
    const large = isSearch ? matcher.forLarge(actual, expected) : undefined;
    const allowsExtra = Boolean(flag(assertion, 'contains'));
    // Chai rejects lists of unequal length at once, and a negated assertion then needs no message.
    const isQuick = () =>
      flag(assertion, 'negate') && !allowsExtra && actual?.length !== expected?.length;
    const rest =
      large && !isQuick() ? large.narrowMembers(actual, expected, allowsExtra) : undefined;
    if (!rest?.isProved()) return members.apply(assertion, args);
    const outer = narrowedMembers;
    narrowedMembers = { failure: rest.failure, actual, expected };
    flag(assertion, 'object', rest.actual);
    try {
      members.call(assertion, rest.expected, ...args.slice(1));
    } finally {
      narrowedMembers = outer;
      flag(assertion, 'object', actual);
    }
    // Chai's search ran the members' own code, which may have changed the members proved equal.
    return rest.expected.length === 0 || rest.isProved()
      ? undefined
      : members.apply(assertion, args);
  }
  // Leave `members` alone if a plugin has wrapped it: the plugin may need to see all the members.
  if (Assertion.prototype.members?.name === 'methodWrapper') {
    Assertion.overwriteMethod(
      'members',
      (/** @type {Function} */ members) =>
        /** @type {(this: object, ...args: unknown[]) => unknown} */
        function (...args) {
          return checkMembers(this, members, args);
        },
    );
  }
}

module.exports = { installInChai };
