'use strict';

// The rarer kinds that the direct reader reads in place, and the values that only look like them.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { counters, createComparison, reader } = require('../../lib/engine');
const { DIFFERENT, EQUAL, MODES, assertVerdicts } = require('../support/readers');

const NODE24 = { rules: 'node24' };
const NOT_STRICT = { strict: false, loose: true, partial: true };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const hidden = (object, key, value) =>
  Object.defineProperty(object, key, { value, configurable: true });
const tagged = (tag, more) => Object.assign(hidden({}, Symbol.toStringTag, tag), more);
const dictionary = (entries) => Object.assign(Object.create(null), Object.fromEntries(entries));

function toArguments() {
  // biome-ignore lint/complexity/noArguments: they are what is tested
  return arguments;
}

const decimal = tagged('Decimal');

/** Each makes a value that differs with its argument. */
const KINDS = {
  Error: (n) => new TypeError(`failure ${n}`),
  'Error with a cause': (n) => new Error('failure', { cause: { n } }),
  'Error with a code': (n) => Object.assign(new Error('failure'), { code: n }),
  AggregateError: (n) => new AggregateError([[n]]),
  'RegExp by source': (n) => new RegExp(`a{${n}}`),
  'RegExp by flags': (n) => new RegExp('a', n === 1 ? 'g' : 'y'),
  'RegExp by lastIndex': (n) => Object.assign(/a/g, { lastIndex: n }),
  'tagged instance': (n) => Object.assign(Object.create(decimal), { digits: [n] }),
  'own constructor': (n) => ({ constructor: Map, n }),
  'own constructor that is data': (n) => ({ constructor: { n } }),
  Date: (n) => new Date(n),
  'Date with a name': (n) => Object.assign(new Date(0), { n }),
  'Date with an element': (n) => Object.assign(new Date(0), [n]),
  'hidden field first': (n) => Object.assign(hidden({}, 'id', Math.random()), { a: 0, n }),
  'hidden field between': (n) => Object.assign(hidden({ a: 0 }, 'id', Math.random()), { n }),
  'Date with an own constructor': (n) => hidden(new Date(n), 'constructor', Date),
  ArrayBuffer: (n) => Uint8Array.of(0, n).buffer,
  DataView: (n) =>
    new DataView(Uint8Array.of(Math.random() * 256, n, Math.random() * 256).buffer, 1, 1),
  'Number object': (n) => Object(n + 0.5),
  'String object': (n) => Object(`text ${n}`),
  'BigInt object': (n) => Object(BigInt(n)),
  arguments: (n) => toArguments('a', [n]),
  'integer keys': (n) => ({ 1: [n], name: 'a' }),
  'array with a name': (n) => Object.assign([1], { name: [n] }),
  dictionary: (n) => dictionary(times(300, (key) => [`k${key}`, key === 150 ? [n] : key])),
  'dictionary of primitives': (n) => dictionary(times(300, (key) => [`k${key}`, key + n / 2])),
  'sliced string': (n) => ({ text: `${Math.random()}: text ${n} that is cut out`.slice(-22) }),
};

for (const [name, make] of Object.entries(KINDS)) {
  it(`${name}: is compared in place`, () => {
    assertVerdicts(() => [[make(1)], [make(1)]], EQUAL, NODE24);
    assertVerdicts(() => [[make(1)], [make(2)]], DIFFERENT, NODE24);
    const crowd = () => times(9, (n) => [make(n + 1), n]);
    assertVerdicts(() => [new Set(crowd()), new Set(crowd().reverse())], EQUAL, NODE24);
    // From V8 15 on, a RegExp does not hold its source itself, and is declined.
    if (name.startsWith('RegExp') && Number.parseInt(process.versions.v8, 10) >= 15) return;
    for (const mode of reader.name === 'direct' ? MODES : []) {
      const [{ isEqual }, before] = [createComparison(NODE24, mode), counters()];
      assert(isEqual([make(1), make(2)], [make(1), make(2)]));
      assert.deepStrictEqual(counters(), { ...before, direct: before.direct + 1 });
    }
  });
}

describe('the same content in place is not enough', () => {
  for (const key of ['source', 'flags', 'global']) {
    it(`where the getter of a RegExp's ${key} has been replaced`, () => {
      const original = Object.getOwnPropertyDescriptor(RegExp.prototype, key);
      const [a, b] = [/a/, /a/];
      const { isEqual } = createComparison(NODE24, 'strict');
      function get() {
        return this === a ? 'other' : original.get.call(this);
      }
      Object.defineProperty(RegExp.prototype, key, { get });
      const verdict = isEqual([a], [b]);
      Object.defineProperty(RegExp.prototype, key, original);
      assert.strictEqual(verdict, false);
      assertVerdicts(() => [hidden(/a/, key, 'other'), /a/], DIFFERENT, NODE24);
    });
  }

  it("where an Error's class has a getter for a field", () => {
    class Hiding extends Error {
      #name;
      constructor(name) {
        super();
        this.#name = name;
      }
      get name() {
        return this.#name;
      }
    }
    assertVerdicts(() => [new Hiding('a'), new Hiding('a')], EQUAL, NODE24);
    assertVerdicts(() => [new Hiding('a'), new Hiding('b')], DIFFERENT, NODE24);
  });

  it('where parts have to be identical', () => {
    const both = (make) => () => [make(), make()];
    assertVerdicts(
      both(() => hidden(new Error(), 'message', {})),
      { strict: false },
      { rules: 'node20' },
    );
    assertVerdicts(
      both(() => Object.assign(/a/, { lastIndex: {} })),
      DIFFERENT,
      NODE24,
    );
    assertVerdicts(
      both(() => Object.assign(/a/, { lastIndex: Number.NaN })),
      DIFFERENT,
      NODE24,
    );
    assertVerdicts(
      () => [hidden({}, 'constructor', Map), hidden({}, 'constructor', Set)],
      NOT_STRICT,
      NODE24,
    );
    assertVerdicts(() => [hidden({}, 'constructor', Map), {}], NOT_STRICT, NODE24);
  });

  it('where a tagged object is an Error by descent, or a URL by its looks', () => {
    const error = Object.setPrototypeOf(tagged('Fault'), Error.prototype);
    assertVerdicts(
      () => ['a', 'b'].map((text) => hidden(Object.create(error), 'message', text)),
      DIFFERENT,
      NODE24,
    );
    const url = tagged('Address', { protocol: 'a:' });
    assertVerdicts(
      () => ['a', 'b'].map((text) => hidden(Object.create(url), 'href', text)),
      { strict: false },
      NODE24,
    );
  });

  it('where a wrapper or an arguments object is an Error by descent', () => {
    for (const make of [() => Object(1), () => toArguments(1)]) {
      const error = (text) =>
        hidden(Object.setPrototypeOf(make(), Error.prototype), 'message', text);
      assertVerdicts(() => [error('a'), error('a')], EQUAL, NODE24);
      assertVerdicts(() => [error('a'), error('b')], DIFFERENT, NODE24);
    }
  });

  it('where only one of two String objects or buffers is as the others', () => {
    const strings = (extra) => [Object('a'), Object.assign(Object('a'), { 5: extra })];
    assertVerdicts(() => [strings(1), strings(2)], DIFFERENT, NODE24);
    const shrunk = (byte) => {
      const buffer = new ArrayBuffer(2, { maxByteLength: 2 });
      new Uint8Array(buffer).set([1, byte]);
      buffer.resize(1);
      return [new ArrayBuffer(1), buffer, new DataView(buffer)];
    };
    assertVerdicts(() => [shrunk(1), shrunk(2)], EQUAL, NODE24);
  });
});

it('small collections match by their primitive keys, each once', () => {
  assertVerdicts(() => [new Set([1, 'a', [2]]), new Set(['a', 1, [2]])], EQUAL);
  assertVerdicts(() => [new Set([1, 'a', [2]]), new Set([[2], 'a', 1])], EQUAL);
  assertVerdicts(() => [new Set([1, '1']), new Set([2, 1])], DIFFERENT);
  const map = (object) => new Map(Object.entries(object));
  assertVerdicts(() => [map({ a: [1], b: [2] }), map({ b: [2], a: [1] })], EQUAL);
  assertVerdicts(() => [map({ a: [1], b: [2] }), map({ b: [1], a: [2] })], DIFFERENT);
});

it('dictionaries pair their keys wherever those lie', () => {
  const entries = times(200, (key) => [`k${key}`, [key]]);
  const lacking = () => {
    const object = dictionary([['gone', 0], ...entries]);
    delete object.gone;
    return object;
  };
  for (const other of [() => dictionary(entries.toReversed()), lacking]) {
    assertVerdicts(() => [dictionary(entries), other()], EQUAL);
    assertVerdicts(() => [other(), dictionary(entries)], EQUAL);
    assertVerdicts(() => [other(), dictionary(entries.with(9, ['else', [9]]))], DIFFERENT);
    assertVerdicts(
      () => [Object.defineProperty(other(), 'k9', { enumerable: false }), dictionary(entries)],
      DIFFERENT,
    );
  }
});

it('a deep value is not scanned anew at each level', () => {
  const links = [
    (next) => ({ constructor: Map, next }),
    (next) => Object.assign(new Error('link', { cause: new Date(Number.NaN) }), { next }),
  ];
  const { isEqual } = createComparison(NODE24, 'strict');
  for (const link of links) {
    const chain = (end) => times(40_000, () => 0).reduce(link, new Proxy([end], {}));
    assert.strictEqual(isEqual(chain(1), chain(1)), true);
    assert.strictEqual(isEqual(chain(1), chain(2)), false);
  }
});

it('dictionaries report their differences in the order of their keys', () => {
  const symbol = Symbol('last');
  // Only every third value is an object, and the symbol is the oldest key.
  const make = (changed, more) =>
    dictionary([
      ...more.map((key) => [key, [changed.length]]),
      ...times(200, (n) => [`k${n}`, n % 3 ? n : [n]]),
      ...changed.map((n) => [`k${n}`, n % 3 ? -1 : [-1]]),
    ]);
  const { differences } = createComparison(NODE24, 'strict');
  for (const more of [[], [symbol]]) {
    const found = differences(make([], more), make([199, 3, 100, 66], more), 9);
    assert.deepStrictEqual(
      found.map(({ path }) => path[0]),
      ['k3', 'k66', 'k100', 'k199', ...more],
    );
  }
});

it('dictionaries of two capacities pair their keys', () => {
  const entries = times(20, (n) => [`k${n}`, n]);
  function roomy(own) {
    const spare = times(20, (n) => [`spare${n}`, n]);
    const object = dictionary([...spare, ...own]);
    for (const [key] of spare) delete object[key];
    return object;
  }
  for (const [other, verdict] of [
    [entries, EQUAL],
    [entries.with(7, ['k7', -1]), DIFFERENT],
    [entries.with(7, ['else', 7]), DIFFERENT],
  ]) {
    assertVerdicts(() => [roomy(entries), dictionary(other)], verdict);
    assertVerdicts(() => [dictionary(other), roomy(entries)], verdict);
  }
});

it('an own constructor that is no function is only a property', () => {
  const values = [undefined, Number.NaN, 'text', { n: 1 }, Map, Set];
  const copy = (value) => (typeof value === 'object' ? { ...value } : value);
  for (const [a, b] of values.flatMap((a) => values.map((b) => [a, b]))) {
    const strict = Object.is(a, b);
    assertVerdicts(() => [[{ constructor: a }], [{ constructor: copy(b) }]], { strict }, NODE24);
    assertVerdicts(
      () => [[hidden({}, 'constructor', a)], [hidden({}, 'constructor', copy(b))]],
      { strict: strict || typeof a !== 'function' },
      NODE24,
    );
  }
});

// Compared anew for each link, each form would take 10 ** 10 steps.
it('a wide object of primitives is compared once, however many links lead to it', () => {
  const entries = times(50_000, (n) => [`k${n}`, n]);
  const forms = [
    () => dictionary([...entries, ['child', []]]),
    () => dictionary([...entries, ['child', []], ['constructor', 1]]),
    () => Object.assign([[]], dictionary(entries)),
    () => Object.assign([[]], dictionary(entries), { child: [] }),
  ];
  const { isEqual } = createComparison(NODE24, 'strict');
  for (const form of forms) {
    const links = () => new Array(200_000).fill(form());
    assert.strictEqual(isEqual(links(), links()), true);
  }
});
