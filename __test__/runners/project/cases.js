// The tests of a user's project, by name, for any runner.

const { deserialize, serialize } = require('node:v8');
const vm = require('node:vm');

const range = (length, make) => Array.from({ length }, (_, index) => make(index));

function orders(zip) {
  return range(2000, (id) => ({
    id,
    placed: new Date(id),
    tags: new Set(['new', { rank: id }]),
    totals: new Map([['net', id]]),
    addr: { zip: id === 1500 ? zip : '10001' },
  }));
}

/** It is also run from its source, in a third realm. */
function plainKinds() {
  class Point {
    x = 0.5;
  }
  return () => [{ text: 'a', big: 1n }, new Point(), new Set([{ id: 1 }]), new Map([['net', [1]]])];
}

const views = () => [Uint8Array, Uint16Array, Float64Array, BigInt64Array].map((It) => new It(2));

function passing(assert, { hasFakeDate }) {
  const { counters } = require('./node_modules/native-deep-equal/lib/load.js').internals();
  return {
    'values of any realm are read in place': () => {
      assert.strictEqual(assert.reader.name, 'direct', assert.reader.reason);
      const plain = plainKinds();
      const ofThisRealm = () => [plain(), views(), new Date(1)];
      for (const make of [
        ofThisRealm,
        () => [deserialize(serialize([ofThisRealm(), new Date(1)])), Buffer.from('bytes')],
        vm.runInNewContext(`(${plainKinds})()`),
      ]) {
        const before = counters();
        assert.deepStrictEqual(make(), make());
        assert.deepEqual(make(), make());
        assert.deepStrictEqual(counters(), { ...before, direct: before.direct + 2 });
      }
    },
    'the clock is as the test expects': () => {
      assert.strictEqual(Date.now() === 0, hasFakeDate);
      assert.deepStrictEqual([new Date(5)], [new Date(5)]);
      assert.notDeepStrictEqual([new Date(5)], [new Date(6)]);
    },
    'equal values': () => {
      assert(true);
      assert.deepStrictEqual(orders('10001'), orders('10001'));
      assert.deepEqual({ id: 1, bytes: Buffer.from('a') }, { id: '1', bytes: Buffer.from('a') });
      assert.partialDeepStrictEqual(orders('10001')[3], { id: 3, tags: new Set([{ rank: 3 }]) });
    },
    'unequal values': () => {
      assert.notDeepStrictEqual(orders('99999'), orders('10001'));
      assert.notDeepEqual(new Error('a'), new Error('b'));
      const [{ path }] = assert.diff(orders('99999'), orders('10001'));
      assert.deepEqual(path, [1500, 'addr', 'zip']);
    },
    'errors of assertions': () => {
      assert.throws(() => assert.deepEqual([1], [2]), assert.AssertionError);
      assert.throws(() => assert.deepEqual([1], [2]), { actual: [1], message: /loosely/ });
      const mine = new Error('mine');
      assert.throws(
        () => assert.deepEqual([1], [2], mine),
        (error) => error === mine,
      );
    },
    "values made by Node's own modules": () => {
      const { deepStrictEqual } = assert.configure({ skipPrototype: true });
      deepStrictEqual(deserialize(serialize({ list: [new Date(0)] })), { list: [new Date(0)] });
    },
  };
}

/** `levels` of sharing print as 2 ** levels lines, for a reporter that prints the values. */
function failing(assert, { levels }) {
  const padding = () => new Array(300).fill(0);
  const cyclic = (n) => {
    const node = { n, padding: padding() };
    return Object.assign(node, { self: node });
  };
  const shared = (n) => range(levels, () => {}).reduce((tree) => ({ l: tree, r: tree }), n);
  const rows = (qty) => range(300, (id) => ({ id, qty }));
  const fail = () => {
    throw Object.assign(new Error('bad rows'), { rows: rows(1n) });
  };
  return {
    'fails small': () => assert.deepStrictEqual({ fruit: 'apple' }, { fruit: 'pear' }),
    'fails plain': () => assert.deepStrictEqual(orders('99999'), orders('10001')),
    'fails BigInt': () => assert.deepStrictEqual([padding(), 1n], [padding(), 2n]),
    'fails cyclic': () => assert.deepStrictEqual(cyclic(1), cyclic(2)),
    'fails shared': () => assert.deepStrictEqual(shared(1), shared(2)),
    'fails in a Set': () => assert.deepStrictEqual(new Set([1n]), new Set([2n])),
    'fails by identity': () => assert.strictEqual([cyclic(1n), cyclic(2n)], null),
    'fails to match': () => assert.throws(fail, { rows: rows(2n) }),
    'fails under an option': () =>
      assert
        .configure({ ignoreKeys: ['stamp'] })
        .deepEqual({ stamp: 1n, n: 1 }, { stamp: 2n, n: 2 }),
    'passes after them': () => assert.deepStrictEqual([1], [1]),
  };
}

module.exports = { failing, passing };
