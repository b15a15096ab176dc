'use strict';

// Runs only our comparison on one workload, in this process, for a profiler to watch.

const { parseArgs } = require('node:util');
const { groupOf, workloads } = require('./workloads');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    loose: { type: 'boolean' },
    unequal: { type: 'boolean' },
    seconds: { type: 'string', default: '5' },
  },
});
const workload = workloads.find(({ name }) => name === positionals[0]);
if (!workload) {
  console.error('Usage: node bench/profile.js WORKLOAD [--loose] [--unequal] [--seconds N]');
  console.error(workloads.map(({ name }) => `  ${name}`).join('\n'));
  process.exit(1);
}

if (groupOf(workload) === 'portable') process.env.NATIVE_DEEP_EQUAL_READER = 'portable';
const { configure, reader } = require('native-deep-equal');
const { outcome } = require('./format');

const { isDeepEqual, isDeepStrictEqual, isPartialDeepStrictEqual } = configure(
  workload.options ?? {},
);
/** @type {Record<string, (actual: unknown, expected: unknown) => boolean>} */
const byMode = { loose: isDeepEqual, partial: isPartialDeepStrictEqual, strict: isDeepStrictEqual };
const compare = byMode[workload.mode ?? (values.loose ? 'loose' : 'strict')];
const actual = workload.actual();
const expected = values.unequal ? workload.change(workload.expected()) : workload.expected();
const verdict = !values.unequal;

const start = performance.now();
let calls = 0;
let elapsed = 0;
while (elapsed < Number(values.seconds) * 1000) {
  // Growing batches keep the clock out of a small workload's profile.
  const batch = 1 + (calls >> 4);
  for (let i = 0; i < batch; i++) {
    if (compare(actual, expected) !== verdict) throw new Error('Wrong answer');
  }
  calls += batch;
  elapsed = performance.now() - start;
}
console.log(`${outcome({ ms: elapsed / calls })} a call, ${calls} calls, ${reader.name} reader`);
