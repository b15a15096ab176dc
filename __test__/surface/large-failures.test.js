'use strict';

const assert = require('node:assert');
const { test } = require('node:test');
const { inspect } = require('node:util');
const ours = require('native-deep-equal');
const {
  DEEP_ASSERTIONS,
  nest,
  range,
  runIsolated,
  runNode,
  SHALLOW_ASSERTIONS,
  shared,
  thrownBy,
} = require('./helpers');

const HEADING = 'Expected values to be strictly deep-equal:\n+ actual - expected\n';
const padding = new Array(1000).fill(0);
const messageOf = (actual, expected) =>
  thrownBy(() => ours.deepStrictEqual(actual, expected)).message;
/** The report on two small values, which get a large neighbour. */
const reportOf = (actual, expected) =>
  messageOf({ v: actual, padding }, { v: expected, padding }).slice(HEADING.length);

/** An object without keys until `trap` of its prototype runs, like the types of arktype. */
function lazy(trap, n) {
  const handler = {
    [trap](...args) {
      Object.defineProperty(object, 'inner', { value: inner, enumerable: true });
      return Reflect[trap](...args);
    },
  };
  const inner = shared(n);
  const object = Object.create(new Proxy({}, handler));
  return object;
}

const OPERATORS = { equal: '==', notEqual: '!=' };

// Each makes a large value that depends on its argument.
const LARGE = {
  rows: (n) => range(3000, (id) => ({ id, qty: n })),
  Buffer: (n) => Buffer.alloc(65536, n),
  ArrayBuffer: (n) => new Uint8Array(65536).fill(n).buffer,
  DataView: (n) => new DataView(new Uint8Array(65536).fill(n).buffer),
  'shared objects': shared,
  'shared arrays': (n) => nest(n, 40, (item) => [item, item]),
  chain: (n) => nest(n, 20_000, (next) => ({ next })),
  'wide object': (n) => Object.fromEntries(range(20_000, (index) => [`k${index}`, n])),
  'long string': (n) => `${n}`.repeat(1e6),
  'many lines': (n) => `${n}\n`.repeat(4000),
  'boxed string': (n) => Object(`${n}`.repeat(30_000)),
  'long keys': (n) => nest(n, 30, (value) => ({ ['\u20ac'.repeat(5000)]: value, n })),
  'wide characters': (n) => range(600, () => [`\u20ac`.repeat(300), n]).map((x) => new Set([x])),
  BigInt: (n) => BigInt(n) << 10_000_000n,
  Set: (n) => new Set(range(3000, (id) => ({ id, n }))),
  Map: (n) => new Map(range(3000, (id) => [id, n])),
  'shared objects in a Set': (n) => new Set([shared(n)]),
  'shared objects as a Map key': (n) => new Map([[shared(n), 1]]),
  'shared objects as a cause': (n) => new Error('e', { cause: shared(n) }),
  'shared objects in a Proxy': (n) => new Proxy(shared(n), {}),
  'shared objects behind a getter': (n) => {
    const value = shared(n);
    return Object.defineProperty({}, 'value', { get: () => value, enumerable: true });
  },
  'long error message': (n) => new Error(`${n}\n`.repeat(1e5)),
};

for (const [kind, make] of Object.entries(LARGE)) {
  test(`a large value gets a short, genuine error: ${kind}`, () => {
    const [one, same, other] = [make(1), make(1), make(2)];
    for (const name of [...DEEP_ASSERTIONS, ...SHALLOW_ASSERTIONS]) {
      const equal = DEEP_ASSERTIONS.includes(name) ? same : one;
      const expected = name.startsWith('not') ? equal : other;
      for (const message of [[], ['mine']]) {
        const error = thrownBy(function caller() {
          ours[name](one, expected, ...message);
        });
        assert.ok(error instanceof assert.AssertionError, name);
        assert.ok(error.actual === one && error.expected === expected);
        assert.strictEqual(error.operator, OPERATORS[name] ?? name);
        assert.strictEqual(error.code, 'ERR_ASSERTION');
        assert.strictEqual(error.generatedMessage, message.length === 0);
        assert.ok(error.message.startsWith(message[0] ?? (OPERATORS[name] ? '' : 'Expected ')));
        assert.ok(Buffer.byteLength(error.message) < 10_000);
        const top = `AssertionError [ERR_ASSERTION]: ${error.message}\n    at caller `;
        assert.ok(error.stack.startsWith(top), error.stack);
        assert.ok(inspect(error).length < 12_000);
        assert.ok(inspect(error, { customInspect: false, depth: null }).length < 12_000);
        assert.ok(JSON.stringify({ ...error }).length < 1000);
        assert.ok(JSON.stringify(error).length < 200_000);
      }
    }
  });
}

test('an object that its prototype fills in is measured as it will be printed', () => {
  for (const trap of ['get', 'has', 'getOwnPropertyDescriptor', 'getPrototypeOf']) {
    for (const name of ['strictEqual', 'deepStrictEqual']) {
      const { message } = thrownBy(() => ours[name]([lazy(trap, 1)], null));
      assert.ok(message.length < 200, message);
    }
  }
  class Tagged {
    get [Symbol.toStringTag]() {
      this.inner = shared(1);
      return 'Tagged';
    }
  }
  assert.match(thrownBy(() => ours.strictEqual(new Tagged(), null)).message, /inner: \[Object\]/);
});

test('a DOM node is named, and two are told apart', async () => {
  const { Window } = await import('happy-dom');
  const { body } = new Window().document;
  body.innerHTML = '<p>one</p><p>two</p>';
  const [one, two] = body.children;
  const messageFrom = (name, ...args) => thrownBy(() => ours[name](...args)).message;
  assert.match(messageFrom('strictEqual', one, null), /\n\+ .*HTMLParagraphElement.*\n- null\n$/);
  assert.match(messageFrom('equal', one, null), /^.*HTMLParagraphElement.* == null$/);
  assert.match(messageFrom('ifError', one), /^ifError got unwanted exception: .{20,300}$/);
  assert.match(messageFrom('strictEqual', one, two), /\n\+ 'one'\n- 'two'\n/);
});

test("the shallow assertions keep Node's first line, and take no options", () => {
  const { strictEqual, notStrictEqual } = ours.configure({ ignoreKeys: ['id'] });
  const firstLine = (action) => thrownBy(action).message.split('\n')[0];
  for (const [name, assertion, make] of [
    ['strictEqual', strictEqual, (list) => [list, null]],
    ['strictEqual', strictEqual, (list) => [list, [...list]]],
    ['strictEqual', strictEqual, (list) => [1, 2].map((id) => ({ id, list }))],
    ['notStrictEqual', notStrictEqual, (list) => [list, list]],
    ['notStrictEqual', notStrictEqual, (list) => [1, 2].map(() => list.join('\n'))],
  ]) {
    assert.strictEqual(
      firstLine(() => assertion(...make(padding))),
      firstLine(() => assert[name](...make(padding.slice(0, 9)))),
    );
  }
});

test('ifError outlines a value that Node would print at length', () => {
  const wide = (item) => Object.fromEntries(range(2000, (index) => [`k${index}`, item]));
  const value = wide(wide(wide(0)));
  const error = thrownBy(() => ours.ifError(value));
  assert.match(error.message, /^ifError got unwanted exception: \{ k0: \[Object\], .*\}$/);
  assert.ok(error.actual === value && inspect(error).length < 2000);
  const messages = [ours, assert].map(({ ifError }) => thrownBy(() => ifError(shared(1))).message);
  assert.strictEqual(...messages);
});

test('what a Promise or an iterator holds counts towards the size', () => {
  for (const value of [Promise.resolve(shared(1)), new Set([shared(1)]).values()]) {
    assert.match(messageOf(value, null), /\nat the top level\n\+ .{1,100}\n- null\n$/);
  }
});

test("Node's message ends at 500 lines and at 25,000 characters", () => {
  const isNodes = (actual, expected) =>
    messageOf(actual, expected) ===
    thrownBy(() => assert.deepStrictEqual(actual, expected)).message;
  const lines = (count, item) => new Array(count - 2).fill(item);
  assert.strictEqual(isNodes(lines(250, 1), lines(250, 2)), true);
  assert.strictEqual(isNodes(lines(251, 1), lines(250, 2)), false);
  assert.strictEqual(isNodes(['a'.repeat(12_400)], ['b'.repeat(12_400)]), true);
  assert.strictEqual(isNodes(['a'.repeat(12_600)], ['b'.repeat(12_600)]), false);
});

test('the message shows the path and both values', () => {
  const records = () => range(1000, (id) => ({ id, addr: { zip: '10001' } }));
  const actual = records();
  actual[500].addr.zip = '99999';
  const error = thrownBy(() => ours.deepStrictEqual(actual, records()));
  assert.strictEqual(error.message, `${HEADING}\nat [500].addr.zip\n+ '99999'\n- '10001'\n`);
  assert.deepStrictEqual(error.path, [500, 'addr', 'zip']);
  for (const key of Object.keys(thrownBy(() => assert.deepEqual(1, 2)))) {
    assert.ok(Object.hasOwn(error, key), key);
  }
});

test('the message shows twenty differences, and says when there are more', () => {
  const report = (count) => reportOf(new Array(count).fill(1), new Array(count).fill(2));
  const twenty = range(20, (index) => `\nat v[${index}]\n+ 1\n- 2\n`).join('');
  assert.strictEqual(report(20), twenty);
  assert.strictEqual(report(21), `${twenty}\n... More differences follow\n`);
});

test('the message shows as many differences as fit', () => {
  const message = messageOf(
    ...['\u20ac', '\u20a4'].map((sign) => range(600, () => sign.repeat(80))),
  );
  assert.ok(Buffer.byteLength(message) > 9000 && Buffer.byteLength(message) < 10_000);
  assert.match(message, /More differences follow\n$/);
});

test('the message names what only one side has', () => {
  assert.strictEqual(
    reportOf({ a: undefined }, { b: [1] }),
    '\nat v.a (extra, only in actual)\n+ undefined\n\nat v.b (missing, only in expected)\n- [ 1 ]\n',
  );
  assert.strictEqual(
    reportOf(new Set([{ id: 1 }]), new Set()),
    '\nat v.has({ id: 1 }) (extra, only in actual)\n+ { id: 1 }\n',
  );
  assert.strictEqual(
    reportOf(new Map([['k', 1]]), new Map([['k', 2]])),
    "\nat v.get('k')\n+ 1\n- 2\n",
  );
});

test('long strings are shown where they part', () => {
  const around = (middle) => `${'a'.repeat(50_000)}${middle}${'z'.repeat(50_000)}`;
  const shown = (middle) => `...'${'a'.repeat(40)}${middle}${'z'.repeat(39)}'...`;
  assert.strictEqual(
    messageOf(around('1'), around('2')),
    `${HEADING}\nat the top level (from character 50000)\n+ ${shown('1')}\n- ${shown('2')}\n`,
  );
  assert.match(messageOf('a'.repeat(30_000), 'a'.repeat(30_001)), /from character 30000/);
});

test('long texts are shown by their changed lines', () => {
  const text = (changes) => range(2000, (index) => changes[index] ?? `line ${index}`).join('\n');
  const long = (middle) => `${'a'.repeat(100)}${middle}`;
  const actual = text({ 4: 'five', 900: '\r', 1999: long('1') });
  assert.strictEqual(
    reportOf(actual, `${text({ 1999: long('2') })}\nlast`),
    [
      "\nat v (line 5)\n+ 'five'\n- 'line 4'\n",
      "\nat v (line 901)\n+ '\\r'\n- 'line 900'\n",
      `\nat v (line 2000, from character 100)\n+ ...'${'a'.repeat(40)}1'\n- ...'${'a'.repeat(40)}2'\n`,
      "\nat v (line 2001, missing, only in expected)\n- 'last'\n",
    ].join(''),
  );
  const { message } = thrownBy(() => ours.strictEqual('a\n'.repeat(900), 'b\n'.repeat(900)));
  assert.match(message, /\(line 20\)\n\+ 'a'\n- 'b'\n\n\.\.\. More differences follow\n$/);
});

test('a long path is shortened in the message, and whole on the error', () => {
  const error = thrownBy(() =>
    ours.deepStrictEqual(...[1, 2].map((n) => nest(n, 1000, (x) => [x]))),
  );
  const end = '[0]'.repeat(8);
  assert.ok(error.message.includes(`\nat ${end} <984 more steps> ${end}\n`));
  assert.strictEqual(error.path.length, 1000);
});

test("users' text stays text", () => {
  const key = "a'\n+ \x1b[31m\u202e";
  assert.strictEqual(
    reportOf({ [key]: 1 }, { [key]: 2 }),
    '\nat v["a\'\\n+ \\x1B[31m\\u202e"]\n+ 1\n- 2\n',
  );
  const symbol = Symbol(key);
  for (const report of [
    reportOf({ [symbol]: 1 }, { [symbol]: 2 }),
    reportOf(new Error(key), null),
    reportOf(
      Object.defineProperty(() => {}, 'name', { value: key }),
      null,
    ),
  ]) {
    assert.strictEqual(report.split('\n').length, 5, report);
    assert.ok(!report.includes('\x1b') && !report.includes('\u202e'), report);
  }
});

test('a large value at a difference is outlined', () => {
  const shown = (value) => messageOf(value, null).split('\n')[4];
  const wide = Object.fromEntries(range(600, (index) => [`k${index}`, index]));
  assert.match(shown(wide), /^\+ \{ k0: 0, .*, k9: 9, \.\.\. \}$/);
  assert.strictEqual(shown({ id: 'a', 'b c': padding }), "+ { id: 'a', 'b c': [Array] }");
  assert.strictEqual(shown(Buffer.alloc(600)), `+ Buffer(600) [ ${'0, '.repeat(10)}... ]`);
  assert.strictEqual(shown(new Set(padding.keys())), '+ Set(1000)');
});

test('a custom message gets differences beside it only where Node adds a diff', () => {
  const messageFrom = (name) =>
    thrownBy(() => ours[name]([1, padding], [2, padding], 'mine')).message;
  assert.strictEqual(
    messageFrom('deepStrictEqual'),
    'mine\n+ actual - expected\n\nat [0]\n+ 1\n- 2\n',
  );
  assert.strictEqual(messageFrom('deepEqual'), 'mine');
});

test('a getter that throws after the first difference does not hide it', () => {
  const actual = {
    padding,
    a: 1,
    get b() {
      throw new Error('late');
    },
  };
  assert.match(messageOf(actual, { padding, a: 2, b: 1 }), /\nat a\n\+ 1\n- 2\n/);
});

test('actual and expected can be replaced, as test runners do', () => {
  const error = thrownBy(() => ours.deepStrictEqual(padding, []));
  error.actual = 'replaced';
  assert.strictEqual(error.actual, 'replaced');
});

test("diff: 'full' gives Node's text at any size", () => {
  const [actual, expected] = [1, 2].map((n) => [...padding, n]);
  const builtIn = assert.Assert ? new assert.Assert({ diff: 'full' }) : assert;
  const error = thrownBy(() => ours.configure({ diff: 'full' }).deepStrictEqual(actual, expected));
  assert.strictEqual(
    error.message,
    thrownBy(() => builtIn.deepStrictEqual(actual, expected)).message,
  );
  assert.deepStrictEqual(error.path, [1000]);
});

test("colours follow Node's, and strings that it would diff by character count as large", () => {
  const printMessage = () => {
    // Node 20 colours only for a terminal, whatever FORCE_COLOR says.
    if (process.env.FORCE_COLOR)
      Object.assign(process.stderr, { isTTY: true, getColorDepth: () => 4 });
    try {
      require('native-deep-equal').deepStrictEqual('a'.repeat(300), 'b'.repeat(300));
    } catch (error) {
      console.log(error.message);
    }
  };
  const colored = runIsolated(printMessage, [], { FORCE_COLOR: '1' });
  assert.ok(colored.includes('\x1b[32m+ actual\x1b[39m \x1b[31m- expected\x1b[39m\n'));
  assert.ok(colored.includes("(from character 0)\n\x1b[32m+\x1b[39m 'aaa"));
  assert.ok(runIsolated(printMessage).includes(`+ '${'a'.repeat(300)}'`));
});

test('an uncaught failure prints little', () => {
  const { status, stderr } = runNode([
    '--eval',
    `const cube = (n) => new Array(99).fill(new Array(99).fill(new Array(99).fill(n)));
     require('native-deep-equal').deepStrictEqual(cube(1), cube(2));`,
  ]);
  assert.strictEqual(status, 1);
  assert.match(stderr, /at \[0\]\[0\]\[0\]\n\+ 1\n- 2/);
  assert.ok(stderr.length < 5000);
});
