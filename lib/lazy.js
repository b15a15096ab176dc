'use strict';

/**
 * Puts off a `require` until its result is needed. What such a module holds on to of the built-ins, it
 * has to take from `intrinsics.js`.
 *
 * @template T
 * @param {() => T} load
 * @returns {() => T}
 */
function lazy(load) {
  /** @type {T | undefined} */
  let loaded;
  return () => {
    loaded ??= load();
    return loaded;
  };
}

module.exports = { lazy };
