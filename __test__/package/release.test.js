'use strict';

// Rehearses a release against a mock registry. Only this machine's binary is a real one.

const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { promisify } = require('node:util');
const { parseTriple } = require('@napi-rs/cli');
const manifest = require('../../package.json');
const { startRegistry } = require('./mock-registry');
const { ROOT, copyPackage } = require('./tools');

const { name: NAME, version, napi } = manifest;
// Each package takes seconds to publish, so most tests have only these.
const FEW = napi.targets.filter((target) => /^x86_64-.*(linux|windows)/.test(target));
const platformsOf = (targets) => targets.map((target) => parseTriple(target).platformArchABI);
const BINARY = fs.readdirSync(ROOT).find((file) => file.endsWith('.node'));

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), `${NAME}-release-`));
after(() => fs.rmSync(scratch, { recursive: true }));

/** Runs a command with npm settings that know of no registry but the mock. */
function runWith({ host }, cwd, [command, ...args], settings) {
  const home = fs.mkdtempSync(path.join(scratch, 'home-'));
  const npmrc = `registry=http://${host}/\n//${host}/:_authToken=mock\nupdate-notifier=false`;
  fs.writeFileSync(path.join(home, '.npmrc'), npmrc);
  const npm_config_globalconfig = path.join(home, 'none');
  const env = { PATH: process.env.PATH, HOME: home, npm_config_globalconfig, ...settings };
  return promisify(execFile)(command, args, { cwd, env });
}

/** Runs the script in a fresh checkout with the builds downloaded, as the workflow does. */
function release(registry, { flags = ['--publish'], targets = FEW, missing, NPM_SCOPE = '' } = {}) {
  const checkout = fs.mkdtempSync(path.join(scratch, 'checkout-'));
  copyPackage(checkout);
  fs.rmSync(path.join(checkout, BINARY));
  fs.cpSync(path.join(ROOT, 'scripts'), path.join(checkout, 'scripts'), { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(checkout, 'node_modules'));
  const chosen = { ...manifest, napi: { ...napi, targets } };
  fs.writeFileSync(path.join(checkout, 'package.json'), JSON.stringify(chosen));
  for (const platform of platformsOf(targets).filter((platform) => platform !== missing)) {
    const [folder, file] = [path.join(checkout, 'artifacts', platform), `${NAME}.${platform}.node`];
    fs.mkdirSync(folder, { recursive: true });
    const content = file === BINARY ? fs.readFileSync(path.join(ROOT, file)) : platform;
    fs.writeFileSync(path.join(folder, file), content);
  }
  const command = [process.execPath, 'scripts/release.js', ...flags];
  return runWith(registry, checkout, command, { NPM_SCOPE });
}

const platformPackages = (targets, scope) =>
  platformsOf(targets).map((platform) => `${scope}${NAME}-${platform}`);

test('a release that is refused halfway can be run again, and then installs', async () => {
  const registry = await startRegistry();
  const settings = { NPM_SCOPE: '@acme' };
  registry.refuses = (name) => name.endsWith('linux-x64-gnu');
  await assert.rejects(release(registry, settings), /403/);
  assert.ok(registry.packages.size > 0 && !registry.packages.has(NAME));

  registry.refuses = () => false;
  await release(registry, settings);
  const expected = platformPackages(FEW, '@acme/').sort();
  assert.deepEqual([...registry.packages.keys()].sort(), [...expected, NAME]);
  const { optionalDependencies, scripts } = registry.packages.get(NAME).versions[version];
  assert.deepEqual(Object.keys(optionalDependencies).sort(), expected);
  assert.equal(scripts.prepare, undefined);

  const project = fs.mkdtempSync(path.join(scratch, 'project-'));
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  await runWith(registry, project, ['npm', 'install', '--no-audit', NAME]);
  const binaries = fs.readdirSync(project, { recursive: true }).filter((f) => f.endsWith('.node'));
  assert.deepEqual(binaries, [
    path.join('node_modules', '@acme', BINARY.replace('.', '-').replace('.node', ''), BINARY),
  ]);
  fs.copyFileSync(path.join(__dirname, 'consumer.mjs'), path.join(project, 'consumer.mjs'));
  const consumer = [process.execPath, '--require', `${NAME}/register`, 'consumer.mjs'];
  assert.equal((await runWith(registry, project, consumer)).stdout, 'ok\n');
});

test('without the flag it names the packages and publishes none', async () => {
  const registry = await startRegistry();
  const { stdout } = await release(registry, { flags: [], targets: napi.targets });
  const expected = [...platformPackages(napi.targets, ''), NAME].map(
    (id) => `Would publish ${id}@${version}`,
  );
  assert.deepEqual(stdout.match(/^Would .*/gm).sort(), expected.sort());
  assert.equal(registry.packages.size, 0);
});

test('a missing binary stops it before anything is published', async () => {
  const registry = await startRegistry();
  const missing = 'linux-x64-musl';
  await assert.rejects(release(registry, { missing }), {
    stdout: new RegExp(`Missing artifacts .*${missing}`),
  });
  assert.equal(registry.packages.size, 0);
});

test("someone else's package of the same name and version stops it too", async () => {
  const registry = await startRegistry();
  const name = `${NAME}-linux-x64-gnu`;
  const versions = { [version]: { name, version, dist: { integrity: 'sha512-other' } } };
  registry.packages.set(name, { name, versions, 'dist-tags': { latest: version } });
  await assert.rejects(release(registry), /already published with other content/);
  assert.equal(registry.packages.size, 1);
});
