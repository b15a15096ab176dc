'use strict';

/** Prints to standard error under `NODE_DEBUG=native-deep-equal`. */
const debug = require('node:util').debuglog('native-deep-equal');

module.exports = { debug };
