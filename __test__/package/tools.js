'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

const ROOT = path.join(__dirname, '..', '..');

/** The output of a command that has to succeed. */
function run(cwd, command, args, env = process.env) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${stdout}${stderr}${error ?? ''}`);
  return stdout;
}

/** Installs tools that only one test needs under .runtimes, and returns a `require` for them. */
function installTools(name, versions) {
  const folder = path.join(ROOT, '.runtimes', name);
  fs.mkdirSync(folder, { recursive: true });
  const manifest = path.join(folder, 'package.json');
  fs.writeFileSync(manifest, JSON.stringify({ dependencies: versions }));
  run(folder, 'npm', ['install', '--no-bin-links', '--ignore-scripts', '--no-audit', '--no-fund']);
  return createRequire(fs.realpathSync(manifest));
}

/** Copies what the package ships, as it has been built here, without running its scripts. */
function copyPackage(folder) {
  const { files } = require('../../package.json');
  const expand = (glob) =>
    glob.includes('*')
      ? fs.readdirSync(ROOT).filter((file) => new RegExp(`^${glob.replace('*', '.*')}$`).test(file))
      : [glob];
  for (const file of new Set(['package.json', ...files.flatMap(expand)])) {
    fs.cpSync(path.join(ROOT, file), path.join(folder, file), { recursive: true });
  }
}

module.exports = { ROOT, copyPackage, installTools, run };
