'use strict';

// Readies a checkout: installs the development dependencies if any is missing, and builds.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { devDependencies } = require('../package.json');

const ROOT = path.join(__dirname, '..');

const installed = Object.keys(devDependencies).every((name) =>
  fs.existsSync(path.join(ROOT, 'node_modules', name, 'package.json')),
);
if (!installed) {
  // Through a shell, because npm is a .cmd file on Windows.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: ROOT,
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

require('./build');
