'use strict';

// Whether a runner's verdict on two plain arrays or objects follows from their children alone. If
// not, the runner is asked about the containers themselves.

const { getPrototypeOf, hasOwn, isArray, keys } = require('../../intrinsics');

/** @import { Preset } from '../prover' */
/** @import { Realm } from '../realm' */

/**
 * Some runners count an `undefined` property as absent, and compare key counts before values.
 * @type {(actual: any, expected: any, key: string | number) => boolean}
 */
const areDefinedAlike = (actual, expected, key) =>
  (actual[key] === undefined) === (expected[key] === undefined);

/** @type {(actual: unknown[], expected: unknown[], realm: Realm) => boolean} */
function haveSameIndices(actual, expected, { includes }) {
  if (!includes(actual, undefined) && !includes(expected, undefined)) return true;
  for (let index = 0; index < actual.length; index++) {
    if (!areDefinedAlike(actual, expected, index)) return false;
    if (actual[index] === undefined && hasOwn(actual, index) !== hasOwn(expected, index))
      return false;
  }
  return true;
}

/**
 * Whether the runner would go on to the children of two plain arrays or objects, in its usual way.
 * @type {(actual: object, expected: object, prover: { preset: Preset, realm: Realm }) => boolean}
 */
function areEnteredPlainly(actual, expected, { preset, realm }) {
  if (actual === expected) return false;
  if (preset === 'toStrictEqual') return getPrototypeOf(actual) === getPrototypeOf(expected);
  // Jest 29's `toMatchObject` treats another realm's array as an object.
  return preset !== 'toMatchObject' || !isArray(expected) || expected instanceof realm.Array;
}

/**
 * The keys that the runner would visit in two plain objects; undefined if their keys do not match.
 * @type {(actual: any, expected: any, preset: Preset) => string[] | undefined}
 */
function commonKeys(actual, expected, preset) {
  const names = keys(preset === 'toMatchObject' ? expected : actual);
  const others = preset === 'toMatchObject' ? undefined : keys(expected);
  if (others !== undefined && others.length !== names.length) return undefined;
  for (let at = 0; at < names.length; at++) {
    const name = names[at];
    const isInBoth = others?.[at] === name || hasOwn(others ? expected : actual, name);
    if (!isInBoth || !areDefinedAlike(actual, expected, name)) return undefined;
  }
  return names;
}

module.exports = { areEnteredPlainly, commonKeys, haveSameIndices };
