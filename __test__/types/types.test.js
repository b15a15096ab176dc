'use strict';

const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');

test('the types serve CommonJS and ES module users', () => {
  const manifest = require.resolve('typescript/package.json');
  const tsc = path.join(path.dirname(manifest), require(manifest).bin.tsc);
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '--project', __dirname], {
    encoding: 'utf8',
  });
  assert.strictEqual(status, 0, stdout + stderr);
});
