'use strict';

// Decides, before any V8 memory is read, whether the direct reader may be tried at all.

/** @type {import('./native').Native} */
const native = require('../binding');
const { hostFor } = require('./host');

/** @typedef {Readonly<{ name: 'direct' | 'portable', reason: string }>} Reader */

/** Build settings under which V8's words or objects look different. */
const FOREIGN_BUILDS = {
  v8_enable_pointer_compression: 'pointer compression',
  v8_enable_31bit_smis_on_64bit_arch: '31-bit small integers',
  v8_enable_sandbox: 'the V8 sandbox',
};

const SETTING = 'NATIVE_DEEP_EQUAL_READER';

/** Deno would prompt for a variable that it has not been allowed to read, or throw. */
function mayReadSetting() {
  const permissions = Reflect.get(globalThis, 'Deno')?.permissions;
  return (
    !permissions || permissions.querySync({ name: 'env', variable: SETTING }).state === 'granted'
  );
}

/** @param {NodeJS.Process} runtime */
function objectionTo({ arch, config, env, release, versions }) {
  // Bun, Deno and Electron report versions of Node and V8 too.
  if (versions.bun) return 'the runtime is Bun';
  if (versions.deno && !(Number.parseInt(versions.v8, 10) >= 15))
    return 'the runtime is Deno on a V8 before 15';
  // A runner's sandbox has a copy of the environment, which a set-up file may have changed.
  if (mayReadSetting() && (globalThis.process?.env?.[SETTING] ?? env[SETTING]) === 'portable')
    return `${SETTING} is "portable"`;
  if (versions.electron) return 'the runtime is Electron';
  if (release?.name !== 'node' || !versions.v8?.includes(versions.deno ? '-rusty' : '-node.'))
    return 'the runtime is not Node or Deno';
  if (arch !== 'x64' && arch !== 'arm64') return `the architecture is ${arch}`;
  for (const [setting, feature] of Object.entries(FOREIGN_BUILDS)) {
    if (Number(Reflect.get(config.variables, setting))) return `Node was built with ${feature}`;
  }
  return undefined;
}

/** @returns {Reader} */
function chooseReader() {
  let objection = objectionTo(process);
  if (objection !== undefined) return Object.freeze({ name: 'portable', reason: objection });

  const version = process.versions.v8.split('.', 2).join('.');
  try {
    const samples = require('./direct/samples').makeSamples();
    const host = hostFor({ rules: 'node24' }, 'strict', true);
    objection = native.enableDirectReader(version, host, samples) ?? undefined;
  } catch (error) {
    objection = `the self-test failed: ${error}`;
  }
  return Object.freeze(
    objection === undefined
      ? { name: 'direct', reason: `V8 ${version} is known, and the self-test passed` }
      : { name: 'portable', reason: objection },
  );
}

module.exports = { chooseReader };
