'use strict';

// Counts what two values hold without the engine. It runs none of their code, since the runner may be
// about to compare them from the start.

const { apply, forEachMethods, getOwnPropertyDescriptor, includes } = require('../intrinsics');
const { getOwnPropertySymbols, isArray, isEnumerable, isObject } = require('../intrinsics');
const { isProxy, keys, mapSize, newList, setSize } = require('../intrinsics');
const { typedArrayLength, types } = require('../intrinsics');

/** Up to this many elements, properties and entries, a runner is quick to compare and to diff. */
const MAX_SMALL = 1000;
/** A string counts as one value for every so many characters, once it is long. */
const [CHARACTERS_PER_VALUE, MIN_LONG_STRING] = [10, 100];

/** @param {any} value */
const isLongString = (value) => typeof value === 'string' && value.length >= MIN_LONG_STRING;

/** @param {unknown} value */
const mayBeLarge = (value) => isObject(value) || isLongString(value);

/**
 * Counts elements, properties and entries, stopping once past MAX_SMALL. A shared object counts
 * once for each path to it, as it does for a runner. Counts all that `src/reader/size.rs` does.
 *
 * @param {unknown} actual
 * @param {unknown} expected
 * @param {(object: object) => boolean} [isLeaf] Whether to leave out what an object holds.
 */
function countValues(actual, expected, isLeaf) {
  // `waiting` holds each uncounted object followed by its depth; `path` leads to the current one.
  const [waiting, path] = [newList(), newList()];
  let [count, top] = [0, 0];
  /** @param {any} value */
  function add(value) {
    if (isLongString(value)) count += (value.length / CHARACTERS_PER_VALUE) >>> 0;
    else if (isObject(value) && !includes(path, value)) {
      waiting[top++] = value;
      waiting[top++] = path.length;
    }
  }
  add(actual);
  add(expected);
  while (top > 0 && count <= MAX_SMALL) {
    path.length = waiting[--top];
    const object = waiting[--top];
    path[path.length] = object;
    if (isProxy(object) || types.isModuleNamespaceObject(object) || isLeaf?.(object)) continue;
    const kind = types.isSet(object) ? 'Set' : types.isMap(object) && 'Map';
    let length = isArray(object) ? object.length : 0;
    if (kind) length = (kind === 'Set' ? setSize : mapSize)(object);
    else if (types.isTypedArray(object)) length = typedArrayLength(object);
    if (count + length > MAX_SMALL) return count + length;

    if (kind) {
      const addEntry = (/** @type {unknown[]} */ ...[value, key]) => [add(value), add(key)];
      apply(forEachMethods[kind], object, [kind === 'Set' ? add : addEntry]);
    }
    const symbols = getOwnPropertySymbols(object).filter((key) => isEnumerable(object, key));
    const names = [...keys(object), ...symbols];
    count += kind || names.length < length ? length + names.length : names.length;
    if (count > MAX_SMALL) return count;
    for (const name of names) add(getOwnPropertyDescriptor(object, name)?.value);
  }
  return count;
}

module.exports = { countValues, MAX_SMALL, mayBeLarge };
