'use strict';

// Times a set of trials against each other, checking every answer.

const vm = require('node:vm');

/**
 * @typedef {object} Trial
 * @property {string} name
 * @property {(a: any, b: any) => unknown} call
 * @property {unknown} a
 * @property {unknown} b
 * @property {unknown} answer What `call` must return.
 * @property {number} limitMs For one call.
 *
 * @typedef {object} Result Either `ms` or `problem` is set.
 * @property {number} [ms] The median time of one call.
 * @property {number} [firstMs] Ours runs first, so its first call meets untouched values.
 * @property {number} [samples]
 * @property {number} [peakBytes] The most memory that one call added.
 * @property {string} [problem]
 */

const BATCH_MS = 8;
const WARM_UP_MS = 60;
const MAX_SAMPLES = 15;

class WrongAnswer extends Error {}

/** @param {number[]} values */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * All trials share this call site, so the compiler can inline or hoist none of them.
 * @param {Trial} trial
 * @param {number} calls
 */
function timeBatch({ call, a, b, answer }, calls) {
  const start = performance.now();
  for (let i = 0; i < calls; i++) {
    if (call(a, b) !== answer) throw new WrongAnswer();
  }
  return performance.now() - start;
}

/**
 * Warms a trial up.
 * @param {Trial} trial
 * @param {number} firstMs
 * @returns {{ calls: number, ms: number }} A batch long enough for the clock.
 */
function calibrate(trial, firstMs) {
  let calls = 1;
  let ms = firstMs;
  for (let spent = firstMs; spent < WARM_UP_MS || ms < BATCH_MS; spent += ms) {
    if (ms < BATCH_MS) calls *= 2;
    ms = timeBatch(trial, calls);
  }
  return { calls, ms };
}

/**
 * @param {any} error
 * @param {Trial} trial
 */
function describeProblem(error, { limitMs }) {
  if (error instanceof WrongAnswer || error.code === 'ERR_ASSERTION') return 'wrong answer';
  if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return `timed out (${limitMs / 1000} s)`;
  return `threw ${error.name}`;
}

/**
 * @param {Trial[]} trials
 * @param {object} options
 * @param {number} options.budgetMs Of samples, for each trial. Each gets at least three.
 * @param {number} options.slowMs A first call this long has warmed up, and is the only sample.
 * @param {(name: string) => void} options.announce Called before a trial runs, in case it crashes.
 */
function measure(trials, { budgetMs, slowMs, announce }) {
  /** @type {Record<string, Result>} */
  const results = {};
  /** @type {{ trial: Trial, calls: number, wanted: number, samples: number[] }[]} */
  const running = [];

  /**
   * @param {Trial} trial
   * @param {() => void} step
   */
  function attempt(trial, step) {
    if (results[trial.name]?.problem) return;
    announce(trial.name);
    try {
      step();
    } catch (error) {
      results[trial.name] = { problem: describeProblem(error, trial) };
    }
  }

  const context = vm.createContext({ timeBatch });
  for (const trial of trials) {
    attempt(trial, () => {
      context.trial = trial;
      const firstMs = vm.runInContext('timeBatch(trial, 1)', context, { timeout: trial.limitMs });
      results[trial.name] = { ms: firstMs, firstMs, samples: 1 };
      if (firstMs > slowMs) return;
      const { calls, ms } = calibrate(trial, firstMs);
      const wanted = Math.min(MAX_SAMPLES, Math.max(3, Math.floor(budgetMs / ms)));
      running.push({ trial, calls, wanted, samples: [] });
    });
  }

  for (let round = 0; round < MAX_SAMPLES; round++) {
    // Alternating the order spreads the cost of collecting a neighbour's garbage.
    for (const { trial, calls, wanted, samples } of running.reverse()) {
      // A slow trial's few samples are spread over all the rounds.
      if (samples.length >= ((round + 1) * wanted) / MAX_SAMPLES) continue;
      attempt(trial, () => {
        // Or a baseline, whose inputs no other trial reads, would alone start with a cold cache.
        if (calls > 1) timeBatch(trial, 1);
        samples.push(timeBatch(trial, calls) / calls);
        Object.assign(results[trial.name], { ms: median(samples), samples: samples.length });
      });
    }
  }
  return results;
}

module.exports = { measure, median };
