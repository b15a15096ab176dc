'use strict';

// The primitives, keys and classes that generated values are made of. The lists are short, so that
// unrelated parts of a value often look alike.

const vm = require('node:vm');

const SYMBOLS = [Symbol('s'), Symbol('s'), Symbol.for('shared')];
const FUNCTIONS = [() => 1, () => 1];
const LONG = 'a text long enough to be a rope or a slice';

/** Each row's members are `==` to its first, but not always to each other. */
const LOOSE_FAMILIES = [
  [0, '0', '', false, -0, 0n, ' ', '0.0'],
  [1, '1', true, 1n, '01', '1.0'],
  [null, undefined],
  [2 ** 53, 2n ** 53n, '9007199254740992', '9007199254740993'],
  [1.5, '1.5', '15e-1'],
  [Infinity, 'Infinity'],
  [String(FUNCTIONS[0]), ...FUNCTIONS],
];

const NUMBERS = [0, -0, 1, 2, 3, -1, 1.25, 1.5, 1.75, 100, 101, 2 ** 31, -(2 ** 31), NaN, Infinity];
const STRINGS = ['', 'a', 'b', 'é', '€', '\ud800', LONG, `${LONG}!`, `${LONG}?`, `${LONG}€`];
const BIGINTS = [0n, 1n, -1n, 2n ** 64n, 2n ** 64n + 1n, -(2n ** 64n)];

const PRIMITIVES = {
  any: [
    ...[NUMBERS, NUMBERS, STRINGS, STRINGS, BIGINTS, SYMBOLS, ...LOOSE_FAMILIES].flat(),
    ...[true, false, null, undefined],
  ],
  loose: [0, '0', '', false, 1, '1', '01', null, undefined],
  integers: [0, 1, 2, 3, -1, 100, 101],
  near: [1, 1.25, 1.5, 1.75, 2, 2.25],
  numbers: NUMBERS,
  strings: STRINGS,
};

const NAMES = ['a', 'b', 'c', 'd', 'id', 'é€', LONG, SYMBOLS[0], SYMBOLS[1]];
const NUMERIC_KEYS = ['0', '1', '7', '100000', '4294967294', '4294967295', '-1'];
const KEYS = [...NAMES, ...NAMES, ...NUMERIC_KEYS, '__proto__', 'constructor'];
const keysFor = (kind) =>
  kind === 'object' ? KEYS : ['set', 'map', 'date'].includes(kind) ? [...NAMES, '0', '7'] : NAMES;

class Point {}
class Pixel extends Point {}
class Secretive {
  static #made = 0;
  #serial = Secretive.#made++;
  serial() {
    return this.#serial;
  }
}
class Tagged {}
Object.defineProperty(Tagged.prototype, Symbol.toStringTag, { value: 'Tagged' });
class List extends Array {}
class Bag extends Set {}
class Table extends Map {}

const realm = vm.runInNewContext('({ Object, Array, Set, Map, Date, RegExp, Error, Uint8Array })');
const inheriting = (prototype) => () => Object.create(prototype);
const instanceOf = (Class) => () => new Class();

/** By kind, the types that a part may have. The first is the usual one. */
const TYPES = {
  object: [
    () => ({}),
    ...[null, { p: 1 }, { p: 2 }].map(inheriting),
    ...[Point, Point, Pixel, Secretive, Tagged, realm.Object].map(instanceOf),
  ],
  array: [Array, List, realm.Array],
  arguments: [
    new Function('first', 'second', 'return arguments'),
    new Function('"use strict"; return arguments'),
  ],
  set: [Set, Bag, realm.Set],
  map: [Map, Table, realm.Map],
  date: [Date, realm.Date],
  regexp: [RegExp, realm.RegExp],
  error: [Error, TypeError, realm.Error],
  view: [
    ...[Uint8Array, Buffer, realm.Uint8Array, Int8Array, Uint8ClampedArray, Int16Array],
    ...[Uint32Array, Float32Array, Float64Array, Float64Array, BigInt64Array],
    globalThis.Float16Array ?? Uint16Array,
  ],
  buffer: [ArrayBuffer, SharedArrayBuffer, DataView],
  wrapper: [Object],
  url: [URL],
  query: [URLSearchParams],
  opaque: [instanceOf(WeakSet), instanceOf(WeakMap), () => Promise.resolve()],
};

/** By kind, what a part may hold beside its properties and items. */
const STATES = {
  date: [0, 1, 1.7e12, 1.7e12 + 1, NaN],
  regexp: [
    ['a', '', 0],
    ['a', 'g', 0],
    ['a', 'g', 1],
    ['b', 'g', 0],
  ],
  error: ['', 'a', 'b', LONG],
  wrapper: [0, -0, 1, NaN, '', '1', 'ab', true, false, 1n, SYMBOLS[0], SYMBOLS[1]],
  url: ['file:///a', 'file:///b', 'file:///a#b'],
  query: ['', 'a=1', 'a=2', 'a=1&b=2'],
};

module.exports = { LOOSE_FAMILIES, PRIMITIVES, Pixel, Point, STATES, SYMBOLS, TYPES, keysFor };
