'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { runIsolated } = require('./helpers');

for (const flag of ['--require', '--import']) {
  const flags = [flag, 'native-deep-equal/register'];

  test(`${flag} swaps the engine in, for require and for named imports`, () => {
    runIsolated(async () => {
      const assert = require('node:assert');
      const ours = require('native-deep-equal');
      const pairs = [
        [assert, ours],
        [await import('node:assert'), ours],
        [require('node:assert/strict'), ours.strict],
        [await import('node:assert/strict'), ours.strict],
        [require('node:util'), ours],
        [await import('node:util'), ours],
      ];
      if (assert.Assert) pairs.push([assert.Assert.prototype, ours]);
      for (const [builtIn, surface] of pairs) {
        const names = Object.keys(builtIn).filter((name) => /deep/i.test(name));
        assert.ok(names.length > 0);
        for (const name of names) assert.strictEqual(builtIn[name], surface[name], name);
      }
    }, flags);
  });

  test(`${flag} reaches t.assert`, () => {
    const output = runIsolated(() => {
      require('node:test').test((t) => {
        t.plan(2);
        t.assert.deepStrictEqual([1], [1]);
        try {
          t.assert.deepStrictEqual({ a: [1] }, { a: [2] });
        } catch (error) {
          console.log(`path ${error.path}`);
        }
      });
    }, flags);
    assert.match(output, /path a,0/);
  });
}

test('register adds nothing, and keeps names and arities', () => {
  const listMembers = () => {
    const assert = require('node:assert');
    for (const object of [assert, assert.strict, assert.Assert?.prototype, require('node:util')]) {
      for (const key in object) console.log(key, object[key].name, object[key].length);
    }
  };
  assert.strictEqual(
    runIsolated(listMembers, ['--require', 'native-deep-equal/register']),
    runIsolated(listMembers),
  );
});

test('register updates names that were imported before it', () => {
  runIsolated(async () => {
    const imported = await import('node:assert');
    require('native-deep-equal/register');
    imported.strictEqual(imported.deepEqual, require('native-deep-equal').deepEqual);
  });
});
