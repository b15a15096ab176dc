'use strict';

// Calls the engine, and bounds the time wasted on failed proofs, so that no value takes much longer
// than under the runner alone. The bound is amortised: the time that the runner is spared pays for
// later attempts, and so does a share of its own time. The unit is the engine's work, about 6 ns.

const { isMap, isSet } = require('../../intrinsics').types;
const { isArray, isObject, isProxy, keysOfMap, mapHas, mapSize } = require('../../intrinsics');
const { max, membersOfSet, setHas, setSize } = require('../../intrinsics');

/** @typedef {InstanceType<typeof import('../prover').Prover>} Prover */

/** The opening balance, which pays for the first attempts. */
const ALLOWANCE = 2 ** 16;
/** The share of the runner's own time that may be spent on attempts. */
const OVERHEAD = 1 / 8;
/** A runner would have taken at least this many times as long as a proof. */
const REFUND = 8;
const COST_OF_CALL = 40;
/** An attempt may run up this much debt. With less, small proofs could be cut short for ever. */
const MAX_DEBT = 2 ** 12;
/** The balance that attempts from inside the runner must leave for the judge's, which gain more. */
const RESERVE = 2 ** 9;
/** From MIN_WIDE keys on, merely listing an object's keys costs a runner COST_OF_KEY for each. */
const [MIN_WIDE, COST_OF_KEY] = [64, 32];

/** How many primitive keys are looked up to see whether the runner would reject a pair early. */
const SAMPLE_SIZE = 16;
/** With at most this many searches through a collection, the runner's time counts as linear. */
const MAX_SEARCHES = 4;

/** @param {object} object */
const sizeOf = (object) => (isSet(object) ? setSize(object) : isMap(object) ? mapSize(object) : 0);

/**
 * How a runner's time grows with two Sets or two Maps. It looks each key up, and for one that is
 * missing it searches all the others.
 *
 * @type {(actual: object, expected: object) => 'short' | 'linear' | 'quadratic'}
 */
function runnersTimeFor(actual, expected) {
  const isOfSets = isSet(actual);
  if (sizeOf(actual) !== sizeOf(expected)) return 'short';
  const has = isOfSets ? setHas : mapHas;
  let [primitives, searches] = [0, 0];
  for (const key of (isOfSets ? membersOfSet : keysOfMap)(actual)) {
    if (isObject(key)) {
      if (!has(expected, key) && ++searches > MAX_SEARCHES) return 'quadratic';
    } else if (primitives++ < SAMPLE_SIZE && !has(expected, key)) return 'short';
  }
  // The runner does not look into an object that is a member of both Sets.
  return isOfSets && primitives + searches === 0 ? 'short' : 'linear';
}

class Budget {
  #balance = ALLOWANCE;
  #costOfPair;
  #memoises;
  #isDirect;
  #isFirst = true;

  /**
   * @param {import('../policies').Policy} policy
   * @param {boolean} isDirect
   */
  constructor({ costOfPair, isChai }, isDirect) {
    this.#costOfPair = costOfPair;
    this.#memoises = Boolean(isChai);
    this.#isDirect = isDirect;
  }

  /** Credits the cost of a pair that the adapter takes on in the runner's place. */
  notePairSpared() {
    this.#add(this.#costOfPair);
  }

  /** Takes back the credit for a pair that goes to the runner after all. */
  notePairHandedOver() {
    this.#add(-this.#costOfPair);
  }

  /** Credits a share of the cost of a pair that the runner compares. */
  notePairCompared() {
    this.#balance += this.#costOfPair * OVERHEAD;
  }

  /**
   * Whether to bring an object to the engine. A long array pays for its own attempt. On anything but a
   * large collection, the portable reader is about as slow as the runner.
   *
   * @type {(actual: object, isInsideRunner: boolean) => boolean}
   */
  allowsFor(actual, isInsideRunner) {
    if (!this.#isDirect) return sizeOf(actual) >= MIN_WIDE;
    if (this.#balance > (isInsideRunner ? RESERVE : 0)) return true;
    return isArray(actual)
      ? !isProxy(actual) && actual.length >= MIN_WIDE
      : sizeOf(actual) >= MIN_WIDE;
  }

  /**
   * A proof without fuel, which settles most small children in one call: positive if they are equal,
   * negative if no proof will be found, and 0 if it cannot tell.
   *
   * @type {(prover: Prover, actual: object, expected: object) => number}
   */
  glance(prover, actual, expected) {
    if (!this.#isDirect) return 0;
    const work = prover.prove(actual, expected, 0, null);
    this.#add(work > 0 ? REFUND * work : -COST_OF_CALL);
    return work;
  }

  /**
   * `Prover#widthOf`, except for large Sets and Maps: `Infinity` if the runner would take quadratic
   * time, so that any proof pays, and -1 if no proof would pay.
   * @type {(prover: Prover, actual: object, expected: object) => number}
   */
  widthOf(prover, actual, expected) {
    const width = prover.widthOf(actual, expected);
    // A refusal costs more, because the prover then checks the prototypes too.
    this.#add(-(width < 0 ? 4 : 1) * COST_OF_CALL);
    if (width < MIN_WIDE || sizeOf(actual) === 0) return width;
    const time = runnersTimeFor(actual, expected);
    if (time === 'quadratic') return Infinity;
    return time === 'linear' && this.#isDirect ? width : -1;
  }

  /** @type {(prover: Prover, actual: object, expected: object, width: number, open: object[] | null) => boolean} */
  proves(prover, actual, expected, width, open) {
    const advance = width >= MIN_WIDE ? width * COST_OF_KEY : 0;
    // The first attempt is unlimited for Chai, which memoises and goes in the engine's order, and
    // so would have done all that work itself. It might have done none of a later attempt's.
    const isOwed = this.#memoises && this.#isFirst;
    this.#isFirst = false;
    const fuel = isOwed ? Infinity : max(this.#balance, 0) / 2 + advance + MAX_DEBT;
    const result = prover.prove(actual, expected, fuel, open);
    const work = max(result, -result);
    // Even the smallest proof spares the runner more than the calls that led to it have cost.
    if (result > 0 && !this.#memoises) this.#add(REFUND * work + 2 * COST_OF_CALL);
    else this.#add(isOwed ? work : -max(work - advance, 0) - COST_OF_CALL);
    return result > 0;
  }

  /** @param {number} change */
  #add(change) {
    this.#balance = max(this.#balance + change, -MAX_DEBT);
  }
}

module.exports = { Budget };
