import nodeAssert from 'node:assert';
import { test } from 'node:test';
import * as chai from 'chai';
import nativeDeepEqual from 'native-deep-equal/chai';
import engine from './node_modules/native-deep-equal/lib/engine.js';

const { assert, expect } = chai;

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
    nodeAssert.strictEqual(engine.counters().direct, before + 1, String(assertion));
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
