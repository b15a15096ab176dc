'use strict';

// Who is measured. Every contender is a function of two values that returns its verdict.

const nodeAssert = require('node:assert');
const util = require('node:util');

/** @typedef {(a: any, b: any) => boolean} Compare */

const MODES = ['strict', 'loose', 'partial'];

/** The libraries have one mode each. These are their quickest forms that handle Maps and Sets. */
const LIBRARIES = /** @type {const} */ ([
  ['fast-deep-equal', 'fast-deep-equal/es6/index.js', 'default'],
  ['fast-equals', 'fast-equals', 'deepEqual'],
  ['dequal', 'dequal', 'dequal'],
  ['lodash', 'lodash/isEqual.js', 'default'],
  ['deep-eql', 'deep-eql', 'default'],
  ['@observ33r/object-equals', '@observ33r/object-equals', 'objectEquals'],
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
 * It has no negated form, so it is timed on equal values only.
 * @param {{ partialDeepStrictEqual: Function }} assert
 * @returns {Compare}
 */
function partial({ partialDeepStrictEqual }) {
  return (a, b) => {
    partialDeepStrictEqual(a, b);
    return true;
  };
}

/**
 * Ours come first: the heap that an earlier contender grew can hide a later one's peak.
 * @param {boolean} verdict The right answer for the pair that they will be given.
 * @param {object} [options] For `configure`.
 * @returns {Promise<Record<string, Compare>>}
 */
async function contenders(verdict, options) {
  const { Bun } = /** @type {any} */ (globalThis);
  if (Bun) {
    return {
      'Bun strict': (a, b) => Bun.deepEquals(a, b, true),
      'Bun loose': (a, b) => Bun.deepEquals(a, b, false),
    };
  }
  const plain = require('native-deep-equal');
  const native = options ? plain.configure(options) : plain;
  const hasPartial = verdict && 'partialDeepStrictEqual' in nodeAssert;
  /** @type {Record<string, Compare>} */
  const all = {
    'native strict': native.isDeepStrictEqual,
    'native loose': loose(native, verdict),
    ...(hasPartial && { 'native partial': partial(native) }),
    'built-in strict': util.isDeepStrictEqual,
    'built-in loose': loose(nodeAssert, verdict),
    ...(hasPartial && { 'built-in partial': partial(nodeAssert) }),
  };
  for (const [name, id, exported] of LIBRARIES) all[name] = (await import(id))[exported];
  return all;
}

module.exports = { LIBRARY_NAMES: LIBRARIES.map(([name]) => name), MODES, contenders };
