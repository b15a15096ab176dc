'use strict';

// Shows two typed arrays by the runs of elements in which they differ, with a few on each side.

const { classes, is, max, min, typedArrayLength, types } = require('../intrinsics');
const { className, preview } = require('./preview');

/** @import { Comparison, Difference } from '../engine' */
/** @import { Entry } from './entries' */

/**
 * Differences that lie close together: where they start and end in the actual and the expected array.
 * @typedef {{ starts: number[], ends: number[] }} Hunk
 */

/** Elements shown on each side of a hunk. */
const CONTEXT = 4;
const MAX_SHOWN_IN_HUNK = 16;
/** How many differing elements are looked for. */
const MAX_DIFFERENCES = 1024;

/** Marks the bytes of an ArrayBuffer or a DataView, which print in hexadecimal as in Node. */
class Bytes extends classes.Uint8Array {}

/**
 * A typed array itself, or the bytes of an ArrayBuffer or a DataView.
 * @param {unknown} value
 * @returns {NodeJS.TypedArray | undefined}
 */
function bytesOf(value) {
  if (types.isAnyArrayBuffer(value)) return new Bytes(/** @type {ArrayBuffer} */ (value));
  if (!types.isDataView(value)) return types.isTypedArray(value) ? value : undefined;
  return new Bytes(/** @type {ArrayBuffer} */ (value.buffer), value.byteOffset, value.byteLength);
}

/** @param {Difference[]} differences Differences between elements, from an aligned diff. */
function hunksOf(differences) {
  /** @type {Hunk[]} */
  const hunks = [];
  let shift = 0;
  for (const { kind, path } of differences) {
    const index = Number(path[0]);
    const starts = kind === 'missing' ? [index - shift, index] : [index, index + shift];
    const ends = [starts[0] + Number(kind !== 'missing'), starts[1] + Number(kind !== 'extra')];
    shift = ends[1] - ends[0];
    const last = hunks.at(-1);
    if (last !== undefined && starts[0] - last.ends[0] <= CONTEXT) last.ends = ends;
    else hunks.push({ starts, ends });
  }
  return hunks;
}

/**
 * The elements from `start` to `end` in brackets, between their neighbours.
 * @type {(array: NodeJS.TypedArray, start: number, end: number) => string}
 */
function excerpt(array, start, end) {
  const isHexadecimal = array instanceof Bytes || className(array) === 'Buffer';
  const [length, separator] = [typedArrayLength(array), isHexadecimal ? ' ' : ', '];
  /** @type {(from: number, to: number) => string[]} */
  function print(from, to) {
    const items = [];
    for (let index = max(from, 0); index < min(to, length); index++) {
      items.push(
        isHexadecimal ? array[index].toString(16).padStart(2, '0') : preview(array[index]),
      );
    }
    return items;
  }
  const isCut = end - start > MAX_SHOWN_IN_HUNK;
  const inside = isCut ? [...print(start, start + MAX_SHOWN_IN_HUNK), '...'] : print(start, end);
  const before = [...(start > CONTEXT ? ['...'] : []), ...print(start - CONTEXT, start)];
  const after = [...print(end, end + CONTEXT), ...(end + CONTEXT < length ? ['...'] : [])];
  return [...before, `[${inside.join(separator)}]`, ...(isCut ? [] : after)].join(separator);
}

/**
 * An entry for each hunk; none if the elements do not tell the two apart.
 *
 * @param {Comparison} comparison
 * @param {NodeJS.TypedArray} actual
 * @param {NodeJS.TypedArray} expected
 * @param {boolean} [ignoresNanBits] Two NaNs are no difference, whatever their bits.
 * @returns {Entry[]}
 */
function compareTypedArrays(comparison, actual, expected, ignoresNanBits = false) {
  const found = comparison.differences(actual, expected, MAX_DIFFERENCES, true);
  const differences = found.filter(
    ({ path, actual, expected }) =>
      typeof path[0] === 'number' && !(ignoresNanBits && is(actual, expected)),
  );
  const [own, other] = [actual, expected].map((array) => typedArrayLength(array));
  const lengths = own === other ? `both of length ${own}` : `length ${own}, expected ${other}`;
  return hunksOf(differences).map(({ starts, ends }) => {
    const sides = [actual, expected].map((array, side) => excerpt(array, starts[side], ends[side]));
    const notes = sides[0] === sides[1] ? [lengths, 'their bytes differ'] : [lengths];
    const index = starts[0] === ends[0] ? starts[1] : starts[0];
    return { path: [index], notes, actual: sides[0], expected: sides[1] };
  });
}

module.exports = { bytesOf, compareTypedArrays };
