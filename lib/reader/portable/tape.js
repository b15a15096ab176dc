'use strict';

// Values as numbers, which the portable reader takes in one piece.
//
// A tape consists of cells of two doubles. The first cell has the number of cells and of ids. Each
// record then has a cell with its token count and id, and a sort and payload for each token.

const { classes, copyInto, max } = require('../../intrinsics');
const { Sort } = require('../protocol');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Float64Array, Uint8Array } = classes;

/** @typedef {InstanceType<typeof import('./ids').Ids>} Ids */

/** The id of a record that is a plain list of values. */
const NONE = -1;

const FIRST_ROOM = 1 << 11;
const MAX_ROOM_TO_KEEP = 1 << 16;

/** @type {Tape | undefined} Taken out while it is written, as a nested comparison may start. */
let spare;

class Tape {
  #room = FIRST_ROOM;
  #cells = new Float64Array(2 * FIRST_ROOM);
  #bytes = new Uint8Array(this.#cells.buffer);
  end = 1;

  static take() {
    const tape = spare ?? new Tape();
    spare = undefined;
    tape.end = 1;
    return tape;
  }

  /**
   * Adds a record without an id, and returns its place. Its tokens lie in the next cells.
   * @param {number} count
   */
  addRecord(count) {
    const record = this.end;
    this.end += 1 + count;
    if (this.end > this.#room) this.#grow();
    this.set(record, count, NONE);
    return record;
  }

  #grow() {
    this.#room = max(this.end, 2 * this.#room);
    const cells = new Float64Array(2 * this.#room);
    copyInto(cells, this.#cells);
    this.#cells = cells;
    this.#bytes = new Uint8Array(cells.buffer);
  }

  /**
   * @param {number} record
   * @param {number} id
   */
  file(record, id) {
    this.#cells[2 * record + 1] = id;
  }

  /**
   * @param {number} cell
   * @param {number} sort
   * @param {number} payload
   */
  set(cell, sort, payload) {
    this.#cells[2 * cell] = sort;
    this.#cells[2 * cell + 1] = payload;
  }

  /**
   * Writes any value, by its lasting id if it needs one.
   * @param {number} cell
   * @param {unknown} value
   * @param {Ids} ids
   */
  write(cell, value, ids) {
    if (typeof value === 'number') this.set(cell, Sort.Double, value);
    else if (typeof value === 'boolean') this.set(cell, Sort.Boolean, +value);
    else if (value === null) this.set(cell, Sort.Null, 0);
    else if (value === undefined) this.set(cell, Sort.Undefined, 0);
    else if (typeof value === 'string') this.set(cell, Sort.InternedString, ids.of(value));
    else if (typeof value === 'function') this.set(cell, Sort.Function, ids.of(value));
    else if (typeof value === 'symbol') this.set(cell, Sort.Symbol, ids.of(value));
    else this.set(cell, typeof value === 'bigint' ? Sort.BigInt : Sort.Object, ids.of(value));
  }

  /** @param {number} cell */
  sortAt(cell) {
    return this.#cells[2 * cell];
  }

  /** @param {number} cell */
  payloadAt(cell) {
    return this.#cells[2 * cell + 1];
  }

  /**
   * Returns the tape's bytes. Read them before any more JavaScript runs, as the tape is reused.
   * @param {Ids} ids
   */
  finish(ids) {
    this.set(0, this.end, ids.values.length);
    if (this.#room <= MAX_ROOM_TO_KEEP) spare = this;
    return this.#bytes;
  }
}

module.exports = { Tape };
