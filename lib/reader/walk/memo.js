'use strict';

// The pairs that the JavaScript walk has found the same, by the method of `src/engine/visited/memo.rs`.

const { classes, mapGet, mapSet, setAdd, setHas } = require('../../intrinsics');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Map, Set } = classes;

/** A pair is recorded once this much work lies beneath it that no other record covers. */
const MIN_WORK_TO_RECORD = 2048;
/** Replaces `MIN_WORK_TO_RECORD` once a pair has come up twice. */
const MIN_SHARED_WORK_TO_RECORD = 32;
/** The memo starts afresh after this many records, well before a Map would overflow. */
const MAX_RECORDS = 2 ** 23;

class Memo {
  isConsulted = false;
  threshold = MIN_WORK_TO_RECORD;
  /** The total work beneath recorded pairs. */
  covered = 0;
  count = 0;
  /** @type {Map<unknown, Set<unknown>> | undefined} By actual object, the expected ones found the same. */
  partners = undefined;

  /** @param {number} work The walk's total. Its uncovered part is returned, to pass to `close`. */
  mark(work) {
    return work - this.covered;
  }

  /**
   * Records a pair that was found the same, if enough uncovered work lies beneath it.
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
