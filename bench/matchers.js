'use strict';

// The part of `runners.js` that runs inside a runner.

const { changeMiddle, records, shuffled } = require('./data');
const { searchesFor } = require('./searches');

/** @typedef {() => unknown[]} MakePair The actual value, and the arguments of the matcher. */
/** @typedef {{ name: string, matcher: string, make: MakePair, passes: boolean, hangs?: boolean }} Workload */

/** A workload is repeated for this long on each side, and the quickest batch counts. */
const BUDGET_MS = 500;
const BATCH_MS = 5;

/** @type {<T>(length: number, make: (index: number) => T) => T[]} */
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
/** @type {(make: () => unknown) => MakePair} */
const twice = (make) => () => [make(), make()];
const regExps = () => times(20_000, () => /a/);
/** @param {number} id */
const withGetter = (id) => ({
  tags: [id],
  get id() {
    return id;
  },
});

/** @type {(name: string, matcher: string, make: MakePair, passes?: boolean) => Workload} */
const row = (name, matcher, make, passes = true) => ({
  name: `\`${matcher}\`, ${name}`,
  matcher,
  make,
  passes,
});

/**
 * @param {any} expect Undefined for Chai, which has no asymmetric matchers.
 * @returns {Workload[]}
 */
function workloadsFor(expect) {
  /** @type {(change: (record: any, index: number) => void) => MakePair} */
  const edited = (change) => () => {
    const expected = records();
    expected.forEach(change);
    return [records(), expected];
  };
  /** @type {MakePair} */
  const equal = () => [records(), records()];
  const matcher = expect ? 'toEqual' : 'eql';
  const common = [
    row('two numbers', matcher, () => [1, 1]),
    row('two fields', matcher, () => [
      { id: 1, name: 'a' },
      { id: 1, name: 'a' },
    ]),
    row('one record', matcher, () => [records(1)[0], records(1)[0]]),
    row('one record', `not.${matcher}`, () => [records(1)[0], changeMiddle(records(1)[0])]),
    row('one record with a RegExp', matcher, () => [
      { ...records(1)[0], a: /a/ },
      { ...records(1)[0], a: /a/ },
    ]),
    row('50,000 records', matcher, equal),
    row('the same 50,000 objects in two arrays', matcher, () =>
      ((list) => [list, [...list]])(records()),
    ),
    row('a leaf changed, failing', matcher, () => [changeMiddle(records()), records()], false),
    row('50,000 records and `[]`', `not.${matcher}`, () => [records(), []]),
    // From here on, the values hold more than plain trees, or the runner is done early.
    row('50,000 records beside a changed status', `not.${matcher}`, () =>
      [1, 2].map((status) => ({ rows: records(), status })),
    ),
    row(
      '20,000 records with an Error each',
      matcher,
      twice(() =>
        records(20_000).map((/** @type {object} */ record) => ({
          ...record,
          error: new Error('a'),
        })),
      ),
    ),
    row('two Sets of the same 50,000 objects', matcher, () =>
      ((list) => [new Set(list), new Set(list)])(records()),
    ),
    row('two Sets of 100,000 other numbers', `not.${matcher}`, () =>
      [1, -1].map((sign) => ({ set: new Set(times(100_000, (id) => sign * (id + 1))) })),
    ),
    row('20,000 RegExps', matcher, twice(regExps)),
    row(
      '20,000 objects with a getter',
      matcher,
      twice(() => times(20_000, withGetter)),
    ),
    row(
      'a chain of 1,000 that ends in a RegExp',
      matcher,
      twice(() =>
        times(1000, (id) => id).reduce((/** @type {object} */ next, id) => ({ id, next }), /a/),
      ),
    ),
    row(
      '5,000 records that link to their parent',
      matcher,
      twice(() => {
        const parent = { rows: records(5000) };
        for (const record of parent.rows) record.parent = parent;
        return parent;
      }),
    ),
  ];
  if (!expect) {
    return [
      ...common,
      row(
        '500 Maps that point at one table',
        matcher,
        twice(() => {
          const table = records(2000);
          return times(500, (id) => ({ id, links: new Map([['table', table]]) }));
        }),
      ),
      row(
        '500 rows that hold one table, and every other a RegExp',
        matcher,
        twice(() => {
          const table = records(2000);
          return times(500, (id) => ({ table, pattern: id % 2 ? /a/ : null }));
        }),
      ),
    ];
  }
  return [
    ...common,
    row(
      'one `expect.any` among them',
      matcher,
      edited((record, at) => {
        if (at === 25_000) record.id = expect.any(Number);
      }),
    ),
    row(
      'an `expect.any` in each',
      matcher,
      edited((record) => {
        record.id = expect.any(Number);
      }),
    ),
    row(
      'four `expect.any` in each',
      matcher,
      edited((record) => {
        record.id = record.balance = expect.any(Number);
        record.name = record.email = expect.any(String);
      }),
    ),
    row(
      'an `undefined` in each',
      matcher,
      edited((record) => {
        record.deleted = undefined;
      }),
    ),
    row('a shuffled Set of 2,000', matcher, () => [
      new Set(records(2000)),
      new Set(shuffled(records(2000))),
    ]),
    row('50,000 records', 'toStrictEqual', equal),
    row('one of 300,000 keys', 'toMatchObject', () => [
      { byId: Object.fromEntries(times(300_000, (id) => [`key${id}`, id])) },
      { byId: { key1: 1 } },
    ]),
    row('20,000 RegExps', 'toStrictEqual', twice(regExps)),
    row(
      '20,000 RegExps by name',
      'toMatchObject',
      twice(() => Object.fromEntries(regExps().map((pattern, id) => [`key${id}`, pattern]))),
    ),
    row('a part of each record', 'toMatchObject', () => [
      records(),
      records().map((/** @type {any} */ { id, tags, addr }) => ({
        id,
        tags,
        addr: { zip: addr.zip },
      })),
    ]),
  ];
}

/** Gives the lesser of elapsed and CPU time, which leaves out both waiting and helper threads. */
function startClock() {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}

/**
 * The time of one assertion under each setting, and the length of its message. They take turns, since the machine's speed drifts.
 *
 * @type {(expect: any, workload: Workload, settings: (() => void)[]) => { ms: number, length: number }[]}
 */
function time(expect, { name, matcher, make, passes }, settings) {
  const [actual, ...args] = make();
  const [last, ...chain] = matcher.split('.').reverse();
  let length = 0;
  function assertOnce() {
    try {
      chain.reduceRight((assertion, step) => assertion[step], expect(actual))[last](...args);
    } catch (/** @type {any} */ error) {
      if (passes) throw error;
      length = error.message.length;
      return;
    }
    if (!passes) throw new Error(`${name} passed`);
  }
  const sides = settings.map((apply) => ({ apply, calls: 1, spent: 0, best: Infinity, length }));
  while (sides.some(({ spent }) => spent < BUDGET_MS)) {
    for (const side of sides.filter(({ spent }) => spent < BUDGET_MS)) {
      side.apply();
      const stop = startClock();
      for (let call = 0; call < side.calls; call++) assertOnce();
      const ms = stop();
      side.spent += ms;
      side.length = length;
      side.best = Math.min(side.best, ms / side.calls);
      if (ms < BATCH_MS) side.calls *= 2;
    }
  }
  return sides.map(({ best, length }) => ({ ms: best, length }));
}

/**
 * Returns a function that puts back what the adapters replace, as it is now.
 *
 * @param {{ expect?: any, chai?: any }} runner
 */
function saveHooks({ expect, chai }) {
  const registry = Reflect.get(globalThis, Symbol.for('$$jest-matchers-object'));
  const matchers = expect?.soft ? Object.getPrototypeOf(expect(0)) : registry?.matchers;
  const holders = chai ? [chai.config, chai.Assertion.prototype] : [matchers];
  const saved = holders.map((holder) => Object.getOwnPropertyDescriptors(holder));
  const testers = [...(registry?.customEqualityTesters ?? [])];
  return () => {
    for (const [at, holder] of holders.entries()) Object.defineProperties(holder, saved[at]);
    registry?.customEqualityTesters.splice(0, Infinity, ...testers);
  };
}

/**
 * @param {{ expect?: any, fn?: Function, chai?: any }} runner
 * @param {() => unknown} install
 */
async function measure(runner, install) {
  const alone = saveHooks(runner);
  await install();
  const settings = [alone, saveHooks(runner)];
  for (const workload of [...workloadsFor(runner.expect), ...searchesFor(runner, row)]) {
    if (!new RegExp(process.env.ONLY ?? '').test(workload.name)) continue;
    const isAlone = workload.hangs || process.env.SCALE !== undefined;
    const [after, before] = time(
      runner.expect ?? runner.chai.expect,
      workload,
      settings.slice(+isAlone),
    ).reverse();
    process.stdout.write(`\nROW ${JSON.stringify({ workload: workload.name, before, after })}\n`);
  }
}

module.exports = { measure };
