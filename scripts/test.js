'use strict';

// Runs the JavaScript tests on the Node that runs this file. Arguments go to `node --test`.
// SKIP names a file to leave out.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const TESTS = path.join(__dirname, '..', '__test__');
const RUN_SEPARATELY = new Set(['deno', 'package', 'runners', 'soak']);

// Node 20's test runner takes no globs.
const files = fs
  .readdirSync(TESTS, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.js') && !RUN_SEPARATELY.has(file.split(path.sep)[0]))
  .filter((file) => path.basename(file) !== process.env.SKIP)
  .map((file) => path.join(TESTS, file))
  .sort();

// By default it leaves a core unused, which is half of a small machine.
const flags = ['--test', `--test-concurrency=${os.availableParallelism()}`];
const { status } = spawnSync(process.execPath, [...flags, ...process.argv.slice(2), ...files], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
