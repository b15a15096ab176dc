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

module.exports = { DEEP_ASSERTIONS, runIsolated, runNode, thrownBy };
