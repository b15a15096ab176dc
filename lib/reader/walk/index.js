'use strict';

// The JavaScript walk: the twin of `src/engine/fast_path/` for values that JavaScript has to read.
//
// It reads each property once, in document order, and looks only for the very same content. It holds no
// rule, and never concludes "different": where the rules let unlike primitives be equal, it asks the engine.
// At its first doubt it stops and leaves a trail, from which `src/engine/js_walk/` goes on. A pair that is
// met again while it is open is assumed to be the same, unless it belongs to one of the engine's speculations.

const {
  getPrototypeOf,
  hasOwn,
  is,
  isArray,
  isProxy,
  isView,
  keys,
  lookUpGetter,
  mapGet,
  mapHas,
  min,
  setHas,
  toStringTag,
  types,
  typeString,
} = require('../../intrinsics');
const { MAX_INDICES_TO_LIST } = require('../snapshot/keys');
const { natureOf } = require('../snapshot/kinds');
const { Memo } = require('./memo');
const {
  filter,
  haveSameDescent,
  haveSameParts,
  inheritsNoElement,
  pairKeys,
} = require('./pairing');
const { Kind } = require('../protocol');
const { Trail } = require('./trail');

/** @import { Nature } from '../snapshot/kinds' */
/** @import { Scope } from '../snapshot' */

/**
 * A pair whose children are being compared.
 * @typedef {object} Open
 * @property {any} actual
 * @property {any} expected
 * @property {Open | undefined} parent
 * @property {number} depth
 * @property {number} assumption `UNUSED`, `USED` or `FORBIDDEN`: whether the pair was assumed the same.
 * @property {boolean | undefined} needsJavaScript Cached for `actual`, as finding out lists its keys.
 */
const UNUSED = 0;
const USED = 1;
/** The pair belongs to a speculation, and the engine could not withdraw what rests on assuming it. */
const FORBIDDEN = 2;

/** Depth is limited because the walk recurses, and searches its whole path for each pair. */
const MAX_DEPTH = 200;
/** The work in an answer is capped, so that V8 stores it as a small integer. */
const MAX_COUNTED_WORK = 2 ** 30 - 1;

/** @type {(actual: any, expected: any, parent: Open | undefined, depth: number, assumption: number) => Open} */
function openPair(actual, expected, parent, depth, assumption) {
  return { actual, expected, parent, depth, assumption, needsJavaScript: undefined };
}

/**
 * Whether an object has a getter or is a Proxy, so that the engine would only hand it back.
 * @param {any} object
 */
function needsJavaScript(object) {
  if (isProxy(object)) return true;
  if (isArray(object) || isView(object)) return false;
  if (lookUpGetter(object, toStringTag) !== undefined) return true;
  const names = keys(object);
  for (let at = 0; at < names.length; at++) if (lookUpGetter(object, names[at])) return true;
  return false;
}

/** @param {unknown} value */
const isPrimitive = (value) =>
  value === null || (typeof value !== 'object' && typeof value !== 'function');

/**
 * Whether a real Map or Set has the key. False for an object that only stands in for one.
 * @type {(collection: object, key: unknown) => boolean}
 */
const holds = (collection, key) =>
  types.isMap(collection)
    ? mapHas(collection, key)
    : types.isSet(collection) && setHas(collection, key);

/** The state of the JavaScript walk for one comparison. */
class Walk {
  /** Roughly, the number of values looked at. */
  work = 0;
  /** Past this much work, objects that the direct reader can read are left to it, as it is quicker. */
  limit = Number.POSITIVE_INFINITY;
  memo = new Memo();
  /** @type {InstanceType<typeof Trail> | undefined} Created at the first doubt. */
  trail = undefined;
  /** @type {unknown} The last array prototype that was found to supply no elements. */
  holder = undefined;

  /** @param {Scope} scope */
  constructor(scope) {
    this.scope = scope;
  }

  /**
   * Starts a trail at a doubt. Returns false, for the caller to pass on as "not the same".
   * @param {unknown} actual
   * @param {unknown} expected
   */
  stop(actual, expected) {
    this.trail ??= new Trail(this.scope, this.memo);
    this.trail.start(actual, expected);
    return false;
  }

  /**
   * Like `stop`, but also puts the pair on the trail, so that the engine does not ask about it again.
   * @param {object} actual
   * @param {object} expected
   */
  decline(actual, expected) {
    this.stop(actual, expected);
    return this.lastTrail().add(actual, expected, 0, 0);
  }

  lastTrail() {
    return /** @type {InstanceType<typeof Trail>} */ (this.trail);
  }

  /** @type {(actual: unknown, expected: unknown, parent?: Open) => boolean} */
  isSame(actual, expected, parent) {
    if (typeof actual === 'object' && actual !== null) {
      if (typeof expected === 'object' && expected !== null) {
        return this.isSameObject(actual, expected, parent);
      }
    } else if (actual === expected && actual !== 0) return true;
    else if (this.areSamePrimitives(actual, expected)) return true;
    return this.stop(actual, expected);
  }

  /**
   * Where the rules let different primitives be equal, asks the engine now, as a trail for each is costly.
   * @type {(actual: unknown, expected: unknown) => boolean}
   */
  areSamePrimitives(actual, expected) {
    const { nanEqualsNan, askEngine } = this.scope;
    if (is(actual, expected)) return nanEqualsNan || actual === expected;
    if (askEngine === undefined || !isPrimitive(actual) || !isPrimitive(expected)) return false;
    return askEngine(actual, expected);
  }

  /** @type {(actual: any, expected: any, parent?: Open) => boolean} */
  isSameObject(actual, expected, parent) {
    for (let open = parent; open !== undefined; open = open.parent) {
      if (open.actual !== actual && open.expected !== expected) continue;
      const isInStep = open.actual === actual && open.expected === expected;
      if (!isInStep || open.assumption === FORBIDDEN) return this.decline(actual, expected);
      open.assumption = USED;
      return true;
    }
    const { memo, scope } = this;
    if (actual === expected || (memo.isConsulted && memo.has(actual, expected))) return true;
    const depth = parent === undefined ? 0 : parent.depth + 1;
    if (depth > MAX_DEPTH || this.isOutOfFuel(actual, parent)) {
      return this.stop(actual, expected);
    }

    const tag = actual[toStringTag];
    if (
      tag !== expected[toStringTag] ||
      (scope.prototypes && !haveSameDescent(actual, expected, scope)) ||
      (scope.hasComparator?.(actual) && scope.hasComparator(expected))
    ) {
      return this.decline(actual, expected);
    }

    const open = openPair(actual, expected, parent, depth, UNUSED);
    const mark = memo.mark(this.work++);
    let isSame;
    if (isArray(actual) || isArray(expected)) isSame = this.isSameArray(open);
    else if (
      tag === undefined &&
      !scope.hiddenState &&
      typeString(actual) === '[object Object]' &&
      typeString(expected) === '[object Object]'
    ) {
      isSame = this.haveSameProperties(open, pairKeys(actual, expected, 0, scope), 0);
    } else isSame = this.isSameByNature(open, tag);

    if (isSame) memo.close(actual, expected, mark, this.work);
    else if (open.assumption === USED) this.lastTrail().restsOnAssumption = true;
    return isSame;
  }

  /**
   * Whether to hand an object back to the engine, which is quicker wherever it can read in place. Direct
   * children of an object with getters stay: reactive stores have arrays and Dates between their getters.
   * @type {(object: object, parent?: Open) => boolean}
   */
  isOutOfFuel(object, parent) {
    if (this.work <= this.limit || needsJavaScript(object)) return false;
    if (parent === undefined) return true;
    parent.needsJavaScript ??= needsJavaScript(parent.actual);
    return !parent.needsJavaScript;
  }

  /** @param {Open} open */
  isSameArray(open) {
    const { actual, expected } = open;
    const { scope } = this;
    const length = isArray(actual) && isArray(expected) ? actual.length : -1;
    if (length >>> 0 !== length || length !== expected.length || scope.ignoresIndices) {
      return this.decline(actual, expected);
    }
    if (length > MAX_INDICES_TO_LIST) {
      if (this.work + length > this.limit && !isProxy(actual) && !isProxy(expected)) {
        return this.decline(actual, expected);
      }
      if (!this.holesReadAsUndefined(actual) || !this.holesReadAsUndefined(expected)) {
        return this.decline(actual, expected);
      }
    }
    const names = pairKeys(actual, expected, length, scope);
    if (names === undefined) return this.decline(actual, expected);
    for (let at = 0; at < length; at++) {
      if (!this.isSameElement(open, at)) return this.lastTrail().addElement(open, at);
    }
    this.work += length;
    return names.length === 0 || this.haveSameProperties(open, names, length);
  }

  /**
   * Whether a hole in the array surely reads as `undefined`. Caches the last prototype that passed.
   * @param {unknown[]} array
   */
  holesReadAsUndefined(array) {
    const holder = getPrototypeOf(array);
    if (holder !== this.holder && !inheritsNoElement(array)) return false;
    this.holder = holder;
    return true;
  }

  /**
   * @param {Open} open
   * @param {number} index
   */
  isSameElement(open, index) {
    const actual = open.actual[index];
    const expected = open.expected[index];
    const hasHole =
      (actual === undefined && !hasOwn(open.actual, index)) ||
      (expected === undefined && !hasOwn(open.expected, index));
    if (hasHole) this.stop(undefined, undefined);
    else if (this.isSame(actual, expected, open)) return true;
    this.lastTrail().keepValues(open.actual, open.expected, index, actual, expected);
    return false;
  }

  /**
   * @param {Open} open
   * @param {PropertyKey[] | undefined} names
   * @param {number} length The number of indices that come before `names`.
   */
  haveSameProperties(open, names, length) {
    const { actual, expected } = open;
    if (names === undefined) return this.decline(actual, expected);
    this.work += names.length;
    for (let at = 0; at < names.length; at++) {
      const key = names[at];
      const value = actual[key];
      const other = expected[key];
      if (!this.isSame(value, other, open)) {
        this.lastTrail().keepValues(actual, expected, key, value, other);
        return this.lastTrail().addProperty(actual, expected, names, at, length);
      }
    }
    return true;
  }

  /**
   * Compares two objects that may have content beside their properties, such as Dates, Maps and buffers.
   * @param {Open} open
   * @param {unknown} tag
   */
  isSameByNature(open, tag) {
    const { actual, expected } = open;
    const { scope } = this;
    const nature = natureOf(actual, tag, scope);
    const other = natureOf(expected, tag, scope, nature);
    const length = nature.coveredIndices ?? 0;
    const names = haveSameParts(nature, other, scope)
      ? pairKeys(actual, expected, length, scope)
      : undefined;
    this.work += nature.parts.length + (length >>> 5);
    const isCollection = nature.kind === Kind.Set || nature.kind === Kind.Map;
    if (
      this.haveSameProperties(open, names, length) &&
      (!isCollection || this.haveSameEntries(open, nature, other.parts))
    ) {
      return true;
    }
    this.lastTrail().keepNature(actual, nature);
    this.lastTrail().keepNature(expected, other);
    return false;
  }

  /**
   * Compares two Sets or Maps, pairing object keys by position and all other keys by look-up.
   * @param {Open} open
   * @param {Nature} nature
   * @param {any[]} others
   */
  haveSameEntries(open, { kind, parts }, others) {
    const { expected } = open;
    const isMap = kind === Kind.Map;
    /** The expected key or value for each of `parts`. Copied from `others` when a key is out of place. */
    let partners = others;
    for (let at = 0; at < parts.length; at += isMap ? 2 : 1) {
      const key = parts[at];
      const isMoved = key !== others[at] && (typeof key !== 'object' || key === null);
      if (isMoved) {
        if (!holds(expected, key)) {
          this.stop(key, undefined);
          return this.lastTrail().addEntry(open, parts, partners, at);
        }
        if (partners === others) partners = filter(others, () => true);
        partners[at] = key;
        if (isMap) partners[at + 1] = mapGet(expected, key);
      }
      const isKeySame = this.isSame(key, partners[at], open);
      if (!isKeySame || (isMap && !this.isSame(parts[at + 1], partners[at + 1], open))) {
        return this.lastTrail().addEntry(open, parts, partners, isKeySame ? at + 1 : at);
      }
    }
    return true;
  }

  /**
   * Answers a `Question` from the engine.
   * @param {number} fuel The work after which no further pair or element is started.
   * @param {number} start The first index of a run of elements, or minus the number of pairs to compare.
   * @param {number} certainCount How many of the open pairs lie outside any speculation.
   * @param {any[]} objects The open pairs, outermost first, and then the pairs to compare.
   */
  answer(fuel, start, certainCount, objects) {
    const pairCount = start < 0 ? -start : 0;
    const openCount = objects.length / 2 - pairCount;
    /** @type {Open | undefined} */
    let open;
    for (let depth = 0; depth < openCount; depth++) {
      const assumption = depth < certainCount ? UNUSED : FORBIDDEN;
      open = openPair(objects[2 * depth], objects[2 * depth + 1], open, depth, assumption);
    }
    const before = this.work;
    this.limit = before + 2 * fuel;
    const isCertain = certainCount > openCount;
    const arrays = pairCount === 0 ? open : undefined;
    const count = arrays === undefined ? pairCount : this.endOfRun(arrays) - start;
    let at = 0;
    for (; at < count && this.work - before < fuel; at++, this.work++) {
      const next = 2 * (openCount + at);
      const isSame =
        arrays === undefined
          ? this.isSameObject(objects[next], objects[next + 1], open)
          : this.isSameElement(arrays, start + at);
      if (!isSame) return this.toAnswer(false, at, before, isCertain);
    }
    return this.toAnswer(true, at, before, isCertain);
  }

  /**
   * The index at which a run of elements ends; 0 if the arrays cannot be compared index by index.
   * @param {Open} arrays
   */
  endOfRun({ actual, expected }) {
    const canRun =
      !this.scope.ignoresIndices &&
      this.holesReadAsUndefined(actual) &&
      this.holesReadAsUndefined(expected);
    return canRun ? min(actual.length, expected.length) : 0;
  }

  /**
   * @param {boolean} hasNoDoubt
   * @param {number} sameCount
   * @param {number} workBefore
   * @param {boolean} isCertain If not, a doubt withdraws the results that assumed an open pair.
   * @returns {unknown[]} A list laid out as the protocol's `Answer`.
   */
  toAnswer(hasNoDoubt, sameCount, workBefore, isCertain) {
    const work = min(this.work - workBefore, MAX_COUNTED_WORK);
    // The nulls keep V8 from storing the list as doubles, which undefined might not.
    if (hasNoDoubt) return [sameCount, work, null, null];
    return this.lastTrail().finish(sameCount, work, isCertain);
  }
}

module.exports = { Walk };
