'use strict';

// The JavaScript half of the portable reader. It gives each value an id, and writes values onto a
// tape of numbers; `src/reader/portable/mod.rs` has the tape's format.

const { uncurry } = require('../intrinsics');
const { newList } = require('./kinds');

// `src/reader/portable/token.rs` has the same numbers.
const UNDEFINED = 0;
const NULL = 1;
const BOOLEAN = 2;
const NUMBER = 4;
const STRING = 5;
const INTERNED_STRING = 6;
const BIGINT = 7;
const SYMBOL = 8;
const FUNCTION = 9;
const OBJECT = 10;
const MARKER = 11;
const END_OF_SNAPSHOT = -1;

/** A Map holds no more than 2^24 entries. */
const MOST_IDS_IN_A_MAP = 2 ** 23;
const USUAL_TAPE_LENGTH = 1 << 12;

// biome-ignore lint/suspicious/noShadowRestrictedNames: they are the globals, as they were at load
const { Float64Array, Map, Uint8Array } = globalThis;
const mapGet = uncurry(Map.prototype.get);
const mapSet = uncurry(Map.prototype.set);

// All sessions share the tape. It is written only once user code, which could start another
// session, has finished.
let tape = new Float64Array(USUAL_TAPE_LENGTH);
let tapeBytes = new Uint8Array(tape.buffer);

/** @param {number} pairs */
function prepareTape(pairs) {
  const length = Math.max(2 * (pairs + 1), USUAL_TAPE_LENGTH);
  if (length === tape.length) return;
  tape = new Float64Array(length);
  tapeBytes = new Uint8Array(tape.buffer);
}

/** @param {(object: object) => unknown[]} takeSnapshot */
function openSession(takeSnapshot) {
  const values = newList();
  let ids = new Map();
  /** @type {Map<unknown, number>[]} */
  const fullMaps = [];
  let internedCount = 0;
  let end = 0;

  /** @param {unknown} value */
  function freshId(value) {
    values[values.length] = value;
    return values.length - 1;
  }

  /** @param {unknown} value */
  function idOf(value) {
    let id = mapGet(ids, value);
    for (let at = 0; id === undefined && at < fullMaps.length; at++)
      id = mapGet(fullMaps[at], value);
    if (id !== undefined) return id;
    id = freshId(value);
    mapSet(ids, value, id);
    if (++internedCount % MOST_IDS_IN_A_MAP === 0) {
      fullMaps[fullMaps.length] = ids;
      ids = new Map();
    }
    return id;
  }

  /**
   * @param {number} sort
   * @param {number} payload
   */
  function writePair(sort, payload) {
    tape[end] = sort;
    tape[end + 1] = payload;
    end += 2;
  }

  /** @param {unknown} value */
  function write(value) {
    if (typeof value === 'number') writePair(NUMBER, value);
    else if (typeof value === 'string') writePair(INTERNED_STRING, idOf(value));
    else if (value === undefined) writePair(UNDEFINED, 0);
    else if (value === null) writePair(NULL, 0);
    else if (typeof value === 'boolean') writePair(BOOLEAN, +value);
    else if (typeof value === 'function') writePair(FUNCTION, idOf(value));
    else if (typeof value === 'symbol') writePair(SYMBOL, idOf(value));
    else writePair(typeof value === 'bigint' ? BIGINT : OBJECT, idOf(value));
  }

  function finish() {
    tape[0] = end / 2 - 1;
    tape[1] = values.length;
    return tapeBytes;
  }

  /** @param {unknown[]} list */
  function encode(...list) {
    prepareTape(list.length);
    end = 2;
    for (let at = 0; at < list.length; at++) write(list[at]);
    return finish();
  }

  /**
   * @param {any[]} snapshot
   * @param {number} id
   * @param {unknown[]} model The snapshot at the start of the tape, if any. The object beside it
   *   mostly has the same keys and strings in the same places, which then need no look-up.
   */
  function writeSnapshot(snapshot, id, model) {
    const { 7: elementsStart, 8: partsStart } = snapshot;
    for (let at = 0; at < snapshot.length; at++) {
      const value = snapshot[at];
      // Interning every string would be most of the reader's time, and only keys need it.
      const mayBeKey = at < elementsStart ? at % 2 === 1 : at >= partsStart;
      const isInModel = at < model.length && value === model[at];
      if (typeof value === 'number') writePair(NUMBER, value);
      else if (value === snapshot) writePair(MARKER, 0);
      else if (isInModel && !(mayBeKey && tape[2 + 2 * at] === STRING)) {
        writePair(tape[2 + 2 * at], tape[3 + 2 * at]);
      } else if (typeof value === 'string' && !mayBeKey) writePair(STRING, freshId(value));
      else write(value);
    }
    writePair(END_OF_SNAPSHOT, id);
  }

  /**
   * @param {number} first
   * @param {number} [second]
   */
  function describe(first, second) {
    const one = takeSnapshot(values[first]);
    const other = second === undefined ? undefined : takeSnapshot(values[second]);
    prepareTape(one.length + (other?.length ?? 0) + 2);
    end = 2;
    writeSnapshot(one, first, []);
    if (other) writeSnapshot(other, /** @type {number} */ (second), one);
    return finish();
  }

  return [values, encode, describe];
}

module.exports = { openSession };
