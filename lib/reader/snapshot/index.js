'use strict';

// Describes one object as a flat list, for a reader that cannot read it in place:
//
//   a header; its first item is the list itself, which elsewhere stands for a property not read yet
//   keys and values of named properties
//   elements, as values if they are dense, and otherwise as indices and values
//   parts
//
// No getter of an own property runs here: the engine asks for those that it needs.

const native = require('../../binding');
const {
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getOwnPropertySymbols,
  getPrototypeOf,
  hasOwn,
  isEnumerable,
  isProxy,
  keys,
  languageConstructors,
  lookUpGetter,
  newList,
  setHas,
  toStringTag,
} = require('../../intrinsics');
const { MAX_INDICES_TO_LIST, indexOf, listsAllIndices, namedKeysOf } = require('./keys');
const { UNREAD, natureOf } = require('./kinds');
const { ERROR_FIELDS, Flag, Header, Kind } = require('../protocol');

/** @type {never[]} */
const NO_KEYS = [];

/**
 * @typedef {object} ScopeData The options' data, which only JavaScript has.
 * @property {((object: object) => boolean) | undefined} hasComparator
 * @property {Set<PropertyKey> | undefined} ignoredKeys
 * @property {boolean} ignoresIndices
 * @property {unknown[]} tagGetters See `tag-getters.js`.
 * @property {((object: object) => unknown[] | undefined) | undefined} refusal See `coverage.js`.
 * @property {((actual: unknown, expected: unknown) => boolean) | undefined} askEngine Compares two
 *   primitives, under rules by which ones that are not identical can be equal.
 */

/** @typedef {import('../native').Scope & ScopeData} Scope */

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
    snapshot[Header.Flags] |= 1 << Flag.Computed;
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
  snapshot[Header.Flags] |= 1 << Flag.Dense;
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
  const isArray = snapshot[Header.Kind] === Kind.Array;
  const length = isArray ? snapshot[Header.Length] : coveredIndices;
  const named = length > MAX_INDICES_TO_LIST && !isLazy ? namedKeysOf(object) : undefined;
  let names = named ?? keys(object);
  let hasIndices = false;
  const isFull = named === undefined && !isLazy && listsAllIndices(names, length);
  for (let at = isFull ? length : 0; at < names.length; at++) {
    if (indexOf(names[at]) < 0) addProperty(snapshot, object, names[at], isLazy);
    else hasIndices = true;
  }
  const symbols = withSymbols ? getOwnPropertySymbols(object) : NO_KEYS;
  for (let at = 0; at < symbols.length; at++) {
    if (isEnumerable(object, symbols[at])) addProperty(snapshot, object, symbols[at], isLazy);
  }

  snapshot[Header.ElementsStart] = snapshot.length;
  if (isLazy) snapshot[Header.Flags] |= 1 << Flag.Computed;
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
 * @param {import('./kinds').Nature} [nature] The object's, if it has been read already.
 */
function takeSnapshot(object, scope, nature) {
  const snapshot = newList();
  for (let at = 0; at < Header.Fields; at++) snapshot[at] = undefined;
  snapshot[Header.Unread] = snapshot;
  snapshot[Header.Flags] = snapshot[Header.Length] = 0;
  if (typeof object === 'function') {
    snapshot[Header.Kind] = Kind.Opaque;
    snapshot[Header.ElementsStart] = snapshot[Header.PartsStart] = Header.Fields;
    snapshot[Header.Fields] = native.toPrimitive(object);
    return snapshot;
  }

  const tag = object[toStringTag];
  const { kind, parts, naturalTag, coveredIndices, hiddenKeys } =
    nature ?? natureOf(object, tag, scope);
  snapshot[Header.Kind] = kind;
  if (tag !== naturalTag) snapshot[Header.Tag] = tag;
  if (scope.prototypes) snapshot[Header.Prototype] = getPrototypeOf(object);
  if (scope.constructors) {
    snapshot[Header.Constructor] = object.constructor;
    if (
      hasOwn(object, 'constructor') &&
      !setHas(languageConstructors, snapshot[Header.Constructor])
    ) {
      snapshot[Header.Flags] |= 1 << Flag.OwnConstructor;
    }
  }
  if (scope.hasComparator?.(object)) snapshot[Header.Flags] |= 1 << Flag.HasComparator;
  if (kind === Kind.Array) snapshot[Header.Length] = object.length >>> 0;
  // An Error's fields are read at once, and a getter among them could make up Error after Error.
  if (kind === Kind.Error && hasComputedLink(object)) snapshot[Header.Flags] |= 1 << Flag.Computed;

  if (hiddenKeys) for (const key of hiddenKeys) addProperty(snapshot, object, key, isProxy(object));
  addProperties(snapshot, object, coveredIndices ?? 0, scope.symbols);
  const start = snapshot.length;
  snapshot[Header.PartsStart] = start;
  for (let at = 0; at < parts.length; at++) {
    snapshot[start + at] = parts[at] === UNREAD ? snapshot : parts[at];
  }
  return snapshot;
}

/** @param {object} error */
function hasComputedLink(error) {
  const isComputed = (/** @type {string} */ key) => lookUpGetter(error, key) !== undefined;
  return isProxy(error) || ERROR_FIELDS.some(isComputed);
}

module.exports = { takeSnapshot };
