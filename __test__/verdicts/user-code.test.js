'use strict';

// Getters, Proxy traps and comparators: how often they run, and what becomes of their exceptions.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { MODES, READERS } = require('../support/readers');

const withGetter = (object, key, get) =>
  Object.defineProperty(object, key, { get, enumerable: true });
const crowd = (member) => [member, ...[1, 2, 3, 4, 5].map((n) => ({ n }))];

/** Where a value may sit. The second argument tells the two sides apart. */
const PLACES = {
  'at the top': (value) => value,
  'in an object': (value) => ({ a: 1, value }),
  'in an array': (value) => [0, value],
  'in a Set': (value) => new Set([value]),
  'in a shuffled Set': (value, side) => new Set(side ? crowd(value) : crowd(value).reverse()),
  'as a Map key': (value) => new Map([[value, 1]]),
  'as a Map value': (value) => new Map([[1, value]]),
  'as a cause': (value) => new Error('a', { cause: value }),
  'in a cycle'(value) {
    const node = { value };
    node.next = { node };
    return node;
  },
};

function assertThrowsItself(thrown, call, where) {
  let caught = 'nothing';
  try {
    call();
  } catch (error) {
    caught = error;
  }
  assert.strictEqual(caught, thrown, where);
}

for (const reader of READERS) {
  const comparisons = MODES.map((mode) => createComparison({ rules: 'node24' }, mode, reader));
  const [strict] = comparisons;

  describe(`user code, ${reader} reader`, () => {
    for (const [place, put] of Object.entries(PLACES)) {
      it(`reads a getter ${place} once`, () => {
        for (const { isEqual } of comparisons) {
          for (const [holder, key] of [
            [Object, 'a'],
            [Array, 0],
            [Set, 'a'],
          ]) {
            const reads = [0, 0];
            const side = (n) =>
              put(
                withGetter(new holder(), key, () => ++reads[n] && [1]),
                n,
              );
            assert(isEqual(side(0), side(1)));
            assert.strictEqual(reads.join(), '1,1');
          }
        }
      });

      it(`passes on what a getter or trap throws ${place}`, () => {
        for (const thrown of [new RangeError('mine'), 'text', undefined, null]) {
          const fail = () => {
            throw thrown;
          };
          const sources = [
            withGetter({}, 'a', fail),
            Object.create(withGetter({}, Symbol.toStringTag, fail), {
              a: { value: 1, enumerable: true },
            }),
            ...['get', 'ownKeys', 'getOwnPropertyDescriptor'].map(
              (trap) => new Proxy({ a: 1 }, { [trap]: fail }),
            ),
          ];
          for (const [index, source] of sources.entries()) {
            for (const { isEqual, differences } of comparisons) {
              const pair = [put({ a: 1 }, 0), put(source, 1)];
              assertThrowsItself(thrown, () => isEqual(...pair), `source ${index}`);
              assertThrowsItself(thrown, () => differences(...pair, 9), `source ${index}`);
              assert(isEqual(put({ a: 1 }, 0), put({ a: 1 }, 1)), 'the next comparison is sound');
            }
          }
        }
      });
    }

    it('calls a getter on its own object', () => {
      const make = (n) =>
        withGetter({ n }, 'twice', function twice() {
          return 2 * this.n;
        });
      assert(
        strict.isEqual(
          [make(1), make(2)],
          [
            { n: 1, twice: 2 },
            { n: 2, twice: 4 },
          ],
        ),
      );
    });

    it('runs no getter that does not count', () => {
      const fail = () => assert.fail('the getter ran');
      const make = () =>
        Object.defineProperty(Object.create(withGetter({}, 'a', fail)), 'b', { get: fail });
      for (const { isEqual } of comparisons) assert(isEqual(make(), make()));
      const ignoring = createComparison({ rules: 'node24', ignoreKeys: ['a'] }, 'strict', reader);
      assert(ignoring.isEqual(withGetter({}, 'a', fail), withGetter({}, 'a', fail)));
      const [, loose, partial] = comparisons;
      assert(loose.isEqual(withGetter({}, Symbol.iterator, fail), {}));
      assert(partial.isEqual(withGetter({ b: 1 }, 'a', fail), { b: 1 }));
    });

    it('stops at a difference before a later getter', () => {
      const make = (n) => withGetter({ n }, 'later', () => assert.fail('the getter ran'));
      for (const { isEqual, differences } of comparisons) {
        assert.strictEqual(isEqual(make(1), make(2)), false);
        assert.strictEqual(differences(make(1), make(2), 1).length, 1);
        assert.throws(() => differences(make(1), make(2), 9), /the getter ran/);
      }
    });

    it('takes a setter without a getter for undefined', () => {
      const writeOnly = Object.defineProperty({}, 'a', { set() {}, enumerable: true });
      assert(strict.isEqual(writeOnly, { a: undefined }));
      assert(!strict.isEqual(writeOnly, {}));
    });

    it('throws the TypeError of a revoked Proxy', () => {
      const { proxy, revoke } = Proxy.revocable({}, {});
      revoke();
      assert.throws(() => strict.isEqual([proxy], [{}]), TypeError);
      assert(strict.isEqual([proxy], [proxy]));
    });

    it('keeps its place in a collection that a getter makes V8 rehash', () => {
      const guests = Array.from({ length: 500 }, (_, index) => index);
      for (const Collection of [Set, Map]) {
        const make = (size, last, rehashes) => {
          const collection = new Collection();
          const add = (key) => (collection.set ?? collection.add).call(collection, key, 0);
          const get = () => {
            for (const guest of rehashes ? guests : []) add(guest);
            for (const guest of guests) collection.delete(guest);
          };
          add('gap');
          add(withGetter({}, 'a', get));
          for (let index = 1; index < size; index++) add({ a: index % 64 === 1 ? last : index });
          collection.delete('gap');
          return collection;
        };
        for (const { isEqual } of comparisons) {
          for (const size of [3, 10, 200]) {
            for (const onBothSides of [false, true]) {
              assert.strictEqual(isEqual(make(size, -1, true), make(size, -1, onBothSides)), true);
              assert.strictEqual(isEqual(make(size, -1, true), make(size, -2, onBothSides)), false);
            }
          }
        }
      }
    });

    it('takes a getter that replaces itself with its value', () => {
      const lazy = (object, key, value) => {
        const get = () => Object.defineProperty(object, key, { value })[key];
        return Object.defineProperty(object, key, { get, enumerable: true, configurable: true });
      };
      const make = (last) => Object.assign(lazy(lazy({ a: 1 }, 'b', [2]), 'c', [3]), { last });
      for (const { isEqual } of comparisons) {
        assert.strictEqual(isEqual(make(1), make(1)), true);
        assert.strictEqual(isEqual(make(1), make(2)), false);
      }
    });

    it('can be called again from a getter', () => {
      const nested = (depth, leaf) =>
        withGetter({}, 'a', () =>
          depth === 0 ? leaf : strict.isEqual(nested(depth - 1, leaf), { a: true }),
        );
      assert.strictEqual(strict.isEqual(nested(50, true), { a: true }), true);
      assert.strictEqual(strict.isEqual(nested(50, false), { a: true }), false);
    });

    it('survives a getter that calls it without end', { timeout: 120_000 }, () => {
      const endless = withGetter({}, 'a', () => strict.isEqual(endless, { a: true }));
      assert.throws(() => strict.isEqual(endless, { a: true }), RangeError);
      assert(strict.isEqual([{ a: 1 }], [{ a: 1 }]));
    });
  });
}
