'use strict';

// The edges of `ignoreUndefined` and `ignoreOrder`. properties.test.js checks them at large.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { Random } = require('../support/random');
const { DIFFERENT, EQUAL, MODES, READERS, assertVerdicts } = require('../support/readers');

/** The paths and kinds of the differences, which every reader has to agree on. */
function differencesOf(actual, expected, settings) {
  const [first, ...others] = READERS.map((reader) =>
    createComparison({ rules: 'node24', ...settings }, 'strict', reader)
      .differences(actual, expected, 100)
      .map(({ kind, path }) => [kind, ...path]),
  );
  for (const other of others) assert.deepStrictEqual(other, first);
  return first;
}

describe('ignoreUndefined', () => {
  const settings = { ignoreUndefined: true };
  const check = (makePair, verdicts) => {
    assertVerdicts(makePair, verdicts, settings);
    const others = () => Array.from('abcdefgh', (name) => ({ name }));
    const inSets = ([a, b]) => [new Set([a, ...others()]), new Set([b, ...others()].reverse())];
    assertVerdicts(() => inSets(makePair()), verdicts, settings);
  };
  const reading = (value) => ({
    get b() {
      return value;
    },
  });

  it('reads a missing property as undefined', () => {
    check(() => [{ a: 1, b: undefined }, { a: 1 }], EQUAL);
    check(() => [{ 0: undefined }, { [Symbol.match]: undefined }], EQUAL);
    check(() => [[1], Object.assign([1], { b: undefined })], EQUAL);
    check(() => [{}, reading(undefined)], EQUAL);
    check(() => [{}, reading(0)], DIFFERENT);
    check(() => [{}, { b: null }], { strict: false, loose: true, partial: false });
    check(() => [{ b: 1 }, { b: undefined }], DIFFERENT);
  });

  it('does not apply to elements, members or entries', () => {
    check(() => [[1], [1, undefined]], DIFFERENT);
    check(() => [[,], [undefined]], DIFFERENT);
    check(() => [new Set(), new Set([undefined])], DIFFERENT);
    check(() => [new Map(), new Map([['b', undefined]])], DIFFERENT);
  });

  it("applies to an Error's cause, but hides none", () => {
    const withProperty = () => Object.assign(new Error('a'), { cause: undefined });
    check(() => [new Error('a'), new Error('a', { cause: undefined })], EQUAL);
    check(() => [new Error('a'), withProperty()], EQUAL);
    check(() => [new Error('a', { cause: 1 }), withProperty()], DIFFERENT);
  });

  it('still reports other keys as missing or extra', () => {
    assert.deepStrictEqual(
      differencesOf({ a: undefined, b: 1 }, { c: 1, d: undefined }, settings),
      [
        ['extra', 'b'],
        ['missing', 'c'],
      ],
    );
  });
});

describe('ignoreOrder', () => {
  const settings = { ignoreOrder: true };
  const check = (makePair, verdicts) => assertVerdicts(makePair, verdicts, settings);
  const parsed =
    (...texts) =>
    () =>
      texts.map((text) => JSON.parse(text));

  it('matches arrays as multisets at any depth', () => {
    check(parsed('[1, 2.5, "a"]', '["a", 1, 2.5]'), EQUAL);
    check(parsed('[[1, 2], {"a": [3, 4]}]', '[{"a": [4, 3]}, [2, 1]]'), EQUAL);
    check(
      () => [
        new Map([
          [
            [1, 2],
            [3, 4],
          ],
        ]),
        new Map([
          [
            [2, 1],
            [4, 3],
          ],
        ]),
      ],
      EQUAL,
    );
    check(parsed('[[1, 2], [3, 4]]', '[[1, 3], [2, 4]]'), DIFFERENT);
  });

  it('counts duplicates and holes', () => {
    check(parsed('[1, 1, 2]', '[2, 1, 1]'), EQUAL);
    check(parsed('[1, 1, 2]', '[2, 2, 1]'), DIFFERENT);
    check(parsed('[0, 1, 2, 3, 3, 3]', '[3, 3, 2, 2, 1, 0]'), DIFFERENT);
    check(parsed('[1, 2, 1]', '[2, 1]'), { strict: false, loose: false, partial: true });
    check(
      () => [
        [1, ,],
        [, 1],
      ],
      EQUAL,
    );
    check(
      () => [
        [1, ,],
        [undefined, 1],
      ],
      DIFFERENT,
    );
  });

  it('finds a matching where taking the first fit would not', () => {
    check(parsed('[0, "0"]', '["0", ""]'), { loose: true });
    check(parsed('[{"a": 1, "b": 1}, {"a": 1}]', '[{"a": 1}, {"b": 1}]'), { partial: true });
  });

  it('leaves typed arrays in order', () => {
    check(() => [Uint8Array.of(1, 2), Uint8Array.of(2, 1)], DIFFERENT);
  });

  it('reports an element that has no match at its own index', () => {
    const found = differencesOf({ list: [1, 2, 3] }, { list: [4, 3, 1] }, settings);
    assert.deepStrictEqual(found, [
      ['extra', 'list', 1],
      ['missing', 'list', 0],
    ]);
  });

  // Trying every pair would take 10 ** 9 comparisons.
  it('matches many shuffled elements, alike or not', { timeout: 120_000 }, () => {
    const makers = [(at) => ({ row: { tags: [at, 'a'] } }), (at) => at % 3, (at) => [at % 2]];
    for (const make of makers) {
      const list = () => Array.from({ length: 45_000 }, (_, at) => make(at));
      const [actual, expected] = [list(), new Random(1).shuffled(list())];
      for (const mode of MODES) {
        const { isEqual } = createComparison({ rules: 'node24', ...settings }, mode);
        assert(isEqual(actual, expected) && !isEqual(actual, expected.with(7, make(-1))));
      }
    }
  });
});
