'use strict';

/**
 * The length of two lists' common prefix, up to `length`. Uses binary search, because V8 compares a
 * range at the speed of memory and a loop over the items does not.
 *
 * @param {number} length
 * @param {(start: number, end: number) => boolean} isSameRange
 */
function samePrefixLength(length, isSameRange) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = high - ((high - low) >>> 1);
    if (isSameRange(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

module.exports = { samePrefixLength };
