'use strict';

// Finds the addon. Every start pays for this file, so the rare paths are in files of their own.

const fs = require('node:fs');
const path = require('node:path');

const NAME = 'native-deep-equal';

function runsOnMusl() {
  try {
    return fs.readFileSync('/proc/self/maps', 'utf8').includes('/ld-musl-');
  } catch {
    return false;
  }
}

/**
 * napi-rs's names for a platform, in the order to try them.
 * @param {string} platform
 */
function platformSuffixes(platform) {
  const base = `${platform}-${process.arch}`;
  if (platform === 'win32') return [`${base}-msvc`];
  if (platform !== 'linux') return [base];
  // A glibc binary may load on musl and crash later. /proc may be hidden, so musl is the fallback.
  return runsOnMusl() ? [`${base}-musl`] : [`${base}-gnu`, `${base}-musl`];
}

/** The real platform, since tests of code for other systems often change `process.platform`. */
function systemPlatform() {
  /** @type {Record<string, string | undefined>} */
  const platforms = { Darwin: 'darwin', Linux: 'linux', Windows_NT: 'win32' };
  return platforms[require('node:os').type()];
}

/**
 * @param {string} platform
 * @returns {import('./reader/native').Native}
 */
function load(platform) {
  const suffixes = platformSuffixes(platform);
  const files = suffixes.map((suffix) => path.join(__dirname, '..', `${NAME}.${suffix}.node`));
  /** @type {import('./load-error').Failure[]} */
  const failures = [];

  for (const file of files) {
    try {
      if (fs.existsSync(file)) return require(file);
    } catch (error) {
      failures.push({ source: file, error });
    }
  }

  // Try only the packages that a release lists, scoped or not: anyone could own other names.
  /** @type {{ version: string, optionalDependencies?: Record<string, string> }} */
  const { version, optionalDependencies = {} } = require('../package.json');
  const packages = suffixes.flatMap((suffix) =>
    Object.keys(optionalDependencies).filter((name) => name.endsWith(`${NAME}-${suffix}`)),
  );
  for (const name of packages) {
    try {
      const found = require(`${name}/package.json`).version;
      if (found !== version) throw new Error(`version ${found} is installed, not ${version}`);
      return require(name);
    } catch (/** @type {any} */ error) {
      if (error.code !== 'MODULE_NOT_FOUND') failures.push({ source: name, error });
    }
  }

  const actual = systemPlatform() ?? platform;
  if (actual !== platform && failures.length === 0) return load(actual);
  throw require('./load-error').loadError(files, packages, failures);
}

module.exports = load(process.platform);
