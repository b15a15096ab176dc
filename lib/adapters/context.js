'use strict';

// The equality of Jest and Vitest as a `Context`: what it is at each place in two values.

const { isObject } = require('../intrinsics');
const { arrayIn } = require('./realm');

/** @import { CustomTester } from './expect' */
/** @typedef {InstanceType<typeof import('./expect').Site>} Site */
/** @import { Context, Tester } from './verdict/judge' */

/**
 * How a matcher calls the runner's `equals`.
 * @typedef {object} Equality
 * @property {(x: unknown, y: unknown, testers: CustomTester[], isStrict: boolean) => unknown} equals
 * @property {CustomTester[]} builtIn The matcher's own testers.
 * @property {boolean} isStrict
 * @property {boolean} isMirrored It gives the expected value first.
 */

/** A child by which to see what testers the runner has inside an array, an object or a matcher. */
const PROBE = {};

/** @type {(site: Site, equality: Equality, tester: Tester, prover: Context['prover']) => Context} */
function createRootContext(site, equality, tester, prover) {
  const { builtIn, isStrict, isMirrored } = equality;
  /** @type {object | undefined} The container that was made last, which is none of the test's values. */
  let standIn;
  let probed = builtIn;

  /** @type {(actual: unknown, expected: unknown, testers: CustomTester[]) => boolean} */
  const equals = (actual, expected, testers) =>
    Boolean(
      isMirrored
        ? equality.equals(expected, actual, testers, isStrict)
        : equality.equals(actual, expected, testers, isStrict),
    );

  /** @type {CustomTester} */
  function test(x, y, testers) {
    if (x === PROBE || y === PROBE) {
      probed = testers;
      return true;
    }
    if (standIn && (x === standIn || y === standIn)) return undefined;
    return isMirrored ? tester(y, x) : tester(x, y);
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

  /** @type {(testers: CustomTester[], innerProver: Context['prover']) => Context | undefined} */
  function probeMatcher(testers, innerProver) {
    if (site.ObjectContaining === undefined) return undefined;
    const matcher = new site.ObjectContaining({ value: {} });
    const others = site.withTester(test, () => {
      equals({ value: PROBE }, matcher, testers);
      return probed.filter((other) => other !== test);
    });
    // Some releases pass on the testers of a strict or a partial match, which then hold in part.
    if (!others.every((other) => builtIn.includes(other) && other.name === 'iterableEquality'))
      return undefined;
    const inner = { ...equality, builtIn: others, isStrict: false, isMirrored: true };
    return createRootContext(site, inner, tester, innerProver);
  }

  /** @type {(testers: CustomTester[], isInObject: boolean) => Context} */
  function contextWith(testers, isInObject) {
    // In a partial match an object marks each child as seen, which counts if a cycle leads back to it.
    const isMarked = isInObject && prover.preset === 'toMatchObject';
    /** @type {Context[]} */
    const inner = [];
    /** @type {[Context | undefined] | undefined} */
    let inMatcher;
    /** @type {Context} */
    const context = {
      prover,
      isMirrored,
      site,
      equals: (actual, expected) =>
        isMarked && isObject(actual) && isObject(expected)
          ? equalsAsChildren(actual, expected, testers, false)
          : equals(actual, expected, testers),
      inside(isArray) {
        inner[+isArray] ??= probe(isArray);
        return inner[+isArray];
      },
      insideMatcher(innerProver) {
        inMatcher ??= [probeMatcher(testers, innerProver)];
        return inMatcher[0];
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

module.exports = { createRootContext };
