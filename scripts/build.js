'use strict';

// Builds the addon for this machine, and the bundle. It works before `npm install`.
// Usage: node scripts/build.js [--profile profiling]

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');

const ROOT = path.join(__dirname, '..');

/** The napi-rs name of this platform, such as linux-x64-gnu. */
function platformSuffix() {
  const base = `${process.platform}-${process.arch}`;
  if (process.platform === 'win32') return `${base}-msvc`;
  if (process.platform !== 'linux') return base;
  const { header } = /** @type {any} */ (process.report.getReport());
  return `${base}-${header.glibcVersionRuntime ? 'gnu' : 'musl'}`;
}

/**
 * @param {string} profile
 * @param {string} suffix
 * @returns {string} The path of the shared library.
 */
function compile(profile, suffix) {
  const env = { ...process.env };
  // Rust links musl statically by default, which rules out a shared library.
  if (suffix.endsWith('-musl')) {
    env.RUSTFLAGS = `${env.RUSTFLAGS ?? ''} -C target-feature=-crt-static`;
  }
  const cargo = spawnSync(
    'cargo',
    ['build', '--locked', '--profile', profile, '--message-format=json-render-diagnostics'],
    { cwd: ROOT, env, encoding: 'utf8', maxBuffer: Infinity, stdio: ['ignore', 'pipe', 'inherit'] },
  );
  if (cargo.error) {
    console.error(`Cannot run cargo (${cargo.error.message}). Install Rust: https://rustup.rs`);
  }
  if (cargo.status !== 0) process.exit(cargo.status ?? 1);

  return cargo.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .findLast((message) => message.filenames && message.target.kind.includes('cdylib'))
    .filenames.find((/** @type {string} */ file) => /\.(so|dylib|dll)$/.test(file));
}

const { values } = parseArgs({ options: { profile: { type: 'string', default: 'release' } } });
const suffix = platformSuffix();
const library = compile(values.profile, suffix);
const addon = path.join(ROOT, `native-deep-equal.${suffix}.node`);

// Writing over a library crashes every process that has it loaded; a rename does not.
const staged = `${addon}.${process.pid}.tmp`;
fs.copyFileSync(library, staged);
fs.renameSync(staged, addon);

require('./bundle');
