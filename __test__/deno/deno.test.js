'use strict';

// What is particular to Deno. scripts/deno.sh runs it there.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { copyPackage } = require('../package/tools');

/** Runs main.ts in a project that has the package, and returns what it prints. */
function run(files, flags, env = {}) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'native-deep-equal-deno-'));
  try {
    copyPackage(path.join(cwd, 'node_modules', 'native-deep-equal'));
    const manifest = JSON.stringify({ dependencies: { 'native-deep-equal': '*' } });
    for (const [file, text] of Object.entries({ 'package.json': manifest, ...files })) {
      fs.writeFileSync(path.join(cwd, file), text);
    }
    // Not node:child_process, which rewrites the flags.
    const { code, stdout, stderr } = new Deno.Command(Deno.execPath(), {
      args: ['run', ...flags, 'main.ts'],
      cwd,
      env: { NATIVE_DEEP_EQUAL_READER: '', NO_COLOR: '1', ...env },
    }).outputSync();
    assert.deepEqual({ code, stderr: `${Buffer.from(stderr)}` }, { code: 0, stderr: '' });
    return `${Buffer.from(stdout)}`.trim();
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

const READER = {
  'main.ts': `import { isDeepStrictEqual, reader } from 'native-deep-equal';
    console.log(reader.name, isDeepStrictEqual([{ a: 1n }], [{ a: 1n }]), isDeepStrictEqual([1], [2]));`,
};

test('it gets the direct reader, with no permission but to read and to load addons', () => {
  assert.equal(run(READER, ['--allow-read', '--allow-ffi']), 'direct true false');
});

test('the environment can force the portable reader', () => {
  const env = { NATIVE_DEEP_EQUAL_READER: 'portable' };
  assert.equal(run(READER, ['--allow-all'], env), 'portable true false');
});

const PRELOAD = ['--allow-all', '--preload', 'npm:native-deep-equal/register'];

test('register reaches named imports, and adds or drops none', () => {
  const modules = ['assert', 'assert/strict', 'util'].flatMap((name) => [name, `node:${name}`]);
  const main = `import ours from 'native-deep-equal';
    import { deepStrictEqual } from 'node:assert';
    import { deepEqual } from 'node:assert/strict';
    import { isDeepStrictEqual } from 'util';
    console.log(deepStrictEqual === ours.deepStrictEqual, deepEqual === ours.strict.deepEqual,
      isDeepStrictEqual === ours.isDeepStrictEqual);
    for (const name of ${JSON.stringify(modules)}) console.log(Object.keys(await import(name)).join());`;
  const [plain, ...plainNames] = run({ 'main.ts': main }, ['--allow-all']).split('\n');
  const [registered, ...names] = run({ 'main.ts': main }, PRELOAD).split('\n');
  assert.deepEqual([plain, registered], ['false false false', 'true true true']);
  assert.deepEqual(names, plainNames);
});

test('register leaves other imports alone', () => {
  const files = {
    'deno.json': '{ "imports": { "mapped": "./typed.ts", "util": "./typed.ts" } }',
    'typed.ts': 'export const one: number = 1;',
    'data.json': '2',
    'common.cjs': "module.exports = require('node:assert').deepEqual.name;",
    'main.ts': `import { one } from 'mapped';
      import * as shadowed from 'util';
      import two from './data.json' with { type: 'json' };
      import name from './common.cjs';
      import { reader } from 'npm:native-deep-equal';
      console.log(one, two, name, Object.keys(shadowed).join(), reader.name);`,
  };
  assert.equal(run(files, PRELOAD), '1 2 deepEqual one direct');
});
