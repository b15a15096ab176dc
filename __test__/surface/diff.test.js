'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { diff } = require('native-deep-equal');

test('diff is strict unless told otherwise', () => {
  const actual = { id: '1', note: 'x' };
  const expected = { id: 1 };
  const changed = { path: ['id'], kind: 'changed', actual: '1', expected: 1 };
  const extra = { path: ['note'], kind: 'extra', actual: 'x', expected: undefined };
  assert.deepStrictEqual(diff(actual, expected), [changed, extra]);
  assert.deepStrictEqual(diff(actual, expected, { mode: 'loose' }), [extra]);
  assert.deepStrictEqual(diff(actual, expected, { mode: 'partial' }), [changed]);
});

test('diff stops at its limit, 100 by default', () => {
  const count = (options) => diff(new Array(150).fill(1), new Array(150).fill(2), options).length;
  assert.strictEqual(count(), 100);
  assert.strictEqual(count({ limit: 1 }), 1);
  assert.strictEqual(count({ limit: 2 ** 32 }), 150);
  assert.strictEqual(count({ limit: Infinity }), 150);
});

test('align is a boolean, and off by default', () => {
  const pair = [['b'], ['a', 'b']];
  assert.deepStrictEqual(diff(...pair, { align: false }), diff(...pair));
  assert.deepStrictEqual(
    diff(...pair).map(({ kind }) => kind),
    ['changed', 'missing'],
  );
  assert.deepStrictEqual(diff([1], [1], { align: true }), []);
  assert.throws(() => diff(1, 2, { align: 1 }), {
    code: 'ERR_INVALID_ARG_TYPE',
    message: /"options\.align" must be a boolean/,
  });
});

test('diff needs two values', () => {
  assert.throws(() => diff(1), { code: 'ERR_MISSING_ARGS' });
  assert.deepStrictEqual(diff(undefined, undefined), []);
});

test("diff lets a getter's exception through, even after a difference", () => {
  const boom = new Error('boom');
  const actual = {
    a: 1,
    get b() {
      throw boom;
    },
  };
  assert.throws(
    () => diff(actual, { a: 2, b: 1 }),
    (error) => error === boom,
  );
});
