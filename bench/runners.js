'use strict';

// Times matchers inside the real runners, without and with the adapters.
// Usage: node bench/runners.js [jest|vitest|chai]... after `node scripts/install-runners.js`.
// ONLY, a regular expression, picks workloads.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { number, outcome } = require('./format');

const ROOT = path.join(__dirname, '..');
const SHIPPED = /^(dist|lib|package\.json)$|\.(m?js|node)$/;
/** Test files that do nothing but load the adapter. */
const LOADS = 7;

const SPEC = `require(${JSON.stringify(path.join(__dirname, 'matchers.js'))})`;
const LOAD = (/** @type {string} */ load) => `
  const stop = ${SPEC}.startClock();
  ${load};
  process.stdout.write('\\nLOAD ' + stop() + '\\n');`;

/** @type {Record<string, { home: string, args: string[], extension: string, spec: string, load: string }>} */
const RUNNERS = {
  jest: {
    home: 'node_modules/jest',
    args: ['node_modules/jest/bin/jest.js', '--runInBand', '--transform={}'],
    extension: 'js',
    spec: `test('', () => ${SPEC}.measure({ expect }, () => require('native-deep-equal/jest')), 1e9);`,
    load: `${LOAD("require('native-deep-equal/jest')")} test('', () => {});`,
  },
  vitest: {
    home: '.runtimes/vitest5/node_modules/vitest',
    args: ['node_modules/vitest/vitest.mjs', 'run', '--no-file-parallelism'],
    extension: 'mjs',
    spec: `import { createRequire } from 'node:module';
      import { expect, test } from 'vitest';
      const require = createRequire(import.meta.url);
      test('', () => ${SPEC}.measure({ expect }, () => import('native-deep-equal/vitest')), 1e9);`,
    load: `import { createRequire } from 'node:module';
      import { test } from 'vitest';
      const require = createRequire(import.meta.url); ${LOAD("await import('native-deep-equal/vitest')")} test('', () => {});`,
  },
  chai: {
    home: '.runtimes/matchers/node_modules/chai6',
    args: ['--test', '--test-concurrency=1', '--test-reporter=spec'],
    extension: 'js',
    spec: `const chai = require('chai');
      ${SPEC}.measure({ chai }, () => chai.use(require('native-deep-equal/chai')));`,
    load: `const chai = require('chai'); ${LOAD("chai.use(require('native-deep-equal/chai'))")}`,
  },
};

/** @param {string} name */
function runInProject(name) {
  const { home, args, extension, spec, load } = RUNNERS[name];
  const project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'bench-runners-')));
  const modules = path.join(project, 'node_modules');
  // Copied, not linked: runners treat a link as the project's own source.
  for (const file of fs.readdirSync(ROOT).filter((file) => SHIPPED.test(file))) {
    fs.cpSync(path.join(ROOT, file), path.join(modules, 'native-deep-equal', file), {
      recursive: true,
    });
  }
  fs.symlinkSync(path.join(ROOT, home), path.join(modules, name), 'junction');
  fs.writeFileSync(path.join(project, 'package.json'), '{}');
  for (const [at, text] of [spec, ...Array(LOADS).fill(load)].entries()) {
    fs.writeFileSync(path.join(project, `${at}.test.${extension}`), text);
  }
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: project,
    encoding: 'utf8',
  });
  fs.rmSync(project, { recursive: true });
  if (status !== 0) throw new Error(`${name} failed\n${stdout}${stderr}`);
  return stdout;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNNERS);
for (const name of names) {
  if (!Object.hasOwn(RUNNERS, name)) throw new Error(`There is no runner ${name}`);
  const output = runInProject(name);
  const { version } = require(path.join(ROOT, RUNNERS[name].home, 'package.json'));
  console.log(`\n${name} ${version} on Node ${process.version}\n`);
  console.log('| workload | alone | with the adapter | speed-up |\n|---|---|---|---|');
  for (const [, json] of output.matchAll(/^ROW (.*)$/gm)) {
    const { workload, before, after } = JSON.parse(json);
    console.log(
      `| ${workload} | ${outcome({ ms: before })} | ${outcome({ ms: after })} | ${number(before / after)}× |`,
    );
  }
  const loads = [...output.matchAll(/^LOAD (.*)$/gm)]
    .map(([, ms]) => Number(ms))
    .sort((a, b) => a - b);
  console.log(`| added to a test file | | ${outcome({ ms: loads[LOADS >> 1] })} | |`);
}
