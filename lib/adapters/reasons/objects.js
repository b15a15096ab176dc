'use strict';

// The reasons that lie in the properties or the classes of two objects.

const { isNativeError } = require('../../intrinsics').types;
const { create, defineProperty, getPrototypeOf, hasOwn, isArray } = require('../../intrinsics');
const { isEnumerable, isObject, ownKeys, setPrototypeOf, typeString } = require('../../intrinsics');
const { indexOf } = require('../../reader/snapshot/keys');

/** @import { Rejection } from '../verdict/judge' */
/** @import { Path } from './search' */
/** @typedef {InstanceType<typeof import('./search').Search>} Search */

/** The tags of objects that some runner compares by something other than their properties. */
const HAS_OWN_RULES =
  /^\[object (Array|ArrayBuffer|Boolean|DataView|Date|DOMException|Error|Number|Promise|RegExp|String|Temporal\..*|URL|Weak.*)\]$/;

/** @type {(search: Search, object: object) => boolean} */
const isKeyed = (search, object) =>
  !HAS_OWN_RULES.test(typeString(object)) &&
  !isNativeError(object) &&
  !(object instanceof search.realm.Error) &&
  !(Symbol.iterator in object || 'isEqualNode' in object || 'asymmetricMatch' in object);

/** @param {PropertyKey} key */
const stepFor = (key) => (typeof key === 'string' && indexOf(key) >= 0 ? indexOf(key) : key);

/**
 * Whether the runner allows extra properties in the actual object at this place.
 * @type {(search: Search, rejection: Rejection) => boolean}
 */
const isPartial = (search, { context }) => !search.rejects({ more: 1 }, {}, context);

/**
 * Whether the runner compares the rejected pair property by property.
 * @type {(search: Search, rejection: Rejection) => boolean}
 */
function areKeyed(search, rejection) {
  const { actual, expected, inner } = rejection;
  if (inner !== undefined) return true;
  if (!isKeyed(search, expected) || 'asymmetricMatch' in actual) return false;
  const areOfOneKind = isKeyed(search, actual) && typeString(actual) === typeString(expected);
  return areOfOneKind || isPartial(search, rejection);
}

/**
 * A stand-in with only `key`, which is own, inherited, enumerable or absent as it is in `object`.
 * @type {(object: object, key: PropertyKey, value: unknown) => object}
 */
function narrowToKey(object, key, value) {
  const holder = create(null);
  if (!(key in object)) return holder;
  const isOwn = hasOwn(object, key);
  const descriptor = { value, enumerable: isEnumerable(object, key), configurable: true };
  defineProperty(holder, key, descriptor);
  return isOwn ? holder : create(holder);
}

/** @type {(search: Search, rejection: Rejection, path: Path, key: PropertyKey) => void} */
function lookAtKey(search, { actual, expected, context }, path, key) {
  const [own, other] = [actual[key], expected[key]];
  const [isInActual, isInExpected] = [isEnumerable(actual, key), isEnumerable(expected, key)];
  const place = [...path, stepFor(key)];
  /** @type {(x: unknown, y: unknown) => boolean} */
  const rejectsWith = (x, y) =>
    search.rejects(narrowToKey(actual, key, x), narrowToKey(expected, key, y), context);

  // The runner decides whether an absent, hidden, inherited or undefined property counts.
  const isPlain = isInActual && isInExpected && own !== undefined && other !== undefined;
  if (!isPlain && !rejectsWith(own, other)) return;
  // If the runner rejects even matching dummy values, one side must lack the property.
  const twin = isObject(other) && 'asymmetricMatch' in other ? { asymmetricMatch: () => true } : 0;
  if (!isPlain && (!(key in actual && key in expected) || rejectsWith(0, twin))) {
    if (isInActual) return search.add(place, 'extra', own, undefined);
    return search.add(place, 'missing', undefined, other);
  }
  const child = search.visit(own, other, context.inside(isArray(actual)));
  if (child !== undefined) search.explain(child, place);
  else if (!isPlain) search.add(place, 'changed', own, other);
}

/** @type {(search: Search, rejection: Rejection, path: Path, keys: PropertyKey[]) => void} */
function lookAtKeys(search, rejection, path, keys) {
  for (const key of keys) {
    if (!search.mayGoOn()) return;
    search.attempt(() => void lookAtKey(search, rejection, path, key));
  }
}

/** @param {object} object */
const enumerableKeys = (object) => ownKeys(object).filter((key) => isEnumerable(object, key));

/**
 * The enumerable keys of either object.
 * @param {Rejection} rejection
 */
function keysOf({ actual, expected }) {
  return [
    ...enumerableKeys(actual),
    ...enumerableKeys(expected).filter((key) => !isEnumerable(actual, key)),
  ];
}

/**
 * Adds a 'class' reason if the runner rejects even two empty objects with the pair's prototypes.
 * @type {(search: Search, rejection: Rejection, path: Path, createEmpty: () => object) => void}
 */
function lookAtClasses(search, { actual, expected, context }, path, createEmpty) {
  const prototypes = [actual, expected].map(getPrototypeOf);
  if (prototypes[0] === prototypes[1]) return;
  const [own, other] = prototypes.map((prototype) => setPrototypeOf(createEmpty(), prototype));
  if (search.rejects(own, other, context)) search.add(path, 'class', actual, expected);
}

/** @type {(search: Search, rejection: Rejection, path: Path) => void} */
function lookIntoObjects(search, rejection, path) {
  const { inner } = rejection;
  if (inner?.keys === undefined) {
    lookAtClasses(search, rejection, path, () => ({}));
    // In a partial match, some releases also compare the expected object's non-enumerable keys.
    const keys = isPartial(search, rejection) ? ownKeys(rejection.expected) : keysOf(rejection);
    return lookAtKeys(search, rejection, path, keys);
  }
  const { keys, position, isBackward } = inner;
  if (isBackward) lookAtKeys(search, rejection, path, keys.slice(0, position));
  search.explain(inner.rejection, [...path, stepFor(keys[position])]);
  if (!isBackward) lookAtKeys(search, rejection, path, keys.slice(position + 1));
}

module.exports = { areKeyed, enumerableKeys, keysOf, lookAtClasses, lookAtKeys, lookIntoObjects };
