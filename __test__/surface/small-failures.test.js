'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { inspect } = require('node:util');
const vm = require('node:vm');
const ours = require('native-deep-equal');
const { DEEP_ASSERTIONS, factsOf, SHALLOW_ASSERTIONS, thrownBy } = require('./helpers');

const SHARED = [...DEEP_ASSERTIONS, ...SHALLOW_ASSERTIONS].filter((name) => name in assert);
const one = { a: 1 };
const failing = (name) => (name.startsWith('not') ? [one, one] : [one, { a: 2 }]);

function assertThrowsAsNode(name, ...args) {
  assert.deepStrictEqual(
    factsOf(thrownBy(() => ours[name](...args))),
    factsOf(thrownBy(() => assert[name](...args))),
  );
}

const cyclic = { id: 1 };
cyclic.self = cyclic;
const sparse = new Array(4e9);
sparse[7] = 1;
const VALUES = {
  number: 1,
  'long string': 'a'.repeat(10_000),
  lines: 'line\n'.repeat(100),
  BigInt: 2n ** 200n,
  symbol: Symbol('s'),
  function: function named() {},
  records: Array.from({ length: 40 }, (_, id) => ({ id, qty: id })),
  cyclic,
  sparse,
  Map: new Map([[{ k: 1 }, new Set([1, [2]])]]),
  Buffer: Buffer.alloc(200),
  DataView: new DataView(new ArrayBuffer(1000)),
  'boxed string': Object('a'.repeat(1000)),
  Error: new RangeError('outer', { cause: new Error('inner') }),
  URL: new URL('https://example.com/a?b'),
  Promise: Promise.resolve({ a: { b: 1 } }),
  Proxy: new Proxy({ a: { b: [1] } }, {}),
  'Proxy as prototype': Object.create(new Proxy({}, {}), { a: { value: 1, enumerable: true } }),
  'other realm': vm.runInNewContext('({ a: new Map([[1, /x/]]) })'),
  'throwing getter': {
    get a() {
      throw 'no';
    },
  },
};

for (const [kind, value] of Object.entries(VALUES)) {
  test(`a small value gets Node's exact error: ${kind}`, () => {
    for (const name of SHARED) {
      // Beside a string, `==` would join the four billion holes of the sparse array.
      const other = name === 'equal' ? null : 'other';
      assertThrowsAsNode(name, value, name.startsWith('not') ? value : other);
    }
    assertThrowsAsNode('ifError', value);
  });
}

for (const name of SHARED) {
  test(`${name} takes messages as Node does`, () => {
    for (const message of [
      [],
      ['text'],
      [''],
      [undefined],
      [null],
      [42],
      [{}],
      ['100%% of %s'],
      ['row %d of %j', 3, { a: 1 }],
      [(actual, expected) => `${inspect(actual)} and ${inspect(expected)}`],
      [() => 42],
      [() => assert.fail('in the message')],
      [function named() {}, 'trailing'],
      [new Error('mine'), 'trailing'],
    ]) {
      assertThrowsAsNode(name, ...failing(name), ...message);
    }
  });

  test(`${name} needs two values`, () => {
    assertThrowsAsNode(name);
    assertThrowsAsNode(name, 1);
  });
}

for (const name of [...DEEP_ASSERTIONS, ...SHALLOW_ASSERTIONS]) {
  test(`${name} throws a message that is an Error itself, untouched`, () => {
    for (const message of [
      new TypeError('mine'),
      new assert.AssertionError({ message: 'mine' }),
      vm.runInNewContext('new Error("of another realm")'),
    ]) {
      assert.strictEqual(
        thrownBy(() => ours[name](...failing(name), message)),
        message,
      );
      assert.ok(!('path' in message));
    }
  });

  test(`${name} starts the stack at its caller`, () => {
    const { stack } = thrownBy(function caller() {
      ours[name](...failing(name));
    });
    assert.match(stack.split('\n    at ')[1], /^caller /);
  });
}

for (const name of DEEP_ASSERTIONS) {
  test(`${name} gives a path that is not enumerable`, () => {
    const error = thrownBy(() => ours[name](...failing(name)));
    assert.deepStrictEqual(error.path, name.startsWith('not') ? [] : ['a']);
    assert.ok(!Object.keys(error).includes('path'));
  });
}

test("the shallow assertions pass exactly where Node's do", () => {
  const values = [0, -0, '0', '', 0n, NaN, null, undefined, false, one, { a: 1 }, [0], Object(NaN)];
  const passes = (assertion, pair) => {
    try {
      assertion(...pair);
      return true;
    } catch (error) {
      assert.ok(error instanceof assert.AssertionError);
      return false;
    }
  };
  for (const name of SHALLOW_ASSERTIONS) {
    for (const pair of values.flatMap((a) => values.map((b) => [a, b]))) {
      assert.strictEqual(
        passes(ours[name], pair),
        passes(assert[name], pair),
        inspect([name, pair]),
      );
    }
  }
});

test("ifError has Node's stack, with the unwanted error's frames", () => {
  const unwanted = (function origin() {
    return new Error('unwanted');
  })();
  for (const value of [unwanted, 1, { stack: 'no frames' }]) {
    const [mine, nodes] = [ours, assert].map((surface) => thrownBy(() => surface.ifError(value)));
    assert.strictEqual(mine.stack, nodes.stack);
  }
  ours.ifError(null);
  ours.ifError();
});

test('a path can be serialized, whatever it leads through', () => {
  const jsonOf = (member) =>
    JSON.stringify(thrownBy(() => ours.deepStrictEqual([new Set([member])], [new Set()])).path);
  assert.strictEqual(jsonOf({ id: 1 }), '[0,{"setMember":{"id":1}}]');
  assert.strictEqual(jsonOf(1n), '[0,{"setMember":"1n"}]');
  assert.match(jsonOf(cyclic), /Circular/);
});

test('a passing assertion leaves its message alone', () => {
  let calls = 0;
  ours.deepStrictEqual([1], [1], () => calls++);
  assert.strictEqual(calls, 0);
});

test('the path leads to the first difference', () => {
  const pathOf = (actual, expected) => thrownBy(() => ours.deepStrictEqual(actual, expected)).path;
  assert.deepStrictEqual(pathOf(1, 2), []);
  assert.deepStrictEqual(pathOf({ a: [0, 1], b: 1 }, { a: [0, 2], b: 2 }), ['a', 1]);
  assert.deepStrictEqual(pathOf(new Map([['k', [1]]]), new Map([['k', [2]]])), [
    { mapKey: 'k' },
    0,
  ]);
  assert.deepStrictEqual(pathOf(new Set([1, 2]), new Set([1])), [{ setMember: 2 }]);
});

test('partialDeepStrictEqual reports where Node has none', {
  skip: 'partialDeepStrictEqual' in assert,
}, () => {
  const error = thrownBy(() => ours.partialDeepStrictEqual({ a: 1, b: 2 }, { a: 2 }));
  assert.strictEqual(
    error.message,
    'Expected values to be partially and strictly deep-equal:\n+ actual - expected\n\nat a\n+ 1\n- 2\n',
  );
  assert.deepStrictEqual(
    { ...error },
    {
      generatedMessage: true,
      code: 'ERR_ASSERTION',
      actual: { a: 1, b: 2 },
      expected: { a: 2 },
      operator: 'partialDeepStrictEqual',
    },
  );
});
