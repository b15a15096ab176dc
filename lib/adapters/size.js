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

/** @import { Difference } from '../engine' */
/** @typedef {InstanceType<typeof import('../reader/coverage').Coverage>} Coverage */

/** Up to this many elements, properties and entries, a runner is quick to compare and to diff. */
const MAX_SMALL = 1000;
/** How many values Vitest compares in the time that it takes to hand it one, or two objects. */
const [COST_OF_VALUE, COST_OF_OBJECTS] = [6, 36];

/**
 * Counts what the values hold, until that is more than MAX_SMALL.
 *
 * @type {(values: unknown[], coverage: Coverage) => { count: number, endsInCollection: boolean }}
 */
function countValues(values, coverage) {
  /** @type {Set<any>} */
  const objects = new classes.Set(values.filter(isObject));
  const add = (/** @type {unknown} */ value) => isObject(value) && objects.add(value);
  let count = 0;
  for (const object of objects) {
    const kind = coverage.kindOf(object);
    if (kind === 'Set' || kind === 'Map') {
      count += (kind === 'Set' ? setSize : mapSize)(object);
      if (count > MAX_SMALL) return { count, endsInCollection: true };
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
  return { count, endsInCollection: false };
}

/**
 * The `Size` of two values. With the portable reader the engine is no quicker on small ones, so none
 * counts as plain.
 *
 * @param {unknown} actual
 * @param {unknown} expected
 * @param {Coverage} coverage
 * @param {boolean} isRunnerQuick It beats the portable reader on all but large Sets and Maps.
 */
function measure(actual, expected, coverage, isRunnerQuick) {
  const size = sizeOf(actual, expected, MAX_SMALL);
  if (size !== null) return size;
  const { count, endsInCollection } = countValues([actual, expected], coverage);
  return count > MAX_SMALL && (endsInCollection || !isRunnerQuick) ? Size.Large : Size.Small;
}

/**
 * Whether the runner would be through all the values sooner than through the differences one by one.
 * It judges by the siblings in which the given ones lie, and takes the last to be typical.
 *
 * @type {(root: unknown, differences: Difference[], coverage: Coverage) => boolean}
 */
function areDense(root, differences, coverage) {
  const [first, last] = [differences[0].path, differences[differences.length - 1].path];
  const depth = last.findIndex((step, at) => isObject(step) || step !== first[at]);
  // A Set or a Map is one question, however many differences it has.
  if (depth < 0 || isObject(last[depth])) return false;
  const [from, to] = [first[depth], last[depth]];
  const siblings =
    typeof from === 'number' && typeof to === 'number'
      ? to - from + 1
      : new classes.Set(differences.map(({ path }) => path[depth])).size;
  /** @type {any} */
  let sample = root;
  for (const key of last.slice(0, depth + 1)) sample = sample?.[/** @type {string} */ (key)];

  let cost = 0;
  for (const { actual, expected } of differences) {
    cost += isObject(actual) && isObject(expected) ? COST_OF_OBJECTS : COST_OF_VALUE;
  }
  return cost > siblings * (1 + countValues([sample], coverage).count);
}

module.exports = { areDense, measure };
