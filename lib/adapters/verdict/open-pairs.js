'use strict';

// The pairs whose children are being visited, and the cycles that lead back to them.

const { classes, isArray, isObject, isProxy, isView, types } = require('../../intrinsics');

const { iterator } = Symbol;

/** A question that meets more cycles is broken off, as the runner would most likely start over anyway. */
const MAX_CYCLES_IN_QUESTION = 1000;

/**
 * Whether to go through it may use it up.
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
   * For a message, which cycles count as equal without more ado. What lies past one is shown where it
   * is first met. A cycle is in step if both sides lead back to one pair.
   * @type {'none' | 'in step' | 'all'}
   */
  passesOver = 'none';
  /** For how many more cycles it answers before it throws. Dense graphs have exponentially many. */
  passesLeft = Infinity;
  /** How many of the cycles that it has passed over were not in step. */
  skewsPassed = 0;
  /** While this is set, it throws before the runner can use up an iterator. */
  isTentative = false;
  /** Whether it has answered for a cycle in the last question. */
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
   * Returns the depth to go back to.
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

  /** Comes before each question to the runner. */
  startWatching() {
    this.hasMetCycle = this.#hasMetSkew = this.#hasMetOneShot = false;
    if (this.passesOver === 'none') this.passesLeft = MAX_CYCLES_IN_QUESTION;
  }

  /**
   * For a pair that the runner meets, the answer to give it if the pair closes a cycle. One in step is
   * taken to be equal, so that the runner goes on and sees all else that the question holds. At any other
   * it mostly stops.
   *
   * @type {(actual: unknown, expected: object) => boolean | undefined}
   */
  watch(actual, expected) {
    if (this.isTentative && mayBeOneShot(expected)) throw new classes.Error('It can be read once');
    if (this.#memo !== undefined) return this.isMemoised(actual, expected) || undefined;
    this.#hasMetOneShot ||= mayBeOneShot(expected);
    const at = this.#innermostWith(actual, expected);
    if (at < 0) return undefined;
    // It could not start over. Nor need it: inside an iterable it forgets the pairs above.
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
   * Whether the runner's answer to the last question has to come from the whole values instead. A
   * difference stands if every cycle was taken to be equal, and an iterator could not show it again.
   *
   * @param {boolean} answer
   */
  leavesInDoubt(answer) {
    return answer ? this.hasMetCycle : this.#hasMetSkew;
  }
}

module.exports = { OpenPairs };
