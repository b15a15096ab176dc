'use strict';

const { runInThisContext } = require('node:vm');

/** Those of the adapters' copy of the bundle, which lives outside any runner's sandbox. */
function internals() {
  const { createRequire } = runInThisContext('process').getBuiltinModule('node:module');
  return createRequire(__filename)('../../lib/load').internals();
}

module.exports = { internals };
