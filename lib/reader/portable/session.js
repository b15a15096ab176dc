'use strict';

// The JavaScript half of the portable reader: it answers each request with a tape.

const { Ids } = require('./ids');
const { Header, Sort } = require('../protocol');
const { Tape } = require('./tape');

/**
 * @param {InstanceType<typeof Tape>} tape
 * @param {InstanceType<typeof Ids>} ids
 * @param {any[]} snapshot
 * @param {unknown[]} model The snapshot of the object that it is compared with, if that is the
 * last record. It mostly has the same keys and strings in the same places, which saves look-ups.
 */
function writeSnapshot(tape, ids, snapshot, model) {
  const { [Header.ElementsStart]: elementsStart, [Header.PartsStart]: partsStart } = snapshot;
  const firstTwin = tape.end - model.length;
  const record = tape.addRecord(snapshot.length);
  for (let at = 0; at < snapshot.length; at++) {
    const value = snapshot[at];
    const cell = record + 1 + at;
    // Interning every string would be most of the reader's time, and only keys need it.
    const mayBeKey = at < elementsStart ? (at - Header.Fields) % 2 === 0 : at >= partsStart;
    const isInModel = at < model.length && value === model[at];
    if (typeof value === 'number') tape.set(cell, Sort.Double, value);
    else if (value === snapshot) tape.set(cell, Sort.Marker, 0);
    else if (isInModel && !(mayBeKey && tape.sortAt(firstTwin + at) === Sort.String)) {
      tape.set(cell, tape.sortAt(firstTwin + at), tape.payloadAt(firstTwin + at));
    } else if (typeof value === 'string' && !mayBeKey) {
      tape.set(cell, Sort.String, ids.fresh(value));
    } else tape.write(cell, value, ids);
  }
  return record;
}

/** @param {InstanceType<typeof import('../reading').Reading>} reading */
function openSession(reading) {
  const ids = new Ids();

  /** @param {unknown[]} list */
  function encode(list) {
    const tape = Tape.take();
    const record = tape.addRecord(list.length);
    for (let at = 0; at < list.length; at++) tape.write(record + 1 + at, list[at], ids);
    return tape.finish(ids);
  }

  /**
   * @param {number} first
   * @param {number} [second]
   */
  function describe(first, second) {
    const tape = Tape.take();
    const model = reading.snapshot(ids.values[first]);
    tape.file(writeSnapshot(tape, ids, model, []), first);
    if (second !== undefined) {
      tape.file(writeSnapshot(tape, ids, reading.snapshot(ids.values[second]), model), second);
    }
    return tape.finish(ids);
  }

  /** @type {(fuel: number, start: number, certainCount: number, ...objects: any[]) => unknown} */
  function walk(_fuel, start, certainCount, ...objects) {
    for (let at = 0; at < objects.length; at++) objects[at] = ids.values[objects[at]];
    // The fuel is unlimited, since the portable reader is never quicker than the JavaScript walk.
    return encode(reading.walk(Number.POSITIVE_INFINITY, start, certainCount, objects));
  }

  // In the order of the protocol's `SessionItem`.
  return [
    ids.values,
    (/** @type {unknown[]} */ ...values) => encode(values),
    describe,
    (/** @type {number} */ id, /** @type {PropertyKey} */ key) =>
      encode([reading.read(ids.values[id], key)]),
    walk,
  ];
}

module.exports = { openSession };
