'use strict';

// The getters that give typed arrays their tag, one for each realm. The direct reader declines an
// object with any other getter for its tag.

const { lookUpGetter, typedArrayName, uncurry } = require('../intrinsics');

/** A getter keeps its realm alive, so only those of the last few are held. */
const MOST_TO_LEARN = 4;

const { isView } = ArrayBuffer;
const { apply } = Reflect;
const { toStringTag } = Symbol;
const includes = uncurry(Array.prototype.includes);
const sourceOf = uncurry(Function.prototype.toString);

// A runner's sandbox takes some of these classes from its own realm and some from the outer one.
const own = [Buffer, Uint8Array, Uint16Array].map((Class) =>
  lookUpGetter(Class.prototype, toStringTag),
);
const typedArrayTagGetters = [...own, ...Array(MOST_TO_LEARN).fill(own[0])];
let learnedCount = 0;

/** @param {object} object */
function learnTagGetter(object) {
  const name = isView(object) ? typedArrayName(object) : undefined;
  const getter = name && lookUpGetter(object, toStringTag);
  if (getter === undefined || includes(typedArrayTagGetters, getter)) return;
  // No function of a user's has that source. Iterators have a built-in getter of that name too.
  const isBuiltIn = sourceOf(getter) === 'function get [Symbol.toStringTag]() { [native code] }';
  if (isBuiltIn && apply(getter, object, []) === name) {
    typedArrayTagGetters[own.length + (learnedCount++ % MOST_TO_LEARN)] = getter;
  }
}

module.exports = { learnTagGetter, typedArrayTagGetters };
