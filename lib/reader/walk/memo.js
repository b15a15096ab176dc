'use strict';

// The pairs that the JavaScript walk has found the same, by the method of `src/engine/visited/memo.rs`.

const { classes, mapGet, mapSet, setAdd, setHas } = require('../../intrinsics');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Map, Set } = classes;

const MIN_WORK_TO_RECORD = 2048;
const MIN_SHARED_WORK_TO_RECORD = 32;
/** Well below what a Map holds. */
const MAX_RECORDS = 2 ** 23;

class Memo {
  isConsulted = false;
  threshold = MIN_WORK_TO_RECORD;
  /** The work that records cover. */
  covered = 0;
  count = 0;
  /** @type {Map<unknown, Set<unknown>> | undefined} By actual object, the expected ones. */
  partners = undefined;

  /** @param {number} work All so far, as a pair is opened. */
  mark(work) {
    return work - this.covered;
  }

  /**
   * Records a pair that is done, if that is worth it.
   * @type {(actual: object, expected: object, mark: number, work: number) => void}
   */
  close(actual, expected, mark, work) {
    const uncovered = this.mark(work) - mark;
    if (uncovered < this.threshold) return;
    this.covered += uncovered;
    if (this.has(actual, expected)) this.isConsulted = true;
    else this.add(actual, expected);
  }

  /** @type {(actual: unknown, expected: unknown) => void} */
  add(actual, expected) {
    if (this.count++ % MAX_RECORDS === 0) this.partners = new Map();
    let known = mapGet(this.partners, actual);
    if (known === undefined) {
      known = new Set();
      mapSet(this.partners, actual, known);
    }
    setAdd(known, expected);
  }

  /** @type {(actual: object, expected: object) => boolean} */
  has(actual, expected) {
    const known = this.partners && mapGet(this.partners, actual);
    if (known === undefined || !setHas(known, expected)) return false;
    this.threshold = MIN_SHARED_WORK_TO_RECORD;
    return true;
  }

  clear() {
    this.partners = undefined;
    this.count = 0;
  }
}

module.exports = { Memo };
