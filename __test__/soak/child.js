'use strict';

// Runs the cases of one job, here or spread over workers, and prints their counts as JSON.

const { once } = require('node:events');
const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads');
const { useThreadsFrom } = require('../../lib/binding');
const { counters } = require('../../lib/engine');
const { checkCase, count, describeCase } = require('../support/differential');
const { Random } = require('../support/random');
const { checkHostileCase } = require('./hostile');
const { makeCase } = require('./mix');

function runCases({ seed, first, cases, seconds, variant }, stride = 1) {
  const deadline = performance.now() + seconds * 1000;
  const tally = {};
  for (let done = 0; done < cases && performance.now() < deadline; done += stride) {
    const index = first + done;
    const random = new Random(seed, index);
    const testCase = makeCase(random);
    try {
      if (testCase.isHostile) checkHostileCase(testCase, tally, random);
      else checkCase(testCase, tally, random.chance(0.1) ? random.pick([1, 3, 100]) : 0);
    } catch (cause) {
      const replay = `--seed ${seed} --first ${index} --cases 1 --variants ${variant}`;
      const shown = describeCase(makeCase(new Random(seed, index)));
      throw new Error(`Replay with: npm run soak -- ${replay}\n${shown}`, { cause });
    }
    count(tally, 'cases');
  }
  const { direct, portable } = counters();
  return { ...tally, 'direct comparisons': direct, 'portable comparisons': portable };
}

async function runInWorkers(job) {
  const results = Array.from({ length: job.workers }, (_, offset) => {
    const share = { ...job, first: job.first + offset, cases: job.cases - offset };
    return once(new Worker(__filename, { workerData: share }), 'message');
  });
  const total = {};
  for (const [tally] of await Promise.all(results)) {
    for (const [name, number] of Object.entries(tally)) total[name] = (total[name] ?? 0) + number;
  }
  return total;
}

async function main(job) {
  if (job.threadsFrom) useThreadsFrom(job.threadsFrom);
  const tally = job.workers > 0 ? await runInWorkers(job) : runCases(job);
  if (job.threadsFrom) tally['tasks on other threads'] = useThreadsFrom(job.threadsFrom);
  console.log(JSON.stringify(tally));
}

if (isMainThread) main(JSON.parse(process.argv[2]));
else parentPort.postMessage(runCases(workerData, workerData.workers));
