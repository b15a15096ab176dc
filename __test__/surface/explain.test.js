'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { explainLooseEqual } = require('native-deep-equal');

const linesOf = (x, y) => explainLooseEqual(x, y).steps.map((step) => step.text);

test('a boolean becomes a number, and then the string does', () => {
  assert.deepStrictEqual(explainLooseEqual('+00000000', false), {
    result: true,
    steps: [
      {
        operation: 'ToNumber',
        operands: ['+00000000', false],
        from: false,
        to: 0,
        text: "'+00000000' == false: the boolean false becomes 0",
      },
      {
        operation: 'ToNumber',
        operands: ['+00000000', 0],
        from: '+00000000',
        to: 0,
        text: "'+00000000' == 0: the string '+00000000' becomes 0",
      },
    ],
  });
});

test('values that need no coercion take no steps', () => {
  assert.deepStrictEqual(explainLooseEqual(1, 2), { result: false, steps: [] });
  assert.deepStrictEqual(explainLooseEqual(null, undefined), { result: true, steps: [] });
});

test('objects and BigInts have lines of their own', () => {
  assert.deepStrictEqual(linesOf([7], 7n), [
    "[ 7 ] == 7n: the object [ 7 ] becomes '7'",
    "'7' == 7n: the string '7' becomes 7n",
  ]);
  assert.deepStrictEqual(linesOf(1n, '1.5'), ["1n == '1.5': the string '1.5' is not an integer"]);
});

test('a line stays one short line', () => {
  const [line] = linesOf('\n'.repeat(1e6), 0);
  assert.ok(line.length < 1000 && !line.includes('\n'));
});

test('explaining runs only the code that == runs', () => {
  const callsDuring = (compare) => {
    const calls = [];
    compare(
      {
        get other() {
          return calls.push('other');
        },
        valueOf: () => calls.push('valueOf'),
      },
      1,
    );
    return calls;
  };
  assert.deepStrictEqual(
    callsDuring(explainLooseEqual),
    callsDuring((x, y) => x == y),
  );
});
