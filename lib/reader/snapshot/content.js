'use strict';

// Objects whose state is in no property. Each becomes a list of parts that must be identical;
// `null` says that the state cannot be read, and `undefined` that the object is of no such type.

const {
  classes,
  forEachMethods,
  hasOwn,
  isEnumerable,
  stringify,
  types,
} = require('../../intrinsics');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Map, Set } = classes;

/** @typedef {unknown[] | null | undefined} Content */

/** @param {import('node:crypto').KeyObject} key */
function keyMaterial(key) {
  if (key.type === 'secret') return key.export().toString('hex');
  try {
    // One key has several DER forms, such as with a compressed point, but only one as a JWK.
    return stringify(key.export({ format: 'jwk' }));
  } catch {
    const type = key.type === 'public' ? 'spki' : 'pkcs8';
    return key.export({ format: 'der', type }).toString('hex');
  }
}

/** @param {any} cryptoKey */
function keyObjectOf(cryptoKey) {
  const { KeyObject } = require('node:crypto');
  // Newer Node versions warn about this for non-extractable keys, whose material stays in here.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return KeyObject.from(cryptoKey);
  } finally {
    process.emitWarning = emitWarning;
  }
}

/**
 * @param {any} object
 * @returns {Content}
 */
function keyContentOf(object) {
  const isKeyObject = types.isKeyObject(object);
  if (!isKeyObject && !types.isCryptoKey(object)) return undefined;
  try {
    if (isKeyObject) return ['KeyObject', object.type, keyMaterial(object)];
    const { type, extractable, algorithm, usages } = object;
    const purpose = stringify([algorithm, [...usages].sort()], (_, value) =>
      types.isUint8Array(value) ? [...value] : value,
    );
    return ['CryptoKey', type, extractable, purpose, keyMaterial(keyObjectOf(object))];
  } catch {
    return null;
  }
}

/** The tags of types whose state cannot be read synchronously, or only by consuming it. */
const UNREADABLE = new Set([
  'Blob',
  'File',
  'Request',
  'Response',
  'ReadableStream',
  'WritableStream',
  'TransformStream',
  'WeakRef',
  'FinalizationRegistry',
  'Generator',
  'AsyncGenerator',
  'DisposableStack',
  'AsyncDisposableStack',
  'AbortController',
  'AbortSignal',
]);
const UNREADABLE_FAMILIES = /^WebAssembly\.|(^| )Iterator( Helper)?$/;
const ITERABLE = new Set(['URLSearchParams', 'Headers', 'FormData']);

/** The accessors that show all of a type's state. */
const ATTRIBUTES = new Map([
  ['TextDecoder', ['encoding', 'fatal', 'ignoreBOM']],
  ['URLPattern', 'protocol username password hostname port pathname search hash'.split(' ')],
]);

/**
 * A node's attributes as text. Reading `attributes` would make jsdom add an enumerable property.
 * @param {any} node
 */
function attributesOf(node) {
  const names = Array.from(node.getAttributeNames?.() ?? []).sort();
  return stringify(names.map((name) => [name, node.getAttribute(name)]));
}

/**
 * What the DOM's `isEqualNode` looks at, for each node of a tree in turn, and what templates hold.
 * @param {any} root
 */
function nodeContent(root) {
  /** @type {unknown[]} */
  const parts = ['Node'];
  const nodes = [root];
  for (const node of nodes) {
    const holder = node.localName === 'template' ? (node.content ?? node) : node;
    const countBefore = nodes.length;
    for (let child = holder.firstChild; child; child = child.nextSibling) nodes.push(child);
    parts.push(node.nodeType, node.namespaceURI, node.nodeName, node.nodeValue);
    parts.push(node.publicId, node.systemId, attributesOf(node), nodes.length - countBefore);
  }
  return parts;
}

/**
 * The state that the `hiddenState` option compares. Going by tags covers other realms and polyfills.
 * @param {any} object
 * @param {unknown} tag
 * @returns {Content}
 */
function hiddenContentOf(object, tag) {
  if (typeof tag !== 'string') return undefined;
  if (UNREADABLE.has(tag) || UNREADABLE_FAMILIES.test(tag)) return null;
  if (ITERABLE.has(tag) && typeof object.entries === 'function') {
    return [tag, ...[...object.entries()].flat()];
  }
  const attributes = ATTRIBUTES.get(tag);
  if (attributes !== undefined) return [tag, ...attributes.map((key) => object[key])];
  if (tag.startsWith('Temporal.') && typeof object.toJSON === 'function') {
    return [tag, object.toJSON()];
  }
  if (tag.startsWith('Intl.')) {
    return [tag, tag === 'Intl.Locale' ? String(object) : stringify(object.resolvedOptions?.())];
  }
  const isNode = typeof object.isEqualNode === 'function' && typeof object.nodeType === 'number';
  return isNode ? nodeContent(object) : undefined;
}

/**
 * The members, or keys and values, of what stands in for a Set or a Map, such as a reactive Proxy.
 * @param {any} object
 * @param {'Set' | 'Map'} tag
 * @returns {unknown[] | null}
 */
function entriesBehind(object, tag) {
  const { forEach } = object;
  // A Proxy without traps passes on the built-in `forEach`, which works only on a real Set or Map.
  if (forEach === forEachMethods[tag]) return null;
  /** @type {unknown[]} */
  const parts = [];
  forEach.call(object, (/** @type {unknown} */ value, /** @type {unknown} */ key) => {
    if (tag === 'Map') parts.push(key);
    parts.push(value);
  });
  return parts;
}

/**
 * The keys of a SuppressedError's two errors. Compilers' polyfills of the class use the same keys.
 * @param {object} error
 */
const suppressedKeysOf = (error) =>
  ['error', 'suppressed'].filter((key) => hasOwn(error, key) && !isEnumerable(error, key));

module.exports = { entriesBehind, hiddenContentOf, keyContentOf, suppressedKeysOf };
