'use strict';

// Smaller questions for the runner, in place of a pair that the judge can neither prove nor enter. Each
// has the answer that the whole pair would get.

const { arrayFrom, classes, compareBytes, create, defineProperty } = require('../../intrinsics');
const { entriesOfMap, getPrototypeOf, hasOwn, isArray, isObject } = require('../../intrinsics');
const { isProxy, isView, keys, max, membersOfSet, min } = require('../../intrinsics');
const { typedArrayLength, typedArrayName, typedArrayWindow, types } = require('../../intrinsics');
const { samePrefixLength } = require('../../prefix');
const { findItems, join, pairLikely, peek } = require('./join');

/** @import { Context, Rejection } from './judge' */
/** @typedef {InstanceType<typeof import('./judge').Judge>} Judge */
/** @typedef {(judge: Judge, actual: any, expected: any, context: Context) => Rejection | undefined} Ask */

/** Shorter typed arrays, and shorter lists in a search, go to the runner as they are. */
const [MIN_BYTES, MIN_ITEMS] = [64, 16];

/** @type {(value: unknown, Class: Function | undefined) => boolean} */
const isMatcherOf = (value, Class) =>
  Class !== undefined &&
  isObject(value) &&
  !isProxy(value) &&
  getPrototypeOf(value) === Class.prototype &&
  !hasOwn(value, 'asymmetricMatch');

/** @type {(context: Context) => (member: any) => unknown} */
const recordsIn = (context) => (member) =>
  isMatcherOf(member, context.site?.ObjectContaining) ? member.sample : member;

/**
 * The first index at which two typed arrays of one type differ in their bytes, or else `length`.
 * @type {(arrays: any[], length: number) => number}
 */
function firstOtherElement(arrays, length) {
  const [bufferOf, offsetOf] = typedArrayWindow;
  const width = arrays[0].BYTES_PER_ELEMENT;
  return samePrefixLength(length, (start, end) => {
    const [own, other] = arrays.map(
      (array) =>
        new classes.Uint8Array(
          bufferOf(array),
          offsetOf(array) + start * width,
          (end - start) * width,
        ),
    );
    return compareBytes(own, other) === 0;
  });
}

/**
 * Asks about short slices of two typed arrays at their first difference. Slices keep the class.
 * @type {Ask}
 */
function askAboutBytes(judge, actual, expected, context) {
  const arrays = [actual, expected];
  const lengths = arrays.map((array) => typedArrayLength(array));
  const { coverage } = context.prover;
  if (max(...lengths) < MIN_BYTES || !arrays.every((array) => coverage.isPlain(array)))
    return judge.ask(actual, expected, context);
  const at = firstOtherElement(arrays, min(...lengths));
  const [own, other] = arrays.map((array, side) =>
    lengths[side] === 0 ? array : array.subarray(max(at - 1, 0), at + 1),
  );
  const rejection = judge.ask(own, other, context);
  // The runner accepted unequal bytes, such as two NaNs, so later elements still need comparing.
  if (rejection === undefined && at < min(...lengths)) return judge.ask(actual, expected, context);
  return rejection;
}

/**
 * Asks about two Sets or Maps of one size, narrowed to the entries that a join leaves unpaired.
 * @type {Ask}
 */
function askAboutEntries(judge, actual, expected, context) {
  const isOfSets = types.isSet(actual);
  const collections = [actual, expected];
  const sides = collections.map((each) =>
    arrayFrom((isOfSets ? membersOfSet : entriesOfMap)(each)),
  );
  /** @type {(lists: unknown[][]) => [object, object]} */
  const copiesOf = ([own, other]) => [new actual.constructor(own), new expected.constructor(other)];
  const recordOf = recordsIn(context);

  // The runner gets copies, so it meets the originals only on a cycle. Open them to detect that.
  const outside = judge.open.enter(actual, expected);
  const joined = join(context.prover, sides[0], sides[1]);
  const rest = pairLikely(
    joined.rest,
    (own, other) => judge.askTentatively(...copiesOf([[own], [other]]), context),
    isOfSets ? recordOf : (entry) => recordOf(entry[0]),
  );
  const isAccepted =
    rest[0].length < sides[0].length &&
    judge.askTentatively(...copiesOf(rest), context) &&
    joined.isProved(judge.open.objects);
  // A runner lets two members share a partner, so unpaired entries must be sought among all
  // entries. They go first, because the runner stops at the first miss.
  const reorder = () => sides.map((entries, side) => [...rest[side], ...entries]);
  const rejection = isAccepted ? undefined : judge.ask(...copiesOf(reorder()), context);
  judge.open.leave(outside);
  return rejection;
}

/**
 * The items of an `arrayContaining` that the runner has to search for, and whether the others are proved.
 * @type {(judge: Judge, actual: any, matcher: any, context: Context) => { items: unknown[], isProved: () => boolean }}
 */
function itemsInDoubt(judge, actual, { sample, constructor: Matcher }, context) {
  const whole = { items: sample, isProved: () => true };
  if ([actual, sample].some((list) => !isArray(list) || isProxy(list))) return whole;
  const isFew = sample.length < MIN_ITEMS && !judge.isLarge(sample);
  if (isFew || (actual.length < MIN_ITEMS && sample.length > MIN_ITEMS)) return whole;
  const prover = judge.insideMatcher(context)?.prover ?? judge.innerProver;
  if ([actual, sample].some((list) => prover.widthOf(list, list) < 0)) return whole;
  /** @type {(element: unknown, item: unknown) => boolean | undefined} */
  const isAccepted = (element, item) =>
    judge.askTentatively([element], new Matcher([item]), context);
  return findItems(prover, actual, sample, isAccepted, recordsIn(context));
}

/** @type {Ask} */
function askAboutArrayContaining(judge, actual, matcher, context) {
  const { items, isProved } = itemsInDoubt(judge, actual, matcher, context);
  if (items === matcher.sample || !isProved()) return judge.ask(actual, matcher, context);
  const rejection = judge.ask(actual, new matcher.constructor(items, matcher.inverse), context);
  // The runner's search ran the items' own code, which may have changed the items proved equal.
  return items.length === 0 || isProved() ? rejection : judge.ask(actual, matcher, context);
}

/**
 * Asks about a large `objectContaining` through a copy, whose values are asymmetric matchers that
 * hand their pair back to the judge.
 * @type {Ask}
 */
function askAboutObjectContaining(judge, actual, matcher, context) {
  const { sample } = matcher;
  const { coverage } = context.prover;
  const isRecord = () => coverage.kindOf(sample) === 'Object' && coverage.isPlain(sample);
  const isWorthIt = isObject(sample) && judge.isLarge(sample) && isRecord();
  const inside = isWorthIt && judge.insideMatcher(context);
  if (!inside) return judge.ask(actual, matcher, context);
  const narrowed = create(getPrototypeOf(sample));
  for (const key of keys(sample)) {
    const [own, expected] = [peek(actual, key), peek(sample, key)];
    // Do not wrap if the actual value is a matcher too: a runner compares two matchers as objects.
    const isTaken = isObject(own) && !isProxy(own) && !('asymmetricMatch' in own);
    /** @param {unknown} value */
    const asymmetricMatch = (value) => judge.decideApart(value, expected, inside) === undefined;
    defineProperty(narrowed, key, {
      value: isTaken ? { asymmetricMatch } : expected,
      enumerable: true,
    });
  }
  return judge.ask(actual, new matcher.constructor(narrowed, matcher.inverse), context);
}

/**
 * The way to ask about two objects, if there is a narrower one than the plain question.
 * @type {(actual: object, expected: object, context: Context) => Ask | undefined}
 */
function narrowingFor(actual, expected, { site }) {
  if (isView(actual)) {
    const name = typedArrayName(actual);
    return name !== undefined && name === typedArrayName(expected) ? askAboutBytes : undefined;
  }
  let ask;
  if (isMatcherOf(expected, site?.ObjectContaining)) ask = askAboutObjectContaining;
  else if (isMatcherOf(expected, site?.ArrayContaining)) ask = askAboutArrayContaining;
  return ask && !isProxy(actual) && !('asymmetricMatch' in actual) ? ask : undefined;
}

module.exports = { askAboutEntries, itemsInDoubt, narrowingFor };
