'use strict';

// Starts the bundle that `scripts/bundle.js` has made. Its parts are all read now, so that nothing is read
// later, and each is compiled when it is first needed. They get Node's own `require` and `process`, which
// no mock of a module and no transform can reach.

/** @typedef {typeof import('./main')} Main */
/** @typedef {{ filename: string, source: string, exports?: Record<string, () => any> }} Part */

const PARAMETERS = ['module', 'require', 'process', '__dirname'];

/** @returns {Main} */
function start() {
  const { compileFunction, runInThisContext } =
    process.getBuiltinModule?.('node:vm') ?? require('node:vm');
  const isInSandbox = !(compileFunction instanceof Function);
  /** @type {NodeJS.Process} */
  const nodeProcess = isInSandbox ? runInThisContext('process') : process;
  const { getBuiltinModule } = nodeProcess;
  // Under a loader hook, the plain `require` cannot load a binary.
  let requireFile = Reflect.get(module, 'require').bind(module);
  if (isInSandbox) {
    // Before Node 20.16, the sandbox's class inherits `_load` from Node's.
    const { createRequire } =
      getBuiltinModule?.('node:module') ??
      Reflect.get(require('node:module'), '_load')('node:module');
    requireFile = createRequire(__filename);
  }

  /** @type {Record<string, Part | undefined>} */
  const parts = Object.create(null);

  /** @type {(id: string) => any} */
  function requireInBundle(id) {
    const { 0: prefix, 1: name } = id.split(':');
    const part = parts[prefix];
    if (part === undefined) return (prefix === 'node' && getBuiltinModule?.(id)) || requireFile(id);
    if (part.exports === undefined) {
      const { filename, source } = part;
      // What the package returns and throws in a runner's sandbox has to be of the sandbox's realm.
      const evaluate = isInSandbox
        ? Function.apply(
            undefined,
            PARAMETERS.concat(`${source}\n//# sourceURL=${encodeURI(filename)}`),
          )
        : compileFunction(source, PARAMETERS, { filename });
      evaluate(part, requireInBundle, nodeProcess, __dirname);
    }
    return part.exports?.[name]();
  }

  const { readFileSync } = requireInBundle('node:fs');
  const { join } = requireInBundle('node:path');
  for (const name of ['main', 'surface', 'hooks', 'rest']) {
    const filename = join(__dirname, '..', 'dist', `${name}.js`);
    parts[name] = { filename, source: readFileSync(filename, 'utf8') };
  }
  return requireInBundle('main:main.js');
}

// A module in an application's bundle has no file of its own.
/** @type {Main} */
const main = 'filename' in module ? start() : require('./bundled').requireInstalled('lib/load.js');

module.exports = main;
