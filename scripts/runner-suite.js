'use strict';

// Runs a project's tests twice, without and with the adapter for its runner, and compares.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const USAGE = `Usage: node scripts/runner-suite.js <jest|vitest|mocha> <project> [the runner's arguments]
The project needs its runner and this package installed.`;

/** @typedef {Map<string, string>} Results Each test's status, by its file and name. */

const [runner, folder = '', ...extra] = process.argv.slice(2);
const project = path.resolve(process.env.INIT_CWD ?? '', folder);
/** In the project, since the files in it import the project's packages. */
const scratch = path.join(project, '.native-deep-equal');
const report = path.join(scratch, 'report.json');

/** @param {string[]} args */
function spawnRunner(args) {
  const home = path.join(project, 'node_modules', runner);
  const { bin } = require(path.join(home, 'package.json'));
  return spawnSync(process.execPath, [path.join(home, bin[runner] ?? bin), ...args], {
    cwd: project,
    encoding: 'utf8',
    env: { ...process.env, CI: 'true' },
    maxBuffer: Infinity,
  });
}

/** @type {(name: string, text: string) => string} */
function write(name, text) {
  fs.writeFileSync(path.join(scratch, name), text);
  return path.join(scratch, name);
}

/** @type {(json: any) => [string, string][]} */
const jestResults = ({ testResults }) =>
  testResults.flatMap((/** @type {any} */ { name, status, assertionResults: tests }) =>
    tests.length === 0
      ? [[name, status]]
      : tests.map((/** @type {any} */ test) => [`${name}: ${test.fullName}`, test.status]),
  );

/** @type {Record<string, { args: string[], adapter: () => string[], results: typeof jestResults }>} */
const RUNNERS = {
  jest: {
    args: ['--json', `--outputFile=${report}`],
    adapter() {
      const [{ setupFilesAfterEnv }] = JSON.parse(
        spawnRunner([...extra, '--showConfig']).stdout,
      ).configs;
      return ['--setupFilesAfterEnv', ...setupFilesAfterEnv, 'native-deep-equal/jest'];
    },
    results: jestResults,
  },
  vitest: {
    args: ['run', '--reporter=json', `--outputFile=${report}`],
    adapter() {
      const own = fs.readdirSync(project).find((name) => name.startsWith('vitest.config.'));
      const text = `import { mergeConfig } from 'vitest/config';
        ${own ? `import own from '../${own}';` : 'const own = {};'}
        export default mergeConfig(own, { test: { setupFiles: ['native-deep-equal/vitest'] } });`;
      return ['--root', project, '--config', write('vitest.config.mjs', text)];
    },
    results: jestResults,
  },
  mocha: {
    args: ['--reporter=json', `--reporter-option=output=${report}`],
    adapter() {
      const text = `import { use } from 'chai';\nimport plugin from 'native-deep-equal/chai';\nuse(plugin);`;
      return ['--require', write('setup.mjs', text)];
    },
    results: (json) =>
      Object.entries({ passes: 'passed', failures: 'failed', pending: 'pending' }).flatMap(
        ([list, status]) =>
          json[list].map((/** @type {any} */ test) => [`${test.file}: ${test.fullTitle}`, status]),
      ),
  },
};

/** @type {(adapter: string[]) => Results} */
function run(adapter) {
  fs.rmSync(report, { force: true });
  const { stdout, stderr } = spawnRunner([...RUNNERS[runner].args, ...extra, ...adapter]);
  const output = stdout + stderr;
  if (
    !fs.existsSync(report) ||
    output.includes(`leaves the comparisons to ${runner === 'mocha' ? 'chai' : runner}:`)
  )
    throw new Error(output);
  /** @type {Results} */
  const results = new Map();
  for (const [name, status] of RUNNERS[runner].results(
    JSON.parse(fs.readFileSync(report, 'utf8')),
  )) {
    let key = name;
    for (let repeat = 2; results.has(key); repeat++) key = `${name} (${repeat})`;
    results.set(key, status);
  }
  return results;
}

/** @param {Results} results */
const passing = (results) => [...results.values()].filter((status) => status === 'passed').length;

function main() {
  if (!Object.hasOwn(RUNNERS, runner) || !folder) {
    console.error(USAGE);
    return 2;
  }
  fs.mkdirSync(scratch);
  try {
    const [plain, adapted] = [run([]), run(RUNNERS[runner].adapter())];
    const names = new Set([...plain.keys(), ...adapted.keys()]);
    const changed = [...names].filter((name) => plain.get(name) !== adapted.get(name));
    for (const name of changed) console.log(`${plain.get(name)} -> ${adapted.get(name)}: ${name}`);
    console.log(`Pass plain:            ${passing(plain)} of ${plain.size}`);
    console.log(`Pass with the adapter: ${passing(adapted)} of ${adapted.size}`);
    console.log(`Changed: ${changed.length}`);
    return changed.length === 0 && passing(plain) > 0 ? 0 : 1;
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

process.exitCode = main();
