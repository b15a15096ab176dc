'use strict';

// For the JavaScript walk: whether two objects are the same apart from their children, and which
// children go together. Whatever cannot be told quickly counts as a doubt.

const {
  classes,
  compareBytes,
  getOwnPropertyNames,
  getOwnPropertySymbols,
  getPrototypeOf,
  hasOwn,
  is,
  isEnumerable,
  isProxy,
  keys,
  newList,
  setHas,
} = require('../../intrinsics');
const { MAX_INDICES_TO_LIST, indexOf, listsAllIndices, namedKeysOf } = require('../snapshot/keys');
const { UNREAD } = require('../snapshot/kinds');
const { Element, Kind } = require('../protocol');

/** @import { Nature } from '../snapshot/kinds' */
/** @import { Scope } from '../snapshot' */

/** @type {never[]} */
const NO_KEYS = [];

/**
 * The keys that follow an object's first `length` indices; undefined if one of those indices is missing.
 * @param {object} object
 * @param {number} length
 * @returns {string[] | undefined}
 */
function keysAfterIndices(object, length) {
  const isOrdinary = !isProxy(object);
  const named = length > MAX_INDICES_TO_LIST && isOrdinary ? namedKeysOf(object) : undefined;
  if (named !== undefined) return named;
  const names = keys(object);
  if (!listsAllIndices(names, length)) return undefined;
  if (!isOrdinary) for (let at = 0; at < length; at++) if (indexOf(names[at]) !== at) return;
  if (names.length === length) return NO_KEYS;
  const rest = newList();
  for (let at = length; at < names.length; at++) rest[at - length] = names[at];
  return rest;
}

/**
 * Appends the accepted items to `kept`, without the array methods that a test may have replaced.
 * @template T
 * @param {T[]} list
 * @param {(item: T) => boolean} isKept
 * @param {T[]} kept
 */
function filter(list, isKept, kept = newList()) {
  for (let at = 0; at < list.length; at++) if (isKept(list[at])) kept[kept.length] = list[at];
  return kept;
}

/** @type {(object: object, names: PropertyKey[], symbols: symbol[], scope: Scope) => PropertyKey[]} */
function countedKeys(object, names, symbols, { ignoredKeys }) {
  const counts = (/** @type {PropertyKey} */ key) => !(ignoredKeys && setHas(ignoredKeys, key));
  return filter(symbols, (key) => isEnumerable(object, key) && counts(key), filter(names, counts));
}

/**
 * The keys that count, past the first `length` indices.
 * @type {(object: object, length: number, scope: Scope) => PropertyKey[] | undefined}
 */
function keysOf(object, length, scope) {
  const names = length === 0 ? keys(object) : keysAfterIndices(object, length);
  if (names === undefined) return undefined;
  const symbols = scope.symbols ? getOwnPropertySymbols(object) : NO_KEYS;
  const areAll = symbols.length === 0 && scope.ignoredKeys === undefined;
  return areAll ? names : countedKeys(object, names, symbols, scope);
}

/** @type {(names: PropertyKey[], others: PropertyKey[], count: number) => boolean} */
function startAlike(names, others, count) {
  for (let at = 0; at < count; at++) if (names[at] !== others[at]) return false;
  return true;
}

/** @type {(names: PropertyKey[], expected: object, count: number, scope: Scope) => PropertyKey[] | undefined} */
function pairReorderedKeys(names, expected, count, scope) {
  if (names.length === count) {
    for (let at = 0; at < count; at++) if (!isEnumerable(expected, names[at])) return undefined;
    return names;
  }
  if (scope.extraKeys || names.length < count) return undefined;
  const shared = filter(names, (key) => isEnumerable(expected, key));
  return shared.length === count ? shared : undefined;
}

/**
 * The keys that count, in the order of `actual`, if both objects have them all.
 * @param {object} actual
 * @param {object} expected
 * @param {number} length How many leading indices both objects must have. Those are left out.
 * @param {Scope} scope
 */
function pairKeys(actual, expected, length, scope) {
  const names = keysOf(actual, length, scope);
  const others = keysOf(expected, length, scope);
  if (names === undefined || others === undefined) return undefined;
  const count = others.length;
  if (names.length === count && startAlike(names, others, count)) return names;
  return pairReorderedKeys(names, expected, count, scope);
}

/**
 * Whether two objects have the same constructor or prototype, as far as the rules look at those.
 * @type {(actual: object, expected: object, scope: Scope) => boolean}
 */
function haveSameDescent(actual, expected, scope) {
  if (scope.constructors) {
    const maker = actual.constructor;
    if (maker !== expected.constructor) return false;
    // The engine looks at the prototype only where the constructor tells nothing.
    if (maker === classes.Object || maker === classes.Array) return true;
    if (maker !== undefined && !hasOwn(actual, 'constructor')) return true;
  }
  return getPrototypeOf(actual) === getPrototypeOf(expected);
}

/**
 * Whether a hole in the array surely reads as `undefined`.
 * @param {unknown[]} array
 */
function inheritsNoElement(array) {
  for (let holder = getPrototypeOf(array); holder !== null; holder = getPrototypeOf(holder)) {
    if (isProxy(holder) || indexOf(getOwnPropertyNames(holder)[0] ?? '') >= 0) return false;
  }
  return true;
}

/**
 * Whether two objects have the same content beside their properties and entries.
 * @param {Nature} nature
 * @param {Nature} other
 * @param {Scope} scope
 */
function haveSameParts({ kind, parts, hiddenKeys }, other, scope) {
  if (hiddenKeys?.length || other.hiddenKeys?.length) return false;
  if (kind !== other.kind || parts.length !== other.parts.length) return false;
  switch (kind) {
    case Kind.Object:
      return true;
    case Kind.Weak:
    case Kind.Promise:
    case Kind.Opaque:
      return false;
    case Kind.Set:
    case Kind.Map:
      return true;
    case Kind.ArrayBuffer:
    case Kind.DataView:
    case Kind.TypedArray: {
      const [bytes, element] = /** @type {[Uint8Array, number]} */ (parts);
      return (
        element === other.parts[1] &&
        (scope.floatBytes || element < Element.Float16) &&
        compareBytes(bytes, /** @type {Uint8Array} */ (other.parts[0])) === 0
      );
    }
  }
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    // NaN and objects stay in doubt: the rules decide on invalid Dates and on an Error's cause.
    if (part !== other.parts[at] || !is(part, other.parts[at])) return false;
    if (typeof part === 'object' && part !== null && part !== UNREAD) return false;
  }
  return true;
}

module.exports = {
  filter,
  haveSameDescent,
  haveSameParts,
  inheritsNoElement,
  pairKeys,
  startAlike,
};
