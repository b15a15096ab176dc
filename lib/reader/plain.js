'use strict';

// Writes plain data onto a tape ahead of the engine, many objects for one call. The record of an
// object is its shape and its values; that of a shape is a kind, prototype, constructor and keys.
//
// Looking an object up is the dearest step, and a small tree of plain data does without: it lies
// on no cycle and equals itself, so nothing depends on knowing it again.

const { lookUpGetter, uncurry } = require('../intrinsics');
const { Kind } = require('./kinds');
const { Shapes } = require('./shapes');
const { NONE, Sort } = require('./tape');

/** @typedef {InstanceType<typeof import('./ids').Ids>} Ids */
/** @typedef {InstanceType<typeof import('./shapes').Shape>} Shape */
/** @typedef {InstanceType<typeof import('./tape').Tape>} Tape */

const DEEPEST = 32;
/** In cells, as are the next two. */
const LARGEST_SMALL_TREE = 64;
/** A call reads ahead in proportion to those before it, so that an early difference stays cheap. */
const LEAST_TO_READ_AHEAD = 64;
const MOST_TO_READ_AHEAD = 1 << 14;

const { getOwnPropertyDescriptor } = Object;
const positionOf = uncurry(Array.prototype.indexOf);

class PlainWriter {
  /** @type {Tape} */
  #tape = /** @type {any} */ (undefined);
  #readAhead = LEAST_TO_READ_AHEAD;
  /** The cell past which no more objects are opened, unless they have a model. */
  #limit = 0;
  /** Counts the objects that were written by a lasting id. */
  #references = 0;
  #namesAll;

  /**
   * @param {Ids} ids
   * @param {import('./snapshot').Scope} scope
   * @param {boolean} namesAll Each object is looked up before it is opened. That is so anyway once
   *   one has been opened twice.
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
    const length = shape.kind === Kind.ARRAY ? object.length : 0;
    this.#tape = tape;
    this.#limit = model === NONE ? start + this.#readAhead + length * LARGEST_SMALL_TREE : 0;
    const record = this.#writeObject(object, shape, model, 0);
    if (record !== NONE) tape.file(record, id);
    if (this.#readAhead < MOST_TO_READ_AHEAD) this.#readAhead += (tape.end - start) >> 1;
    return record;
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
   * @param {any} object
   * @param {Shape} shape
   * @param {number} model
   * @param {number} depth
   */
  #writeObject(object, shape, model, depth) {
    const tape = this.#tape;
    const { keys } = shape;
    const isList = shape.kind === Kind.ARRAY;
    const count = isList ? object.length : keys.length;
    const shapeId = shape.id ?? this.#writeShape(shape);
    const record = tape.addRecord(1 + count);
    tape.set(record + 1, Sort.SHAPE, shapeId);

    const modelCount = model === NONE ? 0 : tape.sortAt(model) - 1;
    const isLikeModel = model === NONE || isList || tape.payloadAt(model + 1) === shapeId;
    const modelKeys = isLikeModel ? undefined : this.ids.values[tape.payloadAt(model + 1)].keys;
    for (let at = 0; at < count; at++) {
      let value;
      if (isList) {
        if (lookUpGetter(object, at) !== undefined) return NONE;
        value = object[at];
      } else {
        const descriptor = getOwnPropertyDescriptor(object, keys[at]);
        if (descriptor === undefined || descriptor.get !== undefined) return NONE;
        value = descriptor.value;
      }
      const cell = record + 2 + at;
      const place = modelKeys === undefined ? at : positionOf(modelKeys, keys[at]);
      const twin = place >= 0 && place < modelCount ? model + 2 + place : NONE;
      if (typeof value === 'string') this.#writeString(cell, value, twin);
      else if (typeof value !== 'object' || value === null) tape.write(cell, value, this.ids);
      else this.#writeChild(cell, value, twin, depth + 1);
    }
    return record;
  }

  /**
   * Looking strings up would be dear too, so only one that its twin has already shares an id.
   * @param {number} cell
   * @param {string} string
   * @param {number} twin The cell in the same place of the model, or `NONE`.
   */
  #writeString(cell, string, twin) {
    const tape = this.#tape;
    const id = twin !== NONE && tape.sortAt(twin) === Sort.STRING ? tape.payloadAt(twin) | 0 : NONE;
    tape.set(
      cell,
      Sort.STRING,
      id !== NONE && this.ids.values[id] === string ? id : this.ids.fresh(string),
    );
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
    const model = twin !== NONE && tape.sortAt(twin) === Sort.OBJECT ? tape.links[twin] : NONE;
    const references = this.#references;
    let id = this.#namesAll ? ids.find(child) : undefined;
    const mayOpen =
      id === undefined && depth < DEEPEST && (model !== NONE || tape.end < this.#limit);
    const shape = mayOpen ? this.shapes.of(child, false) : undefined;
    if (this.#namesAll) id ??= ids.add(child);
    const record = shape === undefined ? NONE : this.#writeObject(child, shape, model, depth);

    const isTree = record !== NONE && references === this.#references;
    if (id === undefined && isTree && tape.end - record <= LARGEST_SMALL_TREE) {
      id = ids.fresh(child);
      tape.file(record, id);
    } else {
      const known = id === undefined ? ids.find(child) : undefined;
      id ??= known ?? ids.add(child);
      this.#references++;
      // What the engine has been told of an object must stand.
      if (record !== NONE && known === undefined) tape.file(record, id);
      else if (record !== NONE) this.#namesAll = true;
    }
    tape.set(cell, Sort.OBJECT, id);
    tape.links[cell] = record;
  }
}

module.exports = { PlainWriter };
