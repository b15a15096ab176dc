'use strict';

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { inspect } = require('node:util');
const fc = require('fast-check');
const { createComparison, looseEqual, looseSteps } = require('../../lib/engine');
const { checkNumerals } = require('../support/numerals');
const { READERS } = require('../support/readers');

const SYMBOL = Symbol('s');
const WHITESPACE = '\t\n\v\f\r \u00a0\u1680\u2000\u200a\u2028\u2029\u202f\u205f\u3000\ufeff';

// biome-ignore format: one row for each sort of value
const PRIMITIVES = [
  undefined, null, true, false, SYMBOL, Symbol('s'),
  0, -0, 1, -1, 0.1, 0.5, 5, 8, 10, 16, 1000, NaN, Infinity, -Infinity,
  2 ** 31, 2 ** 53, 2 ** 53 + 2, 2 ** 64, 1e21, 1e23, Number.MAX_VALUE, Number.MIN_VALUE,
  0n, 1n, -1n, 8n, 16n, 1000n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 64n, 2n ** 64n + 1n,
  10n ** 21n, 10n ** 23n, BigInt(Number.MAX_VALUE), 2n ** 1024n, -(2n ** 1024n),
  '', ' ', WHITESPACE, `${WHITESPACE}1${WHITESPACE}`, '\u180e', '\u200b', '\u0085', '\0', '1\0',
  '0', '-0', '+0', '+00000000', '1', '+1', '-1', '- 1', '+-1', '+', '-', '01', '010', '1 0',
  '.', '.5', '5.', '+.5', '1.0', '0.1', '1e3', '1E+3', '1e', 'e3', '.e3', '1e-400', '1e400',
  '0x10', '0X10', '-0x10', '+0x10', '0x', '0xg', '0x1.0', '0o10', '0o8', '0b1', '0b2', '1_0', '1n',
  '0x20000000000001', '0x20000000000003', '0x10000000000000001', `0x${'f'.repeat(256)}`,
  '9007199254740993', '9007199254740992.9999', '18446744073709551617', '1e21', '1e23',
  '2.4703282292062327e-324', '2.4703282292062328e-324', '1.7976931348623158e308',
  `${'0'.repeat(400)}1`, `0.${'0'.repeat(400)}1e401`, `1e${'9'.repeat(30)}`, `0e${'9'.repeat(30)}`,
  'Infinity', '+Infinity', '-Infinity', 'infinity', 'inf', 'NaN', 'nan', 'true', 'null', '１', '١',
  '\u00e9', 'e\u0301', '\ud800', '\ufffd', '1,2', '[object Object]',
];

// biome-ignore format: one row for each sort of value
const OBJECTS = [
  {}, [], [0], [1, 2], [[]], [null], /a/, new Date(0), String(new Date(0)), Math.max, String(Math.max),
  Object(1), Object('1'), Object(false), Object(1n), Object(SYMBOL), Object(NaN),
  Object.create(null), new Proxy([1], {}), { valueOf: () => null }, { valueOf: () => undefined },
  { valueOf: () => true }, { valueOf: () => ({}), toString: () => '1' }, { valueOf: 1, toString: () => 1n },
  { valueOf: () => ({}), toString: () => ({}) }, { [Symbol.toPrimitive]: (hint) => hint }, 'default',
  { [Symbol.toPrimitive]: () => ({}) }, { [Symbol.toPrimitive]: 1 },
  { [Symbol.toPrimitive]: null, valueOf: () => 1 }, { [Symbol.toPrimitive]: () => SYMBOL },
];

function outcome(compare) {
  try {
    return compare();
  } catch (error) {
    return error.name;
  }
}

function assertLikeOperator(x, y) {
  const wanted = outcome(() => x == y);
  const got = [outcome(() => looseEqual(x, y)), outcome(() => looseSteps(x, y).result)];
  if (got.some((result) => result !== wanted)) {
    assert.fail(`${inspect(x)} == ${inspect(y)} is ${wanted}, not ${got}`);
  }
  return wanted;
}

const deepComparisons = READERS.map((name) =>
  createComparison({ rules: 'classic' }, 'loose', name),
);

/** The engine applies the same operator to elements, and hashes Set members to suit it. */
function assertEngineLikeOperator(x, y) {
  const crowd = (member, ...others) => new Set([member, ...others].map((item) => [item]));
  for (const { isEqual } of deepComparisons) {
    const inSets = isEqual(crowd(x, ...'abcdef'), crowd(...'fedcba', y));
    if (isEqual([x], [y]) !== (x == y) || inSets !== (x == y)) {
      assert.fail(`the engine is wrong about ${inspect(x)} == ${inspect(y)}`);
    }
  }
}

describe('looseEqual', () => {
  it('agrees with == on every pair of awkward values', () => {
    const values = [...PRIMITIVES, ...OBJECTS];
    for (const x of values) for (const y of values) assertLikeOperator(x, y);
  });

  it('is what the engine applies to primitives', { timeout: 120_000 }, () => {
    for (const x of PRIMITIVES) for (const y of PRIMITIVES) assertEngineLikeOperator(x, y);
  });

  it('agrees with == on generated values and their conversions', { timeout: 120_000 }, () => {
    const numerals = fc.oneof(
      fc.string({ unit: fc.constantFrom(...'00112789afxXob.eE+-_n \n\u00a0'), maxLength: 8 }),
      fc.stringMatching(/^ ?[+-]?\d{0,25}\.?\d{0,25}([eE][+-]?\d{1,3})?$/),
      fc.stringMatching(/^(0x[0-9a-fA-F]{1,40}|0o[0-7]{1,40}|0b[01]{1,90})$/),
    );
    const values = fc.oneof(
      numerals,
      numerals,
      fc.double(),
      fc.bigInt(),
      fc.integer(),
      fc.boolean(),
    );
    const toBigInt = (value) =>
      outcome(() => typeof BigInt(value)) === 'bigint' ? BigInt(value) : 0n;
    const conversions = fc.constantFrom(
      Number,
      String,
      Boolean,
      toBigInt,
      (value) => toBigInt(value) + 1n,
    );
    let equalPairs = 0;
    const property = fc.property(values, conversions, conversions, (x, first, second) => {
      for (const y of [first(x), second(first(x))]) {
        if (assertLikeOperator(x, y)) equalPairs++;
        assertLikeOperator(y, [x]);
        assertEngineLikeOperator(y, x);
      }
    });
    fc.assert(property, { seed: 11, numRuns: 4000, includeErrorInReport: true });
    assert(equalPairs > 1000);
  });

  // JavaScriptCore's Number() rounds some long binary literals wrongly.
  const onV8 = { timeout: 120_000, skip: Boolean(process.versions.bun) };

  it("reads generated numerals as V8's Number() and BigInt() do", onV8, () => {
    const tally = checkNumerals(21, 20_000);
    for (const [name, count] of Object.entries(tally)) assert(count > 500, `${name}: ${count}`);
  });

  it('reads an exponent that makes up for a million zeros', { timeout: 120_000 }, () => {
    const zeros = '0'.repeat(1e6);
    for (const numeral of [`0.${zeros}1e1000001`, `1${zeros}e-1000000`, `1.${zeros}1`]) {
      for (const number of [0, 1, Infinity]) {
        assert.strictEqual(looseEqual(numeral, number), number === 1);
        assertEngineLikeOperator(numeral, number);
      }
    }
  });

  it('touches an object exactly as == does', () => {
    const trace = (compare, other) => {
      const events = [];
      const get = (_, key) => {
        events.push(String(key));
        if (key === Symbol.toPrimitive) return undefined;
        return () => events.push('call') && (key === 'valueOf' ? {} : '1');
      };
      events.push(compare(new Proxy({}, { get }), other));
      return events.join();
    };
    for (const other of [1, '2', true, 1n, SYMBOL, null, undefined, {}]) {
      assert.strictEqual(
        trace(looseEqual, other),
        trace((x, y) => x == y, other),
      );
    }
  });

  it('lets an exception from a conversion through', () => {
    const failure = new Error('no primitive');
    const stubborn = {
      valueOf() {
        throw failure;
      },
    };
    assert.throws(
      () => looseEqual(1, stubborn),
      (error) => error === failure,
    );
  });
});
