'use strict';

const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const path = require('node:path');

const DEEP_ASSERTIONS = [
  'deepEqual',
  'notDeepEqual',
  'deepStrictEqual',
  'notDeepStrictEqual',
  'partialDeepStrictEqual',
];

const SHALLOW_ASSERTIONS = ['equal', 'notEqual', 'strictEqual', 'notStrictEqual'];
/** All that the package has in place of Node's. */
const OWN_ASSERTIONS = [...DEEP_ASSERTIONS, ...SHALLOW_ASSERTIONS, 'throws', 'rejects', 'ifError'];

const range = (length, make) => Array.from({ length }, (_, index) => make(index));

function nest(leaf, times, wrap) {
  let value = leaf;
  for (let level = 0; level < times; level++) value = wrap(value);
  return value;
}

/** Forty objects that print as a trillion. */
const shared = (leaf) => nest(leaf, 40, (n) => ({ l: n, r: n }));

/** All that can be told about an error, but for its stack frames. */
function factsOf(error) {
  const [header] = error.stack.split('\n    at ');
  const properties = Object.getOwnPropertyDescriptors({ ...error });
  return { class: error.constructor, message: error.message, header, properties };
}

/** What `action` throws. */
function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  assert.fail('Nothing was thrown');
}

/** Runs Node in the package's root, where it can require the package by name. */
function runNode(args, env = {}) {
  const { NODE_TEST_CONTEXT, FORCE_COLOR, NO_COLOR, NODE_DISABLE_COLORS, ...inherited } =
    process.env;
  return spawnSync(process.execPath, args, {
    cwd: path.join(__dirname, '../..'),
    encoding: 'utf8',
    env: { ...inherited, ...env },
    timeout: 60_000,
  });
}

/** Runs a self-contained function in a new process, and fails if it does. */
function runIsolated(action, flags = [], env = {}) {
  const { status, stdout, stderr } = runNode([...flags, '--eval', `(${action})()`], env);
  assert.strictEqual(status, 0, stdout + stderr);
  return stdout;
}

module.exports = {
  DEEP_ASSERTIONS,
  factsOf,
  nest,
  OWN_ASSERTIONS,
  range,
  runIsolated,
  runNode,
  SHALLOW_ASSERTIONS,
  shared,
  thrownBy,
};
