'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { OWN_ASSERTIONS, runIsolated } = require('./helpers');

for (const flag of ['--require', '--import']) {
  const flags = [flag, 'native-deep-equal/register'];

  test(`${flag} swaps the engine in, for require and for named imports`, () => {
    runIsolated(
      async () => {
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
          if (builtIn.ok)
            names.push(...process.env.NAMES.split(',').filter((name) => name in builtIn));
          assert.ok(names.length > 0);
          for (const name of names) assert.strictEqual(builtIn[name], surface[name], name);
        }
      },
      flags,
      { NAMES: OWN_ASSERTIONS.join() },
    );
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

test('register bounds the other assertions, in t.assert too', () => {
  const output = runIsolated(() => {
    require('node:test').test(async (t) => {
      let tree = 1;
      for (let level = 0; level < 40; level++) tree = { l: tree, r: tree };
      const assert = require('node:assert');
      const fail = () => {
        throw { tree };
      };
      for (const each of [assert, assert.strict, t.assert, assert.Assert && new assert.Assert()]) {
        if (!each) continue;
        const isShort = ({ message }) => message.length < 1000;
        assert.throws(() => each.strictEqual(tree, null), isShort);
        assert.throws(() => each.equal(tree, null), isShort);
        assert.throws(() => each.notEqual(tree, tree), isShort);
        assert.throws(() => each.throws(fail, { tree: 1 }), isShort);
        await assert.rejects(
          each.rejects(async () => fail(), { tree: 1 }),
          isShort,
        );
      }
      console.log('all bounded');
    });
  }, ['--require', 'native-deep-equal/register']);
  assert.match(output, /all bounded/);
});

test("register leaves the messages that Node's functions make as they are", () => {
  const printMessages = async () => {
    const assert = require('node:assert');
    for (const action of [
      () => assert.rejects(async () => {}),
      () => assert.rejects(async () => {}, { name: 'TypeError' }, 'mine'),
      () => assert.throws(() => {}, TypeError),
      () => assert.doesNotReject(Promise.reject(new Error('no'))),
      () => assert.match('a', /b/),
      () => assert.equal(1),
    ]) {
      await (async () => action())().catch(({ stack }) => console.log(stack.split('\n')[0]));
    }
  };
  assert.strictEqual(
    runIsolated(printMessages, ['--require', 'native-deep-equal/register']),
    runIsolated(printMessages),
  );
});

test('a copy that is loaded after register does not call through the first', () => {
  runIsolated(() => {
    const assert = require('node:assert');
    const depth = () => {
      let frames;
      assert.throws(
        () => assert.fail(),
        () => {
          frames = new Error().stack.split('\n').length;
          return true;
        },
      );
      return frames;
    };
    Error.stackTraceLimit = Infinity;
    require('native-deep-equal/register');
    const [first, before] = [assert.throws, depth()];
    for (const key of Object.keys(require.cache))
      if (key.endsWith('.js')) delete require.cache[key];
    require('native-deep-equal/register');
    assert.notStrictEqual(assert.throws, first);
    assert.strictEqual(depth(), before);
  });
});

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
