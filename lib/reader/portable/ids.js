'use strict';

// The numbers by which the portable reader knows values.

const { classes, mapGet, mapSet, newList } = require('../../intrinsics');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Map } = classes;

/** A Map holds no more than 2^24 entries. */
const MAX_IDS_IN_A_MAP = 2 ** 23;

class Ids {
  /** The values, indexed by id. */
  values = newList();
  #map = new Map();
  #fullMaps = newList();
  #lastingCount = 0;

  /**
   * Gives the value a new id, without recording it for `of` to find.
   * @param {unknown} value
   */
  fresh(value) {
    const id = this.values.length;
    this.values[id] = value;
    return id;
  }

  /**
   * The value's lasting id.
   * @param {unknown} value
   * @returns {number}
   */
  of(value) {
    let id = mapGet(this.#map, value);
    for (let at = 0; id === undefined && at < this.#fullMaps.length; at++) {
      id = mapGet(this.#fullMaps[at], value);
    }
    if (id !== undefined) return id;
    id = this.fresh(value);
    mapSet(this.#map, value, id);
    if (++this.#lastingCount % MAX_IDS_IN_A_MAP === 0) {
      this.#fullMaps[this.#fullMaps.length] = this.#map;
      this.#map = new Map();
    }
    return id;
  }
}

module.exports = { Ids };
