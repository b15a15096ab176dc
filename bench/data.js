'use strict';

// Builders of benchmark inputs. Each call returns fresh objects with the same content.

const fs = require('node:fs');

/**
 * @typedef {object} Workload
 * @property {string} name `group/case`
 * @property {() => any} actual
 * @property {() => any} [expected] Equal to `actual`; by default a second call of it.
 * @property {(expected: any) => any} [change] Makes a copy of `expected` unequal.
 * @property {object} [options] For `configure`.
 * @property {string} [mode] The only one in which the pair is equal.
 * @property {boolean} [builtInGetsCopy] It lacks the option, so it compares `actual` with a copy.
 * @property {number} [target] Times faster than the built-in.
 * @property {boolean} [targetUnequal] The target is for the unequal pair.
 * @property {(value: any) => Buffer} [bytes] What memcmp reads in its place.
 * @property {(assert: any, actual: any, expected: any) => void} [assertion] What fails.
 * @property {boolean} [negated] The assertion fails on the equal pair.
 */

/**
 * @template T
 * @param {number} length
 * @param {(index: number) => T} make
 */
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** A seeded generator of numbers in [0, 1). */
function random(seed = 1) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
}

/**
 * @template T
 * @param {Iterable<T>} items
 */
function shuffled(items, next = random()) {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = Math.floor(next() * (i + 1));
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

/** @param {unknown} value */
const viaJson = (value) => JSON.parse(JSON.stringify(value));

/** @param {string} id */
const readModule = (id) => fs.readFileSync(require.resolve(id), 'utf8');

/** @param {number} id */
const record = (id) => ({
  id,
  name: `Customer number ${id}`,
  email: `customer${id}@example.com`,
  active: id % 3 !== 0,
  balance: id * 1.25 + 0.1,
  tags: times(1 + (id % 4), (tag) => `tag${(id + tag) % 50}`),
  addr: { street: `${id % 997} Station Road`, city: `City ${id % 200}`, zip: 10000 + (id % 89999) },
  note: id % 5 === 0 ? 'Call before delivery' : null,
});

/** Parsed from text, so that the two sides do not share string literals either. */
const records = (count = 50_000) => viaJson(times(count, record));

/**
 * With so many keys, V8 keeps an object as a hash table.
 * @param {number} locale
 */
const translations = (locale) =>
  Object.fromEntries(
    times(600, (id) => [`screen${id % 40}.label${id}`, `Text ${id} in locale ${locale}`]),
  );

/** @type {Record<string, () => any>} */
const documents = {
  mdn: () => JSON.parse(readModule('@mdn/browser-compat-data')),
  countries: () => JSON.parse(readModule('world-countries/countries.json')),
  // The source is a 2.6 MB bundle of a command-line tool and its dependencies.
  'syntax-tree': () =>
    require('acorn').parse(readModule('@napi-rs/cli'), {
      ecmaVersion: 'latest',
      sourceType: 'module',
    }),
  records: () => records(),
  dictionaries: () => viaJson(times(300, translations)),
};

/**
 * A copy of a tree with the keys of every object rearranged.
 * @param {any} value
 * @param {(keys: string[]) => string[]} arrange
 * @returns {any}
 */
function reorderKeys(value, arrange) {
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return value;
  if (Array.isArray(value)) return value.map((item) => reorderKeys(item, arrange));
  const copy = Object.fromEntries(
    arrange(Object.keys(value)).map((key) => [key, reorderKeys(value[key], arrange)]),
  );
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype ? copy : Object.assign(Object.create(prototype), copy);
}

/**
 * Changes one leaf in place. The middle one favours neither forward nor backward walks.
 * @param {any} root
 */
function changeMiddle(root) {
  for (let parent = root; ; ) {
    const isCollection = parent instanceof Map || parent instanceof Set;
    const entries = isCollection ? [...parent.entries()] : Object.entries(parent);
    const branches = entries.filter(
      ([, value]) => typeof value === 'object' && value !== null && Object.keys(value).length > 0,
    );
    if (branches.length > 0) {
      parent = branches[branches.length >> 1][1];
      continue;
    }
    const [key, child] = entries[entries.length >> 1];
    const changed = typeof child === 'number' ? child + 1 : 'changed';
    if (parent instanceof Map) parent.set(key, changed);
    else parent[key] = changed;
    return root;
  }
}

/**
 * @param {number} depth
 * @param {unknown} leaf
 * @param {(inner: unknown) => unknown} wrap
 */
function nest(depth, leaf, wrap = (next) => ({ next })) {
  let value = leaf;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

/**
 * `depth` objects that unfold to a tree of 2 ** depth leaves.
 * @param {number} depth
 * @param {unknown} leaf
 */
const sharedGraph = (depth, leaf) => nest(depth, leaf, (n) => ({ l: n, r: n }));

module.exports = {
  changeMiddle,
  documents,
  nest,
  random,
  records,
  reorderKeys,
  sharedGraph,
  shuffled,
  times,
  viaJson,
};
