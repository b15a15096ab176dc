'use strict';

// Loads the package. Node's `require` takes longer to find a file than to run it, and goes through
// `fs`, which a test may have mocked by the time that an assertion fails. So the addon reads the
// modules, and they are compiled here. They go into `require.cache` like any other.

// In esbuild's ES module output, `require` cannot load even these.
const { existsSync, readFileSync } = process.getBuiltinModule?.('node:fs') ?? require('node:fs');
const { join, sep } = process.getBuiltinModule?.('node:path') ?? require('node:path');
const { compileFunction } = process.getBuiltinModule?.('node:vm') ?? require('node:vm');

const PARAMETERS = ['module', 'require', '__dirname'];

const self = /** @type {NodeJS.Module & { constructor: any }} */ (/** @type {unknown} */ (module));
const requireByNode = self.require;

/** @type {(filename: string) => string | null} */
let read = (filename) => (existsSync(filename) ? readFileSync(filename, 'utf8') : null);

/** @type {(parent: NodeJS.Module, id: string) => any} */
function requireFrom(parent, id) {
  let found;
  if (id[0] === '.') {
    const base = join(parent.path, id);
    found = load(parent, `${base}.js`) ?? load(parent, `${base}${sep}index.js`);
  } else if (id.endsWith('.node')) found = load(parent, id);
  // Built-in modules are left to Node, as are packages, JSON, and files in an archive.
  return found === undefined ? requireByNode.call(parent, id) : found.exports;
}

/** @type {(parent: NodeJS.Module, filename: string) => NodeJS.Module | undefined} */
function load(parent, filename) {
  const cache = require.cache;
  if (cache[filename] !== undefined) return cache[filename];
  const source = filename.endsWith('.node') ? undefined : read(filename);
  if (source === null) return undefined;
  const child = new self.constructor(filename, parent);
  child.filename = filename;
  child.paths = self.paths;
  child.require = (/** @type {string} */ id) => requireFrom(child, id);
  child.requiresWithoutFs = true;
  if (source === undefined) process.dlopen(child, filename);
  else compileFunction(source, PARAMETERS, { filename })(child, child.require, child.path);
  // Only now, as a `vm` timeout can stop it halfway and runs no `finally`. So no two modules may
  // require each other.
  child.loaded = true;
  cache[filename] = child;
  return child;
}

/** @returns {typeof import('./lib/surface')} */
function loadSurface() {
  // Runners' sandboxes and other runtimes have module systems of their own.
  const { bun, deno } = process.versions;
  if (!(compileFunction instanceof Function) || bun || deno) {
    return require('./lib/surface');
  }
  read = requireFrom(self, './lib/binding').readSource;
  return requireFrom(self, './lib/surface');
}

// A module in a bundle has no file of its own.
module.exports =
  'filename' in self
    ? loadSurface().createSurface()
    : require('./lib/bundled').requireInstalled('index.js');
