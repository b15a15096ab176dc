'use strict';

// Shows two long strings by the lines, and the places in a line, where they differ.

const { samePrefixLength } = require('../prefix');
const { ONE_SIDED } = require('./path');
const { preview } = require('./preview');
const { alignedDifferences, plainContext } = require('./search');

/** @import { Context } from '.' */
/** @typedef {Omit<import('./entries').Entry, 'path'>} Sides */

/** Characters shown on each side of the place where two long strings part. */
const STRING_CONTEXT = 40;
/** A string with more lines than this is compared as a single line. */
const MAX_SPLIT = 2 ** 20;

/** @type {(a: string, b: string) => boolean} */
const isEitherLong = (a, b) => Math.max(a.length, b.length) > 2 * STRING_CONTEXT;

/** @param {string} short */
const quote = (short) => preview(short, { width: Infinity });

/** @type {(a: string, b: string) => number} */
const commonPrefixLength = (a, b) =>
  samePrefixLength(
    Math.min(a.length, b.length),
    (start, end) => a.slice(start, end) === b.slice(start, end),
  );

/**
 * @param {string} string
 * @param {number} index
 */
function excerpt(string, index) {
  const start = Math.max(0, index - STRING_CONTEXT);
  const end = index + STRING_CONTEXT;
  const text = quote(string.slice(start, end));
  return `${start > 0 ? '...' : ''}${text}${end < string.length ? '...' : ''}`;
}

/** @type {(actual: string, expected: string, notes: string[]) => Sides} */
function compareLine(actual, expected, notes) {
  const isLong = isEitherLong(actual, expected);
  if (!isLong) return { actual: quote(actual), expected: quote(expected), notes };
  const index = commonPrefixLength(actual, expected);
  return {
    actual: excerpt(actual, index),
    expected: excerpt(expected, index),
    notes: [...notes, `from character ${index}`],
  };
}

/**
 * Lines are numbered from 1, in `expected` if they are missing and otherwise in `actual`.
 *
 * @param {Context} context
 * @param {string} actual
 * @param {string} expected
 * @returns {Sides[]}
 */
function compareStrings(context, actual, expected) {
  const lines = [actual, expected].map((text) => text.split('\n', MAX_SPLIT + 1));
  const count = Math.max(lines[0].length, lines[1].length);
  if (count === 1 || count > MAX_SPLIT || !isEitherLong(actual, expected)) {
    return [compareLine(actual, expected, [])];
  }
  const differences = alignedDifferences(plainContext(context).comparison, lines[0], lines[1]);
  return (differences ?? []).map(({ path, kind, actual, expected }) => {
    const notes = [`line ${Number(path[0]) + 1}`];
    if (kind === 'extra') return { actual: preview(actual), notes: [...notes, ONE_SIDED.extra] };
    if (kind === 'missing')
      return { expected: preview(expected), notes: [...notes, ONE_SIDED.missing] };
    return compareLine(String(actual), String(expected), notes);
  });
}

module.exports = { commonPrefixLength, compareStrings };
