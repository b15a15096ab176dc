'use strict';

// Finds the reasons in two arrays, aligned so that an extra or missing element is reported alone.
//
// The engine's alignment goes by hashes, which an asymmetric matcher does not share with what it
// accepts. So here the runner says where the arrays come back in step, by a short greedy look ahead.

const { classes, hasOwn, keys, min } = require('../../intrinsics');
const { indexOf } = require('../../reader/snapshot/keys');
const { arrayIn } = require('../realm');
const { keysOf, lookAtClasses, lookAtKeys } = require('./objects');

/** @import { Rejection } from '../verdict/judge' */
/** @import { Path } from './search' */
/** @typedef {InstanceType<typeof import('./search').Search>} Search */

/** The largest shift that is tried, apart from the difference in length. */
const MAX_SHIFT = 16;
/** This many accepted pairs in a row count as being in step. */
const MIN_ROWS_IN_STEP = 3;

/**
 * A plain array of some elements of another, holes included.
 * @type {(search: Search, array: unknown[], start: number, end: number) => unknown[]}
 */
function copyOf(search, array, start, end) {
  const copy = arrayIn(search.realm);
  for (let index = start; index < end; index++) {
    if (hasOwn(array, index)) copy[index - start] = array[index];
  }
  copy.length = end - start;
  return copy;
}

class Alignment {
  #search;
  #rejection;
  #path;
  #actual;
  #expected;
  /** For each array, the end of the elements that the verdict has not accepted. */
  #ends;
  /**
   * Outcomes of the pairs checked, keyed by their two indices, so that none is asked about twice.
   * @type {Map<string, Rejection | undefined>}
   */
  #known = new classes.Map();

  /**
   * @param {Search} search
   * @param {Rejection} rejection
   * @param {Path} path
   * @param {unknown[][]} arrays The rejected pair of arrays, or plain copies of them.
   */
  constructor(search, rejection, path, [actual, expected]) {
    const { inner } = rejection;
    this.#search = search;
    this.#rejection = rejection;
    this.#path = path;
    this.#actual = actual;
    this.#expected = expected;
    this.#ends = [actual, expected].map(({ length }) =>
      inner?.isBackward ? inner.position + 1 : length,
    );
    if (inner) this.#known.set(`${inner.position} ${inner.position}`, inner.rejection);
  }

  /** @type {(i: number, j: number) => Rejection | undefined} */
  #check(i, j) {
    if (this.#known.size > 0 && this.#known.has(`${i} ${j}`)) return this.#known.get(`${i} ${j}`);
    const { context } = this.#rejection;
    const [actual, expected] = [this.#actual[i], this.#expected[j]];
    const inside = context.inside(true);
    if (actual !== undefined && expected !== undefined) {
      return this.#search.visit(actual, expected, inside);
    }
    // Runners judge holes and `undefined` by an array's keys, so ask about one-element arrays.
    const [own, other] = [
      copyOf(this.#search, this.#actual, i, i + 1),
      copyOf(this.#search, this.#expected, j, j + 1),
    ];
    return this.#search.rejects(own, other, context)
      ? { actual, expected, context: inside }
      : undefined;
  }

  /** @type {(i: number, j: number) => boolean} */
  #areInStep(i, j) {
    const left = [this.#ends[0] - i, this.#ends[1] - j];
    if (min(...left) <= 0) return left[0] === 0 && left[1] === 0;
    for (let offset = 0; offset < min(MIN_ROWS_IN_STEP, ...left); offset++) {
      const { open } = this.#search.judge;
      const { skewsPassed } = open;
      const rejection = this.#check(i + offset, j + offset);
      // A pair accepted by passing over an out-of-step cycle is no evidence of a shift.
      if (rejection === undefined && open.skewsPassed > skewsPassed && i !== j) return false;
      this.#known.set(`${i + offset} ${j + offset}`, rejection);
      if (rejection !== undefined) return false;
    }
    return true;
  }

  /**
   * How many elements at a rejected pair are extra (positive) or missing (negative); 0 if changed.
   * @type {(i: number, j: number) => number}
   */
  #shiftAt(i, j) {
    /** @param {number} shift */
    const fits = (shift) =>
      shift > 0 ? this.#areInStep(i + shift, j) : this.#areInStep(i, j - shift);
    const surplus = this.#ends[0] - i - (this.#ends[1] - j);
    if (surplus !== 0 && fits(surplus)) return surplus;
    for (let distance = 1; distance <= MAX_SHIFT; distance++) {
      if (this.#areInStep(i + distance, j + distance)) break;
      if (fits(distance)) return distance;
      if (fits(-distance)) return -distance;
    }
    return 0;
  }

  /** @type {(kind: 'extra' | 'missing', start: number, end: number) => void} */
  #addUnpaired(kind, start, end) {
    const search = this.#search;
    for (let index = start; index < end && search.mayGoOn(); index++) {
      const lone = copyOf(
        search,
        kind === 'extra' ? this.#actual : this.#expected,
        index,
        index + 1,
      );
      const [own, other] =
        kind === 'extra' ? [lone, arrayIn(search.realm)] : [arrayIn(search.realm), lone];
      if (search.rejects(own, other, this.#rejection.context)) {
        search.add([...this.#path, index], kind, own[0], other[0]);
      }
    }
  }

  /** @type {(rejection: Rejection, i: number, j: number) => void} */
  #addChanged(rejection, i, j) {
    const search = this.#search;
    const isPresent = hasOwn(this.#actual, i);
    if (isPresent === hasOwn(this.#expected, j)) {
      search.explain(rejection, [...this.#path, search.isMirrored ? j : i]);
    } else {
      const { actual, expected } = rejection;
      search.add(
        [...this.#path, isPresent ? i : j],
        isPresent ? 'extra' : 'missing',
        actual,
        expected,
      );
    }
  }

  addReasons() {
    const search = this.#search;
    const { context, inner } = this.#rejection;
    const before = search.reasons.length;
    let i = inner === undefined || inner.isBackward ? 0 : inner.position;
    let j = i;
    let isInnerDue = inner !== undefined;
    while (search.mayGoOn()) {
      const [shift, count] = [j - i, min(this.#ends[0] - i, this.#ends[1] - j)];
      const range = { start: i, end: i + count, shift, isBackward: false };
      const found = search.judge.findRejectedElement(
        this.#actual,
        this.#expected,
        context.prover,
        range,
        (index) => (search.mayGoOn() ? this.#check(index, index + shift) : this.#rejection),
      );
      if (found === undefined) {
        this.#addUnpaired('extra', i + count, this.#ends[0]);
        this.#addUnpaired('missing', j + count, this.#ends[1]);
        // If alignment gave other reasons, the verdict's rejected pair was merely misaligned.
        isInnerDue &&= search.reasons.length === before;
      }
      if (found === undefined || found.rejection === this.#rejection) break;
      [i, j] = [found.position, found.position + shift];
      const surplus = this.#shiftAt(i, j);
      if (surplus > 0) this.#addUnpaired('extra', i, i + surplus);
      else if (surplus < 0) this.#addUnpaired('missing', j, j - surplus);
      else this.#addChanged(found.rejection, i, j);
      if (surplus === 0 && found.rejection === inner?.rejection) isInnerDue = false;
      [i, j] = surplus === 0 ? [i + 1, j + 1] : surplus > 0 ? [i + surplus, j] : [i, j - surplus];
    }
    if (inner && isInnerDue) search.explain(inner.rejection, [...this.#path, inner.position]);
  }
}

/** @type {(search: Search, rejection: Rejection, path: Path) => void} */
function lookIntoArrays(search, rejection, path) {
  const { actual, expected, context, inner } = rejection;
  const arrays = [actual, expected];
  const arePlain = inner !== undefined || context.prover.widthOf(actual, expected) >= 0;
  if (inner === undefined) lookAtClasses(search, rejection, path, () => []);
  if (arePlain) return new Alignment(search, rejection, path, arrays).addReasons();
  const isDense = arrays.every((array) => 2 * keys(array).length >= array.length);
  if (isDense) {
    const copies = arrays.map((array) => copyOf(search, array, 0, array.length));
    new Alignment(search, rejection, path, copies).addReasons();
  }
  // Check indices here only for sparse arrays, and named keys unless the runner is Chai.
  const counts = (/** @type {PropertyKey} */ key) =>
    typeof key === 'string' && indexOf(key) >= 0 ? !isDense : context.prover.preset !== 'eql';
  lookAtKeys(search, rejection, path, keysOf(rejection).filter(counts));
}

module.exports = { lookIntoArrays };
