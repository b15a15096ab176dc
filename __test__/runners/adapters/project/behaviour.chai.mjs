import nodeAssert from 'node:assert';
import { test } from 'node:test';
import { inspect } from 'node:util';
import * as chai from 'chai';
import nativeDeepEqual from 'native-deep-equal/chai';
import load from './node_modules/native-deep-equal/lib/load.js';

const { assert, expect } = chai;
const engine = load.internals();

// A plugin from before ours, which changes what is compared.
chai.Assertion.overwriteMethod(
  'eqls',
  (original) =>
    function (expected) {
      this._obj = this._obj.toReversed();
      return original.call(this, expected);
    },
);
chai.use(nativeDeepEqual);

const rows = (last = 0) =>
  Array.from({ length: 2000 }, (_, id) => ({ id, qty: id === 1999 ? last : 0 }));

test('every deep assertion goes through the engine', () => {
  for (const assertion of [
    () => expect(rows()).to.deep.equal(rows()),
    () => assert.deepEqual(rows(), rows()),
    () => expect({ rows: rows() }).to.have.deep.property('rows', rows()),
    () => expect([rows()]).to.have.deep.members([rows()]),
    () => expect(rows()).to.eqls(rows().reverse()),
  ]) {
    const before = engine.counters().direct;
    assertion();
    // A glance, and then the proof.
    nodeAssert.strictEqual(engine.counters().direct, before + 2, String(assertion));
  }
});

test('large values get paths, and no second diff', () => {
  const message = /^stock: .*at \[1999\]\.qty\n\+ 1\n- 0\n$/s;
  const failure = { name: 'AssertionError', message, showDiff: false };
  nodeAssert.throws(() => expect(rows(1)).to.deep.equal(rows(), 'stock'), failure);
  nodeAssert.throws(() => assert.deepEqual(rows(1), rows(), 'stock'), failure);
  nodeAssert.throws(() => assert.notDeepEqual(rows(), rows()), /not deeply equal.*Array\(2000\)/s);
});

test('a template of Chai in a value stays text', () => {
  nodeAssert.throws(() => expect(rows('#{exp}')).to.eql(rows()), /\+ '#\{exp\}'/);
});

test('a large error has its values and operator, out of the way of reporters', () => {
  const [actual, expected] = [rows(1), rows()];
  nodeAssert.throws(
    () => expect(actual).to.eql(expected),
    (error) => {
      nodeAssert.ok(error.actual === actual && error.expected === expected);
      nodeAssert.strictEqual(error.operator, 'deepStrictEqual');
      nodeAssert.match(error.stack.slice(error.stack.indexOf('\n    at ')), /^.*\n.*behaviour/);
      return JSON.stringify(error).length + inspect(error).length < 5000;
    },
  );
});

test('a getter that caches itself hides no difference', () => {
  const pad = Array(1001).fill(0);
  const lazy = {
    get total() {
      return Object.defineProperty(this, 'total', { value: 1, enumerable: true }).total;
    },
  };
  const check = () =>
    expect({ a: lazy, status: 'BROKEN', pad }).to.eql({ a: { total: 1 }, status: 'ok', pad });
  nodeAssert.throws(check, /expected\n\nat status\n\+ 'BROKEN'\n- 'ok'\n$/);
});

test('a pair that many rows lead to is compared once', () => {
  let reads = 0;
  function make() {
    const table = {
      get size() {
        return Math.sign(++reads);
      },
    };
    return rows().map((row) => ({ ...row, links: new Map([['table', table]]) }));
  }
  expect(make()).to.eql(make());
  nodeAssert.strictEqual(reads, 2);
});

test('a missing element is on the right side, and so is the order of a Set', () => {
  const check = () => expect(rows().toSpliced(3, 1)).to.eql(rows());
  nodeAssert.throws(check, /at \[3\] \(missing, only in expected\)\n- \{ id: 3, qty: 0 \}\n$/);
  const reorder = () => expect(new Set(rows())).to.eql(new Set(rows().reverse()));
  nodeAssert.throws(reorder, /their entries are in another order/);
});

test('members are paired off by the engine, and a failure names those that are left', () => {
  const before = engine.counters().direct;
  expect(rows()).to.have.deep.members(rows().reverse());
  const calls = engine.counters().direct - before;
  nodeAssert.ok(calls > 0 && calls < 10, `${calls} calls`);
  const [actual, expected] = [rows(1), rows().reverse()];
  nodeAssert.throws(
    () => expect(actual).to.have.deep.members(expected, 'stock'),
    (error) => {
      nodeAssert.ok(error.actual === actual && error.expected === expected && !error.showDiff);
      return /^stock: .*Missing:\n- { id: 1999, qty: 0 }.*at \[1999\]\.qty\n\+ 1\n- 0/s.test(
        error.message,
      );
    },
  );
  const repeated = () => expect([...rows(), 1, 1, 2]).to.have.deep.members([...rows(), 1, 2, 2]);
  nodeAssert.throws(repeated, /Missing:\n- 2\n\nExtra:\n\+ 1\n/);
  expect(rows())
    .to.include.deep.members([...rows(), ...rows().slice(0, 9)])
    .and.to.have.lengthOf(2000);
});

test('a property, an element and an entry of a Map are named', () => {
  const property = () => expect({ all: rows(1) }).to.deep.include({ all: rows() });
  nodeAssert.throws(property, /deep property 'all'.*at \[1999\]\.qty\n\+ 1\n- 0\n$/s);
  nodeAssert.throws(
    () => expect([rows(1)]).to.deep.include(rows()),
    /at \[0\]\[1999\]\.qty\n\+ 1\n- 0\n/,
  );
  const tagged = (last) =>
    new Map(rows().map(({ id }) => [id === 1999 ? last : id, new Set(Array(9).keys())]));
  nodeAssert.throws(() => expect(tagged(-1)).to.eql(tagged(1999)), /at get\(1999\) \(missing/);
});
