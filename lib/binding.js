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

/** napi-rs's names for this platform, in the order to try them. */
function platformSuffixes() {
  const base = `${process.platform}-${process.arch}`;
  if (process.platform === 'win32') return [`${base}-msvc`];
  if (process.platform !== 'linux') return [base];
  // musl may load a binary for glibc, and crash later. A sandbox can hide /proc.
  return runsOnMusl() ? [`${base}-musl`] : [`${base}-gnu`, `${base}-musl`];
}

function load() {
  // Bundlers warn of a plain `require` whose argument they cannot work out.
  const requireAtRunTime = Reflect.get(module, 'require').bind(module);
  const suffixes = platformSuffixes();
  const files = suffixes.map((suffix) => path.join(__dirname, '..', `${NAME}.${suffix}.node`));
  /** @type {import('./load-error').Failure[]} */
  const failures = [];

  for (const file of files) {
    try {
      if (fs.existsSync(file)) return requireAtRunTime(file);
    } catch (error) {
      failures.push({ source: file, error });
    }
  }

  // Only a release lists platform packages, with or without a scope. Anyone could own other names.
  /** @type {{ version: string, optionalDependencies?: Record<string, string> }} */
  const { version, optionalDependencies = {} } = require('../package.json');
  const packages = suffixes.flatMap((suffix) =>
    Object.keys(optionalDependencies).filter((name) => name.endsWith(`${NAME}-${suffix}`)),
  );
  for (const name of packages) {
    try {
      const found = requireAtRunTime(`${name}/package.json`).version;
      if (found !== version) throw new Error(`version ${found} is installed, not ${version}`);
      return requireAtRunTime(name);
    } catch (/** @type {any} */ error) {
      if (error.code !== 'MODULE_NOT_FOUND') failures.push({ source: name, error });
    }
  }

  throw require('./load-error').loadError(files, packages, failures);
}

// A module in a bundle has no file of its own.
/** @type {import('./reader/native').Native} */
const binding =
  'filename' in module ? load() : require('./bundled').requireInstalled('lib/binding.js');

module.exports = binding;
