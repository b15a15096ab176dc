'use strict';

// Starts the bundle that `scripts/bundle.js` makes of `main.js`. It is one function, which gets Node's own
// `require` and `process`. So no mock of a module reaches the package, and once it has loaded it reads
// nothing more from disk.

/** @typedef {typeof import('./main')} Main */

/** @returns {Main} */
function start() {
  const vm = process.getBuiltinModule?.('node:vm') ?? require('node:vm');
  let nodeProcess = process;
  // Under a loader hook, the plain `require` cannot load a binary.
  let nodeRequire = Reflect.get(module, 'require').bind(module);
  let bundle;

  if (vm.Script instanceof Function) {
    bundle = require('../dist/bundle.js');
  } else {
    // In a runner's sandbox. What the package returns and throws has to be of the sandbox's realm, so the
    // function is compiled anew there, from source that the runner has not transformed.
    nodeProcess = vm.runInThisContext('process');
    const { createRequire } =
      nodeProcess.getBuiltinModule?.('node:module') ??
      Reflect.get(require('node:module'), '_load')('node:module');
    const load = createRequire(__filename);
    const file = load.resolve('../dist/bundle.js');
    nodeRequire = load;
    bundle = new Function(`return (${load(file)})\n//# sourceURL=${encodeURI(file)}`)();
  }

  const { getBuiltinModule } = nodeProcess;
  /** @param {string} id */
  const requireUnmocked = (id) =>
    (id.startsWith('node:') && getBuiltinModule?.(id)) || nodeRequire(id);
  return bundle(requireUnmocked, nodeProcess, __dirname);
}

// A module in an application's bundle has no file of its own.
/** @type {Main} */
const main = 'filename' in module ? start() : require('./bundled').requireInstalled('lib/load.js');

module.exports = main;
