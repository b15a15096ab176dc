'use strict';

// Times matchers inside the real runners, without and with the adapters.
// Usage: node bench/runners.js [jest|vitest|chai]... after `node scripts/install-runners.js`.
// ONLY, a regular expression, picks workloads. SCALE multiplies the sizes in searches.js, and times only
// the adapter.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { number, outcome } = require('./format');

const ROOT = path.join(__dirname, '..');
const SHIPPED = /^(dist|entries|lib|package\.json)$|\.(m?js|node)$/;
/** For the cost of loading: test files of small assertions, and runs of them with each set-up file. */
const [FILES, ROUNDS] = [12, 5];

const SPEC = `require(${JSON.stringify(path.join(__dirname, 'matchers.js'))})`;
const SMALL_ASSERTIONS = `() => {
  for (let id = 0; id < 20; id++) expect({ id, tags: ['a'] }).toEqual({ id, tags: ['a'] });
  process.stdout.write('\\nLOAD ' + (performance.now() - globalThis.start) + '\\n');
}`;

/**
 * @typedef {object} Runner
 * @property {string} home
 * @property {string[]} args
 * @property {string} extension
 * @property {string} spec It times the matchers.
 * @property {string} smallSpec
 * @property {(files: string[]) => string[]} withSetUp The arguments for those set-up files.
 * @property {string} entry
 */

/** @type {Record<string, Runner>} */
const RUNNERS = {
  jest: {
    home: 'node_modules/jest',
    args: ['node_modules/jest/bin/jest.js', '--runInBand', '--transform={}'],
    extension: 'js',
    spec: `test('', () => ${SPEC}.measure({ expect, fn: jest.fn }, () => require('native-deep-equal/jest')), 1e9);`,
    smallSpec: `test('', ${SMALL_ASSERTIONS});`,
    withSetUp: (files) => files.map((file) => `--setupFilesAfterEnv=${file}`),
    entry: 'native-deep-equal/jest',
  },
  vitest: {
    home: '.runtimes/vitest5/node_modules/vitest',
    args: ['node_modules/vitest/vitest.mjs', 'run', '--no-file-parallelism'],
    extension: 'mjs',
    spec: `import { createRequire } from 'node:module';
      import { expect, test, vi } from 'vitest';
      const require = createRequire(import.meta.url);
      test('', () => ${SPEC}.measure({ expect, fn: vi.fn }, () => import('native-deep-equal/vitest')), 1e9);`,
    smallSpec: `import { expect, test } from 'vitest'; test('', ${SMALL_ASSERTIONS});`,
    withSetUp: (files) => [
      `--config=${files[1].includes('empty') ? 'empty' : 'adapter'}.config.mjs`,
    ],
    entry: 'native-deep-equal/vitest',
  },
  chai: {
    home: '.runtimes/matchers/node_modules/chai6',
    args: ['--test', '--test-concurrency=1', '--test-reporter=spec'],
    extension: 'js',
    spec: `const chai = require('chai');
      ${SPEC}.measure({ chai }, () => chai.use(require('native-deep-equal/chai')));`,
    smallSpec: `const { expect } = require('chai'); (${SMALL_ASSERTIONS.replace('toEqual', 'eql')})();`,
    withSetUp: (files) => ['chai', ...files].map((file) => `--require=${file}`),
    entry: 'native-deep-equal/chai/register',
  },
};

const START = './start.js';
const EMPTY = './empty.js';

/** @type {(name: string, specs: string[], more: string[]) => string} */
function runInProject(name, specs, more) {
  const { home, args, extension, entry } = RUNNERS[name];
  const project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'bench-runners-')));
  const modules = path.join(project, 'node_modules');
  // Copied, not linked: runners treat a link as the project's own source.
  for (const file of fs.readdirSync(ROOT).filter((file) => SHIPPED.test(file))) {
    fs.cpSync(path.join(ROOT, file), path.join(modules, 'native-deep-equal', file), {
      recursive: true,
    });
  }
  fs.symlinkSync(path.join(ROOT, home), path.join(modules, name), 'junction');
  /** @param {string} file */
  const vitestConfig = (file) =>
    `export default ${JSON.stringify({ test: { setupFiles: [START, file], sequence: { setupFiles: 'list' } } })}`;
  const files = {
    'package.json': '{}',
    [START]: 'globalThis.start = performance.now();',
    [EMPTY]: '',
    'empty.config.mjs': vitestConfig(EMPTY),
    'adapter.config.mjs': vitestConfig(entry),
    ...Object.fromEntries(specs.map((text, at) => [`${at}.test.${extension}`, text])),
  };
  for (const [file, text] of Object.entries(files))
    fs.writeFileSync(path.join(project, file), text);
  const { status, stdout, stderr } = spawnSync(process.execPath, [...args, ...more], {
    cwd: project,
    encoding: 'utf8',
  });
  fs.rmSync(project, { recursive: true });
  if (status !== 0) throw new Error(`${name} failed\n${stdout}${stderr}`);
  return stdout;
}

/**
 * The time from before a file's set-up to the end of its assertions: with an empty set-up file, and with
 * the adapter. It is the first quartile, as noise only ever adds.
 *
 * @param {string} name
 */
function timeSmallFiles(name) {
  const { entry, smallSpec, withSetUp } = RUNNERS[name];
  /** @type {number[][]} */
  const samples = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, file] of [EMPTY, entry].entries()) {
      const output = runInProject(name, Array(FILES).fill(smallSpec), withSetUp([START, file]));
      // A worker's first file is left out.
      samples[side].push(
        ...[...output.matchAll(/^LOAD (.*)$/gm)].slice(1).map(([, ms]) => Number(ms)),
      );
    }
  }
  return samples.map((times) => times.sort((a, b) => a - b)[times.length >> 2]);
}

/** @param {{ ms: number, length: number }} [result] */
const cell = (result) =>
  result === undefined
    ? 'not run'
    : outcome(result) + (result.length > 0 ? `, ${number(result.length / 1000)} kB` : '');

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNNERS);
for (const name of names) {
  if (!Object.hasOwn(RUNNERS, name)) throw new Error(`There is no runner ${name}`);
  const output = runInProject(name, [RUNNERS[name].spec], []);
  const { version } = require(path.join(ROOT, RUNNERS[name].home, 'package.json'));
  console.log(`\n${name} ${version} on Node ${process.version}\n`);
  console.log('| workload | alone | with the adapter | speed-up |\n|---|---|---|---|');
  for (const [, json] of output.matchAll(/^ROW (.*)$/gm)) {
    const { workload, before, after } = JSON.parse(json);
    console.log(
      `| ${workload} | ${cell(before)} | ${cell(after)} | ${before ? `${number(before.ms / after.ms)}×` : ''} |`,
    );
  }
  if (!new RegExp(process.env.ONLY ?? '').test('a file of small assertions')) continue;
  const [plain, adapted] = timeSmallFiles(name);
  console.log(
    `| a file of small assertions | ${outcome({ ms: plain })} | ${outcome({ ms: adapted })} | |`,
  );
}
