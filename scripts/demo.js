'use strict';

// Compares a real 20 MB document with a second copy of itself, then with one changed value.

const fs = require('node:fs');
const util = require('node:util');
const assert = require('native-deep-equal');

const ROUNDS = 5;

const text = fs.readFileSync(require.resolve('@mdn/browser-compat-data'), 'utf8');
const actual = JSON.parse(text);
const expected = JSON.parse(text);

/** @param {(a: unknown, b: unknown) => boolean} isEqual */
function time(isEqual) {
  const start = performance.now();
  if (!isEqual(actual, expected)) throw new Error('Two copies of one document compared unequal');
  return performance.now() - start;
}

/** @param {number[]} times */
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

const megabytes = (Buffer.byteLength(text) / 1e6).toFixed(0);
console.log(`@mdn/browser-compat-data (${megabytes} MB), parsed twice, on Node ${process.version}`);
console.log(`Reader: ${assert.reader.name} (${assert.reader.reason})\n`);

const rounds = Array.from({ length: ROUNDS }, () => ({
  builtIn: time(util.isDeepStrictEqual),
  native: time(assert.isDeepStrictEqual),
}));
const builtIn = median(rounds.map((round) => round.builtIn));
const native = median(rounds.map((round) => round.native));
console.log(`util.isDeepStrictEqual ${builtIn.toFixed(1).padStart(8)} ms`);
console.log(`native-deep-equal      ${native.toFixed(1).padStart(8)} ms`);
console.log(`${(builtIn / native).toFixed(1)} times the built-in's speed (medians of ${ROUNDS})\n`);

console.log('After changing one value, deepStrictEqual throws:\n');
actual.javascript.builtins.Array.at.__compat.status.deprecated = true;
try {
  assert.deepStrictEqual(actual, expected);
  throw new Error('The changed value went unnoticed');
} catch (error) {
  if (!(error instanceof assert.AssertionError)) throw error;
  console.log(String(error));
}
