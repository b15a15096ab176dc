'use strict';

const { AssertionError } = require('node:assert');

const ANSI = { green: '\x1b[32m', red: '\x1b[31m', blue: '\x1b[34m', reset: '\x1b[39m' };
const PLAIN = { green: '', red: '', blue: '', reset: '' };

/** Asks Node's own diff, so that terminals, FORCE_COLOR and NO_COLOR count just as they do there. */
function hasColors() {
  const sample = new AssertionError({ actual: [0], expected: [1], operator: 'deepStrictEqual' });
  return sample.message.includes('\x1b[');
}

const currentColors = () => (hasColors() ? ANSI : PLAIN);

module.exports = { currentColors, hasColors };
