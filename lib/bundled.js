'use strict';

// An application's bundle cannot hold the binary, so a bundled copy loads the installed package.

const { name, version } = require('../package.json');

/**
 * The path or URL of the running bundle. Bundlers rewrite or drop `__filename` and `import.meta`,
 * but the stack is the runtime's own. Frames that webpack runs through `eval` have no file.
 */
function findBundle() {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Object.assign(Error, {
      prepareStackTrace: (/** @type {Error} */ _, /** @type {NodeJS.CallSite[]} */ frames) =>
        frames
          .map((frame) => frame.getFileName() ?? '')
          .find((file) => /^(file:|[a-z]:|[/\\])/i.test(file)),
      stackTraceLimit: 10,
    });
    return new Error().stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/**
 * @param {string} bundle
 * @param {string} problem
 * @param {ErrorOptions} [options]
 */
function bundlingError(bundle, problem, options) {
  const message = `${name} cannot load its binary from a bundle.
Cause: it was bundled into ${bundle}, and ${problem}.
Fix: install ${name}@${version} beside the bundle, or set NODE_PATH to a node_modules folder that has it. \
To have a deployment tool ship it, mark it external: --external:${name} in esbuild, \
--external ${name} in ncc, externals: { '${name}': 'commonjs ${name}' } in webpack.`;
  return Object.assign(new Error(message, options), { code: 'ERR_DLOPEN_FAILED' });
}

/** @param {string} file A path within the package. */
function requireInstalled(file) {
  // In esbuild's ES module output, `require` cannot load even a built-in module.
  const nodeModule = process.getBuiltinModule?.('node:module') ?? require('node:module');
  const bundle = findBundle() ?? process.argv[1] ?? process.execPath;
  const load = nodeModule.createRequire(bundle);

  let manifest;
  try {
    manifest = load.resolve(`${name}/package.json`);
  } catch (cause) {
    throw bundlingError(bundle, 'no node_modules folder above that has the package', { cause });
  }
  // The bundled code and the binary have to be of one release.
  const found = load(manifest).version;
  if (found !== version) throw bundlingError(bundle, `${manifest} is version ${found}`);
  return nodeModule.createRequire(manifest)(`./${file}`);
}

module.exports = { requireInstalled };
