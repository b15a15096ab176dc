'use strict';

// The pairs whose children are being visited, and the cycles that lead back to them.

const { classes, isArray, isObject, isProxy, isView, types } = require('../../intrinsics');

const { iterator } = Symbol;

/** A question that meets more cycles is broken off, as the runner would most likely start over anyway. */
const MAX_CYCLES_IN_QUESTION = 1000;

/**
 * Whether iterating over the object may consume it, as with a generator.
 * @param {object} object
 */
const mayBeOneShot = (object) =>
  !isProxy(object) &&
  iterator in object &&
  !(isArray(object) || isView(object) || types.isSet(object) || types.isMap(object));

class OpenPairs {
  /** @type {object[]} Outermost first, each actual object followed by its expected one. */
  objects = [];
  /**
   * Which cycles count as equal during the search for a message's reasons; what lies past one is
   * shown where it is first met. A cycle is "in step" if both sides lead back to the same pair.
   * @type {'none' | 'in step' | 'all'}
   */
  passesOver = 'none';
  /** How many more cycles `watch` answers before throwing. Dense graphs have exponentially many. */
  passesLeft = Infinity;
  /** How many of the cycles passed over were out of step ("skews"). */
  skewsPassed = 0;
  /** While this is set, `watch` throws before the runner can consume an iterator. */
  isTentative = false;
  /** Whether `watch` answered for a cycle during the last question. */
  hasMetCycle = false;

  /**
   * By actual object, the expected ones with which it is open or has been accepted.
   * @type {Map<object, Set<object>> | undefined}
   */
  #memo;
  #hasMetSkew = false;
  #hasMetOneShot = false;

  /** @param {boolean} memoises The runner takes any pair that it has met before to be equal. */
  constructor(memoises) {
    this.#memo = memoises ? new classes.Map() : undefined;
  }

  get depth() {
    return this.objects.length / 2;
  }

  /**
   * Opens a pair, and returns the depth to pass to `leave`.
   * @type {(actual: object, expected: object) => number}
   */
  enter(actual, expected) {
    this.memoise(actual, expected);
    return this.objects.push(actual, expected) / 2 - 1;
  }

  /** @param {number} depth */
  leave(depth) {
    while (this.depth > depth) this.objects.pop();
  }

  /** @type {(actual: unknown, expected: unknown) => boolean} */
  hasEither(actual, expected) {
    return this.#innermostWith(actual, expected) >= 0;
  }

  /** @type {(actual: unknown, expected: unknown) => number} */
  #innermostWith(actual, expected) {
    const { objects } = this;
    let at = objects.length - 2;
    while (at >= 0 && objects[at] !== actual && objects[at + 1] !== expected) at -= 2;
    return at;
  }

  /** @type {(actual: object, expected: object) => void} */
  memoise(actual, expected) {
    const memo = this.#memo;
    memo?.set(actual, (memo.get(actual) ?? new classes.Set()).add(expected));
  }

  /** @type {(actual: any, expected: object) => boolean} */
  isMemoised(actual, expected) {
    return this.#memo?.get(actual)?.has(expected) ?? false;
  }

  /** Resets the state of `watch`. Call it before each question to the runner. */
  startWatching() {
    this.hasMetCycle = this.#hasMetSkew = this.#hasMetOneShot = false;
    if (this.passesOver === 'none') this.passesLeft = MAX_CYCLES_IN_QUESTION;
  }

  /**
   * The answer to give the runner for a pair that closes a cycle; undefined for any other pair. A
   * cycle in step is answered "equal", so that the runner goes on through the rest of the question.
   * Any other is answered "different", which mostly stops it, unless `passesOver` is 'all'.
   *
   * @type {(actual: unknown, expected: object) => boolean | undefined}
   */
  watch(actual, expected) {
    if (this.isTentative && mayBeOneShot(expected)) throw new classes.Error('It can be read once');
    if (this.#memo !== undefined) return this.isMemoised(actual, expected) || undefined;
    this.#hasMetOneShot ||= mayBeOneShot(expected);
    const at = this.#innermostWith(actual, expected);
    if (at < 0) return undefined;
    // Once an iterator may be consumed, the runner cannot start over. Nor need it: inside an
    // iterable it forgets the pairs above.
    if (this.#hasMetOneShot && this.passesOver === 'none') return undefined;
    if (this.passesLeft-- <= 0) throw new classes.Error('The values have too many cycles');
    const isInStep = this.objects[at] === actual && this.objects[at + 1] === expected;
    if (this.passesOver !== 'none') {
      if (!isInStep) this.skewsPassed++;
      return isInStep || (this.passesOver === 'all' && isObject(actual));
    }
    this.hasMetCycle = true;
    this.#hasMetSkew ||= !isInStep;
    return isInStep;
  }

  /**
   * Whether the last question met a cycle that makes `answer` unreliable, so that the whole values
   * must decide. "Different" stands if every cycle was taken to be equal; a second run might miss
   * that difference, if it came from an iterator.
   *
   * @param {boolean} answer
   */
  leavesInDoubt(answer) {
    return answer ? this.hasMetCycle : this.#hasMetSkew;
  }
}

module.exports = { OpenPairs };
