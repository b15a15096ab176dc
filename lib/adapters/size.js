'use strict';

// Counts what two values hold without the engine. It runs none of their code, since the runner may be
// about to compare them from the start.

const { apply, classes, forEachMethods, getOwnPropertyDescriptor } = require('../intrinsics');
const { getOwnPropertySymbols, isArray, isEnumerable, isObject } = require('../intrinsics');
const { isProxy, keys, mapSize, setSize, typedArrayLength, types } = require('../intrinsics');

/** Up to this many elements, properties and entries, a runner is quick to compare and to diff. */
const MAX_SMALL = 1000;

/**
 * The number of elements, properties and entries, or any number over MAX_SMALL. It counts all that
 * `src/reader/size.rs` does.
 *
 * @type {(actual: object, expected: object) => number}
 */
function countValues(actual, expected) {
  /** @type {Set<any>} */
  const objects = new classes.Set().add(actual).add(expected);
  const add = (/** @type {unknown} */ value) => isObject(value) && objects.add(value);
  let count = 0;
  for (const object of objects) {
    if (isProxy(object) || types.isModuleNamespaceObject(object)) continue;
    const kind = types.isSet(object) ? 'Set' : types.isMap(object) && 'Map';
    let length = isArray(object) ? object.length : 0;
    if (kind) length = (kind === 'Set' ? setSize : mapSize)(object);
    else if (types.isTypedArray(object)) length = typedArrayLength(object);
    if (count + length > MAX_SMALL) return count + length;

    if (kind) {
      const addEntry = (/** @type {unknown[]} */ ...[value, key]) => [add(value), add(key)];
      apply(forEachMethods[kind], object, [addEntry]);
    }
    const symbols = getOwnPropertySymbols(object).filter((key) => isEnumerable(object, key));
    const names = [...keys(object), ...symbols];
    count += kind || names.length < length ? length + names.length : names.length;
    if (count > MAX_SMALL) return count;
    for (const name of names) add(getOwnPropertyDescriptor(object, name)?.value);
  }
  return count;
}

module.exports = { countValues, MAX_SMALL };
