'use strict';

// A message shows what made the values differ, and nothing that was ignored.

const assert = require('node:assert');
const { createSecretKey } = require('node:crypto');
const { test } = require('node:test');
const vm = require('node:vm');
const { List } = require('immutable');
const ours = require('native-deep-equal');
const { range, thrownBy } = require('./helpers');

const padding = new Array(1000).fill(0);
const both = (make) => [1, 2].map(make);

/** The entries of the message for two values, which are at `v`. */
function reportOf(options, [actual, expected], name = 'deepStrictEqual') {
  const rest = options ? {} : { padding };
  const assertion = ours.configure(options)[name];
  const { message } = thrownBy(() => assertion({ v: actual, ...rest }, { v: expected, ...rest }));
  return message.split('\n\n').slice(1).join('\n\n').trimEnd();
}

test('under an option, small values too show only what counts', () => {
  const row = (n, more) => ({ qty: n, ...more });
  for (const [options, pair] of [
    [{ ignoreKeys: ['id'] }, both((n) => row(n, { id: n }))],
    [{ tolerance: { absolute: 0.1 } }, both((n) => row(n, { total: n / 100 }))],
    [{ skipPrototype: true }, [row(1), Object.assign(Object.create(null), row(2))]],
    [{ comparators: [[Date, () => true]] }, both((n) => row(n, { at: new Date(n) }))],
    [{ rules: 'classic' }, both((n) => row(n, { error: new Error('e', { cause: n }) }))],
  ]) {
    for (const name of ['deepEqual', 'deepStrictEqual', 'partialDeepStrictEqual']) {
      assert.strictEqual(reportOf(options, pair, name), 'at v.qty\n+ 1\n- 2');
    }
    // Or Mocha and Vitest would add a diff of everything.
    const { showDiff } = thrownBy(() => ours.configure(options).deepStrictEqual(...pair));
    assert.strictEqual(showDiff, false);
  }
});

test("options that change nothing keep Node's message", () => {
  const messageFrom = (surface) => thrownBy(() => surface.deepStrictEqual([1], [2])).message;
  for (const options of [{}, { ignoreKeys: [], hiddenState: false, diff: 'simple' }]) {
    assert.strictEqual(messageFrom(ours.configure(options)), messageFrom(assert));
  }
});

test('an ignored key is left out of whole values and of paths', () => {
  const token = Symbol('secret');
  const options = { ignoreKeys: ['secret', token] };
  class Tagged {
    [Symbol.toStringTag] = 'Tag';
  }
  const marked = (object) => Object.assign(object, { secret: 1, [token]: 1, kept: 1 });
  const cyclic = marked({});
  cyclic.self = cyclic;
  for (const value of [
    ...[{}, [], new Tagged(), new Error('e'), new Date(0), /a/, { padding }].map(marked),
    cyclic,
    [{ inner: marked({}) }],
    new Set([marked({})]),
    new Map([[marked({}), marked({})]]),
    new Error('e', { cause: marked({}) }),
  ]) {
    for (const report of [
      reportOf(options, [value, null]),
      reportOf(options, [new Set([value]), new Set()]),
      reportOf(options, [value, value], 'notDeepEqual').replace('[Object]', 'kept'),
    ]) {
      assert.match(report, /kept/);
      assert.doesNotMatch(report, /secret/);
    }
  }
});

test('hiddenState shows the state', () => {
  const options = { hiddenState: true };
  const headers = both((n) => new Headers({ a: n }));
  assert.match(reportOf(options, headers), /^at v.*\n\+ .*'1'.*\n- .*'2'.*$/);
  assert.match(
    reportOf(
      options,
      headers.map((it) => new Set([it])),
    ),
    /'1'.*'2'/s,
  );
  const long = (n) => new URLSearchParams(range(300, (index) => ['k', index === 200 ? n : 0]));
  assert.strictEqual(reportOf(options, both(long)), "at v[200][1] (in their items)\n+ '1'\n- '2'");
  assert.match(
    reportOf(
      options,
      both(() => new Blob(['a'])),
    ),
    /compared by identity/,
  );
});

test('hiddenState shows what sets DOM nodes, Intl objects and web types apart', () => {
  const { JSDOM } = require('jsdom');
  const shown = (make) => reportOf({ hiddenState: true }, both(make));
  assert.strictEqual(
    shown((n) => JSDOM.fragment(`<p>${n}`).firstChild),
    "at v (in their markup)\n+ '<p>1</p>'\n- '<p>2</p>'",
  );
  assert.match(
    shown((n) => JSDOM.fragment(`${n}<br>`)),
    /'1<br>'\n- '2<br>'/,
  );
  assert.strictEqual(
    shown((n) => new Intl.NumberFormat('en', { minimumIntegerDigits: n })),
    'at v.minimumIntegerDigits (in their options)\n+ 1\n- 2',
  );
  assert.match(
    shown((n) => new Intl.Locale(n === 1 ? 'en' : 'de')),
    /'en'.*'de'/s,
  );
  assert.match(
    shown((n) => new TextDecoder('utf-8', { fatal: n === 1 })),
    /fatal.*true.*false/s,
  );
  if (globalThis.URLPattern) {
    const long = (n) => new URLPattern({ pathname: `/${'a'.repeat(300)}${n}` });
    assert.match(shown(long), /^at v\.pathname .*a1'\n- .*a2'$/s);
  }
});

test("a comparator's verdict is named, with what sets the values apart", () => {
  const rejecting = (Class) => ({ comparators: [[Class, () => false]] });
  const long = (n) => range(2000, (index) => (index === 1500 ? n : 0));
  assert.strictEqual(
    reportOf(
      { comparators: [[List, (a, b) => a.equals(b)]] },
      both((n) => List(long(n))),
    ),
    "at v[1500] (rejected by the comparator for 'List', in their items)\n+ 1\n- 2",
  );
  class Box {
    constructor(content) {
      this.content = content;
    }
  }
  const note = "(rejected by the comparator for 'Box')";
  const boxes = (make) =>
    reportOf(
      rejecting(Box),
      both((n) => new Box(make(n))),
    );
  assert.strictEqual(boxes(long), `at v.content[1500] ${note}\n+ 1\n- 2`);
  assert.strictEqual(boxes(Number), `at v ${note}\n+ Box { content: 1 }\n- Box { content: 2 }`);
  assert.strictEqual(
    boxes(() => 0),
    `at v ${note}\n+ Box { content: 0 }\n- Box { content: 0 }`,
  );
});

test('a collection that is endless, holds itself or throws still gets its failure', () => {
  for (const items of [
    function* endless() {
      for (;;) yield 0;
    },
    function* itself() {
      for (let count = 0; count < 30; count++) yield this;
    },
    function throwing() {
      throw new Error('no items');
    },
  ]) {
    class Odd {}
    Odd.prototype[Symbol.iterator] = items;
    const options = { comparators: [[Odd, () => false]] };
    assert.match(
      reportOf(
        options,
        both(() => new Odd()),
      ),
      /rejected by the comparator for 'Odd'/,
    );
  }
});

test('values that print alike are said to differ, and why', () => {
  const instance = () => new (class Point {})();
  const bytes = (n) => new Uint8Array(70_000).fill(n, 69_999).buffer;
  const text = (n) => `${'a'.repeat(400)}${n}`;
  for (const [pair, wanted, options] of [
    [both(instance), /^at v \(two classes named 'Point'\)/],
    [both(() => new Set([instance()])), /^at v\.has\(Point \{\}\) \(two classes named 'Point'\)/],
    [both(() => new Map([[instance(), 1]])), /\(in the key, two classes named 'Point'\)/],
    [[{}, vm.runInNewContext('({})')], /two classes named 'Object', from different realms/],
    [[{ padding }, { __proto__: null, padding }], /their prototypes differ/],
    [both(() => Symbol('s')), /two symbols with one description/],
    [both(() => ({ [Symbol('s')]: 1 })), /in the key, two symbols/],
    [both(() => () => {}), /two functions/],
    [both(() => new WeakMap()), /compared by identity/, { rules: 'node24', skipPrototype: true }],
    [both(() => new Date(NaN)), /invalid Date/, { rules: 'classic' }],
    [both((n) => createSecretKey(Buffer.of(n))), /their keys differ/],
    [both(bytes), /^at v\[69999\] \(in their bytes, .*\n\+ .* 00 \[01\]\n- .* 00 \[02\]$/],
    [both((n) => new DataView(bytes(n))), /^at v\[69999\] \(in their bytes, /],
    [both((n) => Object(text(n))), /a1'\n- .*a2'$/],
    [both((n) => new RegExp(text(n))), /a1\/'\n- .*a2\/'$/],
    [both((n) => new URL(`file:///${text(n)}`)), /a1'\n- .*a2'$/],
    [both((n) => (1n << 100_000n) + BigInt(n)), /01'\n- .*02'$/],
    [both((n) => new Set([{ text: text(n) }])), /\.text \(from character 400\)/],
  ]) {
    assert.match(reportOf(options, pair), wanted);
  }
  assert.match(reportOf({ rules: 'classic' }, [NaN, NaN], 'deepEqual'), /NaN equals nothing/);
});

test('typed arrays are aligned, with both lengths and the elements around each change', () => {
  const numbers = range(70_000, (index) => index % 251);
  const edited = numbers.with(60_000, 255).toSpliced(300, 1);
  assert.strictEqual(
    reportOf(undefined, [Buffer.from(edited), Buffer.from(numbers)]),
    [
      'at v[300] (length 69999, expected 70000)',
      '+ ... 2d 2e 2f 30 [] 32 33 34 35 ...',
      '- ... 2d 2e 2f 30 [31] 32 33 34 35 ...',
      '',
      'at v[59999] (length 69999, expected 70000)',
      '+ ... 07 08 09 0a [ff] 0c 0d 0e 0f ...',
      '- ... 07 08 09 0a [0b] 0c 0d 0e 0f ...',
    ].join('\n'),
  );
  assert.strictEqual(
    reportOf(undefined, [Float64Array.of(0.5, 9, 9, 1), Float64Array.of(0.5, 1)]),
    'at v[1] (length 4, expected 2)\n+ 0.5, [9, 9], 1\n- 0.5, [], 1',
  );
  const pair = both((n) => Float64Array.of(n / 100, n));
  assert.strictEqual(
    reportOf({ tolerance: { absolute: 0.1 } }, pair),
    'at v[1] (both of length 2)\n+ 0.01, [1]\n- 0.02, [2]',
  );
});

test('bytes that differ throughout leave room for later differences, and `path` has the index', () => {
  const pair = both((n) => ({ bytes: Buffer.alloc(70_000, n).fill(0, 0, 5), status: n }));
  const { message, path } = thrownBy(() => ours.deepStrictEqual(...pair));
  assert.match(message, /\+ \.\.\. (00 ){4}\[(01 ){16}\.\.\.\]\n.*\n\nat status\n/);
  assert.deepStrictEqual(path, ['bytes', 5]);
});
