'use strict';

// Node's own comparisons as an oracle.

const assert = require('node:assert');
const { isDeepStrictEqual } = require('node:util');
const vm = require('node:vm');
const { SINCE, isNode, runsSince } = require('./releases');

// Given as the message, it spares the built-in from printing the values.
const UNEQUAL = new Error('unequal');

const ASSERTIONS = { loose: assert.deepEqual, partial: assert.partialDeepStrictEqual };

/** Partial matching had other rules while it was experimental. */
const hasBuiltIn = (mode) => isNode && (mode !== 'partial' || runsSince(...SINCE.stablePartial));

function ask(actual, expected, mode) {
  if (mode === 'strict') return isDeepStrictEqual(actual, expected);
  ASSERTIONS[mode](actual, expected, UNEQUAL);
  return true;
}

const call = new vm.Script('task()');
const context = vm.createContext();

/** Node 20 and 22 lose track of some cycles, and then take exponential time. */
function askWithTimeout(actual, expected, mode) {
  context.task = () => ask(actual, expected, mode);
  return call.runInContext(context, { timeout: 20 });
}

/** True, false, or the error with which the built-in crashed. */
function builtInVerdict(actual, expected, mode, isCyclic = false) {
  const mayHang = isCyclic && !runsSince('24');
  try {
    return (mayHang ? askWithTimeout : ask)(actual, expected, mode);
  } catch (error) {
    return error === UNEQUAL ? false : error;
  }
}

// The built-in changes its algorithm for good at its first cycle. Get that over with, so that no
// case depends on the ones before it.
if (isNode) {
  const [a, b] = [[], []];
  a.push(a);
  b.push(b);
  isDeepStrictEqual(a, b);
}

module.exports = { builtInVerdict, hasBuiltIn };
