'use strict';

// What an object really is, and the parts that it holds beside its properties.

const { types } = require('node:util');
const {
  getter,
  isEnumerable,
  typedArrayLength,
  typedArrayPrototype,
  typeString,
  uncurry,
} = require('../intrinsics');
const { hiddenContentOf, keyContentOf } = require('./content');

/** `src/reader/values.rs` has the same numbers. Typed arrays follow `DATA_VIEW`. */
const Kind = /** @type {const} */ ({
  OBJECT: 0,
  ARGUMENTS: 1,
  ARRAY: 2,
  SET: 3,
  MAP: 4,
  DATE: 5,
  REGEXP: 6,
  ERROR: 7,
  WRAPPER: 8,
  WEAK: 9,
  PROMISE: 10,
  CONTENT: 11,
  OPAQUE: 12,
  ARRAY_BUFFER: 13,
  DATA_VIEW: 14,
});

const TYPED_ARRAY_NAMES =
  'Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 BigInt64 BigUint64 Float16 Float32 Float64'
    .split(' ')
    .map((element) => `${element}Array`);

const ERROR_FIELDS = ['message', 'name', 'cause', 'errors'];

// Taken at load, since the code under test may replace any of them.
// biome-ignore lint/suspicious/noShadowRestrictedNames: they are the globals, as they were at load
const { Error, Uint8Array } = globalThis;
const { hasOwn } = Object;
const { isView } = ArrayBuffer;
const getTime = uncurry(Date.prototype.getTime);
const forEachMember = uncurry(Set.prototype.forEach);
const forEachEntry = uncurry(Map.prototype.forEach);
const isResizable = getter(ArrayBuffer.prototype, 'resizable');
const typedArrayName = getter(typedArrayPrototype, Symbol.toStringTag);
const [typedArrayWindow, dataViewWindow] = [typedArrayPrototype, DataView.prototype].map((holder) =>
  ['buffer', 'byteOffset', 'byteLength'].map((key) => getter(holder, key)),
);
const WRAPPERS = /** @type {const} */ ([
  [types.isNumberObject, uncurry(Number.prototype.valueOf), 'Number'],
  [types.isStringObject, uncurry(String.prototype.valueOf), 'String'],
  [types.isBooleanObject, uncurry(Boolean.prototype.valueOf), 'Boolean'],
  [types.isBigIntObject, uncurry(BigInt.prototype.valueOf), undefined],
  [types.isSymbolObject, uncurry(Symbol.prototype.valueOf), undefined],
]);

class List extends Array {}
Object.setPrototypeOf(List.prototype, null);

/**
 * An array whose elements no accessor on `Array.prototype` or `Object.prototype` can intercept.
 * @returns {any[]}
 */
const newList = () => new List();

/**
 * @typedef {object} Nature
 * @property {number} kind
 * @property {unknown[]} parts
 * @property {string} [naturalTag] The tag that says nothing beyond the kind and the parts.
 * @property {number} [coveredIndices] How many index properties the parts stand for.
 */

/** @type {Nature} */
const PLAIN = { kind: Kind.OBJECT, parts: [] };
/** @type {Nature} */
const ARRAY = { kind: Kind.ARRAY, parts: [] };
/** @type {Nature} */
const OPAQUE = { kind: Kind.OPAQUE, parts: [] };

/**
 * Bytes that nothing can change or move while native code reads them.
 * @param {() => Uint8Array} window
 */
function stableBytes(window) {
  let bytes;
  try {
    bytes = window();
  } catch (error) {
    if (error instanceof RangeError) throw error;
    // The buffer is detached, or has shrunk from under the view.
    return new Uint8Array(0);
  }
  const buffer = typedArrayWindow[0](bytes);
  return types.isSharedArrayBuffer(buffer) || isResizable(buffer) ? new Uint8Array(bytes) : bytes;
}

/**
 * @param {ArrayBufferView} view
 * @returns {Nature}
 */
function viewNature(view) {
  const name = typedArrayName(view);
  const [buffer, offset, length] = name === undefined ? dataViewWindow : typedArrayWindow;
  const bytes = stableBytes(() =>
    length(view) === 0
      ? new Uint8Array(0)
      : new Uint8Array(buffer(view), offset(view), length(view)),
  );
  return {
    kind: Kind.DATA_VIEW + 1 + TYPED_ARRAY_NAMES.indexOf(name),
    parts: [bytes],
    naturalTag: name,
    coveredIndices: name === undefined ? 0 : typedArrayLength(view),
  };
}

/**
 * First a bit for each field that is enumerable and one for an own `cause`; then keys and values.
 * @param {any} error
 * @param {unknown} unread
 */
function errorParts(error, unread) {
  const parts = newList();
  parts[0] = hasOwn(error, 'cause') ? 1 << ERROR_FIELDS.length : 0;
  for (let field = 0; field < ERROR_FIELDS.length; field++) {
    const key = ERROR_FIELDS[field];
    if (isEnumerable(error, key)) parts[0] |= 1 << field;
    parts[2 * field + 1] = key;
    parts[2 * field + 2] = parts[0] & (1 << field) ? unread : error[key];
  }
  return parts;
}

/**
 * @param {any} object
 * @param {unknown} tag Its `Symbol.toStringTag`.
 * @param {import('./snapshot').Scope} scope
 * @param {unknown} unread Stands for a part that is read only on demand, by the key before it.
 * @returns {Nature}
 */
function natureOf(object, tag, scope, unread) {
  if (Array.isArray(object)) return ARRAY;
  // Like the built-in, take an object at its word when it calls itself plain.
  const mayBePlain = tag === undefined || !scope.rawTags;
  if (mayBePlain && typeString(object) === '[object Object]') return PLAIN;
  if (isView(object)) return viewNature(object);
  const parts = newList();
  const add = (/** @type {unknown} */ part) => {
    parts[parts.length] = part;
  };
  if (types.isDate(object)) return { kind: Kind.DATE, parts: [getTime(object)] };
  if (types.isSet(object)) {
    forEachMember(object, add);
    return { kind: Kind.SET, parts };
  }
  if (types.isMap(object)) {
    forEachEntry(object, (/** @type {unknown} */ value, /** @type {unknown} */ key) => {
      add(key);
      add(value);
    });
    return { kind: Kind.MAP, parts };
  }
  if (types.isRegExp(object)) {
    return {
      kind: Kind.REGEXP,
      parts: [object.source, object.flags, 'lastIndex', object.lastIndex],
    };
  }
  if (types.isAnyArrayBuffer(object)) {
    return { kind: Kind.ARRAY_BUFFER, parts: [stableBytes(() => new Uint8Array(object))] };
  }
  if (types.isNativeError(object) || object instanceof Error) {
    return { kind: Kind.ERROR, parts: errorParts(object, unread) };
  }
  return rareNature(object, tag, scope.hiddenState);
}

/**
 * @param {any} object
 * @param {unknown} tag
 * @param {boolean} seesHiddenState
 * @returns {Nature}
 */
function rareNature(object, tag, seesHiddenState) {
  const wrapper = types.isBoxedPrimitive(object) && WRAPPERS.find(([is]) => is(object));
  if (wrapper) {
    const value = wrapper[1](object);
    const coveredIndices = typeof value === 'string' ? value.length : 0;
    return { kind: Kind.WRAPPER, parts: [value], naturalTag: wrapper[2], coveredIndices };
  }
  if (types.isArgumentsObject(object)) return { kind: Kind.ARGUMENTS, parts: [] };
  const isWeak = types.isWeakMap(object) || types.isWeakSet(object);
  if (isWeak || types.isPromise(object)) {
    return seesHiddenState ? OPAQUE : { kind: isWeak ? Kind.WEAK : Kind.PROMISE, parts: [] };
  }
  let content = keyContentOf(object);
  if (content === undefined && seesHiddenState) content = hiddenContentOf(object, tag);
  if (content !== undefined) return content ? { kind: Kind.CONTENT, parts: content } : OPAQUE;
  // Node knows a URL by its looks, so that those of other libraries count too.
  const { href } = object;
  const isUrl = href && object.protocol && object.auth === undefined && object.path === undefined;
  return isUrl ? { kind: Kind.CONTENT, parts: ['URL', href] } : PLAIN;
}

module.exports = { Kind, TYPED_ARRAY_NAMES, natureOf, newList, typedArrayName };
