'use strict';

// Writes plain data onto a tape ahead of the engine, many objects for one call. The record of an
// object is its shape and its values; that of a shape is a kind, prototype, constructor and keys.
//
// Looking an object up is the dearest step, and a tree of plain data does without: it lies on no
// cycle and equals itself, so no verdict depends on knowing it again. A sample is looked up all the
// same, or shared data would be written over and over.

const { lookUpGetter, uncurry } = require('../intrinsics');
const { newList } = require('./kinds');
const { Kind, Sort } = require('./protocol');
const { Shapes } = require('./shapes');
const { NONE } = require('./tape');

/** @typedef {InstanceType<typeof import('./ids').Ids>} Ids */
/** @typedef {InstanceType<typeof import('./shapes').Shape>} Shape */
/** @typedef {InstanceType<typeof import('./tape').Tape>} Tape */

const DEEPEST = 32;
/** In cells. A call reads ahead in proportion to those before it, so an early difference is cheap. */
const LEAST_TO_READ_AHEAD = 64;
const MOST_TO_READ_AHEAD = 1 << 14;
/** Samples lie up to this many cells apart, at irregular steps so that data cannot keep time with them. */
const MOST_BETWEEN_SAMPLES = 509;
const UNITS_IN_A_CELL = 8;

const { min } = Math;
const { getOwnPropertyDescriptor } = Object;
const positionOf = uncurry(Array.prototype.indexOf);

class PlainWriter {
  /** @type {Tape} */
  #tape = /** @type {any} */ (undefined);
  #readAhead = LEAST_TO_READ_AHEAD;
  /** The cell past which no more objects are opened, unless they have a model. */
  #limit = 0;
  /** Counts the objects that are not known to be trees. */
  #references = 0;
  #step = 1;
  #untilSample = MOST_BETWEEN_SAMPLES;
  /** The values of the objects that are being written. */
  #stack = newList();
  #stackSize = 0;
  #namesAll;

  /**
   * @param {Ids} ids
   * @param {import('./snapshot').Scope} scope
   * @param {boolean} namesAll Each object is looked up before it is opened. That is so anyway once
   *   one has been met twice.
   */
  constructor(ids, scope, namesAll) {
    this.#namesAll = namesAll;
    this.ids = ids;
    this.shapes = new Shapes(scope);
  }

  /**
   * Writes an object that the engine has asked for, and returns its record; `NONE` if it is not plain.
   * @param {Tape} tape
   * @param {number} id
   * @param {number} model The record of the object that it is compared with, or `NONE`.
   */
  write(tape, id, model) {
    const object = this.ids.values[id];
    if (model === NONE) this.shapes.round++;
    const shape = typeof object === 'object' ? this.shapes.of(object, true) : undefined;
    if (shape === undefined) return NONE;
    const start = tape.end;
    this.#tape = tape;
    this.#limit = model === NONE ? start + this.#readAhead : 0;
    const record = this.#writeObject(object, shape, model, 0);
    if (record !== NONE) tape.file(record, id);
    this.#readAhead = min(this.#readAhead + ((tape.end - start) >> 1), MOST_TO_READ_AHEAD);
    return record;
  }

  /** User code has run, so native code has dropped what was read ahead. */
  interrupt() {
    this.#readAhead = LEAST_TO_READ_AHEAD;
  }

  /** @param {Shape} shape */
  #writeShape(shape) {
    const { keys, kind, family } = shape;
    const tape = this.#tape;
    const record = tape.addRecord(3 + keys.length);
    shape.id = this.ids.fresh(shape);
    tape.file(record, shape.id);
    tape.write(record + 1, kind, this.ids);
    tape.write(record + 2, family.prototype, this.ids);
    tape.write(record + 3, family.maker, this.ids);
    for (let at = 0; at < keys.length; at++) tape.write(record + 4 + at, keys[at], this.ids);
    return shape.id;
  }

  /**
   * Pushes an object's values, unless it has a getter.
   * @param {any} object
   * @param {Shape} shape
   */
  #pushValues(object, { kind, keys }) {
    const stack = this.#stack;
    let size = this.#stackSize;
    if (kind === Kind.Array) {
      for (let index = 0, { length } = object; index < length; index++) {
        if (lookUpGetter(object, index) !== undefined) return false;
        stack[size++] = object[index];
      }
    }
    for (let at = 0; at < keys.length; at++) {
      const descriptor = getOwnPropertyDescriptor(object, keys[at]);
      if (descriptor === undefined || descriptor.get !== undefined) return false;
      stack[size++] = descriptor.value;
    }
    this.#stackSize = size;
    return true;
  }

  /**
   * @param {object} object
   * @param {Shape} shape
   * @param {number} model
   * @param {number} depth
   */
  #writeObject(object, shape, model, depth) {
    const tape = this.#tape;
    const first = this.#stackSize;
    if (!this.#pushValues(object, shape)) return NONE;
    const count = this.#stackSize - first;
    const shapeId = shape.id ?? this.#writeShape(shape);
    const record = tape.addRecord(1 + count);
    tape.set(record + 1, Sort.Shape, shapeId);

    const modelCount = model === NONE ? 0 : tape.sortAt(model) - 1;
    const isLikeModel =
      model === NONE || shape.kind === Kind.Array || tape.payloadAt(model + 1) === shapeId;
    const modelKeys = isLikeModel ? undefined : this.ids.values[tape.payloadAt(model + 1)].keys;
    for (let at = 0; at < count; at++) {
      const value = this.#stack[first + at];
      const cell = record + 2 + at;
      const place = modelKeys === undefined ? at : positionOf(modelKeys, shape.keys[at]);
      const twin = place >= 0 && place < modelCount ? model + 2 + place : NONE;
      if (typeof value === 'string') this.#writeString(cell, value, twin);
      else if (typeof value !== 'object' || value === null) tape.write(cell, value, this.ids);
      else this.#writeChild(cell, value, twin, depth + 1);
    }
    this.#stackSize = first;
    this.#untilSample -= 2 + count;
    return record;
  }

  #isSampleDue() {
    if (this.#untilSample > 0) return false;
    this.#step = (this.#step * 99) % MOST_BETWEEN_SAMPLES;
    this.#untilSample = this.#step;
    return true;
  }

  /**
   * Looking strings up would be dear too, so only one that its twin has already shares an id.
   * @param {number} cell
   * @param {string} string
   * @param {number} twin The cell in the same place of the model, or `NONE`.
   */
  #writeString(cell, string, twin) {
    const tape = this.#tape;
    this.#untilSample -= (string.length / UNITS_IN_A_CELL) | 0;
    const id = twin !== NONE && tape.sortAt(twin) === Sort.String ? tape.payloadAt(twin) | 0 : NONE;
    const isTwin = id !== NONE && this.ids.values[id] === string;
    tape.set(cell, Sort.String, isTwin ? id : this.ids.fresh(string));
  }

  /**
   * @param {number} cell
   * @param {object} child
   * @param {number} twin
   * @param {number} depth
   */
  #writeChild(cell, child, twin, depth) {
    const tape = this.#tape;
    const { ids } = this;
    const model = twin !== NONE && tape.sortAt(twin) === Sort.Object ? tape.links[twin] : NONE;
    const references = this.#references;
    let id = this.#namesAll ? ids.find(child) : undefined;
    const mayOpen =
      id === undefined && depth < DEEPEST && (model !== NONE || tape.end < this.#limit);
    const shape = mayOpen ? this.shapes.of(child, false) : undefined;
    if (this.#namesAll) id ??= ids.add(child);
    const record = shape === undefined ? NONE : this.#writeObject(child, shape, model, depth);

    const isTree = record !== NONE && references === this.#references;
    if (!isTree) this.#references++;
    const isFresh = id === undefined && isTree && !this.#isSampleDue();
    const known = id === undefined && !isFresh ? ids.find(child) : undefined;
    id ??= known ?? (isFresh ? ids.fresh(child) : ids.add(child));
    // What the engine has been told of a known object must stand.
    if (known !== undefined) this.#namesAll = true;
    else if (record !== NONE) tape.file(record, id);
    tape.set(cell, Sort.Object, id);
    tape.links[cell] = record;
  }
}

module.exports = { PlainWriter };
