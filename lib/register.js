'use strict';

// Swaps the package's functions into Node's own modules.

const nodeAssert = require('node:assert');
const { syncBuiltinESMExports } = require('node:module');
const util = require('node:util');
const { debug } = require('./debug');
const { BUILT_IN, builtIn } = require('./runtime');

const ASSERTIONS = [
  'equal',
  'notEqual',
  'strictEqual',
  'notStrictEqual',
  'deepEqual',
  'notDeepEqual',
  'deepStrictEqual',
  'notDeepStrictEqual',
  'partialDeepStrictEqual',
  'throws',
  'rejects',
  'ifError',
];
const PREDICATES = ['isDeepStrictEqual', 'isPartialDeepStrictEqual'];

/**
 * Replaces only what the running Node has, so that code which works with the flag works without it.
 *
 * @param {any} target
 * @param {any} source
 * @param {string[]} names
 */
function replace(target, source, names) {
  for (const name of names) {
    if (name in target) target[name] = source[name];
  }
}

/** @param {typeof import('../index')} assert */
function register(assert) {
  Object.defineProperty(nodeAssert, BUILT_IN, { value: builtIn });
  // node:test fills t.assert from node:assert on first use, so it needs no patch of its own.
  replace(nodeAssert, assert, ASSERTIONS);
  replace(nodeAssert.strict, assert.strict, ASSERTIONS);
  if (nodeAssert.Assert) replace(nodeAssert.Assert.prototype, assert, ASSERTIONS);
  replace(util, assert, PREDICATES);
  syncBuiltinESMExports();
  debug(
    'has taken over in node:assert: %s',
    ASSERTIONS.filter((name) => name in nodeAssert).join(', '),
  );
  if (process.versions.deno) {
    require('./deno-imports').redirectNamedImports({
      'node:assert': ASSERTIONS,
      'node:assert/strict': ASSERTIONS,
      'node:util': PREDICATES,
    });
  }
}

module.exports = { register };
