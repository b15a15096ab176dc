'use strict';

const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { stripVTControlCharacters } = require('node:util');
const { copyPackage } = require('../package/tools');
const cases = require('./project/cases');
const { spec } = require('./specs');

const root = path.join(__dirname, '../..');

function binOf(name) {
  const home = path.join(root, 'node_modules', name);
  const { bin } = require(path.join(home, 'package.json'));
  return path.join(home, bin[name] ?? bin);
}

const MOCHA = [binOf('mocha'), '--timeout=60000'];
const VITEST = [binOf('vitest'), 'run', '--testTimeout=60000'];
const JEST = [binOf('jest'), '--no-cache', '--transform={}', '--testTimeout=60000'];
const VITEST_POOLS = ['forks', 'threads', 'vmForks', 'vmThreads'];
// A limit on the workers' memory makes Jest use them however few the tests are.
const JEST_WORKERS = ['--maxWorkers=2', '--workerIdleMemoryLimit=4GB'];
const JEST_MODES = {
  'in band': ['--runInBand'],
  'in processes': JEST_WORKERS,
  'in threads': [...JEST_WORKERS, '--workerThreads'],
};

let project;

// The package is copied, not linked: runners treat a link as the project's own source.
before(() => {
  project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'runners-')));
  fs.cpSync(path.join(__dirname, 'project'), project, { recursive: true });
  fs.mkdirSync(path.join(project, 'specs'));
  const modules = path.join(project, 'node_modules');
  copyPackage(path.join(modules, 'native-deep-equal'));
  for (const name of ['vitest', 'jsdom', 'happy-dom', 'jest-environment-jsdom', '@happy-dom']) {
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(modules, name), 'junction');
  }
});

after(() => fs.rmSync(project, { recursive: true }));

function run(args, specs) {
  for (const [name, source] of specs) fs.writeFileSync(path.join(project, name), source);
  // Left set, NODE_TEST_CONTEXT would make the inner node:test report to this one.
  const { NODE_TEST_CONTEXT, NATIVE_DEEP_EQUAL_READER, ...env } = process.env;
  const child = spawnSync(process.execPath, [...args, ...specs.map(([name]) => name)], {
    cwd: project,
    encoding: 'utf8',
    env,
    maxBuffer: Infinity,
    timeout: 240_000,
  });
  assert.ifError(child.error);
  const [stdout, stderr] = [child.stdout, child.stderr].map(stripVTControlCharacters);
  return { status: child.status, stdout, output: stdout + stderr };
}

const PASSING_TESTS = 6;
const TIMERS = ['real', 'before', 'after'];

function testPassing(title, runner, args, variants, summary) {
  test(`a project passes on the direct reader under ${title}`, () => {
    const specs = variants.map((variant) => spec(runner, 'passing', variant));
    const { status, output } = run(args, specs);
    assert.strictEqual(status, 0, output);
    assert.match(output, summary(PASSING_TESTS * specs.length));
  });
}

const inNode = TIMERS.map((timers) => ({ timers }));
const inAllEnvironments = ['node', 'jsdom', 'happy-dom'].flatMap((environment) =>
  TIMERS.map((timers) => ({ environment, timers })),
);

testPassing('node:test', 'node', ['--test', '--test-reporter=spec'], inNode, (count) =>
  RegExp(`pass ${count}\\b`),
);
// Mocha's files share a process, and so a clock.
for (const variant of inNode) {
  for (const mode of [[], ['--parallel', '--jobs=2']]) {
    const title = ['Mocha', ...mode, `with timers: ${variant.timers}`].join(' ');
    testPassing(title, 'mocha', [...MOCHA, ...mode], [variant], (count) =>
      RegExp(` ${count} passing`),
    );
  }
}
for (const pool of VITEST_POOLS) {
  testPassing(
    `Vitest's ${pool}`,
    'vitest',
    [...VITEST, `--pool=${pool}`],
    inAllEnvironments,
    (count) => RegExp(`Tests +${count} passed`),
  );
}
for (const [title, mode] of Object.entries(JEST_MODES)) {
  testPassing(`Jest ${title}`, 'jest', [...JEST, ...mode], inAllEnvironments, (count) =>
    RegExp(`Tests: +${count} passed`),
  );
}

test('a project passes on the direct reader in worker threads', () => {
  const { status, output } = run(['workers.js'], []);
  assert.strictEqual(status, 0, output);
  assert.match(output, RegExp(`${PASSING_TESTS} workers passed`));
});

const FAILING_TESTS = Object.keys(cases.failing(undefined, {})).filter((name) =>
  name.startsWith('fails'),
);
const PATH_AND_VALUES = /at \[1500\]\.addr\.zip\s*\+ '99999'\s*- '10001'/;
/** Printed whole, the large values would take several hundred thousand characters. */
const SHORT = 60_000;

/** The names in the first group of each match. */
const matching = (pattern) => (output) => [...output.matchAll(pattern)].map(([, name]) => name);
const inTap = matching(/^\s*not ok \d+ (?:- )?(?:.* > )?(fails[\w ]*\w)/gm);
const inXml = matching(/<testcase [^>]*?\bname="(fails[^"]*)".*>\s*<failure/g);
const inJestJson = (json) =>
  JSON.parse(json)
    .testResults.flatMap(({ assertionResults }) => assertionResults)
    .filter(({ status }) => status === 'failed')
    .map(({ title }) => title);

/** Undoes the escapes of JSON and XML that the report on `orders` meets. */
const unescaped = (output) => output.replaceAll('\\n', '\n').replace(/&apos;|&#x27;/g, "'");

function assertReported(output, failedIn, { shows = PATH_AND_VALUES, limit = SHORT } = {}) {
  assert.deepStrictEqual(new Set(failedIn(output)), new Set(FAILING_TESTS), output.slice(0, SHORT));
  assert.ok(shows.test(unescaped(output)), output.slice(0, SHORT));
  assert.ok(output.length < limit, `${output.length} characters of output`);
}

function runFailing(runner, args, levels = 40) {
  const result = run(args, [spec(runner, 'failing', { levels })]);
  assert.ok(result.status > 0, result.output);
  return result;
}

/** For a person's eyes: both sides of a small failure, where it was, and nothing stray. */
function assertReadable(output) {
  assert.match(output, /[+-] +"?fruit"?: ['"]apple/);
  assert.match(output, /[+-] +"?fruit"?: ['"]pear/);
  assert.match(output, /cases\.js:\d+/);
  assert.doesNotMatch(output, /^\s*simple$/m);
}

for (const isolation of [['--test'], []]) {
  for (const [reporter, failedIn, options] of [
    ['spec', matching(/✖ (fails[\w ]*) \(/g)],
    ['junit', inXml],
    // It asks for `actual` and `expected`, and prints them whole.
    ['tap', inTap, { limit: Infinity }],
  ]) {
    const args = [...isolation, `--test-reporter=${reporter}`];
    test(`failures are reported by node ${args.join(' ')}`, () => {
      const { stdout } = runFailing('node', args, reporter === 'tap' ? 10 : 40);
      assertReported(stdout, failedIn, options);
      if (reporter === 'spec') assertReadable(stdout);
    });
  }
}

for (const mode of [[], ['--parallel', '--jobs=2']]) {
  for (const [reporter, failedIn] of Object.entries({
    spec: matching(/\d+\) (fails[\w ]*):/g),
    json: (json) => JSON.parse(json).failures.map(({ title }) => title),
    'json-stream': matching(/^\["fail",\{"title":"([^"]*)"/gm),
    xunit: inXml,
    tap: inTap,
  })) {
    // Mocha refuses this pair.
    if (reporter === 'json-stream' && mode.length > 0) continue;
    const args = [...mode, `--reporter=${reporter}`];
    test(`failures are reported by mocha ${args.join(' ')}`, () => {
      const { stdout } = runFailing('mocha', [...MOCHA, ...args]);
      assertReported(stdout, failedIn);
      if (reporter !== 'spec') return;
      assertReadable(stdout);
      assert.doesNotMatch(stdout, /stamp/);
    });
  }
}

for (const pool of VITEST_POOLS) {
  test(`failures are reported by Vitest's ${pool}`, () => {
    const fileOf = (reporter) => path.join(project, `${pool}.${reporter}`);
    const toFiles = ['json', 'junit'].flatMap((reporter) => [
      `--reporter=${reporter}`,
      `--outputFile.${reporter}=${fileOf(reporter)}`,
    ]);
    const reporters = ['--reporter=default', '--reporter=tap-flat', ...toFiles];
    const { stdout, output } = runFailing('vitest', [...VITEST, `--pool=${pool}`, ...reporters]);
    assertReadable(output);
    assertReported(output, matching(/FAIL .* > (fails.*)/g));
    assertReported(stdout, inTap);
    assertReported(fs.readFileSync(fileOf('json'), 'utf8'), inJestJson);
    assertReported(fs.readFileSync(fileOf('junit'), 'utf8'), inXml);
  });
}

for (const [title, mode] of Object.entries(JEST_MODES)) {
  test(`failures are reported by Jest ${title}`, () => {
    // Jest puts its own diff of `actual` and `expected` in place of a generated message.
    const options = {
      shows: /- +\\?"zip\\?": \\?"10001.*\n\s*\+ +\\?"zip\\?": \\?"99999/,
      limit: Infinity,
    };
    const { stdout, output } = runFailing('jest', [...JEST, ...mode, '--json'], 9);
    assertReadable(output);
    assertReported(stdout, inJestJson, options);
    assertReported(output, matching(/● (fails[\w ]*)$/gm), options);
  });
}
