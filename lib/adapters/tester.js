'use strict';

// The custom equality tester by which the engine reaches the matchers that the adapter does not replace:
// those of other packages, and the insides of asymmetric ones. It knows neither their rules nor the pairs
// that they have open. So it only ever says "equal", of long lists that every matcher would accept.

const { isArray, isObject, isProxy, isView, mapSize, setSize } = require('../intrinsics');
const { typedArrayLength, types } = require('../intrinsics');

/** @import { CustomTester } from './expect' */
/** @typedef {InstanceType<typeof import('./expect').Site>} Site */

/** On shorter lists, attempts that fail would add too much to the runner's time. */
const MIN_LENGTH = 64;
/** Caps the engine's work, so that nested lists are not scanned in full at every level. */
const MAX_FUEL_FOR_AN_ELEMENT = 1024;

/** The runners' own testers. Any other may reject what the engine finds equal. */
const BUILT_IN = /^(iterable|subset|type|sparseArray|arrayBuffer)Equality(WithStack)?$/;

/** @type {(site: Site, matcher: InstanceType<typeof import('./lazy-matcher').LazyMatcher>) => CustomTester} */
function createTester(site, matcher) {
  const { realm } = site;

  /** @param {object} object */
  function lengthOf(object) {
    if (isView(object)) return types.isTypedArray(object) ? typedArrayLength(object) : 0;
    if (isProxy(object)) return 0;
    if (isArray(object)) return object.length;
    if (object instanceof realm.Set && types.isSet(object)) return setSize(object);
    return object instanceof realm.Map && types.isMap(object) ? mapSize(object) : 0;
  }

  return function provesLongLists(actual, expected, testers) {
    if (!isObject(actual) || !isObject(expected) || actual === expected) return undefined;
    const length = lengthOf(actual);
    if (length < MIN_LENGTH || length !== lengthOf(expected) || site.hasOtherTesters)
      return undefined;
    if (!testers?.every((tester) => tester === provesLongLists || BUILT_IN.test(tester.name)))
      return undefined;
    const fuel = length * MAX_FUEL_FOR_AN_ELEMENT;
    return matcher.forLarge(actual, expected)?.provesStrictly(actual, expected, fuel) || undefined;
  };
}

module.exports = { createTester };
