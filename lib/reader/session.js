'use strict';

// The JavaScript half of the portable reader: it answers each request with a tape.

const { Ids } = require('./ids');
const { Header, SessionItem, Sort } = require('./protocol');
const { NONE, Tape } = require('./tape');

/**
 * @param {InstanceType<typeof Tape>} tape
 * @param {InstanceType<typeof Ids>} ids
 * @param {any[]} snapshot
 * @param {unknown[]} model The snapshot of the object that it is compared with, if that is the
 *   last record. It mostly has the same keys and strings in the same places, which then need no look-up.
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

/**
 * @param {(object: object) => unknown[]} takeSnapshot
 * @param {import('./snapshot').Scope} scope
 * @param {boolean} isForReport A report tells of a shared object only once, so it has to know each again.
 * @param {typeof import('./plain').PlainWriter} [PlainWriter]
 */
function openSession(takeSnapshot, scope, isForReport, PlainWriter) {
  const ids = new Ids();
  const plain = PlainWriter && new PlainWriter(ids, scope, isForReport || scope.identities);

  /** @param {unknown[]} list */
  function encode(...list) {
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
    const record = plain?.write(tape, first, NONE) ?? NONE;
    const model = record === NONE ? takeSnapshot(ids.values[first]) : [];
    if (record === NONE) tape.file(writeSnapshot(tape, ids, model, []), first);
    if (second !== undefined && (record === NONE || plain?.write(tape, second, record) === NONE)) {
      tape.file(writeSnapshot(tape, ids, takeSnapshot(ids.values[second]), model), second);
    }
    return tape.finish(ids);
  }

  return {
    [SessionItem.Values]: ids.values,
    [SessionItem.Encode]: encode,
    [SessionItem.Describe]: describe,
    [SessionItem.Interrupt]: () => plain?.interrupt(),
  };
}

module.exports = { openSession };
