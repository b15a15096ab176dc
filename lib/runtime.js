'use strict';

// How the running node:assert takes its arguments. Detected rather than read off a version number:
// Node backports features, and Bun and Deno report versions whose features they lack.

const { Assert, deepEqual } = require('node:assert');
const { isDeepStrictEqual } = require('node:util');

/** The key under which an `Assert` instance keeps its options. Its methods read them off `this`. */
const instanceOptions = (Assert && Object.getOwnPropertySymbols(new Assert())[0]) ?? Symbol();

module.exports = {
  instanceOptions,
  /** `Assert`'s option and the third argument of `isDeepStrictEqual`, which came together. */
  hasSkipPrototype: isDeepStrictEqual.length === 3,
  /** Function and printf-style messages, which made `message` a rest parameter. */
  hasMessageArguments: deepEqual.length === 2,
};
