'use strict';

const { checkVersion } = require('./lib/adapters/versions');

/**
 * The plugin, for `chai.use`.
 *
 * @param {any} chai
 */
module.exports = function nativeDeepEqual(chai) {
  // Only Chai 4 tells its version, and 4.4, which brought the hook, still calls itself 4.3.
  const hasHook = 'deepEqual' in chai.config;
  const version = hasHook && chai.version?.startsWith('4.') ? '4.4' : chai.version;
  if (checkVersion('chai', version)) require('./lib/adapters/chai').installInChai(chai);
};
