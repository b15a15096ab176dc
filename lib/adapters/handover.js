'use strict';

// Hands a runner the pairs that the engine could not find equal.
//
// To every runner, two plain objects or arrays are equal when all their children are. So the values
// are equal exactly when the runner accepts each of those pairs, as long as it sees a pair as it
// would have on its own way down. Where that is in doubt, it gets the whole values.

const { isDate, isMap, isSet } = require('node:util').types;
const { isArray, isObject, isView } = require('../intrinsics');

/** @import { Difference } from '../engine' */

/**
 * A runner's own equality.
 * @callback Equals
 * @param {unknown} actual
 * @param {unknown} expected
 * @param {(actual: any, expected: any) => boolean | undefined} [tester] Is asked first about each
 *   pair on the way, as a custom tester is.
 * @returns {boolean}
 */

/**
 * Two values at one place.
 * @typedef {object} Pair
 * @property {any} actual
 * @property {any} expected
 * @property {Pair} [parent]
 * @property {unknown} [key] In the parent.
 * @property {Pair} [lastChild] Differences come in document order, so no earlier one is met again.
 * @property {boolean} [isAccepted]
 */

// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the global, as it was at load
const { Map } = globalThis;

/** @type {(object: object) => boolean} */
const hasRulesOfItsOwn = (object) =>
  isView(object) || isSet(object) || isMap(object) || isDate(object);

/** @type {(pair: Pair | undefined, actual: unknown, expected: unknown) => boolean} */
function isOnPath(pair, actual, expected) {
  for (; pair !== undefined; pair = pair.parent) {
    if (pair.actual === actual || pair.expected === expected) return true;
  }
  return false;
}

/**
 * Stand-ins for two objects, with nothing but the key that one of them lacks.
 *
 * @type {(parent: Pair, key: PropertyKey, difference: Difference) => Pair}
 */
function narrowToKey(parent, key, { kind, actual, expected }) {
  const [lacking, holding] = [
    { __proto__: null },
    { __proto__: null, [key]: kind === 'extra' ? actual : expected },
  ];
  return kind === 'extra'
    ? { actual: holding, expected: lacking, parent }
    : { actual: lacking, expected: holding, parent };
}

/**
 * The smallest pair that the runner has to see for a difference, or undefined past a cycle.
 *
 * @type {(root: Pair, difference: Difference) => Pair | undefined}
 */
function pairFor(root, difference) {
  const { path, kind } = difference;
  let pair = root;
  for (let depth = 0; depth < path.length; depth++) {
    if (pair.isAccepted || hasRulesOfItsOwn(pair.actual)) break;
    const key = /** @type {string | number} */ (path[depth]);
    if (depth === path.length - 1 && kind !== 'changed') {
      // Runners look at an array's length, and some of them at inherited properties.
      const needsBoth =
        isArray(pair.actual) || key in (kind === 'extra' ? pair.expected : pair.actual);
      return needsBoth ? pair : narrowToKey(pair, key, difference);
    }
    if (pair.lastChild?.key !== key) {
      const [actual, expected] = [pair.actual[key], pair.expected[key]];
      if (isOnPath(pair, actual, expected)) return undefined;
      pair.lastChild = { actual, expected, parent: pair, key };
    }
    pair = /** @type {Pair} */ (pair.lastChild);
  }
  return pair;
}

/**
 * The value inside stand-ins for its ancestors. A runner changes its testers on entering the first
 * array or object, and marks an object's children as seen, so two stand-ins are enough.
 *
 * @param {unknown} value
 * @param {Pair | undefined} parent
 */
function enclose(value, parent) {
  if (parent === undefined) return value;
  const isInArray = isArray(parent.actual);
  const inner = isInArray ? [value] : { value };
  for (let above = parent.parent; above !== undefined; above = above.parent) {
    if (isArray(above.actual) !== isInArray) return isInArray ? { inner } : [inner];
  }
  return inner;
}

/**
 * The actual value of a pair; if it is a Set, a copy that starts with the member that has no match.
 * Runners search for one member at a time and stop at the first miss, so that spares them the rest.
 *
 * @type {(pair: Pair, difference: Difference) => unknown}
 */
function withLoneMemberFirst({ actual }, { kind, path }) {
  const step = path.at(-1);
  const isLone =
    kind === 'extra' &&
    isObject(step) &&
    'setMember' in step &&
    isSet(actual) &&
    actual.has(step.setMember);
  return isLone ? new /** @type {any} */ (actual).constructor([step.setMember, ...actual]) : actual;
}

/** @param {unknown} value */
const mayBeIterator = (value) => isObject(value) && 'next' in value && Symbol.iterator in value;

class Handover {
  /** @type {Pair} */
  #root;
  #equals;
  /**
   * Accepted pairs with an iterator in them. It is used up, should the runner get an ancestor later.
   * @type {Map<unknown, unknown>}
   */
  #spent = new Map();

  /**
   * @param {unknown} actual
   * @param {unknown} expected
   * @param {Equals} equals
   */
  constructor(actual, expected, equals) {
    this.#root = { actual, expected };
    this.#equals = equals;
  }

  /** @type {(actual: unknown, expected: unknown) => true | undefined} */
  #recall = (actual, expected) =>
    (isObject(expected) && this.#spent.get(actual) === expected) || undefined;

  /** The runner's verdict on the whole values. */
  acceptsWhole() {
    const tester = this.#spent.size > 0 ? this.#recall : undefined;
    return this.#equals(this.#root.actual, this.#root.expected, tester);
  }

  /**
   * The runner's verdict on one difference; undefined if that depends on the rest of the values.
   *
   * @param {Difference} difference
   */
  accepts(difference) {
    const pair = pairFor(this.#root, difference);
    if (pair === undefined) return undefined;
    pair.isAccepted ??= this.#ask(pair, withLoneMemberFirst(pair, difference));
    return pair.isAccepted;
  }

  /** @type {(pair: Pair, standIn: unknown) => boolean | undefined} */
  #ask({ actual, expected, parent, lastChild }, standIn) {
    let isCyclic = false;
    let hasIterator = false;
    try {
      const place = isObject(actual) && isObject(expected) ? parent : undefined;
      const verdict = this.#equals(enclose(standIn, place), enclose(expected, place), (x, y) => {
        isCyclic ||= isOnPath(parent, x, y) || (isObject(x) && x === actual && x !== standIn);
        hasIterator ||= mayBeIterator(x);
        return isCyclic ? false : lastChild && this.#recall(x, y);
      });
      if (isCyclic) return undefined;
      if (verdict && hasIterator) this.#spent.set(actual, expected);
      return verdict;
    } catch (error) {
      // In its own order the runner might meet a difference first, and never get here.
      if (parent === undefined && standIn === actual) throw error;
      return undefined;
    }
  }
}

/**
 * For a message: whether the runner objects to a difference by itself. Its path may be one through
 * aligned arrays, which holds for the actual value alone.
 *
 * @type {(equals: Equals, root: any, difference: Difference) => boolean}
 */
function isRejected(equals, root, { path, kind, actual, expected }) {
  if (kind !== 'changed') return true;
  /** @type {unknown[]} */
  const ancestors = [];
  for (let depth = 0, value = root; depth < path.length && isObject(value); depth++) {
    ancestors.push(value);
    const step = /** @type {any} */ (path[depth]);
    value = isObject(step)
      ? /** @type {any} */ (value).get?.(Reflect.get(step, 'mapKey'))
      : Reflect.get(value, step);
  }
  try {
    // What lies past a cycle is shown where it is first met.
    return !equals(actual, expected, (x) => ancestors.includes(x) || undefined);
  } catch {
    return true;
  }
}

module.exports = { Handover, isRejected };
