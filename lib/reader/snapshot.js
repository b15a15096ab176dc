'use strict';

// Describes one object as a flat list, for a reader that cannot read it in place:
//
//   0     the list itself, which elsewhere in it stands for a property that is not read yet
//   1-2   kind, flags
//   3-6   tag, prototype, constructor, an array's length
//   7-8   where the elements start, where the parts start
//   9...  keys and values of named properties; elements, as values if DENSE and otherwise as
//         indices and values; parts
//
// No getter of an own property runs here: the engine asks for those that it needs.

const { inspect, types } = require('node:util');
const { isEnumerable, lookUpGetter } = require('../intrinsics');
const { Kind, natureOf, newList } = require('./kinds');

const OWN_CONSTRUCTOR = 1;
const HAS_COMPARATOR = 2;
const COMPUTED = 4;
const DENSE = 8;

const HEADER = [null, Kind.OPAQUE, 0, undefined, undefined, undefined, 0, 9, 9];

/** Past this many elements, listing an object's keys costs more than asking if it has others. */
const MOST_INDICES_TO_LIST = 200;

/** @type {never[]} */
const NO_KEYS = [];

const { getOwnPropertyDescriptor, getOwnPropertyNames, getOwnPropertySymbols } = Object;
const { getPrototypeOf, hasOwn, keys } = Object;
const { toStringTag } = Symbol;
const { isProxy } = types;

/** An own `constructor` that is one of these counts as if it were inherited. */
const LANGUAGE_CONSTRUCTORS = new Set(
  `Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean Buffer DataView Date Error
  Float16Array Float32Array Float64Array Function Int16Array Int32Array Int8Array Map Number Object
  Promise RegExp Set String Symbol Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap
  WeakSet`
    .split(/\s+/)
    .map((name) => Reflect.get(globalThis, name)),
);

/**
 * What a snapshot has to cover. The rest is left unread, as a Proxy could tell.
 * @typedef {object} Scope
 * @property {boolean} symbols
 * @property {boolean} prototype
 * @property {boolean} constructors
 * @property {boolean} rawTags Only an object without a tag can pass for a plain one.
 * @property {boolean} hiddenState
 * @property {boolean} identities Under the classic rules, an object with a NaN equals only itself.
 * @property {((object: object) => boolean) | undefined} hasComparator
 * @property {(callable: object) => unknown} toPrimitive
 */

/** @param {object} list */
function showsOnlyItems(list) {
  const options = { maxArrayLength: 0, depth: 0, colors: false, customInspect: false };
  const text = inspect(list, { ...options, showHidden: false, getters: false });
  return /^[\w$]*(\(\d+\) )?(\[\w+\] )?\[\s*\.\.\. \d+ more items\s*\]$/.test(text);
}

/** @type {boolean | undefined} */
let inspectShowsKeys;

/**
 * Whether a long array or typed array surely has no enumerable key but its indices. Only `inspect`
 * can tell without making a string of each index.
 * @param {object} list
 */
function hasOnlyIndices(list) {
  inspectShowsKeys ??= [[1, 2], new Uint8Array(2)].every(
    (probe) => !showsOnlyItems(Object.assign(probe, { key: 0 })),
  );
  return inspectShowsKeys && showsOnlyItems(list);
}

/**
 * The index that a key stands for, or -1.
 * @param {string} key
 */
function indexOf(key) {
  if (!(key.charCodeAt(0) <= 0x39)) return -1;
  const index = +key >>> 0;
  return index !== 0xffffffff && `${index}` === key ? index : -1;
}

/**
 * An ordinary array lists its indices first, so all are there if the last one is in its place.
 * @param {string[]} names
 * @param {number} length
 */
function listsAllIndices(names, length) {
  return length === 0 || indexOf(names[length - 1] ?? '') === length - 1;
}

/**
 * Appends a property's value, or marks it as unread.
 * @param {any[]} snapshot
 * @param {PropertyDescriptor | undefined} descriptor
 */
function addValue(snapshot, descriptor) {
  if (descriptor !== undefined && descriptor.get === undefined) {
    snapshot[snapshot.length] = descriptor.value;
  } else {
    snapshot[snapshot.length] = snapshot;
    snapshot[2] |= COMPUTED;
  }
}

/**
 * @param {any[]} snapshot
 * @param {object} object
 * @param {PropertyKey} key
 * @param {boolean} isLazy
 */
function addProperty(snapshot, object, key, isLazy) {
  snapshot[snapshot.length] = key;
  addValue(snapshot, isLazy ? undefined : getOwnPropertyDescriptor(object, key));
}

/**
 * Appends an array's elements as plain values, unless it has holes or getters.
 * @param {any[]} snapshot
 * @param {unknown[]} array
 * @param {number} length
 */
function addDenseElements(snapshot, array, length) {
  const start = snapshot.length;
  for (let index = 0; index < length; index++) {
    const descriptor = getOwnPropertyDescriptor(array, index);
    if (descriptor === undefined || descriptor.get !== undefined) {
      snapshot.length = start;
      return false;
    }
    snapshot[start + index] = descriptor.value;
  }
  snapshot[2] |= DENSE;
  return true;
}

/**
 * @param {any[]} snapshot
 * @param {any} object
 * @param {number} coveredIndices
 * @param {boolean} withSymbols
 */
function addProperties(snapshot, object, coveredIndices, withSymbols) {
  const isLazy = isProxy(object);
  const isArray = snapshot[1] === Kind.ARRAY;
  const length = isArray ? snapshot[6] : coveredIndices;
  const isBare = length > MOST_INDICES_TO_LIST && !isLazy && hasOnlyIndices(object);
  let names = isBare ? NO_KEYS : keys(object);
  let hasIndices = false;
  const isFull = isArray && !isLazy && listsAllIndices(names, length);
  for (let at = isFull ? length : 0; at < names.length; at++) {
    if (indexOf(names[at]) < 0) addProperty(snapshot, object, names[at], isLazy);
    else hasIndices = true;
  }
  const symbols = withSymbols ? getOwnPropertySymbols(object) : NO_KEYS;
  for (let at = 0; at < symbols.length; at++) {
    if (isEnumerable(object, symbols[at])) addProperty(snapshot, object, symbols[at], isLazy);
  }

  snapshot[7] = snapshot.length;
  if (isLazy) snapshot[2] |= COMPUTED;
  if (isArray ? !isLazy && addDenseElements(snapshot, object, length) : !hasIndices) return;
  // An array's elements count even if they are not enumerable.
  if (isArray) names = getOwnPropertyNames(object);
  for (let at = 0; at < names.length; at++) {
    const index = indexOf(names[at]);
    if (index >= coveredIndices) addProperty(snapshot, object, index, isLazy);
  }
}

/**
 * @param {any} object
 * @param {Scope} scope
 */
function takeSnapshot(object, scope) {
  const snapshot = newList();
  snapshot[0] = snapshot;
  for (let at = 1; at < HEADER.length; at++) snapshot[at] = HEADER[at];
  if (typeof object === 'function') {
    snapshot[9] = scope.toPrimitive(object);
    return snapshot;
  }

  const tag = object[toStringTag];
  const { kind, parts, naturalTag, coveredIndices } = natureOf(object, tag, scope, snapshot);
  snapshot[1] = kind;
  if (tag !== naturalTag) snapshot[3] = tag;
  if (scope.prototype) snapshot[4] = getPrototypeOf(object);
  if (scope.constructors) {
    snapshot[5] = object.constructor;
    if (hasOwn(object, 'constructor') && !LANGUAGE_CONSTRUCTORS.has(snapshot[5])) {
      snapshot[2] |= OWN_CONSTRUCTOR;
    }
  }
  if (scope.hasComparator?.(object)) snapshot[2] |= HAS_COMPARATOR;
  if (kind === Kind.ARRAY) snapshot[6] = object.length >>> 0;
  // An Error's fields are read at once, and a getter among them could make up Error after Error.
  if (kind === Kind.ERROR && hasComputedLink(object)) snapshot[2] |= COMPUTED;

  addProperties(snapshot, object, coveredIndices ?? 0, scope.symbols);
  const start = snapshot.length;
  snapshot[8] = start;
  for (let at = 0; at < parts.length; at++) snapshot[start + at] = parts[at];
  return snapshot;
}

/** @param {object} error */
function hasComputedLink(error) {
  const isComputed = (/** @type {string} */ key) => lookUpGetter(error, key) !== undefined;
  return isProxy(error) || ['cause', 'errors', 'message', 'name'].some(isComputed);
}

module.exports = { hasOnlyIndices, indexOf, listsAllIndices, MOST_INDICES_TO_LIST, takeSnapshot };
