'use strict';

const { installInChai } = require('../lib/load');

/**
 * The plugin, for `chai.use`.
 *
 * @param {any} chai
 */
module.exports = function nativeDeepEqual(chai) {
  installInChai(chai, globalThis);
};
