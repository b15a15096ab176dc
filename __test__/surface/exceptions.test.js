'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { inspect } = require('node:util');
const vm = require('node:vm');
const ours = require('native-deep-equal');
const { counters } = require('../../lib/load').internals();
const { factsOf, range, shared } = require('./helpers');

const NOTHING = Symbol('nothing is thrown');

/** What the assertion throws, if anything, for a block that throws `thrown`. */
async function outcomeOf(surface, name, thrown, ...args) {
  const block = () => {
    if (thrown !== NOTHING) throw thrown;
  };
  try {
    await surface[name](name === 'throws' ? block : async () => block(), ...args);
  } catch (error) {
    return error;
  }
}

const error = Object.assign(new TypeError('bad row'), { code: 'E_ROW', row: { id: 1 } });
const THROWN = [NOTHING, error, { code: 'E_ROW', row: undefined }, 'bad row', undefined, null, Map];
const EXPECTED = [
  undefined,
  null,
  5,
  'bad row',
  'other text',
  TypeError,
  RangeError,
  /bad/,
  /good/,
  () => true,
  () => 'yes',
  {},
  [],
  { code: 'E_ROW' },
  { code: /^E_/, row: { id: 1 } },
  { code: /^F_/, row: { id: 1 } },
  { name: 'TypeError', message: /bad/, row: { id: '1' } },
  { constructor: TypeError, row: { id: 1 } },
  { constructor: RangeError },
  { row: undefined },
  { absent: undefined },
  { row: /id/ },
  { [Symbol('unseen')]: 1, code: 'E_ROW' },
  new TypeError('bad row'),
  new RangeError('bad row'),
  vm.runInNewContext('new TypeError("bad row")'),
  vm.runInNewContext('Object.assign(new Error("other"), { code: "E_ROW" })'),
];
const MESSAGES = [[], [undefined], [''], ['mine %s', 1], [5], [() => 'made'], [new Error('mine')]];

for (const name of ['throws', 'rejects']) {
  test(`${name} has Node's outcome for small values`, async () => {
    let failures = 0;
    for (const thrown of THROWN) {
      for (const args of [[], ...EXPECTED.flatMap((it) => MESSAGES.map((rest) => [it, ...rest]))]) {
        const mine = await outcomeOf(ours, name, thrown, ...args);
        const nodes = await outcomeOf(assert, name, thrown, ...args);
        assert.deepStrictEqual(mine && factsOf(mine), nodes && factsOf(nodes), inspect(args));
        if (mine) failures++;
      }
    }
    assert.ok(failures > 500);
  });

  test(`${name} has Node's error for a first argument of the wrong type`, async () => {
    for (const block of name === 'throws' ? [1, undefined] : [1, undefined, () => 1]) {
      const [mine, nodes] = await Promise.all(
        [ours, assert].map((surface) =>
          (async () => surface[name](block, { a: 1 }))().catch(factsOf),
        ),
      );
      assert.deepStrictEqual(mine, nodes);
      assert.match(mine.header, /ERR_INVALID/);
    }
  });

  test(`${name} starts the stack at its caller`, async () => {
    for (const [thrown, expected] of [
      [NOTHING, undefined],
      [NOTHING, 'text'],
      [NOTHING, { a: 1 }],
      [error, RangeError],
      [error, { a: 1 }],
      [error, { a: shared(1) }],
      [1, { a: 1 }],
    ]) {
      const { stack } = await outcomeOf(ours, name, thrown, expected);
      const frames = stack.split('\n    at ').slice(1);
      assert.match(
        frames.find((frame) => !frame.includes('node:')),
        /outcomeOf/,
      );
    }
  });

  test(`${name} runs its block once, and lets the caller's errors through untouched`, async () => {
    let runs = 0;
    await assert.rejects(async () => ours[name](async () => runs++, { a: 1 }), /Missing expected/);
    assert.strictEqual(runs, 1);

    const inner = await outcomeOf(assert, name, NOTHING, TypeError);
    const { stack } = inner;
    const rethrow = () => {
      throw inner;
    };
    const withGetter = Object.defineProperty({}, 'a', { get: rethrow });
    assert.strictEqual(await outcomeOf(ours, name, error, rethrow), inner);
    assert.strictEqual(await outcomeOf(ours, name, withGetter, { a: 1 }), inner);
    assert.strictEqual(inner.stack, stack);
  });

  test(`${name} matches through the engine, with its options`, async () => {
    const before = counters()[ours.reader.name];
    assert.strictEqual(await outcomeOf(ours, name, error, { row: { id: 1 } }), undefined);
    assert.strictEqual(counters()[ours.reader.name], before + 1);

    const surface = ours.configure({ ignoreKeys: ['id'], tolerance: { absolute: 0.1 } });
    const thrown = { id: 1, total: 1, row: { id: 1, qty: 1 } };
    const pattern = (qty) => ({ id: 2, total: 1.05, row: { id: 2, qty } });
    assert.strictEqual(await outcomeOf(surface, name, thrown, pattern(1)), undefined);
    const { message, path } = await outcomeOf(surface, name, thrown, pattern(2));
    assert.match(message, /expected\n\nat row\.qty\n\+ 1\n- 2\n$/);
    assert.deepStrictEqual(path, ['row', 'qty']);
  });

  test(`${name} gives large values a short error`, async () => {
    const rows = (qty) => range(5000, (id) => ({ id, qty }));
    const thrown = Object.assign(new Error('bad rows'), { rows: rows(1), tree: shared(1) });
    for (const [actual, expected, message, wanted] of [
      [thrown, { rows: rows(2) }, undefined, /\nat rows\[0\]\.qty\n\+ 1\n- 2\n/],
      [thrown, { rows: rows(2) }, 'mine', /^mine$/],
      [thrown, { message: 'other' }, undefined, /Comparison \{\n\+ {3}message: 'bad rows'/],
      [thrown, RangeError, undefined, /instance of "RangeError"/],
      [1, { tree: shared(1) }, undefined, /\n\+ 1\n- \{ tree: \[Object\] \}\n$/],
    ]) {
      const failure = await outcomeOf(ours, name, actual, expected, message);
      assert.ok(failure instanceof assert.AssertionError);
      assert.ok(failure.actual === actual && failure.expected === expected);
      assert.strictEqual(failure.operator, name);
      assert.strictEqual(failure.generatedMessage, message === undefined);
      assert.match(failure.message, wanted);
      assert.ok(inspect(failure, { customInspect: false, depth: null }).length < 12_000);
    }
  });
}
