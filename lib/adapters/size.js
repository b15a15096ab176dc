'use strict';

// Who compares faster, the engine or the runner. No getter runs here, unlike in the estimate for
// Node's messages, since the runner may be about to compare the values from the start.

const { sizeOf } = require('../engine');
const {
  classes,
  forEachMethods,
  getOwnPropertyDescriptor,
  isObject,
  keys,
} = require('../intrinsics');
const { mapSize, setSize, typedArrayLength } = require('../intrinsics');
const { Size } = require('../reader/protocol');

/** @typedef {InstanceType<typeof import('../reader/coverage').Coverage>} Coverage */

/** Up to this many elements, properties and entries, a runner is quick to compare and to diff. */
const MAX_SMALL = 1000;

/**
 * Whether the values hold more than MAX_SMALL.
 *
 * @type {(values: unknown[], coverage: Coverage) => boolean}
 */
function areLarge(values, coverage) {
  /** @type {Set<any>} */
  const objects = new classes.Set(values.filter(isObject));
  const add = (/** @type {unknown} */ value) => isObject(value) && objects.add(value);
  let count = 0;
  for (const object of objects) {
    const kind = coverage.kindOf(object);
    if (kind === 'Set' || kind === 'Map') {
      count += (kind === 'Set' ? setSize : mapSize)(object);
      if (count > MAX_SMALL) break;
      forEachMethods[kind].call(object, (/** @type {unknown[]} */ ...entry) => entry.forEach(add));
    } else if (kind === 'Array' || kind === 'Object') {
      const names = kind === 'Array' && count + object.length > MAX_SMALL ? object : keys(object);
      count += names.length;
      if (count > MAX_SMALL) break;
      for (const name of names) add(getOwnPropertyDescriptor(object, name)?.value);
    } else if (kind !== undefined && kind !== 'Date') {
      count += typedArrayLength(object);
    }
  }
  return count > MAX_SMALL;
}

/**
 * The `Size` of two values. With the portable reader the engine is no quicker on small ones, so none
 * counts as plain.
 *
 * @type {(actual: unknown, expected: unknown, coverage: Coverage) => number}
 */
const measure = (actual, expected, coverage) =>
  sizeOf(actual, expected, MAX_SMALL) ??
  (areLarge([actual, expected], coverage) ? Size.Large : Size.Small);

module.exports = { measure };
