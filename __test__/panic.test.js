'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');

test('a Rust panic becomes a JavaScript error, and the next comparison works', () => {
  // No input causes a panic, so the package is made to describe an object with a kind it lacks.
  const script = `
    const module = require('./lib/reader/snapshot');
    const { takeSnapshot } = module;
    module.takeSnapshot = (object, scope) =>
      Object.assign(takeSnapshot(object, scope), 'poison' in object && { 1: 99 });
    const { isDeepStrictEqual } = require('./lib/main').surface();
    const poisoned = () => [{ get poison() { return 1; } }];
    try {
      isDeepStrictEqual(poisoned(), [{}]);
    } catch (error) {
      console.log(error instanceof Error, error.message);
    }
    console.log(isDeepStrictEqual([{}], [{}]), isDeepStrictEqual([{}], [[]]));`;
  const options = { cwd: path.join(__dirname, '..'), encoding: 'utf8' };
  const { status, stdout } = spawnSync(process.execPath, ['-e', script], options);
  assert.equal(stdout, 'true a snapshot has a known kind\ntrue false\n');
  assert.equal(status, 0);
});
