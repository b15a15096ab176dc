'use strict';

// A runner's sandbox has its own classes, and one copy of the package serves many sandboxes. So a
// sandbox's built-ins are kept in a `Realm`, which only the adapter installed there may hold.

const { lookUpGetter, regExpGettersOf, toStringTag } = require('../intrinsics');
const { typedArrayTagGetters, uncurry } = require('../intrinsics');

/**
 * The built-ins of the realm in which tests and their runner's matchers run, as they are now.
 * @param {typeof globalThis} global
 */
const realmOf = (global) => ({
  Array: global.Array,
  Error: global.Error,
  Map: global.Map,
  Set: global.Set,
  arrayPrototype: global.Array.prototype,
  errorPrototype: global.Error.prototype,
  objectPrototype: global.Object.prototype,
  // V8 has fast paths only for the arrays of a method's own realm.
  slice: uncurry(global.Array.prototype.slice),
  includes: uncurry(global.Array.prototype.includes),
  regExpGetters: regExpGettersOf(global.RegExp.prototype),
  tagGetters: [
    ...typedArrayTagGetters,
    ...[global.Uint8Array, global.Uint16Array].map((Class) =>
      lookUpGetter(Class.prototype, toStringTag),
    ),
  ],
});

/** @typedef {ReturnType<typeof realmOf>} Realm */

/**
 * Creates an array in `realm`, with one element or none.
 * @type {(realm: Realm, ...elements: unknown[]) => unknown[]}
 */
function arrayIn(realm, ...elements) {
  const array = new realm.Array();
  if (elements.length > 0) array[0] = elements[0];
  return array;
}

module.exports = { arrayIn, realmOf };
