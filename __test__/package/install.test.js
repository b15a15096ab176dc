'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { ROOT, run } = require('./tools');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'native-deep-equal-install-'));
let tarball;

/** Installs the package into an empty project and uses each of its entry points there. */
function installAndUse(source, env) {
  const project = fs.mkdtempSync(path.join(scratch, 'project-'));
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', ['install', '--no-audit', '--no-fund', source], env);
  fs.copyFileSync(path.join(__dirname, 'consumer.mjs'), path.join(project, 'consumer.mjs'));
  const args = ['--require', 'native-deep-equal/register', 'consumer.mjs'];
  assert.equal(run(project, process.execPath, args, env), 'ok\n');
  return project;
}

before(() => {
  const [{ filename }] = JSON.parse(
    run(ROOT, 'npm', [
      'pack',
      '--json',
      '--foreground-scripts=false',
      '--pack-destination',
      scratch,
    ]),
  );
  tarball = path.join(scratch, filename);
});
after(() => fs.rmSync(scratch, { recursive: true }));

/** The folder, or else links to all in it but Rust, which may lie beside npm and the shell. */
function withoutRust(folder) {
  const tools = ['cargo', 'rustc'];
  if (!tools.some((tool) => fs.existsSync(path.join(folder, tool)))) return folder;
  const links = fs.mkdtempSync(path.join(scratch, 'bin-'));
  for (const name of fs.readdirSync(folder).filter((name) => !tools.includes(name))) {
    fs.symlinkSync(path.join(folder, name), path.join(links, name));
  }
  return links;
}

test('the tarball installs and runs without Rust, scripts or other packages', () => {
  const PATH = process.env.PATH.split(path.delimiter).map(withoutRust).join(path.delimiter);
  const env = { ...process.env, PATH };
  assert.equal(spawnSync('cargo', ['--version'], { env }).error?.code, 'ENOENT');

  const { packages } = require(path.join(installAndUse(tarball, env), 'package-lock.json'));
  assert.deepEqual(Object.keys(packages), ['', 'node_modules/native-deep-equal']);
  assert.equal(packages['node_modules/native-deep-equal'].hasInstallScript, undefined);
});

test('a git URL of the last commit installs by building', () => {
  assert.equal(run(ROOT, 'git', ['ls-files', '*.node']), '');
  installAndUse(`git+${pathToFileURL(ROOT)}`);
});

test('publint finds nothing', () => {
  assert.match(run(ROOT, 'npx', ['--no', '--', 'publint', '--strict', tarball]), /All good/);
});

test('the types resolve in every module system', () => {
  const attw = (...args) => run(ROOT, 'npx', ['--no', '--', 'attw', tarball, ...args]);
  assert.match(attw('--exclude-entrypoints', 'vitest'), /No problems found/);
  // Like Vitest itself, it can only be imported.
  assert.match(
    attw('--entrypoints', 'vitest', '--profile', 'esm-only'),
    /native-deep-equal\/vitest/,
  );
});
