'use strict';

// Each realm has its own getter that gives typed arrays their tag. The direct reader declines an
// object with a getter for its tag, unless the getter is in a list that this module extends.

const {
  apply,
  includes,
  isView,
  lookUpGetter,
  sourceOf,
  toStringTag,
  typedArrayName,
} = require('../../intrinsics');

/** A getter keeps its realm alive, so a full list reuses its last `REPLACEABLE` places in turn. */
const MAX_GETTERS = 9;
const REPLACEABLE = 4;

let replaced = 0;

/** @type {(object: object, getters: unknown[]) => void} */
function learnTagGetter(object, getters) {
  const name = isView(object) ? typedArrayName(object) : undefined;
  const getter = name && lookUpGetter(object, toStringTag);
  if (getter === undefined || includes(getters, getter)) return;
  // No user function has this source. Iterators have a built-in getter of the same name, so call it.
  const isBuiltIn = sourceOf(getter) === 'function get [Symbol.toStringTag]() { [native code] }';
  if (isBuiltIn && apply(getter, object, []) === name) {
    getters[
      getters.length < MAX_GETTERS ? getters.length : MAX_GETTERS - 1 - (replaced++ % REPLACEABLE)
    ] = getter;
  }
}

module.exports = { learnTagGetter };
