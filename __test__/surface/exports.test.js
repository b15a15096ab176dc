'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const util = require('node:util');
const ours = require('native-deep-equal');
const { OWN_ASSERTIONS, runIsolated, thrownBy } = require('./helpers');

const ADDITIONS = [
  'configure',
  'diff',
  'explainLooseEqual',
  'isDeepEqual',
  'isDeepStrictEqual',
  'isPartialDeepStrictEqual',
  'looseEqual',
  'partialDeepStrictEqual',
  'reader',
];

for (const [name, surface, builtIn] of [
  ['the main export', ours, assert],
  ['strict', ours.strict, assert.strict],
  ['a configured surface', ours.configure({ rules: 'classic' }), assert],
  ['a configured strict surface', ours.strict.configure({ rules: 'classic' }), assert.strict],
]) {
  test(`${name} has Node's members and the additions, no more`, () => {
    const wanted = new Set([...Object.keys(builtIn), ...ADDITIONS]);
    assert.deepStrictEqual(new Set(Object.keys(surface)), wanted);
    assert.strictEqual(surface.name, builtIn.name);
  });

  test(`${name} passes through all but its own assertions`, () => {
    for (const key of Object.keys(builtIn)) {
      const isOurs = [...OWN_ASSERTIONS, 'Assert', 'strict'].includes(key);
      assert.strictEqual(surface[key] !== builtIn[key], isOurs, key);
      assert.strictEqual(surface[key].name, builtIn[key].name);
      assert.strictEqual(surface[key].length, builtIn[key].length, key);
    }
  });

  test(`${name} is callable, and quotes its caller's source`, () => {
    surface(1);
    const error = thrownBy(() => {
      surface(Number.isNaN(0));
    });
    assert.ok(error instanceof assert.AssertionError);
    assert.match(error.message, /surface\(Number\.isNaN\(0\)\)/);
  });
}

test('strict makes the loose names strict', () => {
  const strict = require('native-deep-equal/strict');
  assert.strictEqual(strict, ours.strict);
  assert.strictEqual(strict.strict, strict);
  assert.strictEqual(strict.equal, ours.strictEqual);
  assert.strictEqual(strict.notEqual, ours.notStrictEqual);
  assert.strictEqual(strict.deepEqual, ours.deepStrictEqual);
  assert.strictEqual(strict.notDeepEqual, ours.notDeepStrictEqual);
  assert.strictEqual(strict.isDeepEqual([1], ['1']), false);
  assert.strictEqual(ours.isDeepEqual([1], ['1']), true);
});

for (const specifier of ['native-deep-equal', 'native-deep-equal/strict']) {
  test(`importing ${specifier} gives what requiring it gives`, async () => {
    const required = require(specifier);
    const imported = await import(specifier);
    assert.strictEqual(imported.default, required);
    for (const key of Object.keys(required)) assert.strictEqual(imported[key], required[key], key);
  });
}

test('loading changes nothing global', () => {
  runIsolated(async () => {
    const assert = require('node:assert');
    const util = require('node:util');
    const watched = [assert, assert.strict, assert.Assert?.prototype ?? {}, util, Error];
    const snapshot = () => [
      Reflect.ownKeys(globalThis),
      watched.map((object) => Object.getOwnPropertyDescriptors(object)),
    ];
    snapshot();
    const before = snapshot();
    require('native-deep-equal');
    await import('native-deep-equal/strict');
    assert.deepStrictEqual(snapshot(), before);
  });
});

test('no verdict comes from the built-in comparisons', () => {
  runIsolated(() => {
    const assert = require('node:assert');
    const util = require('node:util');
    const forbid = (object, name) => {
      object[name] = Object.defineProperty(() => process.exit(3), 'length', {
        value: object[name].length,
      });
    };
    for (const name of Object.keys(assert).filter((key) => /deep/i.test(key))) forbid(assert, name);
    forbid(util, 'isDeepStrictEqual');
    const ours = require('native-deep-equal');
    ours.deepEqual([1], ['1']);
    ours.throws(() => ours.deepEqual([1], [2]), { actual: [1] });
    ours.partialDeepStrictEqual([1, 2], [2]);
    assert.ok(!ours.isDeepStrictEqual([1], ['1']));
    assert.throws(() => ours.deepStrictEqual([1], [2]), assert.AssertionError);
  });
});

test("isDeepStrictEqual's third argument counts where Node's does", () => {
  const bare = Object.create(null);
  for (const third of [true, false, undefined, 1, { skipPrototype: true }]) {
    assert.strictEqual(
      ours.isDeepStrictEqual(bare, {}, third),
      util.isDeepStrictEqual(bare, {}, third),
    );
  }
});

test('Assert', { skip: !assert.Assert }, async (t) => {
  await t.test("makes Node's instances with our deep assertions", () => {
    class Mine extends ours.Assert {}
    const instance = new Mine();
    assert.ok(instance instanceof Mine && instance instanceof assert.Assert);
    assert.strictEqual(instance.equal, ours.strictEqual);
    assert.strictEqual(instance.throws, ours.throws);
    assert.strictEqual(instance.deepEqual, ours.deepStrictEqual);
    assert.strictEqual(new ours.Assert({ strict: false }).deepEqual, ours.deepEqual);
    assert.strictEqual(ours.strict.Assert, ours.Assert);
  });

  await t.test("has Node's argument errors", () => {
    assert.throws(() => ours.Assert(), { code: 'ERR_CONSTRUCT_CALL_REQUIRED' });
    assert.throws(() => new ours.Assert({ diff: 'wide' }), { code: 'ERR_INVALID_ARG_VALUE' });
  });

  await t.test("honours its options as Node's does, and loses them when destructured", () => {
    const outcomes = (Assert) => {
      const instance = new Assert({ skipPrototype: true, diff: 'full' });
      const { deepStrictEqual } = instance;
      const bare = Object.create(null);
      return [
        () => instance.deepStrictEqual(bare, {}),
        () => instance.notDeepStrictEqual(bare, {}),
        () => instance.deepStrictEqual(new Array(600).fill(1), []),
        () => deepStrictEqual(bare, {}),
        () => instance.strictEqual(new Array(600).fill(1), []),
        () => instance.ifError(new Array(600).fill(1)),
      ].map((action) => {
        try {
          return action();
        } catch ({ message, diff }) {
          return { message, diff };
        }
      });
    };
    assert.deepStrictEqual(outcomes(ours.Assert), outcomes(assert.Assert));
  });

  await t.test('keeps the options of a configured surface', () => {
    const { Assert } = ours.configure({ ignoreKeys: ['id'] });
    new Assert({ skipPrototype: true }).deepEqual({ id: 1 }, { id: 2 });
    assert.throws(() => new ours.Assert().deepEqual({ id: 1 }, { id: 2 }), assert.AssertionError);
  });
});
