'use strict';

const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { stripVTControlCharacters } = require('node:util');

const root = path.join(__dirname, '../..');

function binOf(name) {
  const home = path.join(root, 'node_modules', name);
  const { bin } = require(path.join(home, 'package.json'));
  return path.join(home, bin[name] ?? bin);
}

const PATH_AND_VALUES = /at \[1500\]\.addr\.zip\n\s*\+ '99999'\n\s*- '10001'/;
const RUNNERS = {
  'node:test': { args: ['--test', '--test-reporter=spec', 'node.spec.js'], passed: /pass 4/ },
  Mocha: { args: [binOf('mocha'), 'globals.spec.js'], passed: /4 passing/ },
  Vitest: { args: [binOf('vitest'), 'run', 'vitest.spec.mjs'], passed: /Tests +4 passed/ },
  Jest: {
    args: [binOf('jest'), '--no-cache', 'globals.spec.js'],
    passed: /Tests: +4 passed/,
    // Jest puts its own diff of `actual` and `expected` in place of a generated message.
    large: /- +"zip": "10001",\n\s*\+ +"zip": "99999"/,
  },
  'worker threads': { args: ['workers.js'], passed: /4 workers passed/ },
};

let project;

// The package is copied, not linked: runners treat a link as the project's own source.
before(() => {
  project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'runners-')));
  fs.cpSync(path.join(__dirname, 'project'), project, { recursive: true });
  const modules = path.join(project, 'node_modules');
  for (const name of fs.readdirSync(root)) {
    if (!/^(index\.|strict\.|register\.|lib$|package\.json$)|\.node$/.test(name)) continue;
    const copy = path.join(modules, 'native-deep-equal', name);
    fs.cpSync(path.join(root, name), copy, { recursive: true });
  }
  fs.symlinkSync(path.join(root, 'node_modules/vitest'), path.join(modules, 'vitest'), 'junction');
});

after(() => fs.rmSync(project, { recursive: true }));

function run(args, cases) {
  // Left set, NODE_TEST_CONTEXT would make the inner node:test report to this one.
  const { NODE_TEST_CONTEXT, ...env } = process.env;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: project,
    encoding: 'utf8',
    env: { ...env, CASES: cases },
    maxBuffer: Infinity,
    timeout: 120_000,
  });
  return { status, output: stripVTControlCharacters(stdout + stderr) };
}

for (const [name, { args, passed, large = PATH_AND_VALUES }] of Object.entries(RUNNERS)) {
  test(`a project passes under ${name}`, () => {
    const { status, output } = run(args, 'passing');
    assert.strictEqual(status, 0, output);
    assert.match(output, passed);
  });

  test(`failures are readable under ${name}`, () => {
    const { status, output } = run(args, 'failing');
    assert.ok(status > 0, output);
    assert.match(output, /[+-] +"?fruit"?: ['"]apple/);
    assert.match(output, /[+-] +"?fruit"?: ['"]pear/);
    assert.match(output, large);
    assert.match(output, /cases\.js:\d+/);
    // Printed whole, the large values would take several hundred thousand.
    assert.ok(output.length < 50_000, `${output.length} characters of output`);
  });
}
