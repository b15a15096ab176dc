'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { measure } = require('../bench/measure');
const { judge } = require('../bench/targets');

test('the benchmark times only contenders that keep answering correctly', () => {
  let calls = 0;
  const trials = Object.entries({
    right: () => true,
    wrong: () => false,
    wrongLater: () => ++calls < 100,
    throwing: () => null.key,
    endless() {
      for (;;);
    },
  }).map(([name, call]) => ({ name, call, answer: true, limitMs: name === 'endless' ? 50 : 9000 }));

  const { right, ...others } = measure(trials, { budgetMs: 0, slowMs: 9000, announce() {} });
  assert.ok(right.ms > 0);
  assert.equal(right.samples, 3);
  assert.deepEqual(others, {
    wrong: { problem: 'wrong answer' },
    wrongLater: { problem: 'wrong answer' },
    throwing: { problem: 'threw TypeError' },
    endless: { problem: 'timed out (0.05 s)' },
  });
});

test('a target is met only by a measured ratio that reaches it', () => {
  const met = (ours, builtIn) =>
    judge([
      { name: 'objects/getters', results: { 'native strict': ours, 'built-in strict': builtIn } },
    ]).map((target) => target.met);

  assert.deepEqual(met({ ms: 1 }, { ms: 5 }), [true]);
  assert.deepEqual(met({ ms: 1 }, { ms: 4.9 }), [false]);
  assert.deepEqual(met({ problem: 'wrong answer' }, { ms: 5 }), [false]);
  assert.deepEqual(met({ ms: 1 }, { problem: 'timed out' }), [false]);
});
