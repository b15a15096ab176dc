'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { inspect } = require('node:util');
const ours = require('native-deep-equal');
const { thrownBy } = require('./helpers');

const TYPE = 'ERR_INVALID_ARG_TYPE';
const VALUE = 'ERR_INVALID_ARG_VALUE';
const always = () => true;

function testRejections(name, call, cases) {
  for (const [options, code, named] of cases) {
    test(`${name} rejects ${inspect(options, { depth: 3, breakLength: Infinity })}`, () => {
      const error = thrownBy(() => call(options));
      assert.ok(error instanceof TypeError);
      assert.strictEqual(error.code, code);
      assert.ok(error.message.includes(named), error.message);
    });
  }
}

testRejections('configure', ours.configure, [
  [null, TYPE, '"options"'],
  ['classic', TYPE, '"options"'],
  [[], TYPE, '"options"'],
  [{ tolerence: {} }, VALUE, 'tolerence'],
  [{ constructor: 1 }, VALUE, 'constructor'],
  [{ 'a\nb': 1 }, VALUE, "'a\\nb'"],
  [{ rules: 'node21' }, VALUE, 'options.rules'],
  [{ rules: 24 }, TYPE, 'options.rules'],
  [{ skipPrototype: 1 }, TYPE, 'options.skipPrototype'],
  [{ ignoreUndefined: 1 }, TYPE, 'options.ignoreUndefined'],
  [{ ignoreOrder: 'yes' }, TYPE, 'options.ignoreOrder'],
  [{ hiddenState: null }, TYPE, 'options.hiddenState'],
  [{ diff: 'short' }, VALUE, 'options.diff'],
  [{ tolerance: 0.1 }, TYPE, 'options.tolerance'],
  [{ tolerance: { abs: 1 } }, VALUE, "'abs'"],
  [{ tolerance: { absolute: '1' } }, TYPE, 'options.tolerance.absolute'],
  [{ tolerance: { absolute: -1 } }, VALUE, 'options.tolerance.absolute'],
  [{ tolerance: { relative: Number.NaN } }, VALUE, 'options.tolerance.relative'],
  [{ tolerance: { relative: Infinity } }, VALUE, 'options.tolerance.relative'],
  [{ ignoreKeys: 'id' }, TYPE, 'options.ignoreKeys'],
  [{ ignoreKeys: ['id', 1] }, TYPE, 'options.ignoreKeys[1]'],
  [{ ignoreKeys: new Array(4e9) }, TYPE, 'options.ignoreKeys[0]'],
  [{ comparators: new Map() }, TYPE, 'options.comparators'],
  [{ comparators: [Date, always] }, TYPE, 'options.comparators[0]'],
  [{ comparators: [[always, always]] }, TYPE, 'options.comparators[0][0]'],
  [{ comparators: [[Date, true]] }, TYPE, 'options.comparators[0][1]'],
]);

testRejections('diff', (options) => ours.diff(1, 2, options), [
  ['loose', TYPE, '"options"'],
  [{ max: 1 }, VALUE, 'max'],
  [{ mode: 'fuzzy' }, VALUE, 'options.mode'],
  [{ limit: '1' }, TYPE, 'options.limit'],
  [{ limit: 0 }, VALUE, 'options.limit'],
  [{ limit: 1.5 }, VALUE, 'options.limit'],
  [{ limit: Number.NaN }, VALUE, 'options.limit'],
]);

test('each option reaches the engine, and is off by default', () => {
  for (const [options, actual, expected] of [
    [{ rules: 'classic' }, new Error('a', { cause: 1 }), new Error('a', { cause: 2 })],
    [{ skipPrototype: true }, Object.create(null), {}],
    [{ tolerance: { absolute: 0.5 } }, [1], [1.25]],
    [{ tolerance: { relative: 0.1 } }, [100], [105]],
    [{ ignoreKeys: ['id'] }, [{ id: 1 }], [{ id: 2 }]],
    [{ ignoreUndefined: true }, [{ id: undefined }], [{}]],
    [{ ignoreOrder: true }, [1, 2], [2, 1]],
    [{ comparators: [[Date, always]] }, [new Date(1)], [new Date(2)]],
  ]) {
    const configured = ours.configure(options);
    configured.deepStrictEqual(actual, expected);
    assert.deepStrictEqual(configured.diff(actual, expected), []);
    ours.notDeepStrictEqual(actual, expected);
  }
  const pages = [new URLSearchParams('page=1'), new URLSearchParams('page=2')];
  ours.configure({ hiddenState: true }).notDeepStrictEqual(...pages);
  ours.deepStrictEqual(...pages);
});

test('a failure shows no difference that ignoreUndefined or ignoreOrder forgives', () => {
  const { deepStrictEqual } = ours.configure({ ignoreUndefined: true, ignoreOrder: true });
  assert.throws(
    () => deepStrictEqual({ note: undefined, list: [1, 2, 3] }, { list: [4, 2, 1] }),
    ({ message }) =>
      /list\[2\] \(extra.*list\[0\] \(missing/s.test(message) && !/note/.test(message),
  );
});

test('options are copied', () => {
  const options = { ignoreKeys: ['id'], tolerance: { absolute: 1 }, comparators: [[Date, always]] };
  const configured = ours.configure(options);
  options.ignoreKeys.pop();
  options.tolerance.absolute = 0;
  options.comparators[0][1] = () => false;
  const values = [
    { id: 'a', n: 1, at: new Date(1) },
    { id: 'b', n: 2, at: new Date(2) },
  ];
  configured.deepStrictEqual(...values);
  configured.configure().deepStrictEqual(...values);
});

test('configuring again adds to the options, and leaves the first surface alone', () => {
  const first = ours.configure({ ignoreKeys: ['id'] });
  const second = first.configure({ tolerance: { absolute: 1 }, ignoreKeys: undefined });
  const values = [
    { id: 'a', n: 1 },
    { id: 'b', n: 2 },
  ];
  assert.strictEqual(second.isDeepStrictEqual(...values), true);
  assert.strictEqual(first.isDeepStrictEqual(...values), false);
  assert.strictEqual(second.configure({ ignoreKeys: [] }).isDeepStrictEqual(...values), false);
});

test('a configured strict surface stays strict', () => {
  assert.throws(() => ours.strict.configure({}).deepEqual([1], ['1']), assert.AssertionError);
});
