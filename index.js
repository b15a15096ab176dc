'use strict';

const { defaultOptions } = require('./lib/options');
const { createSurface } = require('./lib/surface');

module.exports = createSurface(defaultOptions);
