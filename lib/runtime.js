'use strict';

// The running node:assert, and how it takes its arguments. Detected rather than read off a version
// number: Node backports features, and Bun and Deno report versions whose features they lack.

const nodeAssert = require('node:assert');
const { isDeepStrictEqual } = require('node:util');

const { Assert, deepEqual } = nodeAssert;

/**
 * Where `register` leaves what it has replaced. Jest loads the package anew for each test file, and
 * each copy has to reach Node's functions, not those of the copy before it.
 */
const BUILT_IN = Symbol.for('native-deep-equal.builtIn');

/** @type {Record<string, (...args: any[]) => any>} */
const builtIn = Reflect.get(nodeAssert, BUILT_IN) ?? { ...nodeAssert };

/** The key under which an `Assert` instance keeps its options. Its methods read them off `this`. */
const instanceOptions = (Assert && Object.getOwnPropertySymbols(new Assert())[0]) ?? Symbol();

module.exports = {
  BUILT_IN,
  builtIn,
  instanceOptions,
  /** Whether Node has `skipPrototype`, which came to `Assert` and `isDeepStrictEqual` together. */
  hasSkipPrototype: isDeepStrictEqual.length === 3,
  /** Whether Node takes function and printf-style messages, which made `message` variadic. */
  hasMessageArguments: deepEqual.length === 2,
};
