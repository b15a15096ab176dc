'use strict';

// Wraps the equality of Jest and Vitest as a `Context`, with the testers in force at each place.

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
 * @property {boolean} isMirrored The matcher passes the expected value first.
 */

/** A sentinel child that reveals the runner's testers inside an array, an object or a matcher. */
const PROBE = {};

/** @type {(site: Site, equality: Equality, tester: Tester, prover: Context['prover']) => Context} */
function createRootContext(site, equality, tester, prover) {
  const { builtIn, isStrict, isMirrored } = equality;
  /** @type {object | undefined} Our latest wrapper around a child, hidden from `tester`. */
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
    // Give up if strict or partial testers apply inside the matcher, as they do in some releases.
    if (!others.every((other) => builtIn.includes(other) && other.name === 'iterableEquality'))
      return undefined;
    const inner = { ...equality, builtIn: others, isStrict: false, isMirrored: true };
    return createRootContext(site, inner, tester, innerProver);
  }

  /** @type {(testers: CustomTester[], isInObject: boolean) => Context} */
  function contextWith(testers, isInObject) {
    // `toMatchObject` marks an object's children as seen, which matters on a cycle, so wrap them.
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
