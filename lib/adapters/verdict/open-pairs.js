'use strict';

// The pairs whose children are being visited, and the cycles that lead back to them.

const { classes, isObject } = require('../../intrinsics');

const { iterator } = Symbol;

/** @param {unknown} value */
const mayBeIterator = (value) => isObject(value) && 'next' in value && iterator in value;

class OpenPairs {
  /** @type {object[]} Outermost first, each actual object followed by its expected one. */
  objects = [];
  /** For a message, what lies past a cycle counts as equal: it is shown where it is first met. */
  passesOverCycles = false;

  /**
   * By actual object, the expected ones with which it is open or has been accepted.
   * @type {Map<object, Set<object>> | undefined}
   */
  #memo;
  #hasMetCycle = false;
  #hasMetIterator = false;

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
    this.#hasMetCycle = this.#hasMetIterator = false;
  }

  /**
   * For a pair that the runner meets, the answer to give it if the pair closes a cycle. After that the
   * question is cut short, unless an iterator may be under way, which cannot be read a second time.
   *
   * @type {(actual: unknown, expected: object) => boolean | undefined}
   */
  watch(actual, expected) {
    if (this.#memo !== undefined) return this.isMemoised(actual, expected) || undefined;
    if (this.objects.length === 0) return undefined;
    if (this.#hasMetCycle && !this.#hasMetIterator) return false;
    this.#hasMetIterator ||= mayBeIterator(actual);
    const at = this.#innermostWith(actual, expected);
    if (at < 0) return undefined;
    if (this.passesOverCycles) return isObject(actual);
    this.#hasMetCycle = true;
    return this.objects[at] === actual && this.objects[at + 1] === expected;
  }

  /**
   * Whether the runner's answer to the last question has to come from the whole values instead. A
   * difference beside an iterator stands, as the iterator could not show it again.
   *
   * @param {boolean} answer
   */
  leavesInDoubt(answer) {
    return this.#hasMetCycle && (answer || !this.#hasMetIterator);
  }
}

module.exports = { OpenPairs };
