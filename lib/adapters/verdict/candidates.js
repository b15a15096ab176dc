'use strict';

// The verdict of a matcher that looks for the expected value among candidates, such as a mock's calls.

const { classes, isObject, min } = require('../../intrinsics');

/** @import { Failure } from '../lazy-matcher' */
/** @import { Verdict } from '../matcher' */
/** @import { Operands } from '../operands' */
/** @typedef {InstanceType<typeof import('../matcher').Matcher>} Matcher */
/** @typedef {{ isFound: boolean, failure: () => Failure }} Search */

/** With more candidates than this and a small expected value, candidates are not measured. */
const MAX_FEW = 16;
/** Candidates glanced at for each question: few, so that little is lost on an early match. */
const GLANCES_PER_QUESTION = 16;
/** How many candidates a message shows, and how many doubts are counted to choose them. */
const [MAX_SHOWN, MAX_COUNTED] = [3, 20];

/**
 * The positions of the candidates to show: all of a few, and of many those with the fewest doubts.
 * @type {(matcher: Matcher, values: unknown[], expected: unknown) => number[]}
 */
function closest({ prover }, values, expected) {
  if (values.length <= MAX_SHOWN) return [...values.keys()];
  if (!isObject(expected)) return [];
  if (!prover.isDirect) return [0];
  let [best, fewest] = [[0], MAX_COUNTED];
  for (const [at, value] of values.entries()) {
    const doubts = isObject(value) ? prover.doubts(value, expected, fewest + 1) : [];
    // A doubt about the pair as a whole says nothing of how close it is.
    if (!(doubts[0]?.path.length > 0) || doubts.length > fewest) continue;
    if (doubts.length < fewest) [best, fewest] = [[], doubts.length];
    if (best.length < MAX_SHOWN && !best.includes(at)) best.push(at);
  }
  return best;
}

/**
 * Returns a function that glances at the next few candidates, and gives the position of one that the
 * engine proves equal, or -1.
 * @type {(matcher: Matcher, values: any[], expected: any) => () => number}
 */
function glancingAhead({ prover }, values, expected) {
  prover.coverage.reset();
  // A glance reads only classes that have been admitted, and Jest's calls are arrays of another realm.
  for (const value of [values[0], expected].filter(isObject)) prover.coverage.admitsAnew(value);
  let next = 0;
  return () => {
    for (const end = min(next + GLANCES_PER_QUESTION, values.length); next < end; next++) {
      if (prover.prove(values[next], expected, 0, null) > 0) return next;
    }
    return -1;
  };
}

/** @type {(matcher: Matcher, operands: Operands) => Search} */
function searchCandidates(matcher, { list, expected, areCalls }) {
  const { values, pathTo, summary } = list();

  /**
   * The verdict on the first pair in a candidate that differs, with the path to it.
   * @type {(value: any, compare: (actual: unknown, expected: unknown) => Verdict) => Verdict | undefined}
   */
  function findMismatch(value, compare) {
    /** @type {(actual: unknown, other: unknown, ...path: PropertyKey[]) => Verdict | undefined} */
    function mismatchAt(actual, other, ...path) {
      const verdict = compare(actual, other);
      return verdict.isEqual ? undefined : { ...verdict, path };
    }
    if (areCalls && value.length !== expected.length)
      return mismatchAt(value.length, expected.length, 'length');
    if (!areCalls || !matcher.policy.comparesArgumentsApart) return mismatchAt(value, expected);
    let found;
    for (let at = 0; at < value.length && found === undefined; at++)
      found = mismatchAt(value[at], expected[at], at);
    return found;
  }

  /** @type {Map<number, Verdict>} The verdicts on large candidates, kept for the message. */
  const verdicts = new classes.Map();
  const areManySmall = values.length > MAX_FEW && !matcher.isLarge(expected, undefined);
  const compare = matcher.createComparer(areManySmall);
  const glance =
    areManySmall && matcher.prover.isDirect && glancingAhead(matcher, values, expected);
  let match = -1;
  for (let at = 0; at < values.length && match < 0; at++) {
    match = glance ? glance() : -1;
    if (match >= 0) break;
    const verdict = findMismatch(values[at], compare);
    if (verdict === undefined) match = at;
    else if (verdict.judge !== undefined) verdicts.set(at, verdict);
  }

  /** @returns {Failure} */
  function failure() {
    if (match >= 0) return { verdicts: [], value: values[match], path: pathTo(match), summary };
    const shown = closest(matcher, values, expected).flatMap((at) => {
      const verdict = verdicts.get(at) ?? findMismatch(values[at], (x, y) => matcher.judge(x, y));
      return verdict ? [{ ...verdict, path: [...pathTo(at), ...(verdict.path ?? [])] }] : [];
    });
    // The sought value is not shown if there is no candidate, or just one whose verdict is shown.
    const isClear = values.length <= 1 && shown.length === values.length;
    const sought = areCalls ? [...expected] : [expected];
    return { verdicts: shown, sought: isClear ? [] : sought, summary };
  }
  return { isFound: match >= 0, failure };
}

module.exports = { searchCandidates };
