'use strict';

// For Chai's `deep.members`: the members that Chai has to search for, and what to say of a failure.

const { isArray } = require('../../intrinsics');
const { findItems, join, pairLikely, withoutHoles } = require('./join');
const { Judge } = require('./judge');

/** @import { Failure } from '../lazy-matcher' */
/** @typedef {InstanceType<typeof import('../matcher').Matcher>} Matcher */

/** After the first member without a match, a message looks at this many more. */
const MAX_FURTHER = 20;

/** @param {unknown[]} list */
const hasHole = (list) => withoutHoles(list).length < list.length;

/**
 * Pairs off members greedily, which is safe because Chai's equality is an equivalence relation.
 *
 * @param {Matcher} matcher
 * @param {any} actual
 * @param {any} expected
 * @param {boolean} allowsExtra If true, one actual member may match many expected ones.
 */
function narrowMembers(matcher, actual, expected, allowsExtra) {
  const { prover } = matcher;
  const judge = new Judge(matcher);
  if (![actual, expected].every((list) => isArray(list) && prover.widthOf(list, list) >= 0))
    return undefined;
  // To Chai 4 a hole is no member, and to later releases it is `undefined`.
  if (hasHole(expected) || (!allowsExtra && hasHole(actual))) return undefined;
  /** @type {(own: unknown, other: unknown) => boolean | undefined} */
  const isLikely = (own, other) => judge.askTentatively(other, own, judge.context);
  function pairOff() {
    if (allowsExtra) return { own: actual, ...findItems(prover, actual, expected, isLikely) };
    const joined = join(prover, actual, expected);
    const [own, items] = pairLikely(joined.rest, isLikely);
    return { own, items, isProved: () => joined.isProved([]) };
  }
  const { own, items: others, isProved } = pairOff();

  /** @returns {Failure} */
  function failure() {
    const [missing, free] = [/** @type {unknown[]} */ ([]), withoutHoles(own)];
    const compare = matcher.createComparer();
    let [at, end] = [0, others.length];
    for (; at < end && at < others.length; at++) {
      const partner = free.findIndex(
        (/** @type {unknown} */ each) => compare(others[at], each).isEqual,
      );
      if (partner >= 0 && !allowsExtra) free.splice(partner, 1);
      if (partner < 0 && missing.push(others[at]) === 1) end = at + MAX_FURTHER;
    }
    const isComplete = at === others.length;
    const extra = isComplete && !allowsExtra ? free : [];
    const isOneChange = missing.length === 1 && extra.length === 1;
    const verdicts = isOneChange
      ? [{ ...matcher.judge(missing[0], extra[0]), path: [actual.indexOf(extra[0])] }]
      : [];
    const summary = isComplete ? undefined : '... More differences may follow';
    return { verdicts, missing, extra, value: actual, summary };
  }
  return { actual: own, expected: others, isProved, failure };
}

module.exports = { narrowMembers };
