'use strict';

// Plain data and shuffled collections take shortcuts. These are the values that only look eligible.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { DIFFERENT, EQUAL, READERS, assertVerdicts } = require('../support/readers');
const { STRING_FORMS } = require('../support/strings');

const NOT_STRICT = { strict: false, loose: true, partial: true };
const ONLY_LOOSE = { strict: false, loose: true, partial: false };
const NODE24 = { rules: 'node24' };

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const { flat } = STRING_FORMS;

describe('objects of one shape', () => {
  for (const [key, verdicts] of [
    [Symbol.toStringTag, DIFFERENT],
    ['constructor', NOT_STRICT],
  ]) {
    it(`differ by an inherited getter for ${String(key)}`, () => {
      class Hiding {
        #hidden;
        field = 1;
        constructor(hidden) {
          this.#hidden = hidden;
        }
        static get = function get() {
          return this.#hidden;
        };
      }
      Object.defineProperty(Hiding.prototype, key, { get: Hiding.get });
      const list = (hidden) => [{}, new Hiding('a'), new Hiding(hidden)];
      assertVerdicts(() => [list('a'), list('a')], EQUAL, NODE24);
      assertVerdicts(() => [list('a'), list('b')], verdicts, NODE24);
    });
  }

  it('leave out the keys that do not count', () => {
    const symbol = Symbol();
    const make = (n) => [{ a: 1, [symbol]: n }];
    assertVerdicts(() => [make(1), make(2)], ONLY_LOOSE);
    assertVerdicts(() => [make(1), [{ [symbol]: 2, a: 1 }]], ONLY_LOOSE);
    assertVerdicts(() => [[{ a: 1, b: 1 }], [{ a: 1, b: 2 }]], EQUAL, { ignoreKeys: ['b'] });
    assertVerdicts(() => [[{ a: 1, b: 1 }], [{ b: 2, a: 1 }]], EQUAL, { ignoreKeys: ['b'] });
  });

  it('are left to a comparator', () => {
    class Money {
      cents = 1;
    }
    class Euro extends Money {}
    const comparators = [[Money, () => false]];
    assertVerdicts(
      () => [
        [{}, new Euro()],
        [{}, new Euro()],
      ],
      DIFFERENT,
      { comparators },
    );
  });

  it('notice a tag that a getter has put on their prototype', () => {
    const pair = () => {
      class Late {}
      const tagging = {
        get a() {
          Late.prototype[Symbol.toStringTag] = 'Late';
          return [new Late()];
        },
      };
      return [
        [new Late(), tagging],
        [{}, { a: [{}] }],
      ];
    };
    assertVerdicts(pair, { loose: false, partial: false }, NODE24);
  });
});

describe('records with their keys in another order', () => {
  const record = (keys) => JSON.parse(`{${keys.map((key) => `"k${key}":${key}`)}}`);

  it('pair each key with itself, however many there are', () => {
    for (const count of [2, 3, 30, 100, 127]) {
      const keys = times(count, (key) => key);
      const reversed = () => record([...keys].reverse());
      assertVerdicts(() => [[record(keys)], [reversed()]], EQUAL);
      const swapped = () => Object.assign(reversed(), { k0: 1, k1: 0 });
      assertVerdicts(() => [[record(keys)], [swapped()]], DIFFERENT);
      assertVerdicts(() => [[record(keys)], [record([count, ...keys.slice(1)])]], DIFFERENT);
    }
  });

  it('still need one class', () => {
    class Other {
      b = 2;
      a = 1;
    }
    assertVerdicts(() => [[{ a: 1, b: 2 }], [new Other()]], NOT_STRICT);
  });
});

it('strings of each short length differ at each place', () => {
  for (const unit of ['a', '€']) {
    for (let length = 2; length < 42; length++) {
      const text = unit.repeat(length);
      assertVerdicts(() => [[flat(text)], [flat(text)]], EQUAL);
      assertVerdicts(() => [[flat(text)], [flat(`${text}\0`)]], DIFFERENT);
      for (let at = 0; at < length; at++) {
        const other = `${text.slice(0, at)}b${text.slice(at + 1)}`;
        assertVerdicts(() => [[flat(text)], [flat(other)]], DIFFERENT);
      }
    }
  }
});

describe('shuffled collections of primitives', () => {
  const entries = (size) => times(size, (n) => [flat(`key number ${n}`), { n }]);

  it('match by key, past deleted entries', () => {
    for (const size of [2, 63, 64, 65, 128, 500]) {
      const reversed = (list) => {
        const map = new Map([['gone', 0], ...list.reverse()]);
        map.delete('gone');
        return map;
      };
      assertVerdicts(() => [new Map(entries(size)), reversed(entries(size))], EQUAL);
      for (const at of [0, size - 1]) {
        for (const side of [0, 1]) {
          const changed = () =>
            entries(size).map((entry, n) => (n === at ? entry.with(side, 'other') : entry));
          assertVerdicts(() => [new Map(entries(size)), reversed(changed())], DIFFERENT);
        }
      }
    }
  });

  it('match small integers among other keys', () => {
    const keys = (last) => [...times(200, (n) => n - 100), 'a', 2 ** 30, last];
    for (const last of [500, 0.5, 2 ** 31, Number.NaN]) {
      const map = (list) => new Map(list.map((key) => [key, `${key}`]));
      assertVerdicts(() => [map(keys(last)), map(keys(last).reverse())], EQUAL);
      assertVerdicts(() => [new Set(keys(last)), new Set(keys(501).reverse())], DIFFERENT);
    }
    const pair = () => [
      new Map([
        [1, 'a'],
        [2, 'b'],
      ]),
      new Map([
        [2, 'a'],
        [1, 'b'],
      ]),
    ];
    assertVerdicts(pair, DIFFERENT);
    assertVerdicts(pair, EQUAL, { tolerance: { absolute: 1, relative: 0 } });
  });

  it('use no entry twice where a numeral equals a number', () => {
    assertVerdicts(() => [new Set([1, '1', 'a']), new Set(['1', 'z', 'a'])], DIFFERENT);
    const pair = () => [
      new Map([
        ['0', 'a'],
        ['', 'b'],
        [0, 'a'],
      ]),
      new Map([
        ['', 'a'],
        [0, 'b'],
        ['0', 'a'],
      ]),
    ];
    assertVerdicts(pair, ONLY_LOOSE);
  });
});

it('a guess gives way where another matching is needed', () => {
  const crowd = () => times(20, (n) => [`member ${n}`]);
  for (const keys of [
    ['x', 'y'],
    ['y', 'x'],
  ]) {
    // The first member is guessed for one of the expected two, but only it will do for `y`.
    const actual = () =>
      new Set([{ a: 1, o: { x: 1, y: 1 } }, { a: 1, o: { x: 1 }, b: 2 }, ...crowd()]);
    const expected = () =>
      new Set([...crowd().reverse(), ...keys.map((key) => ({ a: 1, o: { [key]: 1 } }))]);
    assertVerdicts(() => [actual(), expected()], { strict: false, partial: true });
  }
  const deep = (inner) => times(20, (id) => ({ id, inner: { n: id === 7 ? inner : 0 } }));
  assertVerdicts(() => [new Set(deep(0)), new Set(deep(0).reverse())], EQUAL);
  assertVerdicts(() => [new Set(deep(0)), new Set(deep(1).reverse())], DIFFERENT);
});

describe('reading in order', () => {
  it('runs no getter and no trap beyond a difference', () => {
    const fail = () => assert.fail('user code ran');
    const trapping = new Proxy({}, new Proxy({}, { get: fail }));
    const withGetter = (object, key) =>
      Object.defineProperty(object, key, { get: fail, enumerable: true });
    for (const make of [
      () => withGetter({}, 'a'),
      () => withGetter([], 0),
      () => withGetter({}, Symbol.toStringTag),
      () => Object.create(withGetter({}, Symbol.toStringTag)),
      () => Object.create(withGetter({}, 'constructor')),
      () => Object.create(trapping),
      () => new Proxy({}, new Proxy({}, { get: fail })),
    ]) {
      const side = (first) => ({ first, rest: { inner: [make()] } });
      assertVerdicts(() => [side(1), side(2)], DIFFERENT, NODE24);
    }
  });

  it('sees what an earlier getter does to a later object', () => {
    const places = [(value) => value, (value) => ({ value }), (value) => [0, [value]]];
    for (const put of places) {
      for (const padding of [0, 20, 300]) {
        const pair = (total) => () => {
          const cache = { total: 0 };
          const view = {
            get total() {
              cache.total = 3;
              return 3;
            },
          };
          const side = (first, last) => [put(first), ...times(padding, () => ({})), put(last)];
          return [side(view, cache), side({ total: 3 }, { total })];
        };
        assertVerdicts(pair(3), EQUAL);
        assertVerdicts(pair(0), DIFFERENT);
      }
    }
  });

  it('sees what an earlier comparator does to a later object', () => {
    class Counted {}
    for (const reader of READERS) {
      const tally = { calls: 0 };
      const comparators = [[Counted, () => ++tally.calls]];
      const { isEqual } = createComparison({ ...NODE24, comparators }, 'strict', reader);
      assert.strictEqual(isEqual([new Counted(), tally], [new Counted(), { calls: 1 }]), true);
    }
  });

  it('follows shared and linked objects', () => {
    const linked = (last) => {
      const shared = { text: 'x'.repeat(5000), list: times(50, (n) => [n]) };
      const nodes = times(2000, (n) => ({
        previous: null,
        shared,
        get n() {
          return n === 1999 ? last : n;
        },
      }));
      for (let n = 1; n < nodes.length; n++) nodes[n].previous = nodes[n - 1];
      return nodes;
    };
    assertVerdicts(() => [linked(0), linked(0)], EQUAL);
    assertVerdicts(() => [linked(0), linked(1)], DIFFERENT);
  });

  it('still knows an object with a NaN for itself under the classic rules', () => {
    const shared = { n: Number.NaN };
    const pair = (other) => () => [{ a: [shared] }, { a: [other] }];
    assertVerdicts(pair(shared), { loose: true }, { rules: 'classic' });
    assertVerdicts(pair({ ...shared }), { loose: false }, { rules: 'classic' });
  });

  it('survives a comparison that starts while another is being written', () => {
    for (const reader of READERS) {
      const { isEqual } = createComparison(NODE24, 'strict', reader);
      const busy = (text) =>
        new Proxy(
          { text },
          { ownKeys: (target) => (isEqual([{ a: 'b' }], [{ a: 'b' }]) ? Object.keys(target) : []) },
        );
      assert.strictEqual(isEqual({ text: 'one' }, busy('one')), true);
      assert.strictEqual(isEqual({ text: 'one' }, busy('two')), false);
    }
  });
});
