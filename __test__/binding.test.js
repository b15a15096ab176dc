'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');

const ROOT = path.join(__dirname, '..');
const BINARY = fs.readdirSync(ROOT).find((file) => file.endsWith('.node'));
const PLATFORM_PACKAGE = BINARY.replace('.', '-').replace('.node', '');
const RELEASED = { version: '1.2.3', optionalDependencies: { [PLATFORM_PACKAGE]: '1.2.3' } };

const platformPackage = (
  version,
  binary = fs.readFileSync(path.join(ROOT, BINARY)),
  name = PLATFORM_PACKAGE,
) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ version, main: BINARY }),
  [`node_modules/${name}/${BINARY}`]: binary,
});

/** Loads a copy of the package beside the given files. */
function load(t, { manifest = { version: '1.2.3' }, files = {}, flags = [], before = '' } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'native-deep-equal-loader-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  for (const file of ['lib/load.js', 'dist']) {
    fs.cpSync(path.join(ROOT, file), path.join(folder, file), { recursive: true });
  }
  for (const [name, content] of Object.entries({
    'package.json': JSON.stringify(manifest),
    'index.js': fs.readFileSync(path.join(ROOT, 'index.js')),
    ...files,
  })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  const script = `${before}
    try {
      JSON.stringify({ loaded: require('./').isDeepEqual([1], ['1']) });
    } catch ({ message, code, cause }) {
      JSON.stringify({ message, code, cause: cause?.message });
    }`;
  return JSON.parse(execFileSync(process.execPath, [...flags, '-p', script], { cwd: folder }));
}

test('a missing binary names the platform, the file and the fix', (t) => {
  const { message, code } = load(t);
  assert.equal(code, 'ERR_DLOPEN_FAILED');
  assert.ok(message.includes(`on ${process.platform}-${process.arch}`), message);
  assert.ok(message.includes(BINARY), message);
  assert.match(message, /\nCause: no binary is installed .*\nFix: .*npm run build/);
});

test("an unloadable binary gives the system's own reason", (t) => {
  const { message, cause } = load(t, { files: { [BINARY]: 'not a library' } });
  assert.ok(message.includes(`${BINARY} did not load: ${cause}`), message);
  assert.match(message, /\nFix: .*npm run build/);
});

test('disabled addons are not blamed on the build', (t) => {
  const files = { [BINARY]: fs.readFileSync(path.join(ROOT, BINARY)) };
  assert.deepEqual(load(t, { files }), { loaded: true });
  const { message, code } = load(t, { files, flags: ['--no-addons'] });
  assert.equal(code, 'ERR_DLOPEN_DISABLED');
  assert.match(message, /\nFix: allow native addons/);
});

test('a platform without prebuilt binaries is told to build', (t) => {
  const before = "Object.defineProperty(process, 'arch', { value: 'riscv64' });";
  const { message } = load(t, { manifest: RELEASED, before });
  assert.match(message, /on \w+-riscv64 .*\nFix: install Rust/s);
});

test('a faked process.platform does not hide the binary', (t) => {
  const files = { [BINARY]: fs.readFileSync(path.join(ROOT, BINARY)) };
  const before = "Object.defineProperty(process, 'platform', { value: 'sunos' });";
  assert.deepEqual(load(t, { files, before }), { loaded: true });
});

test('a platform package loads only when the manifest lists it', (t) => {
  const files = platformPackage('1.2.3');
  assert.deepEqual(load(t, { manifest: RELEASED, files }), { loaded: true });
  assert.match(load(t, { files }).message, /no binary is installed/);
});

test('a platform package that is absent, stale or broken says so', (t) => {
  const messageWith = (files) => load(t, { manifest: RELEASED, files }).message;
  assert.match(messageWith({}), /no binary is installed.*--include=optional/s);
  assert.match(messageWith(platformPackage('1.2.2')), /version 1\.2\.2 is installed, not 1\.2\.3/);
  assert.ok(messageWith(platformPackage('1.2.3', 'junk')).includes(`${PLATFORM_PACKAGE} did not`));
});

test('a platform package may have a scope', (t) => {
  const name = `@acme/${PLATFORM_PACKAGE}`;
  const manifest = { version: '1.2.3', optionalDependencies: { [name]: '1.2.3' } };
  const files = platformPackage('1.2.3', undefined, name);
  assert.deepEqual(load(t, { manifest, files }), { loaded: true });
  assert.match(load(t, { manifest, files: platformPackage('1.2.3') }).message, /no binary is/);
});

for (const [what, linker, expected] of [
  ['glibc gets its own binary first', '/usr/lib/ld-linux-x86-64.so.2', ['gnu', 'musl']],
  ['musl never gets the binary for glibc', '/lib/ld-musl-x86_64.so.1', ['musl']],
  ['without /proc, both C libraries are tried', undefined, ['gnu', 'musl']],
]) {
  test(what, (t) => {
    const files = {
      ...(linker && { maps: `7f2c8e1000-7f2c8f5000 r--p 00000000 00:2f 1054   ${linker}\n` }),
      'native-deep-equal.linux-x64-gnu.node': 'junk',
      'native-deep-equal.linux-x64-musl.node': 'junk',
    };
    const before = `Object.defineProperties(process, { platform: { value: 'linux' }, arch: { value: 'x64' } });
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => readFileSync(file === '/proc/self/maps' ? 'maps' : file, ...rest);`;
    const { message } = load(t, { files, before });
    assert.deepEqual(message.match(/\w+(?=\.node did not load)/g), expected);
  });
}
