'use strict';

// With `align`, an element that only one side has is not blamed on those that follow it.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { FAMILY_NAMES, generatePair } = require('../support/cases');
const { Random } = require('../support/random');
const { MODES, READERS } = require('../support/readers');

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const rows = (length) => times(length, (id) => ({ id, name: `row ${id}` }));

for (const reader of READERS) {
  const aligned = (actual, expected, settings = {}, mode = 'strict') => {
    const { differences } = createComparison({ rules: 'node24', ...settings }, mode, reader);
    return differences(actual, expected, 50, true).map(({ kind, path }) => `${kind} ${path}`);
  };

  describe(`alignment, ${reader} reader`, () => {
    it('names a missing element by its index in expected, and an extra one in actual', () => {
      assert.deepStrictEqual(aligned([...'acd'], [...'abcd']), ['missing 1']);
      assert.deepStrictEqual(aligned([...'abcd'], [...'acd']), ['extra 1']);
      assert.deepStrictEqual(aligned([...'bcdx'], [...'abcd']), ['missing 0', 'extra 3']);
      assert.deepStrictEqual(aligned([0.5, 2.5, 3.5], [0.5, 1.5, 2.5, 3.5]), ['missing 1']);
      assert.deepStrictEqual(aligned(['1', '3'], [1, 2, 3], {}, 'loose'), ['missing 1']);
    });

    it('finds rows that were dropped far apart, and a change between them', () => {
      const actual = rows(3000).filter(({ id }) => id !== 3 && id !== 2900);
      actual[1000].name = 'changed';
      assert.deepStrictEqual(aligned({ actual }, { actual: rows(3000) }), [
        'missing actual,3',
        'changed actual,1000,name',
        'missing actual,2900',
      ]);
    });

    it('tells rows apart that differ only deep inside, behind getters or in cycles', () => {
      const parents = [{}, {}];
      for (const make of [
        (id) => ({ a: { b: { c: [id] } } }),
        (id) => Object.defineProperty({}, 'id', { get: () => id, enumerable: true }),
        (id, side) => ({ id, parent: parents[side] }),
      ]) {
        const all = (side) => times(30, (id) => make(id, side));
        parents[0].rows = all(0).filter((_, id) => id !== 4 && id !== 20);
        parents[1].rows = all(1);
        assert.deepStrictEqual(aligned(...parents), ['missing rows,4', 'missing rows,20']);
      }
    });

    it('lines up typed arrays, and gives each changed element from its own place', () => {
      const { differences } = createComparison({ rules: 'node24' }, 'strict', reader);
      const expected = Int32Array.from(times(100, (index) => index));
      const actual = expected.filter((value) => value !== 3).with(50, -1);
      assert.deepStrictEqual(differences(actual, expected, 50, true), [
        { path: [3], kind: 'missing', actual: undefined, expected: 3 },
        { path: [50], kind: 'changed', actual: -1, expected: 51 },
      ]);
      const withNan = () => Float64Array.of(1, NaN, 2);
      assert.deepStrictEqual(aligned(withNan(), withNan(), {}, 'loose'), ['changed 1']);
    });

    it('leaves ignored keys out', () => {
      const stamped = (list, at) => list.map((row) => ({ ...row, at }));
      const pair = [stamped(rows(9).toSpliced(2, 1), 1), stamped(rows(9), 2)];
      assert.deepStrictEqual(aligned(...pair, { ignoreKeys: ['at'] }), ['missing 2']);
    });

    it('goes by index where that shows no more, with holes, and past its bound', () => {
      assert.deepStrictEqual(aligned([0, 1, 0, 0], [0, 0, 1, 0]), ['changed 1', 'changed 2']);
      assert.deepStrictEqual(aligned([1, , 3, 4], [0, 1, , 3])[0], 'changed 0');
      const long = times(200_000, (index) => index);
      assert.deepStrictEqual(aligned([...long.slice(1), -1], long)[0], 'changed 0');
      assert.deepStrictEqual(aligned(long.slice(1), long), ['missing 0']);
    });

    it('aligns long arrays in which a few values recur', () => {
      const expected = times(130_000, (index) => index % 3);
      const actual = expected.toSpliced(129_000, 1).toSpliced(1000, 1);
      assert.deepStrictEqual(aligned(actual, expected), ['missing 1000', 'missing 129000']);
    });

    it('aligns the start of arrays that differ in too many places, and a long gap', () => {
      const expected = times(60_000, (index) => index % 7);
      const actual = expected.filter((_, index) => index % 20 !== 19);
      const first = times(50, (count) => `missing ${20 * count + 19}`);
      assert.deepStrictEqual(aligned(actual, expected), first);
      const ids = times(9000, (index) => index);
      const found = aligned([...ids.slice(5000), -1], ids);
      assert.deepStrictEqual(found.at(-1), 'missing 49');
    });

    it('stays inside an array that a getter has shortened', () => {
      for (let length = 0; length < 4; length++) {
        const expected = [1, 2, 3, 4, { x: 2 }, 6];
        const shortening = {
          get x() {
            actual.length = length;
            expected.length = 8 - length;
            expected.fill(0, 4);
            return 1;
          },
        };
        const actual = [1, 2, 3, 4, shortening, 6];
        const holder = Object.defineProperty({}, 'list', { get: () => actual, enumerable: true });
        assert.match(aligned(holder, { list: expected })[0], /^(missing|changed) list/);
      }
    });

    it('gives edits that turn one list into the other', () => {
      const { differences } = createComparison({ rules: 'node24' }, 'strict', reader);
      for (let seed = 0; seed < 300; seed++) {
        const random = new Random(seed);
        const [actual, expected] = [0, 1].map(() =>
          times(random.between(0, 12), () => random.between(0, 4)),
        );
        const found = differences(actual, expected, 99, true);
        const at = (kind) =>
          new Map(
            found.filter((each) => each.kind === kind).map((each) => [each.path[0], each.expected]),
          );
        const edited = actual
          .map((value, index) => at('changed').get(index) ?? value)
          .filter((_, index) => !at('extra').has(index));
        for (const [index, value] of at('missing')) edited.splice(index, 0, value);
        assert.deepStrictEqual(edited, expected, `seed ${seed}`);
      }
    });

    it('is empty exactly when the values are equal', () => {
      const comparisons = MODES.map((mode) => createComparison({ rules: 'node22' }, mode, reader));
      for (let seed = 0; seed < 600; seed++) {
        const random = new Random(seed);
        const [family, mode] = [
          random.pick(FAMILY_NAMES.filter((name) => !/large|padded/.test(name))),
          seed % 3,
        ];
        const { actual, expected } = generatePair(random, {
          family,
          size: 4,
          settings: { rules: 'node22' },
          mode: MODES[mode],
        });
        const { differences, isEqual } = comparisons[mode];
        assert.strictEqual(
          differences(actual, expected, 5, true).length === 0,
          isEqual(actual, expected),
          `seed ${seed}`,
        );
      }
    });
  });
}
