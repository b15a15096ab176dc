'use strict';

// A row for each kind of value, as a list of 10,000 unless its name says otherwise, and for each option.

const { changeMiddle, documents, records, shuffled, times, viaJson } = require('./data');

/** @import { Workload } from './data' */

const LENGTH = 10_000;

/**
 * Its unequal form has another value in the middle.
 * @param {(id: number) => unknown} make
 * @param {number} target
 * @param {(id: number) => unknown} makeExpected
 * @returns {Omit<Workload, 'name'>}
 */
const listOf = (make, target, makeExpected = make) => ({
  actual: () => times(LENGTH, make),
  expected: () => times(LENGTH, makeExpected),
  change: (list) => list.with(LENGTH / 2, makeExpected(LENGTH + 1)),
  target,
});

class Tagged {
  /** @param {number} id */
  constructor(id) {
    this.sign = 1;
    this.digits = [id, 5];
  }
}
Object.defineProperty(Tagged.prototype, Symbol.toStringTag, { value: 'Decimal' });

class TaggedByGetter {
  /** @param {number} id */
  constructor(id) {
    this.id = id;
  }

  get [Symbol.toStringTag]() {
    return 'Entity';
  }
}

/** @type {(...values: unknown[]) => unknown} */
function toArguments() {
  // biome-ignore lint/complexity/noArguments: they are the kind that is measured
  return arguments;
}

/**
 * @param {any} node
 * @param {any} parent
 */
function linkParents(node, parent = null) {
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === 'string') linkParents(child, node);
  }
  return Object.assign(node, { parent });
}

/** @type {any[] | undefined} */
let original;
function shared() {
  original ??= records();
  return /** @type {any[]} */ (original);
}
const updated = () => shared().map((row, index) => (index % 100 === 0 ? viaJson(row) : row));

const doubles = () => times(50_000, (id) => id + 0.5);
/** @param {number} id */
const text = (id) => viaJson(`value number ${id}`);
/** @param {number} id */
const three = (id) => [id, text(id), 'last'];
/** @param {number} id */
const withGetter = (id) =>
  Object.defineProperty({ id }, 'twice', { get: () => 2 * id, enumerable: true });
/** @param {unknown} rows */
const behindGetter = (rows) =>
  Object.defineProperty({}, 'rows', { get: () => rows, enumerable: true });
const gettersByKey = () => new Map(times(LENGTH, (id) => [text(id), withGetter(id)]));

/**
 * A copy in which every property of an object is a getter, as in a reactive store.
 * @param {any} value
 * @returns {any}
 */
function reactive(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(reactive);
  const copy = {};
  for (const [key, child] of Object.entries(value)) {
    const held = reactive(child);
    Object.defineProperty(copy, key, { get: () => held, enumerable: true });
  }
  return copy;
}

/** @type {Record<string, Omit<Workload, 'name'>>} */
const kinds = {
  errors: listOf((id) => ({ id, error: new Error(`failure ${id}`) }), 3),
  regexps: listOf((id) => ({ id, pattern: new RegExp(`^a{${id}}$`, 'i') }), 3),
  tagged: listOf((id) => new Tagged(id), 5),
  'own-constructor': listOf((id) => Object.assign(new Tagged(id), { constructor: Tagged }), 1),
  'array-buffers': listOf((id) => Float64Array.of(id, 1).buffer, 3),
  'data-views': listOf((id) => new DataView(Float64Array.of(id, 1).buffer), 3),
  'typed-arrays': listOf((id) => Float64Array.of(id, 1), 1),
  wrappers: listOf((id) => Object(id % 2 ? id : text(id)), 3),
  arguments: listOf((id) => toArguments(id, 'a'), 3),
  dates: listOf((id) => new Date(id), 1),
  bigints: listOf((id) => BigInt(id) << 70n, 1),
  'concatenated-strings': listOf((id) => `${text(id)} and ${text(id + 1)}`, 1.5),
  'integer-keys': listOf((id) => ({ 1: id, 2: 'a', name: 'b' }), 1),
  'null-prototypes': listOf((id) => Object.assign(Object.create(null), { id, name: 'a' }), 1),
  'symbol-keys': listOf((id) => ({ id, [Symbol.iterator]: id }), 1),
  'sparse-arrays': listOf((id) => Object.assign([], { 5000: id }), 1),
  'match-arrays': listOf((id) => /(\d+)/.exec(text(id)), 1),
  'small-maps': listOf((id) => new Map([['id', { id }]]), 1),
  'small-sets-reordered': listOf(
    (id) => new Set(three(id)),
    2,
    (id) => new Set(three(id).reverse()),
  ),
  'small-object-sets-reordered': listOf(
    (id) => new Set(three(id).map((value) => ({ value }))),
    2,
    (id) =>
      new Set(
        three(id)
          .reverse()
          .map((value) => ({ value })),
      ),
  ),
  urls: listOf((id) => new URL(`https://example.com/${id}`), 0.9),
  'tag-getters': listOf((id) => new TaggedByGetter(id), 0.9),
  'own-getters': listOf(withGetter, 0.9),
  'nested-getters': {
    actual: () => reactive(records(LENGTH)),
    change: () => reactive(changeMiddle(records(LENGTH))),
  },
  'getter-over-records': {
    actual: () => behindGetter(records(LENGTH)),
    change: () => behindGetter(changeMiddle(records(LENGTH))),
  },
  'map-of-getters': {
    actual: gettersByKey,
    change: (map) => map.set(text(LENGTH / 2), withGetter(-1)),
  },
  'shuffled-getters': {
    actual: () => new Set(times(100, withGetter)),
    expected: () => new Set(shuffled(times(100, withGetter))),
    change: () => new Set(shuffled(times(100, withGetter).with(0, withGetter(-1)))),
  },
  proxies: listOf((id) => new Proxy({ id, name: 'a' }, {}), 0.9),
  'one-error': { actual: () => new Error('a'), change: () => new Error('b'), target: 1 },
  'tree-with-parents': {
    actual: () => linkParents(documents['syntax-tree']()),
    change: () => linkParents(changeMiddle(documents['syntax-tree']())),
    target: 4,
  },
  'immutable-update': {
    actual: shared,
    expected: updated,
    change: (rows) => rows.with(25_000, changeMiddle(viaJson(rows[25_000]))),
    target: 2,
  },
  'shuffled-doubles': {
    actual: () => new Set(doubles()),
    expected: () => new Set(shuffled(doubles())),
    change: () => new Set(shuffled(doubles().with(0, -1))),
    target: 2,
  },
};

class Unused {}

/** The built-in has none of these, and compares the same records without. */
const options = {
  classic: { rules: 'classic' },
  'skip-prototype': { skipPrototype: true },
  tolerance: { tolerance: { absolute: 1e-9 } },
  'ignore-keys': { ignoreKeys: ['note'] },
  'ignore-index': { ignoreKeys: ['3'] },
  comparators: { comparators: [[Unused, () => true]] },
  'hidden-state': { hiddenState: true },
  'ignore-undefined': { ignoreUndefined: true },
  'ignore-order': { ignoreOrder: true },
};

/** @type {Workload[]} */
const kindWorkloads = [
  ...Object.entries(kinds).map(([name, workload]) => ({ name: `kinds/${name}`, ...workload })),
  ...Object.entries(options).map(([name, options]) => ({
    name: `options/${name}`,
    actual: () => records(LENGTH),
    options,
    target: 1,
  })),
];

module.exports = { kindWorkloads };
