'use strict';

// Measures one workload. run.js starts it, and reads one JSON object a line from its output.

const fs = require('node:fs');
const nodeAssert = require('node:assert');
const { inspect } = require('node:util');
const { contenders } = require('./contenders');
const { measure } = require('./measure');
const { liveBytes, peakDuring } = require('./memory');
const { groupOf, workloads } = require('./workloads');

/** @import { Trial } from './measure' */

/** Ratios need the time of ours and of the built-in, even where it is quadratic. */
const LONG_LIMIT_MS = 30_000;
const SHORT_LIMIT_MS = 2000;

/** @type {import('./processes').Job} */
const { name, task, only, skip = [] } = JSON.parse(process.argv[2]);
const workload = workloads.find((candidate) => candidate.name === name) ?? nodeAssert.fail(name);

/** @param {object} message */
const send = (message) => fs.writeSync(1, `${JSON.stringify(message)}\n`);
/** @param {string} running */
const announce = (running) => send({ running });
/** @param {{ name: string }} trial */
const isWanted = (trial) =>
  !skip.includes(trial.name) &&
  trial.name.endsWith(workload.mode ?? '') &&
  (only?.some((part) => trial.name.includes(part)) ?? true);

/**
 * @param {unknown} a
 * @param {unknown} b
 * @param {boolean} answer
 * @returns {Promise<Trial[]>}
 */
async function comparisons(a, b, answer) {
  const copy = workload.builtInGetsCopy && workload.actual();
  const forBuiltIn = copy ? (answer ? copy : workload.change(copy)) : b;
  return Object.entries(await contenders(answer, workload.options))
    .map(([name, call]) => {
      const limitMs = /^(native |built-in (?!partial))/.test(name) ? LONG_LIMIT_MS : SHORT_LIMIT_MS;
      return { name, call, a, b: name.startsWith('native') ? b : forBuiltIn, answer, limitMs };
    })
    .filter(isWanted);
}

/**
 * What no comparison of this workload can beat.
 * @param {unknown} a
 * @param {unknown} b
 * @param {number} inputBytes
 * @returns {Trial[]}
 */
function baselines(a, b, inputBytes) {
  const limitMs = SHORT_LIMIT_MS;
  if (process.versions.bun) return [];
  const heapBytes = () => Buffer.alloc(inputBytes / 2, 1);
  const bytes = groupOf(workload) === 'one-thread' ? heapBytes : workload.bytes;
  if (bytes) {
    const [x, y] = [bytes(a), bytes(b)];
    return [{ name: 'memcmp', call: Buffer.compare, a: x, b: y, answer: 0, limitMs }];
  }
  if (name === 'small/primitives') {
    const binding = require('../lib/binding');
    return [{ name: 'empty native call', call: binding.noop, a, b, answer: undefined, limitMs }];
  }
  return [];
}

/**
 * @param {unknown} actual
 * @param {unknown} expected
 * @param {number} inputBytes
 */
async function timeComparisons(actual, expected, inputBytes) {
  const trials = [
    ...(await comparisons(actual, expected, true)),
    ...baselines(actual, expected, inputBytes),
  ];
  const equal = measure(trials, { budgetMs: 600, slowMs: 800, announce });

  const different = workload.change(workload.expected());
  const remaining = (await comparisons(actual, different, false)).filter(
    (trial) => !equal[trial.name].problem,
  );
  const unequal = measure(remaining, { budgetMs: 80, slowMs: 100, announce });

  // A time for the equal pair means nothing from a contender that misjudges the unequal one.
  for (const [contender, { problem }] of Object.entries(unequal)) {
    if (problem && !problem.startsWith('timed out')) equal[contender] = { problem };
  }
  return { results: equal, unequal };
}

/**
 * @param {unknown} actual
 * @param {unknown} expected
 */
function failures(actual, expected) {
  const native = require('native-deep-equal');
  /** @type {NonNullable<typeof workload.assertion>} */
  const strictly = (assert, a, b) => assert.deepStrictEqual(a, b);
  const { assertion = strictly, negated } = workload;
  const different = negated ? expected : workload.change(workload.expected());

  /**
   * @param {string} name
   * @param {unknown} assert
   * @param {(error: Error) => string} read
   * @returns {Trial}
   */
  const failing = (name, assert, read) => ({
    name,
    call(a, b) {
      try {
        assertion(assert, a, b);
        return false;
      } catch (error) {
        if (!(error instanceof nodeAssert.AssertionError)) throw error;
        return read(error).length > 0;
      }
    },
    a: actual,
    b: different,
    answer: true,
    limitMs: assert === native ? LONG_LIMIT_MS : SHORT_LIMIT_MS,
  });

  const passing = negated ? strictly : assertion;
  /** @type {Trial[]} */
  const trials = [
    failing('native failing', native, (error) => error.message),
    failing('native failing, logged', native, (error) => inspect(error)),
    // The options with which Node prints an error that nothing caught.
    failing('native failing, uncaught', native, (error) =>
      inspect(error, { customInspect: false, depth: 5 }),
    ),
    {
      name: 'native passing',
      call: (a, b) => passing(native, a, b),
      a: actual,
      b: expected,
      answer: undefined,
      limitMs: LONG_LIMIT_MS,
    },
  ];
  if (name !== 'failure/partial' || 'partialDeepStrictEqual' in nodeAssert) {
    trials.push(failing('built-in failing', nodeAssert, (error) => error.message));
  }
  return trials.filter(isWanted);
}

/** @param {Trial[]} trials */
const weigh = (trials) =>
  Object.fromEntries(
    trials.map(({ name, call, a, b }) => {
      announce(name);
      return [name, { peakBytes: peakDuring(() => call(a, b)) }];
    }),
  );

async function measureWorkload() {
  await contenders(true); // Their code is not part of the inputs' size.
  const before = liveBytes();
  const actual = workload.actual();
  const expected = workload.expected();
  const inputBytes = Math.max(0, liveBytes() - before);
  const failing = groupOf(workload) === 'failure' && failures(actual, expected);

  if (task === 'memory') {
    return { results: weigh(failing || (await comparisons(actual, expected, true))) };
  }
  const times = failing
    ? { results: measure(failing, { budgetMs: 200, slowMs: 800, announce }) }
    : await timeComparisons(actual, expected, inputBytes);
  const reader = process.versions.bun ? undefined : require('native-deep-equal').reader.name;
  return { reader, inputBytes, ...times };
}

measureWorkload().then((row) => send({ row: { name, ...row } }));
