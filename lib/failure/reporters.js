'use strict';

// Makes an error safe to hand to a test reporter, which may print, copy or serialize all of it.

const { defineProperty, entries, fromEntries, getOwnPropertyNames } = require('../intrinsics');
const { preview } = require('./preview');
const { isSmall } = require('./size');

const VALUES = /** @type {const} */ (['actual', 'expected']);

/** @type {(object: object, key: string, value: unknown) => void} */
function defineHidden(object, key, value) {
  defineProperty(object, key, { value, writable: true, configurable: true });
}

/**
 * The value itself if JSON can hold it and it is small, and otherwise its preview.
 *
 * @param {unknown} value
 */
function forJson(value) {
  try {
    if (isSmall(value, undefined)) return JSON.parse(JSON.stringify(value));
  } catch {
    // `JSON.stringify` throws on a BigInt or a cycle.
  }
  return preview(value);
}

/**
 * Gives an error its `path`. Mocha's JSON reporter serializes even hidden properties, and a BigInt
 * among them ends the run without a report, and with exit code 0.
 *
 * @param {Error} error
 * @param {import('../engine').Difference['path']} path
 */
function definePath(error, path) {
  if (path.some((step) => typeof step === 'object')) {
    /** @param {unknown} step */
    const stepForJson = (step) =>
      typeof step === 'object' && step !== null
        ? fromEntries(entries(step).map(([form, key]) => [form, forJson(key)]))
        : step;
    defineHidden(path, 'toJSON', () => path.map(stepForJson));
  }
  defineHidden(error, 'path', path);
}

/**
 * Serializes an error with previews for its values. Mocha calls this on its copy of the error, and
 * Vitest on the error. The `diff` option is dropped, since Vitest would print it as a diff.
 *
 * @this {Record<string, unknown>}
 */
function toJSON() {
  const { diff, toJSON, ...copy } = fromEntries(
    getOwnPropertyNames(this).map((key) => [key, this[key]]),
  );
  for (const key of VALUES) copy[key] = preview(copy[key]);
  return copy;
}

/**
 * Hides `actual` and `expected` from code that goes through all of the error's properties, but
 * keeps them readable. Mocha and Vitest add no diff of their own when `showDiff` is false.
 *
 * @param {Error & { actual: unknown, expected: unknown }} error
 */
function hideValues(error) {
  for (const key of VALUES) {
    let value = error[key];
    // Accessors, since `console.log('%o', error)` prints hidden properties but calls no getter.
    defineProperty(error, key, {
      enumerable: false,
      get: () => value,
      set: (replacement) => {
        value = replacement;
      },
    });
  }
  defineHidden(error, 'showDiff', false);
  defineHidden(error, 'toJSON', toJSON);
}

module.exports = { definePath, hideValues };
