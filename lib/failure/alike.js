'use strict';

// What tells apart two unequal values when printing them does not.

const { getPrototypeOf, types } = require('../intrinsics');
const { bytesOf } = require('./bytes');
const { className, preview } = require('./preview');
const { itemCount } = require('./size');

/** @import { Context } from '.' */

/** The reason given under Node's rules when no other applies. */
const UNKNOWN_REASON = 'they differ in their hidden state, or in the shape of their cycles';

/** The most items read from an iterable, which can be endless. */
const MAX_ITEMS = 2 ** 20;

/**
 * Whether the value is an iterable other than a built-in collection. Iterators do not count, since
 * reading one would consume it.
 *
 * @param {any} value
 */
const isCustomCollection = (value) =>
  typeof value[Symbol.iterator] === 'function' &&
  typeof value.next !== 'function' &&
  itemCount(value) === undefined;

/** @param {Iterable<unknown>} collection */
function itemsOf(collection) {
  const items = [];
  for (const item of collection) if (items.push(item) === MAX_ITEMS) break;
  return items;
}

/** @type {(node: any) => string} */
const markupOf = (node) =>
  node.outerHTML ?? node.nodeValue ?? Array.from(node.childNodes, markupOf).join('');

/**
 * A value's content in a form that the engine can diff, with a name for it in messages.
 *
 * @param {any} value
 * @returns {[name: string, content: unknown] | undefined}
 */
function contentOf(value) {
  if (typeof value === 'bigint') return ['hexadecimal digits', value.toString(16)];
  if (typeof value === 'symbol') return ['description', value.description];
  if (typeof value !== 'object' || value === null) return undefined;
  if (types.isBoxedPrimitive(value)) return ['value', value.valueOf()];
  if (types.isRegExp(value)) return ['source', String(value)];
  if (types.isNativeError(value)) return ['message', value.message];
  if (types.isAnyArrayBuffer(value) || types.isDataView(value)) return ['bytes', bytesOf(value)];
  if (typeof value.isEqualNode === 'function') return ['markup', markupOf(value)];
  if (isCustomCollection(value)) return ['items', itemsOf(value)];
  if (typeof value.toJSON === 'function') return ['JSON', value.toJSON()];
  if (typeof value.resolvedOptions === 'function') return ['options', value.resolvedOptions()];
  if (value[Symbol.toStringTag] === 'Intl.Locale') return ['name', String(value)];
  // A web type, such as URLPattern, shows its state through enumerable getters that it inherits.
  const attributes = Object.keys(getPrototypeOf(value) ?? {}).map((key) => [key, value[key]]);
  const primitives = attributes.filter(([, item]) => Object(item) !== item);
  return ['attributes', Object.fromEntries(primitives)];
}

/** @param {object} object */
function rootOf(object) {
  let root = object;
  // A Proxy can make up a chain without end.
  while (!types.isProxy(root) && getPrototypeOf(root) !== null) root = getPrototypeOf(root);
  return root;
}

/**
 * How the classes of two objects differ, if they do and the comparison looks at them.
 *
 * @param {Context} context
 * @param {any} actual
 * @param {any} expected
 */
function classReason({ mode, settings }, actual, expected) {
  if (mode !== 'strict' || settings.skipPrototype) return undefined;
  const [own, other] = [getPrototypeOf(actual), getPrototypeOf(expected)];
  if (own === other) return undefined;
  if (own === null || other === null || actual.constructor === expected.constructor) {
    return 'their prototypes differ';
  }
  if (className(actual) !== className(expected)) return 'their classes differ';
  const areOfOneRealm = rootOf(actual) === rootOf(expected);
  const name = preview(className(actual), { width: 60 });
  return `two classes named ${name}${areOfOneRealm ? '' : ', from different realms'}`;
}

/**
 * Why two values of one class and with the same visible content are unequal.
 *
 * @param {Context} context
 * @param {any} actual
 * @param {any} expected
 */
function hiddenReason({ settings }, actual, expected) {
  if (typeof actual === 'symbol') return 'two symbols with one description';
  if (typeof actual === 'function') return 'two functions, which are compared by identity';
  if (Number.isNaN(actual)) return 'NaN equals nothing under these rules';
  if (types.isDate(actual)) return 'an invalid Date equals no other under these rules';
  if (types.isKeyObject(actual) || types.isCryptoKey(actual)) return 'their keys differ';
  if (types.isTypedArray(actual)) return 'their bytes differ';
  if (types.isWeakMap(actual) || types.isWeakSet(actual) || types.isPromise(actual)) {
    return 'their content cannot be read, so they are compared by identity';
  }
  if (actual[Symbol.toStringTag] !== expected[Symbol.toStringTag]) return 'their type tags differ';
  if (actual.constructor !== expected.constructor) return 'their constructors differ';
  return settings.hiddenState && actual[Symbol.toStringTag] !== undefined
    ? 'their content cannot be read, so they are compared by identity'
    : UNKNOWN_REASON;
}

module.exports = { classReason, contentOf, hiddenReason, isCustomCollection, UNKNOWN_REASON };
