'use strict';

// What the JavaScript walk leaves at a doubt: the pairs on the way there, innermost first, each with the
// children that were the same; and what it has read of those objects, so that no getter runs again.

const {
  classes,
  getOwnPropertyDescriptor,
  isObject,
  isProxy,
  keys,
  mapGet,
  mapSet,
  newList,
} = require('../../intrinsics');
const { indexOf } = require('../snapshot/keys');
const { pairKeys, startAlike } = require('./pairing');
const { Answer, Role, TrailItem } = require('../protocol');

// biome-ignore lint/suspicious/noShadowRestrictedNames: as at load
const { Map } = classes;

/** @import { Nature } from '../snapshot/kinds' */
/** @import { Scope } from '../snapshot' */
/** @import { Open } from './index' */

/** A count that stands for all children, as it is past every array index. */
const ALL = 2 ** 32 - 1;
/** How many items each pair of the trail takes in an answer. */
const STRIDE = keys(TrailItem).length;

/** @type {(list: unknown[], index: number) => unknown} */
const dataAt = (list, index) =>
  isProxy(list) ? undefined : getOwnPropertyDescriptor(list, index)?.value;

/** The trail to the last doubt. The `add` methods return false, for the walk to pass on. */
class Trail {
  /** Whether some pair was found the same only by assuming that a pair on the trail is. */
  restsOnAssumption = false;
  /** The answer for the engine, laid out as the protocol's `Answer`. */
  #answer = newList();
  /** By object, the key and the value of the child that was in doubt. */
  #values = new Map();
  /** By object, the `Nature` that the walk has read, for a snapshot to reuse. */
  #natures = new Map();
  #scope;
  #memo;

  /**
   * @param {Scope} scope
   * @param {InstanceType<typeof import('./memo').Memo>} memo
   */
  constructor(scope, memo) {
    this.#scope = scope;
    this.#memo = memo;
  }

  /** @type {(actual: unknown, expected: unknown) => void} */
  start(actual, expected) {
    this.restsOnAssumption = false;
    const answer = newList();
    // Without a null, V8 might store the list as doubles.
    for (let at = 0; at < Answer.Trail; at++) answer[at] = null;
    answer[Answer.Actual] = actual;
    answer[Answer.Expected] = expected;
    this.#answer = answer;
  }

  /**
   * @param {object} actual
   * @param {object} expected
   * @param {number} elements The index below which all elements are the same.
   * @param {number} fields How many of the first named properties are the same.
   */
  add(actual, expected, elements, fields, role = Role.Positional) {
    const answer = this.#answer;
    const start = answer.length;
    answer[start + TrailItem.Actual] = actual;
    answer[start + TrailItem.Expected] = expected;
    answer[start + TrailItem.Elements] = elements;
    answer[start + TrailItem.Fields] = fields;
    answer[start + TrailItem.Role] = role;
    return false;
  }

  /** @type {(open: Open, index: number) => boolean} */
  addElement(open, index) {
    const { actual, expected } = open;
    if (this.#scope.fixedElements) return this.add(actual, expected, index, 0);
    this.#addUnordered(actual, expected, index, 0);
    for (let at = 0; at < index; at++)
      this.#addSame(dataAt(actual, at), dataAt(expected, at), open);
    return false;
  }

  /**
   * @param {object} actual
   * @param {object} expected
   * @param {PropertyKey[]} names
   * @param {number} position
   * @param {number} length The number of indices that come before the names.
   */
  addProperty(actual, expected, names, position, length) {
    // A getter may have deleted or moved keys, and the engine goes by the order that it finds.
    const now = position === 0 ? names : pairKeys(actual, expected, length, this.#scope);
    if (now === undefined || !startAlike(names, now, position)) {
      return this.add(actual, expected, length, 0);
    }
    let elements = ALL;
    let fields = 0;
    for (let at = 0; at < now.length; at++) {
      const key = now[at];
      const index = typeof key === 'string' ? indexOf(key) : -1;
      if (index < 0 && at < position) fields++;
      else if (index >= 0 && at >= position && index < elements) elements = index;
    }
    return this.add(actual, expected, elements, fields);
  }

  /**
   * @param {Open} open
   * @param {unknown[]} parts The keys and values of the actual side.
   * @param {unknown[]} others The expected key or value for each of `parts`.
   * @param {number} count How many of `parts` were the same.
   */
  addEntry(open, parts, others, count) {
    this.#addUnordered(open.actual, open.expected, ALL, ALL);
    for (let at = 0; at < count; at++) this.#addSame(parts[at], others[at], open);
    return false;
  }

  /** @type {(actual: object, expected: object, elements: number, fields: number) => void} */
  #addUnordered(actual, expected, elements, fields) {
    this.#withdrawAssumptions();
    this.add(actual, expected, elements, fields, Role.Unordered);
  }

  /**
   * Notes two children of an unordered pair as the same, since the engine matches all its children anew.
   * @type {(actual: unknown, expected: unknown, parent: Open) => void}
   */
  #addSame(actual, expected, parent) {
    if (!isObject(actual) || !isObject(expected) || actual === expected) return;
    // An open pair was only assumed to be the same.
    /** @type {Open | undefined} */
    let open = parent;
    while (open !== undefined && open.actual !== actual) open = open.parent;
    if (open === undefined) this.add(actual, expected, 0, 0, Role.Same);
  }

  /** Forgets results that rest on assuming a pair, where that pair can differ without failing the whole. */
  #withdrawAssumptions() {
    if (!this.restsOnAssumption) return;
    const answer = this.#answer;
    for (let start = Answer.Trail; start < answer.length; start += STRIDE) {
      answer[start + TrailItem.Elements] = answer[start + TrailItem.Fields] = 0;
      if (answer[start + TrailItem.Role] === Role.Same)
        answer[start + TrailItem.Role] = Role.Unordered;
    }
    this.#memo.clear();
    this.restsOnAssumption = false;
  }

  /** @type {(sameCount: number, work: number, isCertain: boolean) => unknown[]} */
  finish(sameCount, work, isCertain) {
    if (!isCertain) this.#withdrawAssumptions();
    this.#answer[Answer.SameCount] = sameCount;
    this.#answer[Answer.Work] = work;
    return this.#answer;
  }

  /** @type {(actual: object, expected: object, key: PropertyKey, value: unknown, other: unknown) => void} */
  keepValues(actual, expected, key, value, other) {
    const name = typeof key === 'number' ? `${key}` : key;
    mapSet(this.#values, actual, { name, value });
    mapSet(this.#values, expected, { name, value: other });
  }

  /**
   * Reads a property, or returns the value that the walk kept, so that its getter does not run again.
   * @type {(object: any, key: PropertyKey) => unknown}
   */
  read(object, key) {
    const kept = mapGet(this.#values, object);
    const isKept = kept !== undefined && kept.name === (typeof key === 'number' ? `${key}` : key);
    return isKept ? kept.value : object[key];
  }

  /** @type {(object: object, nature: Nature) => void} */
  keepNature(object, nature) {
    mapSet(this.#natures, object, nature);
  }

  /** @type {(object: object) => Nature | undefined} */
  natureOf(object) {
    return mapGet(this.#natures, object);
  }
}

module.exports = { Trail };
