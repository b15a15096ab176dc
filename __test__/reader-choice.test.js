'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');

/** Loads the package in a new process after `setup`, and tells how it then compares. */
function loadAfter(setup, env = {}) {
  const script = `
    const set = (holder, key, value) => Object.defineProperty(holder, key, { value });
    const native = require('./lib/binding');
    const { enableDirectReader } = native;
    let attempts = 0;
    native.enableDirectReader = (...args) => (attempts++, enableDirectReader(...args));
    ${setup};
    const { isDeepStrictEqual, reader } = require('./lib/main').surface();
    const verdicts = [1, 2].map((leaf) => isDeepStrictEqual({ a: [1] }, { a: [leaf] }));
    const { direct } = require('./lib/engine').counters();
    console.log(JSON.stringify({ ...reader, verdicts, direct, attempts }));`;
  const options = {
    cwd: path.join(__dirname, '..'),
    env: { ...process.env, NATIVE_DEEP_EQUAL_READER: '', ...env },
  };
  return JSON.parse(execFileSync(process.execPath, ['-e', script], options));
}

function assertPortable({ name, reason, verdicts, direct }, expectedReason) {
  assert.deepEqual(
    { name, verdicts, direct },
    { name: 'portable', verdicts: [true, false], direct: 0 },
  );
  assert.match(reason, expectedReason);
}

test('Node itself gets the direct reader', () => {
  const { name, verdicts, direct } = loadAfter('');
  assert.deepEqual(
    { name, verdicts, direct },
    { name: 'direct', verdicts: [true, false], direct: 2 },
  );
});

test('the environment can force the portable reader', () => {
  assertPortable(
    loadAfter('', { NATIVE_DEEP_EQUAL_READER: 'portable' }),
    /NATIVE_DEEP_EQUAL_READER/,
  );
});

const builtWith = (setting) => `set(process, 'config', { variables: { ${setting}: 1 } })`;
for (const [reason, setup] of [
  [/Bun/, `set(process.versions, 'bun', '1.0.0')`],
  [/Deno/, `set(process.versions, 'deno', '2.0.0')`],
  [/Electron/, `set(process.versions, 'electron', '30.0.0')`],
  [/not Node/, `set(process.versions, 'v8', '13.6.1')`],
  [/pointer compression/, builtWith('v8_enable_pointer_compression')],
  [/31-bit/, builtWith('v8_enable_31bit_smis_on_64bit_arch')],
  [/sandbox/, builtWith('v8_enable_sandbox')],
  [/s390x/, `set(process, 'arch', 's390x')`],
]) {
  test(`${reason.source}: the portable reader, before any memory is read`, () => {
    const outcome = loadAfter(setup);
    assertPortable(outcome, reason);
    assert.equal(outcome.attempts, 0);
  });
}

test('an unknown V8 version gets the portable reader', () => {
  assertPortable(loadAfter(`set(process.versions, 'v8', '99.1.0-node.1')`), /V8 99\.1 is not in/);
});

const withSamples = (change) => `
  const module = require('./lib/reader/direct/samples');
  const [specimens, readable, transcripts, declined] = module.makeSamples();
  ${change};
  module.makeSamples = () => [specimens, readable, transcripts, declined]`;
const misreading = (right, wrong) =>
  withSamples(`const list = transcripts.find((values) => values.includes(${right}));
    list[list.indexOf(${right})] = ${wrong}`);
for (const [what, setup, reason] of [
  ['a specimen is unlike its layout', withSamples('specimens[4] = new Date(2)'), /not laid out/],
  ['a sample is not declined', withSamples('declined.push({})'), /not recognised/],
  ['a number differs', misreading('3.5', '4'), /sample 0 was misread/],
  ['a string differs', misreading("'two'", "'tw0'"), /sample 0 was misread/],
  ['a boolean differs', misreading('true', 'false'), /sample 0 was misread/],
  ['a BigInt differs', misreading('0n', '1n'), /was misread/],
  ['a reference differs', misreading('Date', 'Map'), /was misread/],
  ['a value is missed', withSamples('transcripts[1].push(1)'), /sample 1 was misread/],
  ['it throws', withSamples('Object.defineProperty(readable, 0, { get() { throw 1 } })'), /failed/],
]) {
  test(`the self-test fails if ${what}`, () => {
    const outcome = loadAfter(setup);
    assertPortable(outcome, reason);
    assert.match(outcome.reason, /^the self-test failed/);
  });
}
