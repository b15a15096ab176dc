'use strict';

// Runs the differential generator in one child process for each variant.

const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { parseArgs } = require('node:util');

const USAGE = `Usage: npm run soak -- [options]
  --seconds N    time to spend, shared among the variants (default 60 without --cases)
  --cases N      cases to run, shared among the variants
  --seed S       an integer (default: random)
  --first I      index of the first case, to replay one (default 0)
  --variants A,B any of VARIANTS (default: all but numerals and valgrind);
                 memory always makes a million calls on each reader,
                 and numerals reads ten million strings`;

const VARIANTS = {
  plain: { flags: ['--min-semi-space-size=16'] },
  compaction: { flags: ['--stress-compaction'] },
  marking: { flags: ['--stress-incremental-marking'] },
  'tiny-young': { flags: ['--max-semi-space-size=1', '--gc-interval=2000'] },
  jitless: { flags: ['--jitless'] },
  workers: { workers: 4 },
  threads: { flags: ['--stress-compaction'], threadsFrom: 8 },
  'threads-in-workers': { workers: 2, threadsFrom: 8 },
  memory: { flags: ['--max-semi-space-size=1'], script: 'memory.js' },
  numerals: { script: 'numerals.js', isOptional: true },
  valgrind: {
    isOptional: true,
    // V8 scans its stack conservatively, so uninitialised reads are normal.
    wrapper: ['valgrind', '--quiet', '--error-exitcode=1', '--undef-value-errors=no'],
    flags: ['--jitless'],
  },
};

function readOptions() {
  const names = ['seconds', 'cases', 'seed', 'first', 'variants'];
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
  const { values } = parseArgs({ options });
  const integer = (name, least, fallback) => {
    if (values[name] === undefined) return fallback;
    if (/^\d+$/.test(values[name]) && Number(values[name]) >= least) return Number(values[name]);
    throw new Error(`--${name} takes an integer from ${least} up`);
  };
  const variants =
    values.variants?.split(',') ??
    Object.keys(VARIANTS).filter((name) => !VARIANTS[name].isOptional);
  const unknown = variants.find((name) => !Object.hasOwn(VARIANTS, name));
  if (unknown !== undefined) throw new Error(`Unknown variant ${JSON.stringify(unknown)}`);
  return {
    variants,
    seconds: integer('seconds', 1, values.cases ? Number.MAX_SAFE_INTEGER : 60),
    cases: integer('cases', 1, Number.MAX_SAFE_INTEGER),
    seed: integer('seed', 0, Math.floor(Math.random() * 2 ** 32)),
    first: integer('first', 0, 0),
  };
}

/** Returns how many cases ran, or undefined if the variant failed. */
function runVariant(variant, job) {
  const {
    wrapper = [],
    flags = [],
    workers = 0,
    threadsFrom,
    script = 'child.js',
  } = VARIANTS[variant];
  const [command, ...args] = [...wrapper, process.execPath, '--expose-gc', ...flags];
  args.push(
    path.join(__dirname, script),
    JSON.stringify({ ...job, variant, workers, threadsFrom }),
  );
  const env = { ...process.env, NATIVE_DEEP_EQUAL_THREADS: '3' };
  const started = performance.now();
  const child = spawnSync(command, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  if (child.status !== 0) {
    const cause = child.error?.message ?? child.signal ?? `exit code ${child.status}`;
    console.log(`${variant}: FAILED (${cause}), from --seed ${job.seed} --first ${job.first}`);
    return undefined;
  }
  const { cases = 0, ...tally } = JSON.parse(child.stdout);
  console.log(`${variant}: ${cases > 0 ? `${cases} cases in ` : ''}${seconds} s`);
  for (const name of Object.keys(tally).sort()) {
    console.log(`${String(tally[name]).padStart(10)}  ${name}`);
  }
  return cases;
}

function main({ variants, seconds, cases, seed, first }) {
  console.log(`Node ${process.version}, seed ${seed}`);
  const shares = variants.filter((name) => !VARIANTS[name].script).length;
  const share = { seed, seconds: seconds / shares, cases: Math.ceil(cases / shares) };
  let total = 0;
  let failures = 0;
  for (const variant of variants) {
    const ran = runVariant(variant, { ...share, first: first + total });
    if (ran === undefined) failures++;
    total += ran ?? 0;
  }
  console.log(`${total} cases passed; ${failures} of ${variants.length} variants failed`);
  process.exitCode = failures > 0 ? 1 : 0;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\n${USAGE.replace('VARIANTS', Object.keys(VARIANTS).join(', '))}`);
  process.exit(2);
}
main(options);
