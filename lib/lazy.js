'use strict';

/**
 * Defers a `require` until its result is needed. A test may have replaced built-ins by then, so the
 * deferred module must take any that it keeps from `intrinsics.js`.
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
