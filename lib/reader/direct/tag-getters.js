'use strict';

// Each realm has its own getter that gives typed arrays their tag. The direct reader declines an
// object with a getter for its tag, unless that is in a list, which grows here.

const {
  apply,
  includes,
  isView,
  lookUpGetter,
  sourceOf,
  toStringTag,
  typedArrayName,
} = require('../../intrinsics');

/** A getter keeps its realm alive. So once a list is this long, new ones take its last few places in turn. */
const MAX_GETTERS = 9;
const REPLACEABLE = 4;

let replaced = 0;

/** @type {(object: object, getters: unknown[]) => void} */
function learnTagGetter(object, getters) {
  const name = isView(object) ? typedArrayName(object) : undefined;
  const getter = name && lookUpGetter(object, toStringTag);
  if (getter === undefined || includes(getters, getter)) return;
  // No function of a user's has that source. Iterators have a built-in getter of that name too.
  const isBuiltIn = sourceOf(getter) === 'function get [Symbol.toStringTag]() { [native code] }';
  if (isBuiltIn && apply(getter, object, []) === name) {
    getters[
      getters.length < MAX_GETTERS ? getters.length : MAX_GETTERS - 1 - (replaced++ % REPLACEABLE)
    ] = getter;
  }
}

module.exports = { learnTagGetter };
