'use strict';

// The numbers by which the portable reader knows values.

const { mapGet, mapSet } = require('../intrinsics');
const { newList } = require('./kinds');

/** A Map holds no more than 2^24 entries. */
const MOST_IDS_IN_A_MAP = 2 ** 23;

// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the global, as it was at load
const { Map } = globalThis;

class Ids {
  /** By id. */
  values = newList();
  #map = new Map();
  #fullMaps = newList();
  #lastingCount = 0;

  /**
   * An id that the value is not known by when it is met again.
   * @param {unknown} value
   */
  fresh(value) {
    const id = this.values.length;
    this.values[id] = value;
    return id;
  }

  /**
   * The value's lasting id, if it has one.
   * @param {unknown} value
   * @returns {number | undefined}
   */
  find(value) {
    let id = mapGet(this.#map, value);
    for (let at = 0; id === undefined && at < this.#fullMaps.length; at++) {
      id = mapGet(this.#fullMaps[at], value);
    }
    return id;
  }

  /** @param {unknown} value It has no lasting id yet. */
  add(value) {
    const id = this.fresh(value);
    mapSet(this.#map, value, id);
    if (++this.#lastingCount % MOST_IDS_IN_A_MAP === 0) {
      this.#fullMaps[this.#fullMaps.length] = this.#map;
      this.#map = new Map();
    }
    return id;
  }

  /** @param {unknown} value */
  of(value) {
    return this.find(value) ?? this.add(value);
  }
}

module.exports = { Ids };
