'use strict';

// Who is measured. Every contender is a function of two values that returns its verdict.

const nodeAssert = require('node:assert');
const util = require('node:util');

/** @typedef {(a: any, b: any) => boolean} Compare */

const MODES = ['strict', 'loose'];

/** The libraries have one mode each. These are their quickest forms that handle Maps and Sets. */
const LIBRARIES = /** @type {const} */ ([
  ['fast-deep-equal', 'fast-deep-equal/es6/index.js', 'default'],
  ['fast-equals', 'fast-equals', 'deepEqual'],
  ['dequal', 'dequal', 'dequal'],
  ['lodash', 'lodash/isEqual.js', 'default'],
  ['deep-eql', 'deep-eql', 'default'],
]);

/**
 * Node has no boolean form of deepEqual, so both sides run the assertion that should pass.
 * Neither is then timed building a message, and a wrong answer throws.
 * @param {{ deepEqual: Function, notDeepEqual: Function }} assert
 * @param {boolean} verdict
 * @returns {Compare}
 */
function loose({ deepEqual, notDeepEqual }, verdict) {
  const assertion = verdict ? deepEqual : notDeepEqual;
  return (a, b) => {
    assertion(a, b);
    return verdict;
  };
}

/**
 * Ours come first: the heap that an earlier contender grew can hide a later one's peak.
 * @param {boolean} verdict The right answer for the pair that they will be given.
 * @returns {Promise<Record<string, Compare>>}
 */
async function contenders(verdict) {
  const { Bun } = /** @type {any} */ (globalThis);
  if (Bun) {
    return {
      'Bun strict': (a, b) => Bun.deepEquals(a, b, true),
      'Bun loose': (a, b) => Bun.deepEquals(a, b, false),
    };
  }
  const native = require('native-deep-equal');
  /** @type {Record<string, Compare>} */
  const all = {
    'native strict': native.isDeepStrictEqual,
    'native loose': loose(native, verdict),
    'built-in strict': util.isDeepStrictEqual,
    'built-in loose': loose(nodeAssert, verdict),
  };
  for (const [name, id, exported] of LIBRARIES) all[name] = (await import(id))[exported];
  return all;
}

module.exports = { LIBRARY_NAMES: LIBRARIES.map(([name]) => name), MODES, contenders };
