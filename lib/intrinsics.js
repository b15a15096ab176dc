'use strict';

// Built-in methods as plain functions. They are taken at load, since the code under test may
// replace any of them.

const { call } = Function.prototype;

/** @type {(method: any) => (self: unknown, ...args: any[]) => any} */
const uncurry = (method) => call.bind(method);

/** @type {(holder: object, key: PropertyKey) => (self: unknown) => any} */
const getter = (holder, key) => uncurry(Object.getOwnPropertyDescriptor(holder, key)?.get);

const typedArrayPrototype = Object.getPrototypeOf(Uint8Array.prototype);
const typedArrayLength = getter(typedArrayPrototype, 'length');
const typedArrayName = getter(typedArrayPrototype, Symbol.toStringTag);
const isEnumerable = uncurry(Object.prototype.propertyIsEnumerable);
const lookUpGetter = uncurry(Reflect.get(Object.prototype, '__lookupGetter__'));
const typeString = uncurry(Object.prototype.toString);
const mapGet = uncurry(Map.prototype.get);
const mapSet = uncurry(Map.prototype.set);

/** @type {(value: unknown) => value is object} */
const isObject = (value) => typeof value === 'object' && value !== null;

class List extends Array {}
Object.setPrototypeOf(List.prototype, null);

/**
 * An array whose elements no accessor on `Array.prototype` or `Object.prototype` can intercept.
 * @returns {any[]}
 */
const newList = () => new List();

module.exports = {
  getter,
  isEnumerable,
  isObject,
  lookUpGetter,
  mapGet,
  mapSet,
  newList,
  typedArrayLength,
  typedArrayName,
  typedArrayPrototype,
  typeString,
  uncurry,
};
