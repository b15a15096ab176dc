'use strict';

// What an object really is, and the parts that it holds beside its properties.

const {
  apply,
  classes,
  dataViewWindow,
  forEachMethods,
  getTime,
  hasOwn,
  hrefOf,
  isArray,
  isEnumerable,
  isResizable,
  isView,
  newList,
  NodeError,
  typedArrayLength,
  typedArrayName,
  typedArrayWindow,
  types,
  typeString,
  wrappers,
} = require('../../intrinsics');
const { entriesBehind, hiddenContentOf, keyContentOf, suppressedKeysOf } = require('./content');
const { ERROR_FIELDS, Element, Kind, TYPED_ARRAY_NAMES } = require('../protocol');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Uint8Array, URL, URLPattern } = classes;

/** Stands for a part that is read only on demand, by the key before it. */
const UNREAD = {};

/**
 * @typedef {object} Nature
 * @property {number} kind
 * @property {unknown[]} parts
 * @property {string} [naturalTag] The tag that says nothing beyond the kind and the parts.
 * @property {string[]} [hiddenKeys] Own keys that count although they are not enumerable.
 * @property {number} [coveredIndices] How many index properties the parts stand for.
 */

/** @type {Nature} */
const PLAIN = { kind: Kind.Object, parts: [] };
/** @type {Nature} */
const ARRAY = { kind: Kind.Array, parts: [] };
/** @type {Nature} */
const OPAQUE = { kind: Kind.Opaque, parts: [] };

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
    kind: name === undefined ? Kind.DataView : Kind.TypedArray,
    parts: [bytes, name === undefined ? Element.Uint8 : TYPED_ARRAY_NAMES.indexOf(name)],
    naturalTag: name,
    coveredIndices: name === undefined ? 0 : typedArrayLength(view),
  };
}

/** @param {Set<unknown>} set */
function membersOf(set) {
  const parts = newList();
  apply(forEachMethods.Set, set, [
    (/** @type {unknown} */ member) => {
      parts[parts.length] = member;
    },
  ]);
  return parts;
}

/** @param {Map<unknown, unknown>} map */
function entriesOf(map) {
  const parts = newList();
  apply(forEachMethods.Map, map, [
    (/** @type {unknown} */ value, /** @type {unknown} */ key) => {
      parts[parts.length] = key;
      parts[parts.length] = value;
    },
  ]);
  return parts;
}

/**
 * An Error's parts: a bit for each enumerable field and one for an own `cause`; then keys and values.
 * @param {any} error
 */
function errorParts(error) {
  const parts = newList();
  parts[0] = hasOwn(error, 'cause') ? 1 << ERROR_FIELDS.length : 0;
  for (let field = 0; field < ERROR_FIELDS.length; field++) {
    const key = ERROR_FIELDS[field];
    if (isEnumerable(error, key)) parts[0] |= 1 << field;
    parts[2 * field + 1] = key;
    parts[2 * field + 2] = parts[0] & (1 << field) ? UNREAD : error[key];
  }
  return parts;
}

/**
 * @param {any} object
 * @param {unknown} tag Its `Symbol.toStringTag`.
 * @param {import('./index').Scope} scope
 * @param {Nature} [beside] The nature of the object that it is compared with, which has the same tag.
 * @returns {Nature}
 */
function natureOf(object, tag, scope, beside) {
  if (isArray(object)) return ARRAY;
  // Node 25 and the early releases of 24 give a URLPattern no tag.
  if (scope.hiddenState && tag === undefined && URLPattern && object instanceof URLPattern) {
    return rareNature(object, 'URLPattern', scope, false);
  }
  // Like the built-in, take an object at its word when it calls itself plain.
  const mayBePlain = tag === undefined || !scope.rawTags;
  if (mayBePlain && typeString(object) === '[object Object]') return PLAIN;
  if (isView(object)) return viewNature(object);
  if (tag === 'URL' && scope.urls && isOrdinaryUrl(object)) return urlNature(object);
  if (types.isDate(object)) return { kind: Kind.Date, parts: [getTime(object)] };
  if (types.isSet(object)) return { kind: Kind.Set, parts: membersOf(object) };
  if (types.isMap(object)) return { kind: Kind.Map, parts: entriesOf(object) };
  if (types.isRegExp(object)) {
    return {
      kind: Kind.RegExp,
      parts: [object.source, object.flags, 'lastIndex', object.lastIndex],
    };
  }
  if (types.isAnyArrayBuffer(object)) {
    return {
      kind: Kind.ArrayBuffer,
      parts: [stableBytes(() => new Uint8Array(object)), Element.Uint8],
    };
  }
  if (types.isNativeError(object) || object instanceof NodeError) {
    const hiddenKeys = scope.hiddenState ? suppressedKeysOf(object) : undefined;
    return { kind: Kind.Error, parts: errorParts(object), hiddenKeys };
  }
  // Testing for a crypto key is the slowest check. Like the built-in, trust one side's answer.
  const mayBeKey = beside !== PLAIN || tag === 'KeyObject' || tag === 'CryptoKey';
  return rareNature(object, tag, scope, mayBeKey);
}

/**
 * @param {any} object
 * @param {unknown} tag
 * @param {import('./index').Scope} scope
 * @param {boolean} mayBeKey
 * @returns {Nature}
 */
function rareNature(object, tag, scope, mayBeKey) {
  const wrapper = types.isBoxedPrimitive(object) && wrappers.find(([is]) => is(object));
  if (wrapper) {
    const value = wrapper[1](object);
    const coveredIndices = typeof value === 'string' ? value.length : 0;
    return { kind: Kind.Wrapper, parts: [value], naturalTag: wrapper[2], coveredIndices };
  }
  if (types.isArgumentsObject(object)) return { kind: Kind.Arguments, parts: [] };
  if (types.isWeakMap(object) || types.isWeakSet(object)) return { kind: Kind.Weak, parts: [] };
  if (types.isPromise(object)) return { kind: Kind.Promise, parts: [] };
  if (
    scope.hiddenState &&
    (tag === 'Set' || tag === 'Map') &&
    typeof object.forEach === 'function'
  ) {
    const parts = entriesBehind(object, tag);
    return parts ? { kind: Kind[tag], parts } : OPAQUE;
  }
  let content = mayBeKey ? keyContentOf(object) : undefined;
  if (content === undefined && scope.hiddenState) content = hiddenContentOf(object, tag);
  if (content !== undefined) return content ? { kind: Kind.Content, parts: content } : OPAQUE;
  return scope.urls ? urlNature(object) : PLAIN;
}

/**
 * Node recognises a URL by duck typing, so that those of other libraries count too.
 * @param {any} object
 * @returns {Nature}
 */
function urlNature(object) {
  const { href } = object;
  const isUrl = href && object.protocol && object.auth === undefined && object.path === undefined;
  return isUrl ? { kind: Kind.Content, parts: ['URL', href] } : PLAIN;
}

/**
 * Whether the runtime's `URL` made the object, which spares the slower tests for other kinds.
 * @param {object} object
 */
function isOrdinaryUrl(object) {
  if (!(object instanceof URL)) return false;
  try {
    return typeof hrefOf(object) === 'string';
  } catch {
    return false;
  }
}

module.exports = { UNREAD, natureOf };
