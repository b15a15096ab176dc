'use strict';

// Bundles lib/ into the parts in dist/, which lib/load.js starts. Usage: node scripts/bundle.js
//
// Merely to parse all of it would take as long as loading node:assert. So what a start needs has parts of
// its own. A module in one part requires one in another as 'part:file'.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { devDependencies } = require('../package.json');

const ROOT = path.join(__dirname, '..');

/** A module of lib/ goes into the first part that matches it. */
const PARTS = {
  main: /^(main|intrinsics|lazy|debug)\.js/,
  surface:
    /^(surface|assertions|exceptions|register|release|runtime|engine|binding|reader.(choice|host|protocol|direct.samples))\.js/,
  hooks:
    /^adapters.(jest|vitest|chai|expect|lazy-matcher|operands|policies|realm|size|tester|versions)\.js/,
  rest: /^(?!load\.js|bundled\.js).*\.js$/,
};

/**
 * In place of esbuild's, which files a module before it runs. A `vm` timeout runs no `catch`, and would
 * leave it half evaluated for good. With this one, no two modules may require each other.
 */
const MODULE_WRAPPER = `var __commonJS = (files) => {
  let evaluate, evaluated;
  for (const name in files) evaluate ??= files[name];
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

const LIB = path.join(ROOT, 'lib');
const esbuild = loadEsbuild();

/** @param {string} file */
const nameOf = (file) => path.relative(LIB, file).replaceAll(path.sep, '/');
/** @param {string} name */
const partOf = (name) => Object.entries(PARTS).find(([, pattern]) => pattern.test(name))?.[0];

/** @type {(text: string, pattern: RegExp, replacement: string) => string} */
function replaceIn(text, pattern, replacement) {
  if (text.search(pattern) < 0) throw new Error(`The output of esbuild has no ${pattern}`);
  return text.replace(pattern, replacement);
}

/** @param {string} part */
async function bundle(part) {
  const names = fs
    .readdirSync(LIB, { recursive: true, encoding: 'utf8' })
    .map((file) => nameOf(path.join(LIB, file)))
    .filter((name) => partOf(name) === part)
    .sort();
  const entries = names.map((name) => `'${name}': () => require('./${name}')`);
  /** @type {import('esbuild').Plugin['setup']} */
  const linkParts = (build) =>
    build.onResolve({ filter: /^\./ }, ({ path: id, resolveDir }) => {
      // A release rewrites it after the build.
      if (id.endsWith('package.json')) return { path: id, external: true };
      const name = nameOf(require.resolve(path.join(resolveDir, id)));
      return partOf(name) === part
        ? undefined
        : { path: `${partOf(name)}:${name}`, external: true };
    });
  const { outputFiles } = await esbuild.build({
    absWorkingDir: ROOT,
    stdin: { contents: `module.exports = {\n${entries.join(',\n')}\n};`, resolveDir: LIB },
    banner: { js: '// Made from lib/ by scripts/bundle.js.' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    plugins: [{ name: 'parts', setup: linkParts }],
    write: false,
  });
  let text = replaceIn(
    outputFiles[0].text,
    /^var __getOwnPropNames = .*\nvar __commonJS = [\s\S]*?^};$/m,
    MODULE_WRAPPER,
  );
  // Every module of these runs at a start. In brackets, V8 compiles it at once and does not parse it twice.
  if (part === 'main' || part === 'surface') {
    text = replaceIn(
      text,
      /^ {2}("lib.*")(\(.*\) {\n[\s\S]*?^ {2}})$(?=\n}\);)/gm,
      '  $1: (function $2)',
    );
  }

  // Tests may be reading the last one.
  const file = path.join(ROOT, 'dist', `${part}.js`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}.tmp`, text);
  fs.renameSync(`${file}.${process.pid}.tmp`, file);
}

Object.keys(PARTS).forEach(bundle);
require('./entry-aliases');
