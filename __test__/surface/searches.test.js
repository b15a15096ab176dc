'use strict';

// What a failure asks of the engine. The answers are scripted, so that the questions can be counted.

const assert = require('node:assert');
const { test } = require('node:test');
const { createFailure } = require('../../lib/failure');

const large = new Array(1000).fill(0);
const changed = { path: [3, 'id'], kind: 'changed', actual: 4, expected: 3 };
const dropped = { path: [3], kind: 'missing', actual: undefined, expected: { id: 3 } };

function failureOf(actual, aligned) {
  const searches = [];
  const differences = (_actual, _expected, limit, align) => {
    searches.push({ limit, align });
    return align ? aligned : [changed];
  };
  const context = { comparison: { differences }, settings: {}, defaults: {}, overrides: {} };
  const { message, path } = createFailure(context, {
    actual,
    expected: [],
    operator: 'deepStrictEqual',
  });
  assert.deepStrictEqual(path, [3, 'id']);
  return { message, searches };
}

const [FOR_MESSAGE, FOR_PATH] = [
  { limit: 21, align: true },
  { limit: 1, align: false },
];

test('the message is aligned, and the path is not', () => {
  const { message, searches } = failureOf(large, [dropped]);
  assert.match(message, /\n\nat \[3\] \(missing, only in expected\)\n- \{ id: 3 \}\n$/);
  assert.deepStrictEqual(searches, [FOR_MESSAGE, FOR_PATH]);
});

test('one search is enough where no element has moved, or the message is not ours', () => {
  assert.deepStrictEqual(failureOf(large, [changed]).searches, [FOR_MESSAGE]);
  assert.deepStrictEqual(failureOf([1], [dropped]).searches, [FOR_PATH]);
});
