'use strict';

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

function register() {
  const nodeAssert = require('node:assert');
  const { syncBuiltinESMExports } = require('node:module');
  const util = require('node:util');
  const assert = require('./index');
  const { BUILT_IN, builtIn } = require('./lib/runtime');

  Object.defineProperty(nodeAssert, BUILT_IN, { value: builtIn });
  // node:test fills t.assert from node:assert on first use, so it needs no patch of its own.
  replace(nodeAssert, assert, ASSERTIONS);
  replace(nodeAssert.strict, assert.strict, ASSERTIONS);
  if (nodeAssert.Assert) replace(nodeAssert.Assert.prototype, assert, ASSERTIONS);
  replace(util, assert, PREDICATES);
  syncBuiltinESMExports();
  if (process.versions.deno) {
    require('./lib/deno-imports').redirectNamedImports({
      'node:assert': ASSERTIONS,
      'node:assert/strict': ASSERTIONS,
      'node:util': PREDICATES,
    });
  }
}

// As in index.js.
if ('filename' in module) register();
else require('./lib/bundled').requireInstalled('register.js');
