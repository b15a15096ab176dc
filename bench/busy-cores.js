'use strict';

// What threads cost when every core runs a process that compares, as under a test runner.
// Two sets of processes, with and without threads, take turns by the clock.
// Usage: node bench/busy-cores.js

const { execFile } = require('node:child_process');
const { availableParallelism } = require('node:os');
const { promisify } = require('node:util');
const { documents, records, times } = require('./data');

const TURN_MS = 500;
const ROUNDS = 8;
const START_UP_MS = 3000;
/** A test does something else between its assertions. */
const OTHER_WORK_MS = 1;

/** @type {Record<string, () => unknown>} */
const inputs = {
  '8,000 records': () => records(8000),
  '50,000 records': documents.records,
  'syntax tree': documents['syntax-tree'],
};

/**
 * The mean time of a comparison, in every other turn from `start` on.
 * @param {string} name
 * @param {number} start
 */
function compareInTurns(name, start) {
  const { deepStrictEqual } = require('native-deep-equal');
  const [actual, expected] = times(2, inputs[name]);
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  let [calls, total] = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const turn = start + 2 * round * TURN_MS;
    Atomics.wait(sleeper, 0, 0, turn - Date.now());
    for (; Date.now() < turn + TURN_MS; calls++) {
      const before = performance.now();
      deepStrictEqual(actual, expected);
      const after = performance.now();
      total += after - before;
      while (performance.now() < after + OTHER_WORK_MS);
    }
  }
  return total / calls;
}

/**
 * @param {string} name
 * @param {number} start
 * @param {string | undefined} threads
 */
async function meanOnAllCores(name, start, threads) {
  const env = { ...process.env, NATIVE_DEEP_EQUAL_THREADS: threads };
  const run = () => promisify(execFile)(process.execPath, [__filename, name, `${start}`], { env });
  const results = await Promise.all(times(availableParallelism(), run));
  return results.reduce((sum, { stdout }) => sum + Number(stdout), 0) / results.length;
}

async function main() {
  for (const name of Object.keys(inputs)) {
    const start = Date.now() + START_UP_MS;
    const [one, all] = await Promise.all([
      meanOnAllCores(name, start, '1'),
      meanOnAllCores(name, start + TURN_MS, undefined),
    ]);
    const ratio = (all / one).toFixed(2);
    console.log(`${name}: ${one.toFixed(2)} ms on one thread, ${ratio} times that with threads`);
  }
}

const [name, start] = process.argv.slice(2);
if (name) process.stdout.write(`${compareInTurns(name, Number(start))}`);
else main();
