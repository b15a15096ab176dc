import assert from 'node:assert';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';

const numbers = (last) => [...Array(2000).keys(), last];

test('expect.soft records a failure and goes on', ({ task }) => {
  expect.soft(numbers(0)).toEqual(numbers(0));
  expect.soft(numbers(0), 'totals').toStrictEqual(numbers(1));
  expect.soft({ id: 1 }).toMatchObject({ id: 2 });
  const [large, small, ...others] = task.result.errors.splice(0);
  task.result.state = 'run';
  assert.match(large.message, /^totals: .*at \[2000\]/s);
  assert.strictEqual(large.diff, undefined);
  assert.match(small.diff, /"id": 2/);
  assert.doesNotMatch(small.stack + large.stack, /lib.adapters/);
  assert.strictEqual(others.length, 0);
});

test('expect.soft records a failure of a matcher as the actual value', ({ task }) => {
  expect.soft(expect.anything()).not.toEqual(numbers(0));
  const errors = task.result.errors?.splice(0) ?? [];
  task.result.state = 'run';
  assert.strictEqual(errors.length, 1);
});

test('expect.soft records the failures of toBe and of a spy', ({ task }) => {
  const spy = vi.fn();
  spy(numbers(0));
  expect.soft(spy).toHaveBeenCalledWith(numbers(0));
  expect.soft(spy).toHaveBeenCalledWith(numbers(1));
  expect.soft(1).toBe(2);
  const messages = task.result.errors.splice(0).map(({ message }) => message);
  task.result.state = 'run';
  assert.match(
    messages.join('|'),
    /^[^|]*at mock\.calls\[0\]\[0\]\[2000\][^|]*\|expected 1 to be 2[^|]*$/,
  );
});

test('two calls that match are not said to be missing', () => {
  const spy = vi.fn();
  for (const call of [numbers(0), numbers(0)]) spy(call);
  const check = () => expect(spy).toHaveBeenCalledExactlyOnceWith(numbers(0));
  assert.throws(check, /exactly once\n\nNumber of calls: 2\n$/);
});

test('expect.poll tries again', async () => {
  let last = 0;
  await expect.poll(() => numbers(last++), { interval: 1 }).toEqual(numbers(2));
  assert.strictEqual(last, 3);
});

createRequire(import.meta.url)('./behaviour')({ test, expect, fn: vi.fn });
