'use strict';

/** Whether `index.js` has loaded this module, whose `require` works whatever a test does later. */
const mayWait = 'requiresWithoutFs' in module;

/**
 * Puts off a `require` until its result is needed. Any other module system gets it at once, as by
 * then it may have been reset or torn down, or `fs` mocked. What such a module holds on to of the
 * built-ins, it has to take from `intrinsics.js`.
 *
 * @template T
 * @param {() => T} load
 * @returns {() => T}
 */
function lazy(load) {
  let loaded = mayWait ? undefined : load();
  return () => {
    loaded ??= load();
    return loaded;
  };
}

module.exports = { lazy };
