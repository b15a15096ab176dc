'use strict';

const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { runNode } = require('./helpers');

function runOn(t, files) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'node-tests-'));
  t.after(() => fs.rmSync(root, { recursive: true }));
  const parallel = path.join(root, 'test/parallel');
  fs.mkdirSync(parallel, { recursive: true });
  for (const [name, source] of Object.entries(files)) {
    fs.writeFileSync(path.join(parallel, name), source);
  }
  return runNode(['scripts/node-tests.js', root]);
}

test('test:node counts both runs, and forgives what fails plain', (t) => {
  const { status, stdout } = runOn(t, {
    'test-assert-a.js': "require('node:test')('one', () => require('assert').deepEqual([1], [1]));",
    'test-assert-b.js': "throw new Error('fails plain');",
    'test-fs.js': '',
  });
  assert.match(stdout, /Pass plain: +2 of 3\nPass swapped in: 2 of 3\n/);
  assert.strictEqual(status, 0);
});

test('test:node fails when a test passes only plain', (t) => {
  const { status, stdout } = runOn(t, {
    'test-assert.js': `require('node:test')('has no path', () => {
      const assert = require('assert');
      assert.throws(() => assert.deepEqual(1, 2), (error) => !('path' in error));
    });`,
  });
  assert.match(stdout, /BROKEN has no path/);
  assert.strictEqual(status, 1);
});

test('test:node says how to call it when the folder has no tests', (t) => {
  const { status, stderr } = runOn(t, {});
  assert.match(stderr, /^Usage:/);
  assert.strictEqual(status, 2);
});
