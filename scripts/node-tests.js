'use strict';

// Runs Node's own assert tests twice, plain and with the package swapped in, and compares.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

const TEST_FILE = /^test-(assert.*|util-isDeepStrictEqual)\.m?js$/;
const REGISTER = require.resolve('../entries/register');
const REPORTER = pathToFileURL(require.resolve('./node-tests-reporter')).href;
const TIMEOUT_MS = 300_000;

/** @typedef {Map<string, string | undefined>} Results Each test's failure, if any, by its name. */

/**
 * Takes a checkout of Node, its `test` folder or `test/parallel`.
 *
 * @param {string} folder
 */
function findTestFiles(folder) {
  for (const below of ['test/parallel', 'parallel', '.']) {
    const directory = path.resolve(folder, below);
    if (!fs.existsSync(directory) || !fs.statSync(directory).isDirectory()) continue;
    const names = fs.readdirSync(directory).filter((name) => TEST_FILE.test(name));
    if (names.length > 0) return names.sort().map((name) => path.join(directory, name));
  }
  return [];
}

/**
 * The file as a whole counts as one test, since older files are plain scripts.
 *
 * @param {string} file
 * @param {string[]} extraFlags
 * @returns {Results}
 */
function run(file, extraFlags) {
  const flags = /^\/\/ Flags: (.*)/m.exec(fs.readFileSync(file, 'utf8'))?.[1].split(/\s+/) ?? [];
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'node-tests-'));
  const log = path.join(scratch, 'results');
  const reporting = [`--test-reporter=${REPORTER}`, `--test-reporter-destination=${log}`];
  const child = spawnSync(process.execPath, [...flags, ...extraFlags, ...reporting, file], {
    encoding: 'utf8',
    // Node's harness takes this as the home of its temporary files.
    env: { ...process.env, NODE_TEST_DIR: scratch },
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: TIMEOUT_MS,
  });
  const lines = fs.existsSync(log) ? fs.readFileSync(log, 'utf8').split('\n') : [];
  fs.rmSync(scratch, { recursive: true });

  /** @type {Results} */
  const results = new Map();
  for (const line of lines.filter(Boolean)) {
    const { name, failure } = JSON.parse(line);
    let key = name;
    for (let repeat = 2; results.has(key); repeat++) key = `${name} (${repeat})`;
    results.set(key, failure);
  }
  const ending = child.error?.message ?? `ended with ${child.signal ?? child.status}`;
  results.set('the whole file', child.status === 0 ? undefined : `${ending}\n${child.stderr}`);
  return results;
}

/** @param {Results} results */
const passing = (results) => [...results.keys()].filter((name) => results.get(name) === undefined);

/** @param {string | undefined} folder */
function main(folder) {
  // npm runs scripts from the package's root, but the user's path is relative to where they stood.
  const files = folder ? findTestFiles(path.resolve(process.env.INIT_CWD ?? '', folder)) : [];
  if (files.length === 0) {
    console.error("Usage: npm run test:node -- <folder that holds Node's test/parallel>");
    return 2;
  }

  console.log(`Node ${process.version}, ${require('../index').reader.name} reader`);
  const total = { tests: 0, plain: 0, swapped: 0, broken: 0 };
  for (const file of files) {
    const plain = run(file, []);
    const swapped = run(file, ['--require', REGISTER]);
    const passPlain = passing(plain);
    const passSwapped = passing(swapped);
    console.log(
      `${path.basename(file)}: ${passPlain.length} plain, ${passSwapped.length} swapped in, of ${plain.size}`,
    );
    const broken = passPlain.filter((name) => !passSwapped.includes(name));
    for (const name of broken) {
      console.log(
        `  BROKEN ${name}\n${(swapped.get(name) ?? 'did not run').replace(/^/gm, '    ')}`,
      );
    }
    total.tests += plain.size;
    total.plain += passPlain.length;
    total.swapped += passSwapped.length;
    total.broken += broken.length;
  }

  console.log(`\nPass plain:      ${total.plain} of ${total.tests}`);
  console.log(`Pass swapped in: ${total.swapped} of ${total.tests}`);
  console.log(`Pass plain but not swapped in: ${total.broken}`);
  if (total.plain === 0) console.error("Nothing passes plain. Is Node's test/common there too?");
  return total.broken === 0 && total.plain > 0 ? 0 : 1;
}

process.exitCode = main(process.argv[2]);
