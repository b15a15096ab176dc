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
  typedArrayTagGetters,
} = require('../intrinsics');

/** A getter keeps its realm alive, so only those of the last few are held. */
const MOST_TO_LEARN = 4;

const OWN_COUNT = typedArrayTagGetters.length;
let learnedCount = 0;

/** @param {object} object */
function learnTagGetter(object) {
  const name = isView(object) ? typedArrayName(object) : undefined;
  const getter = name && lookUpGetter(object, toStringTag);
  if (getter === undefined || includes(typedArrayTagGetters, getter)) return;
  // No function of a user's has that source. Iterators have a built-in getter of that name too.
  const isBuiltIn = sourceOf(getter) === 'function get [Symbol.toStringTag]() { [native code] }';
  if (isBuiltIn && apply(getter, object, []) === name) {
    typedArrayTagGetters[OWN_COUNT + (learnedCount++ % MOST_TO_LEARN)] = getter;
  }
}

module.exports = { learnTagGetter };
