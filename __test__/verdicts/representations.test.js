'use strict';

// One value, stored in each of the ways that V8 has, gets one verdict.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { counters, createComparison } = require('../../lib/engine');
const { confirmed, externalized } = require('../support/natives');
const {
  DIFFERENT,
  EQUAL,
  MODES,
  READERS,
  RULE_SETS,
  assertVerdicts,
  isNode,
} = require('../support/readers');
const { STRING_FORMS } = require('../support/strings');

const SLOW = { timeout: 120_000 };
const NOT_STRICT = { strict: false, loose: true, partial: true };

/** Each form makes the same value from the same leaf, and another value from another. */
function checkForms(forms, [leaf, ...otherLeaves], settings) {
  const crowd = (member) => [member, [1], [2], [3], [4], [5]];
  for (const [aName, a] of Object.entries(forms)) {
    for (const [bName, b] of Object.entries(forms)) {
      try {
        assertVerdicts(() => [a(leaf), b(leaf)], EQUAL, settings);
        // In a shuffled Set they also have to hash alike.
        const inSets = () => [new Set(crowd(a(leaf))), new Set(crowd(b(leaf)).reverse())];
        assertVerdicts(inSets, EQUAL, settings);
        for (const other of otherLeaves)
          assertVerdicts(() => [a(leaf), b(other)], DIFFERENT, settings);
      } catch (cause) {
        throw new Error(`${aName} against ${bName}: ${cause.message}`, { cause });
      }
    }
  }
}

function toDictionary(object) {
  Object.assign(object, { first: 0, second: 0 });
  delete object.first;
  delete object.second;
  return object;
}

function newShape() {
  function Plain() {}
  Plain.prototype = Object.prototype;
  return Plain;
}

class Stamp extends function adopt(object) {
  return object;
} {
  static #count = 0;
  #secret = Stamp.#count++;
  static read = (object) => object.#secret;
}

const fields = (leaf) => ({ a: 1, b: 'text', c: null, d: 2, e: 3, f: leaf });

const OBJECTS = {
  'in-object': (leaf) => confirmed('HasFastProperties', fields(leaf)),
  'out-of-object': (leaf) => confirmed('HasFastProperties', Object.assign({}, fields(leaf))),
  parsed: (leaf) => JSON.parse(JSON.stringify(fields(leaf))),
  reversed: (leaf) => Object.fromEntries(Object.entries(fields(leaf)).reverse()),
  dictionary: (leaf) => confirmed('HasFastProperties', toDictionary(fields(leaf)), false),
  'boxed doubles': (leaf) =>
    Object.assign(
      new (newShape())(),
      { a: 0.5, b: '', c: null, d: 0.5, e: 0.5, f: 0.5 },
      fields(leaf),
    ),
  'deprecated shape'(leaf) {
    const Plain = newShape();
    const old = Object.assign(new Plain(), fields(leaf));
    Object.assign(new Plain(), fields(leaf), { a: 0.5 });
    return old;
  },
  'private field': (leaf) => new Stamp(fields(leaf)),
  'private field in a dictionary': (leaf) => new Stamp(toDictionary(fields(leaf))),
  'identity hash'(leaf) {
    const object = fields(leaf);
    new WeakSet().add(object);
    return object;
  },
  'hidden property': (leaf) => Object.defineProperty(fields(leaf), 'hidden', { value: Symbol() }),
  frozen: (leaf) => Object.freeze(fields(leaf)),
  'in use as a prototype': (leaf) => Object.getPrototypeOf(Object.create(fields(leaf))),
};

const DECLINED_OBJECTS = {
  getter: (leaf) => Object.defineProperty(fields(0), 'f', { get: () => leaf }),
  Proxy: (leaf) => new Proxy(fields(leaf), {}),
  'captured stack'(leaf) {
    const object = fields(leaf);
    Error.captureStackTrace(object);
    return object;
  },
};

/** An array that keeps the elements kind which `filler` and a hole have given it. */
function arrayOf(filler, leaf, isHoley) {
  const array = JSON.parse(JSON.stringify([filler, 0, 0]));
  if (isHoley) delete array[1];
  return Object.assign(array, [1, 2, leaf]);
}

const ARRAYS = {
  'packed integers': (leaf) => confirmed('HasSmiElements', JSON.parse(`[1, 2, ${leaf}]`)),
  'holey integers': (leaf) => confirmed('HasHoleyElements', arrayOf(0, leaf, true)),
  'packed doubles': (leaf) => confirmed('HasDoubleElements', arrayOf(0.5, leaf, false)),
  'holey doubles': (leaf) => confirmed('HasDoubleElements', arrayOf(0.5, leaf, true)),
  'packed values': (leaf) => confirmed('HasObjectElements', arrayOf('x', leaf, false)),
  'holey values': (leaf) => confirmed('HasObjectElements', arrayOf('x', leaf, true)),
  'copy on write': (leaf) => new Function(`return [1, 2, ${leaf}]`)(),
  'spare capacity'(leaf) {
    const array = [1, 2, leaf];
    array.push(9, 9);
    array.pop();
    array.pop();
    return array;
  },
  shifted(leaf) {
    const array = [9, 1, 2, leaf];
    array.shift();
    return array;
  },
  frozen: (leaf) => Object.freeze([1, 2, leaf]),
  'frozen and holey': (leaf) => Object.freeze(arrayOf('x', leaf, true)),
  sealed: (leaf) => Object.seal([1, 2, leaf]),
  'not extensible': (leaf) => Object.preventExtensions([1, 2, leaf]),
  dictionary: (leaf) =>
    confirmed('HasDictionaryElements', Object.defineProperty([1, 2, leaf], 0, { writable: false })),
  'dictionary properties': (leaf) => toDictionary([1, 2, leaf]),
};

const mappedArguments = new Function(
  'a',
  'b',
  'const all = arguments; b = all[2]; all[2] = 0; return all',
);
const ARGUMENTS = {
  strict: (leaf) => new Function('"use strict"; return arguments')(1, leaf, 0),
  unmapped: (leaf) => new Function('return arguments')(1, leaf, 0),
  mapped: (leaf) => confirmed('HasSloppyArgumentsElements', mappedArguments(1, 'stale', leaf)),
  'mapped dictionary': (leaf) =>
    Object.defineProperty(mappedArguments(1, 'stale', leaf), 2, { writable: false }),
};

const filled = (view, leaf) => Object.assign(view, [1, 2, leaf]);
const resizable = (length) => new ArrayBuffer(length, { maxByteLength: 64 });

const VIEWS = {
  'on the heap': (leaf) => Uint16Array.of(1, 2, leaf),
  'off the heap': (leaf) => filled(new Uint16Array(new ArrayBuffer(6)), leaf),
  'moved off the heap': (leaf) => new Uint16Array(Uint16Array.of(1, 2, leaf).buffer),
  'at an offset': (leaf) => Uint16Array.of(9, 1, 2, leaf, 9).subarray(1, 4),
};

const CHANGEABLE_VIEWS = {
  shared: (leaf) => filled(new Uint16Array(new SharedArrayBuffer(6)), leaf),
  'of fixed length': (leaf) => filled(new Uint16Array(resizable(16), 2, 3), leaf),
  shrunk(leaf) {
    const view = new Uint16Array(resizable(16));
    view.buffer.resize(7);
    return filled(view, leaf);
  },
  grown(leaf) {
    const view = new Uint16Array(resizable(2), 2);
    view.buffer.resize(8);
    return filled(view, leaf);
  },
  'shared and grown'(leaf) {
    const view = new Uint16Array(new SharedArrayBuffer(2, { maxByteLength: 64 }));
    view.buffer.grow(6);
    return filled(view, leaf);
  },
};

function collections(Collection, add) {
  const of = (keys) => keys.reduce(add, new Collection());
  const without = (collection, keys) => {
    for (const key of keys) collection.delete(key);
    return collection;
  };
  const many = Array.from({ length: 40 }, (_, index) => 100 + index);
  return {
    fresh: (leaf) => of([1, 'a', leaf]),
    reversed: (leaf) => of([leaf, 'a', 1]),
    'with a gap': (leaf) => without(of([1, 9, 'a', leaf]), [9]),
    'grown and shrunk': (leaf) => without(of([1, ...many, 'a', leaf]), many),
    'with boxed keys': (leaf) => of([Float64Array.of(1)[0], STRING_FORMS['two-byte']('a'), leaf]),
    cleared(leaf) {
      const collection = of(many);
      collection.clear();
      return [1, 'a', leaf].reduce(add, collection);
    },
  };
}

const SETS = collections(Set, (set, key) => set.add(key));
const MAPS = collections(Map, (map, key) => map.set(key, [key]));

const TEXT = 'a text that is long enough for every form of string: ÿ';
const inArray = (forms) =>
  Object.fromEntries(Object.entries(forms).map(([name, make]) => [name, (leaf) => [make(leaf)]]));

/** Making an external string takes a full collection, so each is made once. */
function externalForm(form) {
  const made = new Map();
  return (text) => made.get(text) ?? made.set(text, externalized(form(text))).get(text);
}

const external = externalForm(STRING_FORMS.flat);
const STRINGS = {
  ...STRING_FORMS,
  external,
  'external and two-byte': externalForm(STRING_FORMS['two-byte']),
  'slice of an external': (text) => external(`<${text}>`).slice(1, -1),
  'rope of slices': (text) =>
    STRING_FORMS.sliced(text.slice(0, 20)) + STRING_FORMS.sliced(text.slice(20)),
};

describe('representations', () => {
  it('of properties', SLOW, () => checkForms({ ...OBJECTS, ...DECLINED_OBJECTS }, [7, 8, 7.5]));
  it('of elements', SLOW, () => checkForms(ARRAYS, [7, 8]));
  it('of arguments', () => checkForms(ARGUMENTS, [7, 8]));
  it('of typed arrays', () => checkForms({ ...VIEWS, ...CHANGEABLE_VIEWS }, [7, 263]));
  it('of Sets', () => checkForms(SETS, [7, 8]));
  it('of Maps', () => checkForms(MAPS, [7, 8]));

  it('of strings', SLOW, () => {
    const sameLowByte = TEXT.replace('ÿ', '\u01ff');
    checkForms(inArray(STRINGS), [TEXT, sameLowByte, `A${TEXT.slice(1)}`, TEXT.slice(0, -1)]);
    checkForms(inArray(STRINGS), [`€${TEXT}`, `€${sameLowByte}`]);
  });

  it('of strings as Map keys', SLOW, () => {
    for (const form of Object.values(STRINGS)) {
      const table = (key) => new Map([...'abcde', key].map((name) => [name, 1]));
      const reversed = (key) => new Map([...table(key)].reverse());
      assertVerdicts(() => [table(form(TEXT)), reversed(TEXT)], EQUAL);
      assertVerdicts(() => [reversed(`${TEXT}!`), table(form(TEXT))], DIFFERENT);
    }
  });

  it('of numerals in a loose comparison', () => {
    for (const form of Object.values(STRINGS)) {
      assertVerdicts(() => [[form(`${' '.repeat(30)}12`)], [12]], { loose: true });
      assertVerdicts(() => [[form(`${' '.repeat(30)}12`)], [13n]], { loose: false });
    }
  });

  it('of a rope 200,000 pieces deep', SLOW, () => {
    const rope = (last) => STRING_FORMS['rope of single characters']('x'.repeat(200_000) + last);
    assertVerdicts(() => [[rope('a')], [rope('a')]], { strict: true });
    assertVerdicts(() => [[rope('a')], [rope('b')]], { strict: false });
  });

  it('of BigInts', () => {
    const forms = inArray({
      parsed: (n) => BigInt(String(n)),
      computed: (n) => ((n << 200n) + 1n) >> 200n,
    });
    for (const n of [0n, 1n, 2n ** 63n, 2n ** 64n, 2n ** 640n]) {
      checkForms(forms, [n, n + 1n, -n - 1n, n + 2n ** 64n]);
    }
    assertVerdicts(() => [[2n ** 64n], [-(2n ** 64n)]], DIFFERENT);
  });

  it('of NaN, holes and undefined among doubles', () => {
    const nan = (high) => new Float64Array(Uint32Array.of(0xfff7ffff, high).buffer)[0];
    // The first has the bits with which V8 marks a hole.
    assertVerdicts(
      () => [
        [0.5, nan(0xfff7ffff)],
        [0.5, nan(0x7ff80000)],
      ],
      EQUAL,
    );
    assertVerdicts(
      () => [
        [0.5, , 1],
        [0.5, NaN, 1],
      ],
      DIFFERENT,
    );
    assertVerdicts(
      () => [
        [0.5, , 1],
        [0.5, undefined, 1],
      ],
      DIFFERENT,
    );
    assertVerdicts(() => [[0.5, , 1], Object.assign(['x', , 1], [0.5])], EQUAL);
    assertVerdicts(
      () => [
        [0.5, -0],
        [0.5, 0],
      ],
      { strict: false, loose: true },
    );
  });

  it('of private symbols, which V8 can leave enumerable', { skip: !isNode }, () => {
    const { markAsUntransferable } = require('node:worker_threads');
    const make = () => Object.assign(Object.create(null), { a: 1, b: 2, c: 3, d: 4, e: 5 });
    function marked() {
      const object = make();
      markAsUntransferable(object);
      return object;
    }
    // As a prototype that is in use, a dictionary becomes a fast object with the same attributes.
    function madeFast(object) {
      for (let round = 0; round < 20; round++) Object.create(object).a;
      return object;
    }
    for (let round = 0; round < 200; round++) {
      assertVerdicts(() => [marked(), make()], EQUAL);
      assertVerdicts(() => [make(), madeFast(marked())], EQUAL);
    }
  });

  it('of elements that are hidden or inherited', () => {
    const hidden = () => Object.defineProperty({ 0: 1 }, 1, { value: 2 });
    assertVerdicts(() => [hidden(), { 0: 1 }], EQUAL);
    assertVerdicts(() => [hidden(), { 0: 1, 1: 2 }], DIFFERENT);
    assertVerdicts(() => [Object.setPrototypeOf([, 1], [5]), [5, 1]], DIFFERENT);
  });

  it('of buffers that are detached or too short for their views', () => {
    const detached = (make) => {
      const buffer = new ArrayBuffer(8);
      const value = make(buffer);
      structuredClone(buffer, { transfer: [buffer] });
      return value;
    };
    const stranded = (make) => {
      const buffer = resizable(8);
      const value = make(buffer, 4, 2);
      buffer.resize(5);
      return value;
    };
    const makers = [(...all) => new Uint8Array(...all), (...all) => new DataView(...all)];
    for (const make of makers) {
      for (const lost of [detached, stranded]) {
        assertVerdicts(() => [lost(make), make(new ArrayBuffer(0))], EQUAL);
        assertVerdicts(() => [lost(make), make(new ArrayBuffer(2))], DIFFERENT);
      }
    }
    assertVerdicts(() => [detached((buffer) => buffer), new ArrayBuffer(0)], EQUAL);
  });
});

describe('the prototype chain', () => {
  const below = (top) => Object.create(Object.create(Object.create(top)));

  it('gives Symbol.toStringTag, as a value or from a getter', () => {
    const value = (tag) => below({ [Symbol.toStringTag]: tag });
    const getter = (tag) =>
      below(Object.defineProperty({}, Symbol.toStringTag, { get: () => tag }));
    const proxy = (tag) => below(new Proxy({ [Symbol.toStringTag]: tag }, {}));
    const dictionary = (tag) => below(toDictionary({ [Symbol.toStringTag]: tag }));
    checkForms({ value, getter, proxy, dictionary }, ['A', 'B'], { rules: 'node24' });
  });

  it('gives the constructor', () => {
    class A {}
    class B {}
    const named = (Class) => below({ constructor: Class });
    const fromGetter = (Class) =>
      below(Object.defineProperty({}, 'constructor', { get: () => Class }));
    for (const make of [named, fromGetter]) {
      assertVerdicts(() => [make(A), new A()], EQUAL, { rules: 'node22' });
      assertVerdicts(() => [make(A), new B()], NOT_STRICT, { rules: 'node22' });
      assertVerdicts(() => [make(A), new A()], NOT_STRICT, { rules: 'node20' });
    }
  });

  it('is read anew by each comparison', () => {
    for (const reader of READERS) {
      class A {}
      const { isEqual } = createComparison({ rules: 'node24' }, 'loose', reader);
      assert.strictEqual(isEqual(new A(), {}), true);
      A.prototype[Symbol.toStringTag] = 'A';
      assert.strictEqual(isEqual(new A(), {}), false);
    }
  });

  it('is not taken from an earlier object of the same shape', () => {
    const tagged = (tag) => Object.defineProperty({}, Symbol.toStringTag, { value: tag });
    assertVerdicts(() => [['A', 'A'].map(tagged), ['A', 'B'].map(tagged)], DIFFERENT);
    const owning = (Class) => Object.defineProperty({}, 'constructor', { value: Class });
    const pair = () => [[Map, Map].map(owning), [Map, Set].map(owning)];
    assertVerdicts(pair, NOT_STRICT, { rules: 'node24' });
  });
});

describe('objects whose properties the host supplies', () => {
  const LOOSE = (verdict) => ({ loose: verdict, partial: verdict });

  it('process.env', { skip: !isNode }, () => {
    assertVerdicts(() => [process.env, { ...process.env }], LOOSE(true));
    assertVerdicts(() => [{}, process.env], LOOSE(false));
    assertVerdicts(() => [process.env, { ...process.env, PATH: 'another' }], LOOSE(false));
  });

  it("a vm context's global object", { skip: !isNode }, () => {
    const globalOf = (sandbox) => vm.runInContext('globalThis', vm.createContext(sandbox));
    assertVerdicts(() => [globalOf({ a: [1] }), globalOf({ a: [1] })], LOOSE(true));
    assertVerdicts(() => [globalOf({ a: [1] }), globalOf({ a: [2] })], LOOSE(false));
  });

  it('module namespaces', async () => {
    const load = (source) => import(`data:text/javascript,${encodeURIComponent(source)}`);
    const sources = ['export let a = [1]', 'export const a = [1]', 'export let a = [2]'];
    const [one, same, other] = await Promise.all(sources.map(load));
    assertVerdicts(() => [one, same], EQUAL);
    assertVerdicts(() => [one, other], DIFFERENT);
    assertVerdicts(() => [one, { a: [1] }], DIFFERENT);
  });
});

describe('the direct reader needs no JavaScript', { skip: !READERS.includes('direct') }, () => {
  class Point {
    x = 1.5;
    #id = Symbol();
    get id() {
      return this.#id;
    }
  }
  class Pixel extends Point {}
  class Unrelated {}

  const all = (forms, leaf) => () => Object.values(forms).map((make) => make(leaf));
  const rows = () =>
    Array.from({ length: 50 }, (_, id) => ({ id, at: new Date(id), tags: [`${id}`] }));
  const VALUES = {
    'plain objects': all(OBJECTS, 7),
    'null-prototype objects': () => Object.assign(Object.create(null), fields(1)),
    'integer keys': () => [{ 0: 1 }, { 1000000: 1 }],
    'class instances': () => [new Point(), new Pixel(), toDictionary(new Pixel())],
    arrays: () => [all(ARRAYS, 7)(), [, 1], Object.assign([], { 4000000000: 1, extra: 1 })],
    strings: all(STRINGS, TEXT),
    'numbers and BigInts': () => [1, 1.5, -0, Infinity, 2 ** 40, BigInt('12345678901234567890123')],
    Dates: () => [new Date(0), new Date(1.7e12)],
    Sets: all(SETS, 7),
    Maps: all(MAPS, 7),
    'shuffled Sets': (side) => new Set(side ? rows() : rows().reverse()),
    'shuffled Maps': (side) =>
      new Map((side ? rows() : rows().reverse()).map((row) => [row, row.id])),
    'typed arrays': () => [all(VIEWS, 7)(), new Float64Array(99), new BigInt64Array(2)],
    Buffers: () => [Buffer.from('pooled'), Buffer.alloc(9000)],
    cycles() {
      const parent = { children: [] };
      parent.children.push({ parent }, { parent });
      return parent;
    },
  };
  const SETTINGS = [
    ...RULE_SETS.map((rules) => ({ rules })),
    { rules: 'node24', skipPrototype: true },
    { rules: 'node24', tolerance: { absolute: 0.1, relative: 0.01 } },
    { rules: 'node24', ignoreKeys: ['b', '1', Symbol('s')] },
    { rules: 'node24', comparators: [[Unrelated, () => false]] },
    { rules: 'node24', hiddenState: true },
  ];

  function snapshotsTaken(compare) {
    const before = counters();
    compare();
    const after = counters();
    assert.strictEqual(after.direct - before.direct, 1);
    assert.strictEqual(after.portable - before.portable, 0);
    return after.snapshots - before.snapshots;
  }

  for (const [name, make] of Object.entries(VALUES)) {
    it(`for ${name}`, SLOW, () => {
      for (const settings of SETTINGS) {
        for (const mode of MODES) {
          const { isEqual, differences } = createComparison(settings, mode, 'direct');
          const where = `${mode} ${Object.keys(settings)} ${settings.rules}`;
          const [a, b] = [make(0), make(1)];
          assert.strictEqual(
            snapshotsTaken(() => assert(isEqual(a, b), where)),
            0,
            where,
          );
          const list = () =>
            assert.strictEqual(differences({ a, z: 1 }, { a: b, z: 9 }, 9).length, 1);
          assert.strictEqual(snapshotsTaken(list), 0, where);
        }
      }
    });
  }

  it('for the rest of a graph in which it declines one value', () => {
    const { isEqual } = createComparison({ rules: 'node24' }, 'strict', 'direct');
    for (const decline of [DECLINED_OBJECTS.getter, DECLINED_OBJECTS.Proxy]) {
      const make = () => [rows(), decline(rows()), rows()];
      assert.strictEqual(
        snapshotsTaken(() => assert(isEqual(make(), make()))),
        2,
      );
    }
  });
});
