'use strict';

const { existsSync } = require('node:fs');
const path = require('node:path');

const NAME = 'native-deep-equal';
const ROOT = path.join(__dirname, '..');

/** napi-rs's names for this platform. Trying both C libraries is quicker than detecting one. */
function platformSuffixes() {
  const base = `${process.platform}-${process.arch}`;
  if (process.platform === 'linux') return [`${base}-gnu`, `${base}-musl`];
  return [process.platform === 'win32' ? `${base}-msvc` : base];
}

/**
 * @param {string} name
 * @param {string} version
 */
function requirePlatformPackage(name, version) {
  const installed = require(`${name}/package.json`).version;
  if (installed !== version) throw new Error(`version ${installed} is installed, not ${version}`);
  return require(name);
}

function load() {
  const suffixes = platformSuffixes();
  /** @type {{ source: string, error: any }[]} */
  const failures = [];

  for (const suffix of suffixes) {
    const file = path.join(ROOT, `${NAME}.${suffix}.node`);
    try {
      if (existsSync(file)) return require(file);
    } catch (error) {
      failures.push({ source: file, error });
    }
  }

  // Only a release lists platform packages. Until then anyone could own those names.
  /** @type {{ version: string, optionalDependencies?: Record<string, string> }} */
  const { version, optionalDependencies = {} } = require('../package.json');
  const packages = suffixes
    .map((suffix) => `${NAME}-${suffix}`)
    .filter((name) => name in optionalDependencies);
  for (const name of packages) {
    try {
      return requirePlatformPackage(name, version);
    } catch (/** @type {any} */ error) {
      if (error.code !== 'MODULE_NOT_FOUND') failures.push({ source: name, error });
    }
  }

  throw loadError(suffixes, packages, failures);
}

/**
 * @param {string[]} suffixes
 * @param {string[]} packages The prebuilt packages that exist for this platform.
 * @param {{ source: string, error: any }[]} failures Binaries that are there but did not load.
 */
function loadError(suffixes, packages, failures) {
  const [first] = failures;
  const sought = [...suffixes.map((suffix) => `${NAME}.${suffix}.node`), ...packages];
  const cause = first
    ? failures.map(({ source, error }) => `${source} did not load: ${error.message}`).join('\n')
    : `no binary is installed in ${ROOT} (looked for ${sought.join(', ')}).`;

  let fix =
    'install Rust, then run `npm run build` in a checkout, or reinstall from the git URL ' +
    'on this machine with scripts enabled.';
  if (first?.error.code === 'ERR_DLOPEN_DISABLED') {
    fix = 'allow native addons: drop --no-addons, or pass --allow-addons beside --permission.';
  } else if (packages.length > 0) {
    fix = `reinstall on this machine with optional dependencies (\`npm install --include=optional\`), or ${fix}`;
  }

  const platform = `${process.platform}-${process.arch} (Node ${process.version})`;
  const message = `${NAME} cannot load its binary on ${platform}.\nCause: ${cause}\nFix: ${fix}`;
  const error = new Error(message, first && { cause: first.error });
  return Object.assign(error, { code: first?.error.code ?? 'ERR_DLOPEN_FAILED' });
}

/** @type {import('./reader/native').Native} */
const binding = load();

module.exports = binding;
