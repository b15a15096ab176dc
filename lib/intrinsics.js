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
const isEnumerable = uncurry(Object.prototype.propertyIsEnumerable);
const lookUpGetter = uncurry(Reflect.get(Object.prototype, '__lookupGetter__'));
const typeString = uncurry(Object.prototype.toString);
const mapGet = uncurry(Map.prototype.get);
const mapSet = uncurry(Map.prototype.set);

module.exports = {
  getter,
  isEnumerable,
  lookUpGetter,
  mapGet,
  mapSet,
  typedArrayLength,
  typedArrayPrototype,
  typeString,
  uncurry,
};
