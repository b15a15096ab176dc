'use strict';

// Installs the releases of Jest, Vitest and Chai that the adapters are tested against beside the
// devDependencies. They go into ignored folders, since they cannot share one node_modules.

const { execFileSync } = require('node:child_process');
const path = require('node:path');

/** @type {Record<string, string[]>} */
const FOLDERS = {
  jest29: ['jest@29.7.0'],
  vitest4: ['vitest@4.1.12'],
  vitest5: ['vitest@5.1.2'],
  matchers: [
    'expect29@npm:expect@29.4.0',
    '@jest/expect-utils@29.4.0',
    'expect30@npm:expect@30.0.0',
    '@vitest/expect@3.0.5',
    'chai4@npm:chai@4.4.0',
    'chai6@npm:chai@6.3.0',
  ],
};

const FLAGS = ['--save-exact', '--no-bin-links', '--ignore-scripts', '--no-audit', '--no-fund'];

for (const [folder, packages] of Object.entries(FOLDERS)) {
  const prefix = path.join(__dirname, '..', '.runtimes', folder);
  execFileSync('npm', ['install', '--prefix', prefix, ...FLAGS, ...packages], { stdio: 'inherit' });
}
