'use strict';

// Built-ins as they are at load, since the code under test may replace any of them. Methods become
// plain functions.

const { URL, URLPattern } = /** @type {{ URL: typeof globalThis.URL, URLPattern?: Function }} */ (
  require('node:url')
);
const util = require('node:util');
const { runInThisContext, Script } = require('node:vm');

const { format, inspect } = util;
const types = { ...util.types };

/**
 * The global object of Node's own realm, whose classes the built-in assertions go by. In a runner's
 * sandbox it is not `globalThis`.
 * @type {typeof globalThis}
 */
const nodeGlobal = Script instanceof Function ? globalThis : runInThisContext('globalThis');
const NodeError = nodeGlobal.Error;

const { call } = Function.prototype;

/** @type {(method: any) => (self: unknown, ...args: any[]) => any} */
const uncurry = (method) => call.bind(method);

const lookUpGetter = uncurry(Reflect.get(Object.prototype, '__lookupGetter__'));

/** @type {(holder: object, key: PropertyKey) => (self: unknown) => any} */
const getter = (holder, key) => uncurry(lookUpGetter(holder, key));

/** @param {object} holder */
const windowGetters = (holder) =>
  ['buffer', 'byteOffset', 'byteLength'].map((key) => getter(holder, key));

const typedArrayPrototype = Object.getPrototypeOf(Uint8Array.prototype);

/** @type {(value: unknown) => value is Record<PropertyKey, any>} */
const isObject = (value) => typeof value === 'object' && value !== null;

class List extends Array {}
Object.setPrototypeOf(List.prototype, null);

/**
 * An array whose elements no accessor on `Array.prototype` or `Object.prototype` can intercept.
 * @returns {any[]}
 */
const newList = () => new List();

/** An object's own `constructor` property counts as inherited if it is one of these classes. */
const languageConstructors = new Set(
  `Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean Buffer DataView Date Error Float16Array
  Float32Array Float64Array Function Int16Array Int32Array Int8Array Map Number Object Promise RegExp Set
  String Symbol Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakSet`
    .split(/\s+/)
    .flatMap((name) => Reflect.get(nodeGlobal, name) ?? []),
);

const { assign, create, defineProperty, entries, fromEntries, hasOwn, is, keys, values } = Object;
const { getOwnPropertyDescriptor, getOwnPropertyNames, getOwnPropertySymbols } = Object;
const { getPrototypeOf, setPrototypeOf } = Object;
const { isArray, from: arrayFrom } = Array;
const { isView } = ArrayBuffer;
const { byteLength, compare: compareBytes } = Buffer;
const { parse, stringify } = JSON;
const { max, min } = Math;
const { apply, ownKeys } = Reflect;
const { toStringTag } = Symbol;
const { isNativeError, isProxy } = types;

const classes = { Array, Error, Float64Array, Map, Object, Set, Uint8Array, URL, URLPattern };
const forEachMethods = { Set: Set.prototype.forEach, Map: Map.prototype.forEach };
const isEnumerable = uncurry(Object.prototype.propertyIsEnumerable);
const inherits = uncurry(Object.prototype.isPrototypeOf);
const typeString = uncurry(Object.prototype.toString);
const sourceOf = uncurry(Function.prototype.toString);
const includes = uncurry(Array.prototype.includes);
const getTime = uncurry(Date.prototype.getTime);
const regExpSource = getter(RegExp.prototype, 'source');
const hrefOf = getter(URL.prototype, 'href');

const mapGet = uncurry(Map.prototype.get);
const mapSet = uncurry(Map.prototype.set);
const mapHas = uncurry(Map.prototype.has);
const mapSize = getter(Map.prototype, 'size');
const entriesOfMap = uncurry(Map.prototype.entries);
const keysOfMap = uncurry(Map.prototype.keys);
const setAdd = uncurry(Set.prototype.add);
const setHas = uncurry(Set.prototype.has);
const setSize = getter(Set.prototype, 'size');
const membersOfSet = uncurry(Set.prototype.values);

const isResizable = getter(ArrayBuffer.prototype, 'resizable');
const copyInto = uncurry(typedArrayPrototype.set);
const typedArrayLength = getter(typedArrayPrototype, 'length');
const typedArrayName = getter(typedArrayPrototype, toStringTag);
const typedArrayWindow = windowGetters(typedArrayPrototype);
const dataViewWindow = windowGetters(DataView.prototype);
// Tag getters differ by realm, and a runner's sandbox mixes its own typed arrays with outer ones.
const typedArrayTagGetters = [Buffer, Uint8Array, Uint16Array].map((Class) =>
  lookUpGetter(Class.prototype, toStringTag),
);

/**
 * The built-in getters that a RegExp inherits. Replaced ones, known by their source, are left out.
 * @param {object} prototype The `RegExp.prototype` of any realm.
 */
const regExpGettersOf = (prototype) =>
  ['__proto__', ...getOwnPropertyNames(prototype)].flatMap((key) => {
    const get = lookUpGetter(prototype, key);
    return get && sourceOf(get) === `function get ${key}() { [native code] }` ? [get] : [];
  });
const regExpGetters = regExpGettersOf(RegExp.prototype);

/** For each kind of boxed primitive: its type test, its `valueOf`, and its built-in tag. */
const wrappers = /** @type {const} */ ([
  [types.isNumberObject, uncurry(Number.prototype.valueOf), 'Number'],
  [types.isStringObject, uncurry(String.prototype.valueOf), 'String'],
  [types.isBooleanObject, uncurry(Boolean.prototype.valueOf), 'Boolean'],
  [types.isBigIntObject, uncurry(BigInt.prototype.valueOf), undefined],
  [types.isSymbolObject, uncurry(Symbol.prototype.valueOf), undefined],
]);

// biome-ignore format: it is a plain list
module.exports = {
  apply, arrayFrom, assign, byteLength, classes, compareBytes, copyInto, create, dataViewWindow,
  defineProperty, entries, entriesOfMap, forEachMethods, format, fromEntries, getOwnPropertyDescriptor,
  getOwnPropertyNames, getOwnPropertySymbols, getPrototypeOf, getTime, getter, hasOwn, hrefOf,
  includes, inherits, inspect, is, isArray, isEnumerable, isNativeError, isObject, isProxy, isResizable, isView, keys,
  keysOfMap, languageConstructors, lookUpGetter, mapGet, mapHas, mapSet, mapSize, max, membersOfSet, min,
  newList, NodeError, ownKeys, parse, regExpGetters, regExpGettersOf, regExpSource, setAdd, setHas, setPrototypeOf, setSize, sourceOf, stringify,
  toStringTag, typedArrayLength, typedArrayName, typedArrayTagGetters, typedArrayWindow,
  types, typeString, uncurry, values, wrappers,
};
