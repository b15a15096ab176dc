'use strict';

// Bundles lib/main.js into dist/bundle.js, as one function that lib/load.js calls.
// Usage: node scripts/bundle.js

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { devDependencies } = require('../package.json');

const ROOT = path.join(__dirname, '..');

/**
 * In place of esbuild's, which files a module before it runs. A `vm` timeout runs no `catch`, and would
 * leave it half evaluated for good. With this one, no two modules may require each other.
 */
const MODULE_WRAPPER = `var __commonJS = (files) => {
  const [evaluate] = Object.values(files);
  let evaluated;
  return () => {
    if (evaluated === undefined) {
      const module = { exports: {} };
      evaluate(module.exports, module);
      evaluated = module;
    }
    return evaluated.exports;
  };
};`;

/** @returns {typeof import('esbuild')} */
function loadEsbuild() {
  try {
    return require('esbuild');
  } catch {
    // npm builds a folder that it links, or an install without development dependencies, without them.
    const folder = path.join(ROOT, '.runtimes', 'esbuild');
    fs.mkdirSync(folder, { recursive: true });
    const manifest = path.join(folder, 'package.json');
    fs.writeFileSync(
      manifest,
      JSON.stringify({ dependencies: { esbuild: devDependencies.esbuild } }),
    );
    // Through a shell, because npm is a .cmd file on Windows.
    const flags =
      '--prefix . --global=false --include=optional --ignore-scripts --no-audit --no-fund';
    spawnSync(`npm install ${flags}`, { cwd: folder, shell: true, stdio: 'inherit' });
    return createRequire(manifest)('esbuild');
  }
}

const [{ text }] = loadEsbuild().buildSync({
  absWorkingDir: ROOT,
  entryPoints: ['lib/main.js'],
  bundle: true,
  platform: 'node',
  target: 'node20',
  // A release rewrites it after the build.
  external: ['../package.json'],
  write: false,
}).outputFiles;

const parts = /^var __commonJS = .*?^};$(.*)/ms.exec(text);
if (parts === null) throw new Error('The output of esbuild is not as expected');

// The brackets have V8 compile the function at once, and not parse it twice.
const bundle = `// @ts-nocheck Made from lib/ by scripts/bundle.js.
module.exports = (function bundle(require, process, __dirname) {
"use strict";
const module = {};
${MODULE_WRAPPER}${parts[1]}
return module.exports;
});
`;

// Tests may be reading the last one.
const file = path.join(ROOT, 'dist', 'bundle.js');
fs.mkdirSync(path.dirname(file), { recursive: true });
fs.writeFileSync(`${file}.${process.pid}.tmp`, bundle);
fs.renameSync(`${file}.${process.pid}.tmp`, file);
