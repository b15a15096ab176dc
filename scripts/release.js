'use strict';

// Publishes a package for each binary in artifacts/, and then the main package. It rewrites
// package.json, so it is for a throwaway checkout. NPM_SCOPE gives the platform packages a scope.
// Usage: node scripts/release.js [--publish]    Without the flag it only assembles and packs.

const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');

const ROOT = path.join(__dirname, '..');
const MANIFEST = path.join(ROOT, 'package.json');
const PACKAGES = path.join(ROOT, 'npm');

/** @typedef {{ id: string, version: string, filename: string, integrity: string }} Tarball */

/** @type {(command: string, ...args: string[]) => void} */
function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string[]} args */
const napi = (...args) => run(path.join(ROOT, 'node_modules', '.bin', 'napi'), ...args);

/** @param {NodeJS.ProcessEnv} env */
function prepareManifest({ NPM_SCOPE, GITHUB_SERVER_URL, GITHUB_REPOSITORY }) {
  const manifest = JSON.parse(fs.readFileSync(MANIFEST, 'utf8'));
  const scope = NPM_SCOPE ? `@${NPM_SCOPE.replace(/^@/, '')}/` : '';
  manifest.napi.packageName = `${scope}${manifest.name}`;
  // The main package ships no binary, so it builds none.
  delete manifest.scripts.prepare;
  delete manifest.optionalDependencies;
  // Provenance needs the repository.
  if (GITHUB_REPOSITORY) {
    manifest.repository = { type: 'git', url: `git+${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}.git` };
  }
  fs.writeFileSync(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** @returns {Tarball[]} In the order to publish them. */
function assemble() {
  if (!fs.existsSync(path.join(ROOT, 'dist'))) throw new Error('Run scripts/bundle.js first.');
  fs.rmSync(PACKAGES, { recursive: true, force: true });
  napi('create-npm-dirs');
  napi('artifacts');
  napi('pre-publish', '--tag-style', 'npm', '--no-gh-release', '--skip-optional-publish');
  for (const file of fs.readdirSync(ROOT)) {
    if (file.endsWith('.node')) fs.rmSync(path.join(ROOT, file));
  }
  // Windows comes first, as its names are the likeliest to be refused as spam.
  const platforms = fs.readdirSync(PACKAGES).sort().reverse();
  const folders = [...platforms.map((platform) => path.join(PACKAGES, platform)), ROOT];
  const pack = ['pack', '--json', '--pack-destination', PACKAGES, ...folders];
  return JSON.parse(execFileSync('npm', pack, { cwd: ROOT, encoding: 'utf8' }));
}

/**
 * Whether an earlier run has published this very tarball.
 *
 * @param {Tarball} tarball
 */
function isPublished({ id, integrity }) {
  const view = ['view', '--json', '--prefer-online', id, 'dist.integrity'];
  const { stdout, stderr } = spawnSync('npm', view, { cwd: ROOT, encoding: 'utf8' });
  const answer = JSON.parse(stdout || 'null');
  if (answer?.error?.code === 'E404') return false;
  if (typeof answer !== 'string') throw new Error(`Cannot look up ${id}.\n${stderr}`);
  // It could be anyone's, and the main package would load it.
  if (answer !== integrity) {
    throw new Error(`${id} is already published with other content. Release a new version.`);
  }
  return true;
}

const { values } = parseArgs({ options: { publish: { type: 'boolean' } } });
prepareManifest(process.env);
// Every check comes before the first step that cannot be undone.
for (const { id, version, filename } of assemble().filter((tarball) => !isPublished(tarball))) {
  const tag = version.includes('-') ? 'next' : 'latest';
  if (values.publish) {
    run('npm', 'publish', path.join(PACKAGES, filename), '--access', 'public', '--tag', tag);
  }
  console.log(`${values.publish ? 'Published' : 'Would publish'} ${id}`);
}
