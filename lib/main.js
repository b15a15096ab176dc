'use strict';

// The root of the bundle, with a function for each entry point. Modules are evaluated on first use,
// when a test may have replaced any built-in, so `intrinsics.js` captures the built-ins now.

require('./intrinsics');
const { lazy } = require('./lazy');

const surface = lazy(() => require('./surface').createSurface());

module.exports = {
  surface,
  register: () => require('./register').register(surface()),
  /** @type {typeof import('./adapters/jest').installInJest} */
  installInJest: (...args) => require('./adapters/jest').installInJest(...args),
  /** @type {typeof import('./adapters/vitest').installInVitest} */
  installInVitest: (...args) => require('./adapters/vitest').installInVitest(...args),
  /** @type {typeof import('./adapters/chai').installInChai} */
  installInChai: (...args) => require('./adapters/chai').installInChai(...args),
  /** For tests of the packed package. */
  internals: () => ({ ...require('./engine'), ...require('./adapters/matcher') }),
};
