'use strict';

const assert = require('node:assert');
const { describe, it } = require('node:test');
const fc = require('fast-check');
const { createComparison } = require('../../lib/engine');
const { READERS } = require('../support/readers');

const changed = (path, actual, expected) => ({ path, kind: 'changed', actual, expected });
const missing = (path, expected) => ({ path, kind: 'missing', actual: undefined, expected });
const extra = (path, actual) => ({ path, kind: 'extra', actual, expected: undefined });

/** Every difference between two JSON values, in document order. */
function listNaively(a, b, path = []) {
  const typeOf = (value) => Object.prototype.toString.call(value);
  if (typeof a !== 'object' || a === null || typeOf(a) !== typeOf(b)) {
    return Object.is(a, b) ? [] : [changed(path, a, b)];
  }
  // Merging puts integer keys first and in order, then actual's names, then expected's.
  return Object.keys({ ...a, ...b }).flatMap((key) => {
    const here = [...path, /^\d+$/.test(key) ? Number(key) : key];
    if (!Object.hasOwn(a, key)) return [missing(here, b[key])];
    return Object.hasOwn(b, key) ? listNaively(a[key], b[key], here) : [extra(here, a[key])];
  });
}

for (const reader of READERS) {
  const list = (actual, expected, { mode = 'strict', limit = 1000 } = {}) =>
    createComparison({ rules: 'node24' }, mode, reader).differences(actual, expected, limit);

  describe(`differences, ${reader} reader`, () => {
    it('are all listed, in document order and up to the limit', { timeout: 120_000 }, () => {
      const { record } = fc.letrec((tie) => ({
        value: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(0, 1, 'a', null),
          tie('list'),
          tie('record'),
        ),
        list: fc.array(tie('value'), { maxLength: 3 }),
        record: fc.dictionary(fc.constantFrom('a', 'b', 'c', '2', '10'), tie('value'), {
          noNullPrototype: true,
        }),
      }));
      const property = fc.property(
        record,
        record,
        fc.integer({ min: 1, max: 12 }),
        (a, b, limit) => {
          assert.deepStrictEqual(list(a, b, { limit }), listNaively(a, b).slice(0, limit));
        },
      );
      fc.assert(property, { seed: 4, numRuns: 1000, includeErrorInReport: true });
    });

    it('come as elements, then names, then symbols, then entries', () => {
      const symbol = Symbol('s');
      const make = (n) => Object.assign(new Map([['key', n]]), { [symbol]: n }, { name: n, 0: n });
      const paths = list(make(1), make(2)).map(({ path }) => path);
      assert.deepStrictEqual(paths, [[0], ['name'], [symbol], [{ mapKey: 'key' }]]);
    });

    it('name the members that are left unmatched', () => {
      assert.deepStrictEqual(list(new Set([[1], [2], 3]), new Set([3, [4], [1]])), [
        extra([{ setMember: [2] }], [2]),
        missing([{ setMember: [4] }], [4]),
      ]);
    });

    it('go into a Map value under the same key, and name the other keys', () => {
      const key = {};
      const make = (n) =>
        new Map([
          ['a', { n }],
          [key, [n]],
          [[n], 'value'],
        ]);
      assert.deepStrictEqual(list(make(1), make(2)), [
        changed([{ mapKey: 'a' }, 'n'], 1, 2),
        changed([{ mapKey: key }, 0], 1, 2),
        extra([{ mapKey: [1] }], 'value'),
        missing([{ mapKey: [2] }], 'value'),
      ]);
    });

    it("point at an Error's fields and a typed array's elements", () => {
      assert.deepStrictEqual(list(new Error('a', { cause: [1] }), new Error('b', { cause: [2] })), [
        changed(['message'], 'a', 'b'),
        changed(['cause', 0], 1, 2),
      ]);
      assert.deepStrictEqual(list(Int16Array.of(1, 2), Int16Array.of(1, 3, 4)), [
        changed([1], 2, 3),
        missing([2], 4),
      ]);
    });

    it('point at the object itself for another type or content', () => {
      const pairs = [
        [[], {}],
        [new Date(1), new Date(2)],
        [/a/, /b/],
        [Object.create(null), {}],
      ];
      for (const [a, b] of pairs) assert.deepStrictEqual(list([a], [b]), [changed([0], a, b)]);
    });

    it('report a shared pair once', () => {
      const make = (n) => Array(3).fill({ n });
      assert.deepStrictEqual(list(make(1), make(2)), [changed([0, 'n'], 1, 2)]);
    });

    it('leave out what the mode forgives', () => {
      const [a, b] = [
        { a: 1, b: 2, c: 3 },
        { a: '1', b: 9 },
      ];
      assert.deepStrictEqual(list(a, b, { mode: 'loose' }), [
        changed(['b'], 2, 9),
        extra(['c'], 3),
      ]);
      assert.deepStrictEqual(list(a, b, { mode: 'partial' }), [
        changed(['a'], 1, '1'),
        changed(['b'], 2, 9),
      ]);
      assert.deepStrictEqual(list([1, 2, 3], [3, 1], { mode: 'partial' }), [missing([1], 1)]);
    });
  });
}
