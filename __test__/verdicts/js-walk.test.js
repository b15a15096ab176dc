'use strict';

// The JavaScript walk of `lib/reader/walk/index.js`: that it runs, and that the engine goes on rightly from it.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { counters, createComparison } = require('../../lib/engine');
const { Random } = require('../support/random');
const { DIFFERENT, EQUAL, MODES, READERS, assertVerdicts, isNode } = require('../support/readers');

const NODE24 = { rules: 'node24' };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const withGetter = (object, key, get) =>
  Object.defineProperty(object, key, { get, enumerable: true, configurable: true });

class Tagged {
  constructor(n) {
    this.n = n;
  }
  get [Symbol.toStringTag]() {
    return 'Tagged';
  }
}

/** What the direct reader declines. */
const DECLINED = {
  URLs: (n) => new URL(`https://example.com/${n}`),
  'instances with a getter for the tag': (n) => new Tagged(n),
  'records with a getter': (n) => withGetter({ id: 1 }, 'n', () => n),
  Proxies: (n) => new Proxy({ n }, {}),
  'records that hold a Proxy': (n) => ({ id: 1, list: [new Proxy({ n }, {})] }),
};

/** How the counters move during a call. */
function countsOf(call) {
  const before = counters();
  call();
  return Object.fromEntries(Object.entries(counters()).map(([key, n]) => [key, n - before[key]]));
}

/** A copy of a graph whose properties are getters, which write to `log`. */
function logging(value, log, copies = new Map(), path = '') {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  for (const [key, child] of Object.entries(value)) {
    const inner = logging(child, log, copies, `${path}/${key}`);
    withGetter(copy, key, () => log.push(`${path}/${key}`) && inner);
  }
  return copy;
}

for (const reader of READERS) {
  const comparisonFor = (mode, more) => createComparison({ ...NODE24, ...more }, mode, reader);
  const strict = comparisonFor('strict');

  describe(`the JavaScript walk, ${reader} reader`, () => {
    for (const [name, make] of Object.entries(DECLINED)) {
      it(`settles a list of ${name} in a few calls`, () => {
        for (const mode of MODES) {
          const { isEqual } = comparisonFor(mode);
          const counts = countsOf(() => assert(isEqual(times(5000, make), times(5000, make))));
          assert(counts.walks > 0 && counts.walks < 22, `${counts.walks} walks`);
          assert.deepStrictEqual([counts.snapshots, counts[reader]], [0, 1]);
        }
      });

      it(`settles a dictionary and a Map of ${name} in a few calls`, () => {
        const entries = (changed) => times(2000, (n) => [`k${n}`, make(n === changed ? -1 : n)]);
        for (const collect of [Object.fromEntries, (list) => new Map(list)]) {
          const compare = (at) => strict.isEqual(collect(entries()), collect(entries(at)));
          const { walks, snapshots } = countsOf(() => assert(compare()));
          // The engine opens a record itself, and so asks about one at a time.
          assert(walks > 0 && (walks < 20 || name.includes('hold')), `${walks} walks`);
          assert.strictEqual(snapshots, 0);
          for (const at of [2, 3, 40, 1999]) assert(!compare(at));
        }
      });

      it(`leaves a difference anywhere in a list of ${name} to the engine`, () => {
        for (const at of [0, 1, 2, 3, 4, 20, 21, 22, 150, 299]) {
          const pair = () => [times(300, make), times(300, (n) => make(n === at ? -1 : n))];
          assertVerdicts(pair, DIFFERENT, NODE24);
          const paths = strict.differences(...pair(), 9).map(({ path }) => path[0]);
          assert.deepStrictEqual(paths, [at]);
        }
      });
    }

    it('runs each getter once and in document order, and none past a difference', () => {
      const random = new Random(7);
      const tree = (depth) => {
        if (depth === 0 || random.below(5) === 0) return random.below(3);
        const children = times(1 + random.below(4), () => tree(depth - 1));
        const keys = random.below(2) ? ['0', '7', 'b', 'a'] : ['d', 'c', 'b', 'a'];
        return random.below(2)
          ? children
          : Object.fromEntries(children.map((c, n) => [keys[n], c]));
      };
      // Each leaf is a doubt under a comparator, which the walk has to leave to the engine.
      class Leaf {}
      const comparators = [[Leaf, (a, b) => a.n === b.n]];
      const { isEqual, differences } = comparisonFor('strict', { comparators });
      let walks = 0;
      for (let round = 0; round < 300; round++) {
        const source = [tree(4)];
        const [order, leaves] = [[], []];
        const side = (log, changed) => {
          const build = (value, path) => {
            if (typeof value !== 'object') {
              if (log === order) leaves.push(path);
              const n = path === changed ? -1 : value;
              return value === 0 ? Object.assign(new Leaf(), { n }) : n;
            }
            const copy = Array.isArray(value) ? [] : {};
            for (const [key, child] of Object.entries(value)) {
              if (log === order) order.push(`${path}/${key}`);
              const inner = build(child, `${path}/${key}`);
              withGetter(copy, key, () => log.push(`${path}/${key}`) && inner);
            }
            return copy;
          };
          return build(source, '');
        };
        side(order);
        const changed = round % 2 ? leaves[random.below(leaves.length)] : undefined;
        const due = changed ? order.slice(0, order.indexOf(changed) + 1) : order;
        for (const compare of [isEqual, (a, b) => differences(a, b, 1).length === 0]) {
          const logs = [[], []];
          const pair = [side(logs[0]), side(logs[1], changed)];
          walks += countsOf(() => assert.strictEqual(compare(...pair), !changed)).walks;
          assert.deepStrictEqual(logs, [due, due]);
        }
      }
      assert(walks >= 600);
    });

    it('runs no getter again when a cycle makes the engine start anew', () => {
      const make = (log) => {
        const ring = { set: new Set() };
        ring.set.add(ring).add([]);
        const records = times(200, (n) => logging({ n }, log, new Map(), `${n}`));
        return { records, more: logging({ a: { b: 1 } }, log), ring };
      };
      const logs = [[], []];
      const pair = logs.map(make);
      pair[1].ring.set = new Set([...pair[1].ring.set].reverse());
      assert(strict.isEqual(...pair));
      for (const log of logs) assert.deepStrictEqual([log.length, new Set(log).size], [202, 202]);
    });

    it('runs no getter again in the members of a Set that came before a doubt', () => {
      const logs = [[], []];
      const [a, b] = logs.map((log) => times(5, (n) => logging({ n }, log, new Map(), `${n}`)));
      const sets = (members, last) => members.map((member) => new Set([member, ...last]));
      assert(strict.isEqual(sets(a, [[1], [2]]), sets(b, [[2], [1]])));
      for (const log of logs) assert.strictEqual(log.join(), '0/n,1/n,2/n,3/n,4/n');
    });

    it('follows links to a parent without a snapshot', () => {
      const make = (last) => {
        const root = { children: [] };
        for (let n = 0; n < 2000; n++) {
          root.children.push(withGetter({ parent: root }, 'n', () => (n === 1999 ? last : n)));
        }
        return root;
      };
      assert.strictEqual(countsOf(() => assert(strict.isEqual(make(0), make(0)))).snapshots, 0);
      assert(!strict.isEqual(make(0), make(1)));
    });

    it('compares shared objects in linear time', () => {
      let reads = 0;
      const make = (leaf) => {
        let node = [leaf];
        for (let level = 0; level < 60; level++) {
          const inner = node;
          node = withGetter({ left: inner }, 'right', () => {
            assert(++reads < 1e5);
            return inner;
          });
        }
        return node;
      };
      assert(countsOf(() => assert(strict.isEqual(make(1), make(1)))).walks > 0);
      assert(!strict.isEqual(make(1), make(2)));
    });

    it('lists no index of a typed array with a named property', { skip: !isNode }, () => {
      for (const key of ['name', 'two words', 'it\'s "quoted"', 'line\n', Symbol.iterator]) {
        const make = (value) => Object.assign(new Uint8Array(2 ** 28), { [key]: value });
        const [a, b, c] = [make(['text']), make(['text']), make(['other'])];
        // Listing so many indices would run out of memory.
        assert(strict.isEqual(a, b));
        assert.deepStrictEqual(strict.differences(a, c, 9)[0].path, [key, 0]);
      }
    });
  });
}

describe('after a doubt of the JavaScript walk', () => {
  class Doubted {}
  const comparators = [[Doubted, (a, b) => a.n === b.n]];
  const doubted = (n) => Object.assign(new Doubted(), { n });

  it('no key is skipped that a getter has moved', () => {
    const make = (n) => {
      const object = withGetter({}, 'lazy', () => {
        delete object.lazy;
        object.lazy = 1;
        return 1;
      });
      return Object.assign(object, { next: doubted(n), last: 1 });
    };
    assertVerdicts(() => [make(1), make(1)], EQUAL, { comparators });
    assertVerdicts(() => [make(1), make(2)], DIFFERENT, { comparators });
  });

  it('no index is skipped that a Proxy lists late', () => {
    const make = (n) =>
      new Proxy({ 1: n, 5: doubted(0), a: 1 }, { ownKeys: () => ['a', '5', '1'] });
    assertVerdicts(() => [make(1), make(1)], EQUAL, { comparators });
    assertVerdicts(() => [make(1), make(2)], DIFFERENT, { comparators });
  });

  it('an open pair is not taken for the same because it is its own member', () => {
    const make = (n) => {
      const set = withGetter(new Set(), 'a', () => 1);
      return set.add(set).add([n]);
    };
    assertVerdicts(() => [make(1), make(1)], EQUAL);
    assertVerdicts(() => [make(1), make(2)], DIFFERENT);
  });

  it('no member of a Set has been used twice', () => {
    const set = (...members) => withGetter(new Set(members), 'a', () => 1);
    assertVerdicts(() => [set(0, '0'), set(1, 0)], DIFFERENT);
  });

  it('nothing stands that rested on a failed match in a Set', () => {
    const member = (n) => {
      const outer = withGetter({}, 'first', () => 0);
      return Object.assign(outer, { inner: { outer, doubt: doubted(0) }, n });
    };
    const pair = (pick) => () => {
      const [a, b] = [times(2, member), times(2, member)];
      return [
        new Proxy([new Set(a), a[0].inner], {}),
        new Proxy([new Set([b[1], b[0]]), b[pick].inner], {}),
      ];
    };
    assertVerdicts(pair(0), EQUAL, { comparators });
    assertVerdicts(pair(1), DIFFERENT, { comparators });
  });
});

describe('long arrays in the JavaScript walk', () => {
  const inProxy = (value) => new Proxy({ value }, {});
  const long = () => times(300, () => undefined);

  it('tell a hole from undefined, and from an inherited element', () => {
    for (const prototype of [Array.prototype, Object.setPrototypeOf({ 7: 1 }, Array.prototype)]) {
      const make = () => Object.setPrototypeOf(long().with(7, prototype[7]), prototype);
      const holey = () => {
        const array = make();
        delete array[7];
        return array;
      };
      assertVerdicts(() => [inProxy(holey()), inProxy(holey())], EQUAL);
      assertVerdicts(() => [inProxy(holey()), inProxy(make())], DIFFERENT);
    }
  });

  it('see every named property', () => {
    for (const key of ['a', 'a b', '', '__proto__', "'", '"', '\\', '\0', '\\n', '-1', '\ud800']) {
      const make = (value) => Object.defineProperty(long(), key, { value, enumerable: true });
      assertVerdicts(() => [inProxy(make('x')), inProxy(make('x'))], EQUAL);
      assertVerdicts(() => [inProxy(make('x')), inProxy(make('y'))], DIFFERENT);
      assertVerdicts(() => [inProxy(long()), inProxy(make('x'))], DIFFERENT);
    }
  });
});

describe('the direct reader', { skip: !READERS.includes('direct') }, () => {
  const { isEqual } = createComparison(NODE24, 'strict', READERS[0]);

  it('keeps the plain data around and beneath a getter', () => {
    let reads = 0;
    const counted = () => withGetter({}, 'n', () => ++reads && 1);
    const sparse = () => times(5000, (n) => (n % 100 ? { n, list: [n] } : counted()));
    assert.strictEqual(countsOf(() => assert(isEqual(sparse(), sparse()))).walks, 50);
    assert.strictEqual(reads, 100);

    // JavaScript would get to the last getter in its first call.
    const beneath = () => withGetter({}, 'rows', () => [...times(90, (n) => [[n]]), counted()]);
    const { walks, snapshots } = countsOf(() => assert(isEqual(beneath(), beneath())));
    assert.deepStrictEqual([walks, snapshots], [2, 2]);
  });

  it('learns the typed arrays of each new realm', () => {
    for (let realm = 0; realm < 10; realm++) {
      const make = vm.runInNewContext('(n) => [new Uint8Array([n]), new Float64Array([n])]');
      assert.strictEqual(countsOf(() => assert(isEqual(make(1), make(1)))).walks, 1);
      assert.strictEqual(countsOf(() => assert(!isEqual(make(1), make(2)))).walks, 0);
    }
  });

  it("learns no getter of a user's for the tag of a typed array", () => {
    function get() {
      return 'Uint8Array';
    }
    const prototype = Object.create(Uint8Array.prototype, { [Symbol.toStringTag]: { get } });
    const make = () => Object.setPrototypeOf(new Uint8Array(1), prototype);
    for (let round = 0; round < 2; round++) {
      assert.strictEqual(countsOf(() => assert(isEqual(make(), make()))).walks, 1);
    }
  });
});
