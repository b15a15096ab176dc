'use strict';

// Objects whose state is in no property. Each becomes a list of parts that must be identical;
// `null` says that the state cannot be read, and `undefined` that the object is of no such type.

const { types } = require('node:util');

const { stringify } = JSON;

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
  // Newer lines deprecate this for keys that are not extractable; the material stays in here.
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
]);
const ITERABLE = new Set(['URLSearchParams', 'Headers', 'FormData']);

/**
 * For the `hiddenState` option. Types go by their tags, so other realms and polyfills count too.
 * @param {any} object
 * @param {unknown} tag
 * @returns {Content}
 */
function hiddenContentOf(object, tag) {
  if (typeof tag !== 'string') return undefined;
  if (UNREADABLE.has(tag)) return null;
  if (ITERABLE.has(tag) && typeof object.entries === 'function') {
    return [tag, ...[...object.entries()].flat()];
  }
  return tag.startsWith('Temporal.') && typeof object.toJSON === 'function'
    ? [tag, object.toJSON()]
    : undefined;
}

module.exports = { hiddenContentOf, keyContentOf };
