'use strict';

// Takes the properties that `ignoreKeys` skips out of a value that is about to be printed.

const {
  create,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  setPrototypeOf,
  types,
  typeString,
} = require('../intrinsics');

/**
 * An empty object that prints as `object` does, or undefined if `object` should not be copied.
 *
 * @param {any} object
 */
function blankLike(object) {
  const prototype = getPrototypeOf(object);
  if (Array.isArray(object)) return setPrototypeOf([], prototype);
  if (types.isMap(object)) return new Map();
  if (types.isSet(object)) return new Set();
  if (types.isDate(object)) return new Date(object);
  if (types.isRegExp(object)) return new RegExp(object);
  if (types.isNativeError(object)) {
    return setPrototypeOf(Object.assign(new Error(), { stack: object.stack }), prototype);
  }
  if (ArrayBuffer.isView(object) || types.isBoxedPrimitive(object)) return undefined;
  // A tagged object without keys, such as a URL, has nothing to take out and may not copy well.
  const isOrdinary = typeString(object) === '[object Object]' || Object.keys(object).length > 0;
  return isOrdinary ? create(prototype) : undefined;
}

/**
 * A copy of a small value without the keys, at any depth. It calls no getter.
 *
 * @param {unknown} root
 * @param {readonly PropertyKey[]} ignoreKeys
 */
function withoutKeys(root, ignoreKeys) {
  const copies = new Map();

  /** @type {(value: any) => unknown} */
  function copy(value) {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const blank = blankLike(value);
    if (blank === undefined) return value;
    copies.set(value, blank);
    if (types.isMap(value)) for (const [key, item] of value) blank.set(copy(key), copy(item));
    if (types.isSet(value)) for (const member of value) blank.add(copy(member));
    for (const key of Reflect.ownKeys(value)) {
      const descriptor = getOwnPropertyDescriptor(value, key) ?? {};
      const isStack = key === 'stack' && types.isNativeError(value);
      if (ignoreKeys.includes(key) || isStack) continue;
      // `cause` and `errors` are the only hidden properties that are printed, and were measured.
      const isPrinted = descriptor.enumerable || key === 'cause' || key === 'errors';
      if (isPrinted && 'value' in descriptor) descriptor.value = copy(descriptor.value);
      defineProperty(blank, key, descriptor);
    }
    return blank;
  }

  return ignoreKeys.length === 0 ? root : copy(root);
}

module.exports = { withoutKeys };
