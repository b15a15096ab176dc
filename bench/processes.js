'use strict';

// Gives each workload a process of its own, and survives the contenders that take it down.

const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');
const { median } = require('./measure');
const { groupOf } = require('./workloads');

/**
 * @import { Result } from './measure'
 *
 * @typedef {object} Job
 * @property {string} name Of the workload.
 * @property {'time' | 'memory'} task
 * @property {string[]} [only] Parts of the names of the contenders to run.
 * @property {string[]} [skip] Contenders not to run.
 *
 * @typedef {object} Row
 * @property {string} name
 * @property {Record<string, Result>} results By contender; for comparisons, on the equal pair.
 * @property {Record<string, Result>} [unequal]
 * @property {number} [inputBytes] Of both sides together.
 * @property {string} [reader]
 */

const WORKER = path.join(__dirname, 'worker.js');
const NODE = [process.execPath, '--expose-gc', '--max-old-space-size=3072'];
/** The last resort, for native code that the worker cannot interrupt. */
const PROCESS_LIMIT_MS = 120_000;
const LOAD_SAMPLES = 21;
/** Makes glibc return what is freed, or a comparison could reuse it and show no peak. */
const EAGER_FREE = { MALLOC_MMAP_THRESHOLD_: '32768', MALLOC_TRIM_THRESHOLD_: '0' };
const WEIGH_LIMIT_MS = 1500;

/** Bun from the PATH, or the one that .ci/run installs. */
function findBun() {
  const local = path.join(__dirname, '../.runtimes/bun/node_modules/@oven/bun-linux-x64/bin/bun');
  for (const command of ['bun', local]) {
    const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
    if (status === 0) return { command, version: stdout.trim() };
  }
  return undefined;
}

/**
 * Runs the worker, and again without any contender that crashes or hangs it.
 * @param {string[]} runtime
 * @param {Job} job
 * @returns {Row}
 */
function runWorker([command, ...flags], job) {
  const { name, task, skip = [] } = job;
  /** @type {NodeJS.ProcessEnv} */
  const env = { ...process.env, ...(task === 'memory' && EAGER_FREE) };
  if (groupOf({ name }) === 'portable') env.NATIVE_DEEP_EQUAL_READER = 'portable';
  if (groupOf({ name }) === 'one-thread') env.NATIVE_DEEP_EQUAL_THREADS = '1';
  /** @type {Record<string, Result>} */
  const lost = {};
  for (;;) {
    const args = [
      ...flags,
      WORKER,
      JSON.stringify({ ...job, skip: [...skip, ...Object.keys(lost)] }),
    ];
    const { stdout, stderr, error, signal, status } = spawnSync(command, args, {
      env,
      encoding: 'utf8',
      timeout: PROCESS_LIMIT_MS,
      killSignal: 'SIGKILL',
    });
    const { row, running } = JSON.parse(stdout.trim().split('\n').at(-1) || '{}');
    if (row) return { ...row, results: { ...row.results, ...lost } };
    // Status 1 is an exception outside any trial: a fault of the benchmark itself.
    if (!running || running in lost || status === 1) throw new Error(`${name} failed:\n${stderr}`);
    lost[running] = { problem: error ? 'timed out' : `crashed (${signal ?? status})` };
  }
}

/**
 * @param {string} name
 * @param {{ only?: string[], bun?: string }} options
 * @returns {Row}
 */
function runWorkload(name, { only, bun }) {
  const group = groupOf({ name });
  if (group === 'growth') only = ['native strict', 'native loose'];
  const hasOneRival = ['portable', 'one-thread', 'kinds', 'options', 'rules'].includes(group);
  if (hasOneRival) only ??= ['native', 'built-in'];
  const row = runWorker(NODE, { name, task: 'time', only });

  if (process.platform === 'linux') {
    const skip = Object.keys(row.results).filter(
      (contender) => (row.results[contender].ms ?? Infinity) > WEIGH_LIMIT_MS,
    );
    const { results } = runWorker(NODE, { name, task: 'memory', only, skip });
    // These have memory targets, so the strict call must not have grown V8's heap beforehand.
    if (['documents', 'growth'].includes(group) && 'native loose' in results) {
      const alone = runWorker(NODE, { name, task: 'memory', only: ['native loose'] });
      Object.assign(results, alone.results);
    }
    for (const contender in results) Object.assign(row.results[contender], results[contender]);
  }

  if (!bun || hasOneRival || ['growth', 'failure'].includes(group)) return row;
  const onBun = runWorker([bun], { name, task: 'time', only });
  return {
    ...row,
    results: { ...row.results, ...onBun.results },
    unequal: { ...row.unequal, ...onBun.unequal },
  };
}

/**
 * From before the `require` to the end of the first passing assertion. The package loads node:assert,
 * so its time includes the built-in's.
 * @returns {Row}
 */
function runLoad() {
  const contenders = Object.entries({
    'native start': ['native-deep-equal'],
    'native register': ['node:assert', 'native-deep-equal/register'],
    'built-in start': ['node:assert'],
  });
  const script = path.join(__dirname, 'load-time.js');
  // In turns, so that a busy moment slows all alike.
  const rounds = Array.from({ length: LOAD_SAMPLES }, () =>
    contenders.map(([, ids]) => Number(execFileSync(process.execPath, [script, ...ids]))),
  );
  const results = contenders.map(([name], at) => [
    name,
    { ms: median(rounds.map((round) => round[at])), samples: LOAD_SAMPLES },
  ]);
  return { name: 'load', results: Object.fromEntries(results) };
}

module.exports = { findBun, runLoad, runWorkload };
