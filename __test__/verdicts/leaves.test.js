'use strict';

// Values that are equal only by a rule: the fast path settles them itself, and as the walk would.

process.env.NATIVE_DEEP_EQUAL_THREADS = '3';

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { inspect } = require('node:util');
const { useThreadsFrom } = require('../../lib/binding');
const { counters, createComparison, reader } = require('../../lib/engine');
const { checkCase } = require('../support/differential');
const { confirmed } = require('../support/natives');
const { Random } = require('../support/random');
const { DIFFERENT, EQUAL, MODES, assertVerdicts } = require('../support/readers');

const SLOW = { timeout: 120_000 };
const NEVER = 2 ** 32 - 1;
const isDirect = reader.name === 'direct';
const TOLERANCE = { tolerance: { absolute: 0.25, relative: 0 } };
const ONLY_LOOSE = { ...DIFFERENT, loose: true };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** A copy in the representation that V8 gives an array once it has held `sample`. */
function storedAs(sample, values) {
  const array = JSON.parse(JSON.stringify([sample]));
  array.length = 0;
  values.forEach((value, index) => {
    array[index] = value;
  });
  array.length = values.length;
  return array;
}

class Row {}

/** By rule: the mode, the settings, an actual and an expected value, and one that is not equal. */
const RULES = {
  'a string and a number': ['loose', {}, 1.5, '1.5', '1.6'],
  'a boolean and a number': ['loose', {}, true, 1, 2],
  'null and undefined': ['loose', {}, null, undefined, 0],
  'a BigInt and a string': ['loose', {}, 2n ** 70n, String(2n ** 70n), '1'],
  'doubles and strings': ['loose', {}, [0.5, 2], ['0.5', '2'], ['0.5', '3']],
  'signed zeros in floats': ['loose', {}, ...[0, -0, 1].map((n) => Float32Array.of(n))],
  'integers as doubles': ['strict', {}, [1, 2], storedAs(0.5, [1, 2]), storedAs(0.5, [1, 3])],
  NaN: ['strict', {}, Number.NaN, Number.NaN, 0],
  'the classic rules': ['loose', { rules: 'classic' }, [0.5], [0.5], [Number.NaN]],
  'a tolerance': ['strict', TOLERANCE, 1, 1.25, 1.5],
  'a tolerance in doubles': ['strict', TOLERANCE, [0.5], [0.75], [1.5]],
  'a tolerance in floats': ['strict', TOLERANCE, ...[1, 1.25, 2].map((n) => Float64Array.of(n))],
  'a missing key': ['strict', { ignoreUndefined: true }, {}, { a: undefined }, { a: null }],
  'an extra key': ['strict', { ignoreUndefined: true }, { a: undefined }, {}, { a: 1 }],
  'another order': ['strict', { ignoreOrder: true }, ['a', 'b'], ['b', 'a'], ['b', 'b']],
  'doubles in another order': ['strict', { ignoreOrder: true }, [0.5, 1], [1, 0.5], [1, 1]],
  'objects in another order': [
    'strict',
    { ignoreOrder: true },
    ...['ab', 'ba', 'bb'].map((names) => [...names].map((name) => ({ name }))),
  ],
  'members as strings': ['loose', {}, new Set([1, 2]), new Set('21'), new Set('23')],
  'fewer elements': ['partial', {}, ['a', 'b', 'c'], ['a', 'c'], ['c', 'a']],
  'fewer members': ['partial', {}, new Set('abc'), new Set('ca'), new Set('cd')],
  'fewer entries': [
    'partial',
    {},
    ...[{ a: 1, b: 2 }, { b: 2 }, { b: 1 }].map((entries) => new Map(Object.entries(entries))),
  ],
};

describe('a table in which each row needs a rule', () => {
  for (const [name, [mode, options, actual, expected, other]] of Object.entries(RULES)) {
    const settings = { rules: 'node24', ...options };
    const { differences, isEqual, prove } = createComparison(settings, mode);
    const isObject = typeof actual === 'object' && actual !== null;
    // A clone would lose an array's representation, which a slice keeps.
    const copy = (value) =>
      Array.isArray(value) ? value.slice() : isObject ? structuredClone(value) : value;
    const table = (length, cell, changed) =>
      times(length, (id) =>
        Object.assign(new Row(), { id, cell: copy(id === changed ? other : cell) }),
      );

    it(`stays on the fast path: ${name}`, { skip: !isDirect }, () => {
      const before = counters();
      const work = prove(table(1000, actual), table(1000, expected), 1e9, []);
      // Each step of the walk counts as 8, and a row would take several.
      assert(work > 0 && work < 1000 * 30, `the work is ${work}`);
      assert.strictEqual(counters().direct, before.direct + 1);
    });

    it(`shows the one row that differs, on threads too: ${name}`, SLOW, () => {
      for (const threshold of [NEVER, 64]) {
        useThreadsFrom(threshold);
        for (const [length, changed] of [
          [1, 0],
          [9, 8],
          [900, 0],
          [900, 500],
          [900, 899],
        ]) {
          const rows = table(length, actual);
          assert(isEqual(rows, table(length, expected)));
          assert(!isEqual(rows, table(length, expected, changed)));
          const found = differences(rows, table(length, expected, changed), 1000);
          assert.deepStrictEqual([...new Set(found.map(({ path }) => path[0]))], [changed]);
        }
      }
      useThreadsFrom(NEVER);
    });
  }
});

describe('lists of numbers', () => {
  const HOLE = Symbol('hole');
  const ODDITIES = [
    HOLE,
    undefined,
    Number.NaN,
    0,
    -0,
    1,
    1.25,
    1.5,
    Infinity,
    1e308,
    '1',
    true,
    null,
  ];
  const SETTINGS = [
    { rules: 'node24' },
    { rules: 'classic' },
    { rules: 'node20', ...TOLERANCE },
    { rules: 'classic', tolerance: { absolute: 0, relative: 0.2 } },
    { rules: 'node24', tolerance: { absolute: 1, relative: 2 } },
    { rules: 'node24', ignoreKeys: ['64'] },
  ];

  it('come in the representations that these tests mean', () => {
    assert(confirmed('HasSmiElements', storedAs(0, [1])));
    assert(confirmed('HasDoubleElements', storedAs(0.5, [1])));
    assert(confirmed('HasObjectElements', storedAs(null, [1])));
  });

  function checkLists(runs) {
    const tally = {};
    for (let seed = 0; seed < runs; seed++) {
      const random = new Random(21, seed);
      const length = random.pick([1, 3, 63, 64, 65, 128, 200, 700]);
      const step = random.pick([1, 1, 0.5]);
      const lists = times(2, () => times(length, (index) => index * step));
      for (let left = random.below(4); left > 0; left--) {
        const at = random.pick([0, 63, 64, length - 1, random.below(length)]) % length;
        const oddity = random.pick(ODDITIES);
        for (const list of lists) {
          list[at] = random.chance(0.6) ? oddity : random.pick(ODDITIES);
          if (list[at] === HOLE) delete list[at];
        }
      }
      const mode = random.pick(MODES);
      if (mode === 'partial' && random.chance(0.5)) lists[1].splice(random.below(length), 2);
      const Floats = random.chance(0.25) && random.pick([Float64Array, Float32Array]);
      const isNested = random.chance(0.5);
      const [actual, expected] = lists
        .map((list) => (Floats ? Floats.from(list) : storedAs(random.pick([0, 0.5, null]), list)))
        .map((list) => (isNested ? [times(300, String), list] : list));
      const testCase = {
        actual,
        expected,
        settings: random.pick(SETTINGS),
        mode,
      };
      try {
        checkCase({ ...testCase, builder: { isCyclic: false } }, tally, 3);
      } catch (cause) {
        throw new Error(`seed ${seed}: ${inspect(testCase, { depth: 3, maxArrayLength: 8 })}`, {
          cause,
        });
      }
    }
    assert(tally.equal > runs / 5 && tally.unequal > runs / 5, JSON.stringify(tally));
  }

  it("get the reference's verdict in each pair of representations", SLOW, () => {
    useThreadsFrom(NEVER);
    checkLists(1500);
  });

  it('are divided among threads, which find the first difference', {
    ...SLOW,
    skip: !isDirect,
  }, () => {
    const { differences } = createComparison({ rules: 'node24' }, 'strict');
    const forms = [0, 0.5, null].map((sample) => (list) => storedAs(sample, list));
    const floats = (list) => Float64Array.from(list);
    for (const [left, right] of [...forms.map((form) => [form, forms[1]]), [floats, floats]]) {
      const [before, list] = [useThreadsFrom(16), times(50_000, (index) => index)];
      const actual = left(list);
      // On busy cores a thread can wake too late for any task.
      for (let round = 0; round < 5 || (useThreadsFrom(16) === before && round < 500); round++) {
        const changed = [30_000 + 37 * round, 49_999];
        const expected = right(list.with(changed[0], -1).with(changed[1], -1));
        const found = differences(actual, expected, 5).map(({ path }) => path[0]);
        assert.deepStrictEqual(found, changed);
      }
      assert(useThreadsFrom(16) > before, 'no other thread took a task');
    }
    checkLists(200);
    useThreadsFrom(NEVER);
  });
});

describe('what the fast path leaves alone', () => {
  const { NaN: nan } = Number;
  /** Each alone, and past the size at which a scan starts. */
  function assertAtAnySize(makePair, verdicts, settings) {
    assertVerdicts(makePair, verdicts, settings);
    assertVerdicts(
      () => makePair().map((value) => [times(300, String), value]),
      verdicts,
      settings,
    );
  }

  it('NaN equals nothing under the classic rules, wherever the same one lies', () => {
    const boxed = storedAs(null, [nan]);
    for (const make of [
      () => boxed.slice(),
      () => storedAs(0.5, [nan]),
      () =>
        storedAs(
          0.5,
          times(100, (index) => (index === 99 ? nan : index)),
        ),
      () => ({ a: nan }),
      () => ({ a: boxed[0], [Symbol.iterator]: 0 }),
      () => Object.assign(Object.create(null), { a: boxed[0] }),
      () => Object.assign([], { 5000: boxed[0] }),
      () => new Set(boxed),
      () => new Map([[1, boxed[0]]]),
      () => Object(boxed[0]),
      () => new Date(nan),
    ]) {
      assertAtAnySize(() => [make(), make()], DIFFERENT, { rules: 'classic' });
      assertAtAnySize(() => [make(), make()], EQUAL, { rules: 'node26' });
    }
    assertAtAnySize(() => [[boxed], [boxed]], EQUAL, { rules: 'classic' });
  });

  it('a NaN that two Errors inherit differs where their fields have to be identical', () => {
    for (const key of ['name', 'message']) {
      class Odd extends Error {}
      Odd.prototype[key] = nan;
      const pair = () => [new Odd(), new Odd()];
      assertAtAnySize(pair, DIFFERENT, { rules: 'classic' });
      assertAtAnySize(pair, { ...DIFFERENT, partial: true }, { rules: 'node20' });
      assertAtAnySize(pair, EQUAL, { rules: 'node24' });
    }
  });

  it('the bits of a NaN in a float array count, but not under a tolerance', () => {
    const pair = () =>
      [1, 2].map((payload) => new Float32Array(Uint32Array.of(0x7fc00000 + payload).buffer));
    assertAtAnySize(pair, DIFFERENT);
    assertAtAnySize(pair, { ...EQUAL, loose: false }, TOLERANCE);
  });

  it('what has to be identical is not coerced', () => {
    const regExp = (lastIndex) => Object.assign(/a/, { lastIndex });
    const error = (message) => Object.assign(new Error('a'), { message });
    for (const make of [Object, regExp, error]) {
      assertAtAnySize(() => [make(1), make('1')], DIFFERENT, { rules: 'node20' });
    }
    assertAtAnySize(() => [Object(0), Object(-0)], DIFFERENT, { rules: 'node24' });
    assertAtAnySize(() => [error(1), error('1')], ONLY_LOOSE, { rules: 'node24' });
  });

  it('small records of two shapes match key by key', () => {
    const ONLY_PARTIAL = { ...DIFFERENT, partial: true };
    assertVerdicts(
      () => [
        { a: 1, b: 'x' },
        { b: 'x', a: 1 },
      ],
      EQUAL,
    );
    assertVerdicts(
      () => [
        { a: 1, b: 2 },
        { b: 1, a: 2 },
      ],
      DIFFERENT,
    );
    assertVerdicts(() => [{ a: 1, b: 2 }, { b: 2 }], ONLY_PARTIAL);
    assertVerdicts(() => [{ b: 2 }, { a: undefined, b: 2 }], DIFFERENT);
    assertVerdicts(
      () => [
        { a: 1, b: 2 },
        { b: 2, a: 1, 0: 1 },
      ],
      DIFFERENT,
    );
    assertVerdicts(
      () => [
        { a: 1, b: 2, 0: 1 },
        { b: 2, a: 1 },
      ],
      ONLY_PARTIAL,
    );
  });

  it('a function is asked for its primitive', () => {
    const one = Object.assign(() => {}, { valueOf: () => 1.5 });
    assertAtAnySize(() => [[one], [1.5]], ONLY_LOOSE);
    assertAtAnySize(() => [[one], [2.5]], DIFFERENT);
  });

  it('a list or a Date may hold more than its content', () => {
    for (const key of ['name', 7]) {
      const more = (object, value) => Object.assign(object, { [key]: value });
      assertAtAnySize(() => [more(new Date(0), 1), more(new Date(0), 2)], DIFFERENT);
      assertAtAnySize(() => [more(new Set('ab'), 1), more(new Set('ba'), 2)], DIFFERENT, {
        ignoreOrder: true,
      });
      assertAtAnySize(() => [more(new Set('ab'), 1), more(new Set('ab'), 2)], DIFFERENT);
      assertAtAnySize(() => [more([0.5], 1), more([0.75], 2)], DIFFERENT, TOLERANCE);
      assertAtAnySize(() => [more({}, 1), more({ a: undefined }, 2)], DIFFERENT, {
        ignoreUndefined: true,
      });
    }
  });

  it('what rested on two members being equal does not outlive them', () => {
    function member(id, tags) {
      const owner = { tags, part: undefined, id };
      owner.part = { a: times(20, String), b: times(20, String), c: times(20, String), owner };
      return owner;
    }
    // The loop makes the scan follow cycles, and the repeated rows make it consult its memo.
    function side(members) {
      const [loop, rows] = [{}, times(3000, (n) => ({ n }))];
      loop.next = loop;
      return { loop, repeated: [rows, rows, rows], members, part: members[0].part };
    }
    const [x, y] = [member(1, [1, 2]), member(2, [2, 1])];
    assertVerdicts(() => [side([x, y]), side([y, x])], DIFFERENT, {
      rules: 'node22',
      ignoreOrder: true,
    });
  });

  it('a member that a getter guards is not passed over', () => {
    const failure = new Error('from the getter');
    const guarded = {
      get a() {
        throw failure;
      },
    };
    const { isEqual } = createComparison({ rules: 'node24' }, 'partial');
    assert.throws(
      () => isEqual([[guarded, { a: 1 }]], [[{ a: 1 }]]),
      (error) => error === failure,
    );
  });
});
