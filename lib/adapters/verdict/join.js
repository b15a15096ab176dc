'use strict';

// Pairs off the members of two lists in any order, so that a runner need search only for those that
// are left. The runner's search is quadratic, and this join is about linear.
//
// The engine's hash join takes the members that it can prove equal. Others, such as those with an
// asymmetric matcher inside, are put to the runner with their likely partners: the few that have the same
// value for some property.

const { classes, getOwnPropertyDescriptor, isObject, isProxy, keys } = require('../../intrinsics');
const { setAdd } = require('../../intrinsics');
const { Members } = require('../../reader/coverage');
const { arrayIn } = require('../realm');

/** @import { Prover } from './judge' */

/** A property value that more than this many members share is no use for finding a partner. */
const MAX_LIKELY = 8;
/** How many keys are indexed, each in a pass over the members. */
const MAX_KEYS = 64;
/** `findItems` searches a list in parts, each this many times as long as the one before. */
const GROWTH = 4;

/**
 * @typedef {object} Join
 * @property {any[][]} rest For each side, the members without a partner, in order.
 * @property {(open: object[]) => boolean} isProved Whether the members that the engine has paired off are
 *   equal as they are now. No verdict may rest on the join without it.
 */

/** @type {(prover: Prover, actual: unknown[], expected: unknown[]) => Join} */
function join(prover, actual, expected) {
  // Box each member in an array, so that a Set keeps duplicates apart and does not turn -0 into 0.
  const sides = [actual, expected].map((list) => list.map((value) => arrayIn(prover.realm, value)));
  /** @type {(keeps: (box: unknown[]) => boolean) => object[]} */
  const collect = (keeps) =>
    sides.map((boxes) => {
      const members = new Members();
      for (const box of boxes) if (keeps(box)) setAdd(members, box);
      return members;
    });
  const whole = collect(() => true);
  const doubts = prover.doubts(whole[0], whole[1], 2 ** 32 - 1);
  const steps = doubts.map(({ path }) => /** @type {{ setMember: unknown }} */ (path[0]));
  if (!steps.every(isObject)) return { rest: [actual, expected], isProved: () => true };
  const doubted = new classes.Set(steps.map(({ setMember }) => setMember));
  return {
    rest: sides.map((boxes) => boxes.filter((box) => doubted.has(box)).map((box) => box[0])),
    isProved(open) {
      const [own, other] = doubted.size === 0 ? whole : collect((box) => !doubted.has(box));
      return prover.prove(own, other, Infinity, open) > 0;
    },
  };
}

/**
 * An own data property, read without running any code.
 * @type {(object: unknown, key: string) => unknown}
 */
const peek = (object, key) =>
  isObject(object) && !isProxy(object) ? getOwnPropertyDescriptor(object, key)?.value : undefined;

/**
 * Tries the members that a join left against their likely partners, and returns those still left.
 *
 * @param {any[][]} rest
 * @param {(actual: any, expected: any) => boolean | undefined} isAccepted Undefined ends the attempts.
 * @param {(member: any) => unknown} [recordOf] The object whose properties tell a member from others.
 */
function pairLikely(rest, isAccepted, recordOf = (member) => member) {
  const [actual, expected] = rest;
  if (actual.length <= 1) return rest;
  /** @type {Map<string, Map<unknown, number[]>>} By key and value, positions in `actual`. */
  const indices = new classes.Map();
  /** @param {string} key */
  function indexFor(key) {
    let index = indices.get(key);
    if (index !== undefined || indices.size === MAX_KEYS) return index;
    index = new classes.Map();
    for (const [at, member] of actual.entries()) {
      const value = peek(recordOf(member), key);
      if (!index.get(value)?.push(at)) index.set(value, [at]);
    }
    indices.set(key, index);
    return index;
  }

  const taken = new classes.Set();
  /** @type {boolean | undefined} */
  let answer = false;
  /** @param {unknown} member */
  function takePartner(member) {
    const record = recordOf(member);
    for (const key of isObject(record) && !isProxy(record) ? keys(record) : []) {
      const value = peek(record, key);
      const likely = value === undefined || isObject(value) ? undefined : indexFor(key)?.get(value);
      if (likely === undefined || likely.length > MAX_LIKELY) continue;
      for (const at of likely.filter((at) => !taken.has(at))) {
        answer = isAccepted(actual[at], member);
        if (answer) taken.add(at);
        if (answer !== false) return answer;
      }
      return false;
    }
    return false;
  }
  const unpaired = expected.filter((member) => answer === undefined || !takePartner(member));
  return [actual.filter((_, at) => !taken.has(at)), unpaired];
}

/** @param {unknown[]} list */
const withoutHoles = (list) => list.filter(() => true);

/**
 * Looks for items in a list, in growing parts, so as to stop early where a runner would. Skips holes.
 *
 * @param {Prover} prover
 * @param {unknown[]} list
 * @param {unknown[]} items
 * @param {Parameters<typeof pairLikely>[1]} isAccepted
 * @param {Parameters<typeof pairLikely>[2]} [recordOf]
 * @returns {{ items: unknown[], isProved: () => boolean }} `items` are those that were not found.
 */
function findItems(prover, list, items, isAccepted, recordOf) {
  /** @type {Join[]} */
  const joins = [];
  let rest = withoutHoles(items);
  let [start, length] = [0, GROWTH * rest.length];
  while (start < list.length && rest.length > 0) {
    const part = withoutHoles(prover.realm.slice(list, start, start + length));
    const joined = join(prover, part, rest);
    joins.push(joined);
    rest = pairLikely(joined.rest, isAccepted, recordOf)[1];
    [start, length] = [start + length, GROWTH * length];
  }
  return { items: rest, isProved: () => joins.every((joined) => joined.isProved([])) };
}

module.exports = { findItems, join, pairLikely, peek, withoutHoles };
