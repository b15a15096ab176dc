'use strict';

// The edges of each option. properties.test.js checks them at large against the reference.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { createComparison } = require('../../lib/engine');
const { DIFFERENT, EQUAL, READERS, RULE_SETS, assertVerdicts } = require('../support/readers');

/** Checks a pair by itself, and as members and keys of shuffled collections. */
function checkEverywhere(makePair, verdicts, settings) {
  const crowd = (member, side) => {
    const members = [member, ...Array.from('abcdefgh', (name) => ({ name }))];
    return side ? members.reverse() : members;
  };
  const places = [
    (value) => value,
    (value, side) => new Set(crowd(value, side)),
    (value, side) => new Map(crowd(value, side).map((key) => [key, 0])),
    (value) => new Map([['key', value]]),
  ];
  for (const put of places) {
    const makePlaced = () => makePair().map(put);
    makePlaced.toString = () => `${makePair} in ${put}`;
    assertVerdicts(makePlaced, verdicts, settings);
  }
}

describe('skipPrototype', () => {
  it('forgives the prototype on every line, but not the kind', () => {
    for (const rules of RULE_SETS) {
      const settings = { rules, skipPrototype: true };
      checkEverywhere(() => [vm.runInNewContext('({ a: [1] })'), { a: [1] }], EQUAL, settings);
      checkEverywhere(() => [Object.create(null), new (class {})()], EQUAL, settings);
      checkEverywhere(() => [[], {}], DIFFERENT, settings);
      checkEverywhere(() => [{ a: 1 }, { a: '1' }], { strict: false }, settings);
    }
  });
});

describe('tolerance', () => {
  const absolute = { tolerance: { absolute: 0.5, relative: 0 } };
  const relative = { tolerance: { absolute: 0, relative: 0.25 } };

  it('includes its bounds', () => {
    checkEverywhere(() => [1, 1.5], EQUAL, absolute);
    checkEverywhere(() => [1, 1.5 + Number.EPSILON], DIFFERENT, absolute);
    checkEverywhere(() => [3, 4], EQUAL, relative);
    checkEverywhere(() => [-4, -3], EQUAL, relative);
    checkEverywhere(() => [4, 2.99], DIFFERENT, relative);
    checkEverywhere(() => [0, -0], EQUAL, relative);
  });

  it('never reaches NaN or Infinity', () => {
    checkEverywhere(() => [Infinity, Number.MAX_VALUE], DIFFERENT, relative);
    checkEverywhere(() => [Infinity, -Infinity], DIFFERENT, relative);
    checkEverywhere(() => [NaN, 1], DIFFERENT, relative);
    checkEverywhere(
      () => [
        [Infinity, NaN],
        [Infinity, NaN],
      ],
      EQUAL,
      relative,
    );
  });

  it('covers float arrays, and no integers of another type', () => {
    const wide = { tolerance: { absolute: 1, relative: 0 } };
    checkEverywhere(() => [Float32Array.of(1), Float32Array.of(2)], EQUAL, wide);
    checkEverywhere(() => [Float64Array.of(1), Float64Array.of(2.5)], DIFFERENT, wide);
    checkEverywhere(() => [Uint8Array.of(1), Uint8Array.of(2)], DIFFERENT, wide);
    checkEverywhere(() => [1n, 2n], DIFFERENT, wide);
    checkEverywhere(() => [new Date(1), new Date(2)], DIFFERENT, wide);
  });

  it('gives up an exact partner when only that matches everyone', () => {
    const steps = (start) => new Set(Array.from({ length: 50 }, (_, n) => start + n / 2));
    assertVerdicts(() => [steps(0), steps(0.5)], EQUAL, absolute);
    assertVerdicts(() => [steps(0), steps(1)], DIFFERENT, absolute);
  });
});

describe('ignoreKeys', () => {
  const symbol = Symbol('s');
  const settings = { ignoreKeys: ['at', '1', symbol, 'message', 'lastIndex'] };

  it('skips a property at any depth, present or not', () => {
    checkEverywhere(
      () => [{ a: [{ at: 1 }] }, { a: [{ at: 2, [symbol]: 1 }], at: 3 }],
      EQUAL,
      settings,
    );
    checkEverywhere(
      () => [
        { at: 1, b: 1 },
        { at: 1, b: 2 },
      ],
      DIFFERENT,
      settings,
    );
  });

  it('skips indices, Error fields and lastIndex', () => {
    checkEverywhere(
      () => [
        [0, 1, 2],
        [0, 9, 2],
      ],
      EQUAL,
      settings,
    );
    checkEverywhere(() => [{}, { 1: 1 }], EQUAL, settings);
    checkEverywhere(() => [new Error('a'), new Error('b')], EQUAL, settings);
    checkEverywhere(() => [Object.assign(/a/g, { lastIndex: 1 }), /a/g], EQUAL, settings);
  });

  it('never skips a Map key', () => {
    checkEverywhere(() => [new Map([['at', 1]]), new Map([['at', 2]])], DIFFERENT, settings);
  });
});

describe('comparators', () => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  class Tip extends Money {}
  const sameDollars = (a, b) => Math.floor(a.cents / 100) === Math.floor(b.cents / 100);

  it('decide for instances, of subclasses too', () => {
    const settings = { comparators: [[Money, sameDollars]] };
    checkEverywhere(() => [new Money(101), new Tip(199)], EQUAL, settings);
    checkEverywhere(() => [new Money(199), new Money(200)], DIFFERENT, settings);
    checkEverywhere(() => [new Money(101), { cents: 199 }], DIFFERENT, settings);
  });

  it('go by the first class that both are instances of', () => {
    const settings = {
      comparators: [
        [Tip, () => 0],
        [Money, () => 'yes'],
      ],
    };
    checkEverywhere(() => [new Tip(1), new Tip(1)], DIFFERENT, settings);
    checkEverywhere(() => [new Tip(1), new Money(2)], EQUAL, settings);
  });

  for (const reader of READERS) {
    const using = (compare) =>
      createComparison({ rules: 'node24', comparators: [[Money, compare]] }, 'strict', reader);

    it(`get actual, then expected, and nothing but instances (${reader} reader)`, () => {
      const calls = [];
      const { isEqual } = using((...pair) => calls.push(pair.map(({ cents }) => cents).join()));
      assert(isEqual([{ cents: 0 }, new Money(1)], [{ cents: 0 }, new Money(2)]));
      assert(!isEqual([new Money(3)], [{ cents: 3 }]));
      assert.strictEqual(calls.join(';'), '1,2');
    });

    it(`may throw, and may not be async (${reader} reader)`, () => {
      const failure = new Error('mine');
      const pair = [new Set([new Money(1)]), new Set([new Money(1)])];
      const throwing = using(() => assert.fail(failure));
      assert.throws(
        () => throwing.isEqual(...pair),
        (error) => error === failure,
      );
      assert.throws(() => using(async () => false).isEqual(...pair), TypeError);
    });
  }
});

describe('hiddenState', () => {
  const settings = { hiddenState: true };
  const { Temporal } = globalThis;

  const READABLE = {
    URLSearchParams: (n) => new URLSearchParams(`page=${n}`),
    Headers: (n) => new Headers({ page: n }),
    FormData(n) {
      const form = new FormData();
      form.append('page', n);
      return form;
    },
    ...(Temporal && {
      'Temporal.Instant': (n) => new Temporal.Instant(BigInt(n)),
      'Temporal.Duration': (n) => new Temporal.Duration(0, 0, 0, n),
      'Temporal.PlainDate': (n) => new Temporal.PlainDate(2020, 1, n),
      'Temporal.PlainTime': (n) => new Temporal.PlainTime(0, 0, 0, 0, 0, n),
      'Temporal.PlainDateTime': (n) => new Temporal.PlainDateTime(2020, 1, 1, n),
      'Temporal.PlainYearMonth': (n) => new Temporal.PlainYearMonth(2020, n),
      'Temporal.PlainMonthDay': (n) => new Temporal.PlainMonthDay(1, n),
      'Temporal.ZonedDateTime': (n) => new Temporal.ZonedDateTime(0n, `+0${n}:00`),
    }),
  };
  for (const [name, make] of Object.entries(READABLE)) {
    it(`compares ${name} by content`, () => {
      checkEverywhere(() => [make(1), make(1)], EQUAL, settings);
      checkEverywhere(() => [make(1), make(2)], DIFFERENT, settings);
    });
  }

  it('is off by default', () => {
    const { URLSearchParams: make } = READABLE;
    checkEverywhere(() => [make(1), make(2)], { loose: true });
  });

  const UNREADABLE = {
    Blob: () => new Blob(['a']),
    Request: () => new Request('data:,a'),
    Response: () => new Response('a'),
    ReadableStream: () => new ReadableStream(),
    Promise: () => Promise.resolve(),
    WeakMap: () => new WeakMap(),
  };
  for (const [name, make] of Object.entries(UNREADABLE)) {
    it(`lets a ${name} equal only itself`, () => {
      const [one, other] = [make(), make()];
      checkEverywhere(() => [[one], [one]], EQUAL, { ...settings, rules: 'node20' });
      checkEverywhere(() => [one, other], DIFFERENT, { ...settings, rules: 'node20' });
    });
  }
});
