'use strict';

// The reasons that lie in two Sets or Maps: changed values, and entries without a match.

const { isMap, isSet } = require('../../intrinsics').types;
const { preview } = require('../../failure/preview');
const { isSmallWithoutGetters } = require('../../failure/size');
const { arrayFrom, entriesOfMap, mapGet, mapHas } = require('../../intrinsics');
const { isObject, max, membersOfSet, setHas } = require('../../intrinsics');
const { join } = require('../verdict/join');
const { lookAtClasses } = require('./objects');

/** @import { Rejection } from '../verdict/judge' */
/** @import { Path } from './search' */
/** @typedef {InstanceType<typeof import('./search').Search>} Search */
/** @typedef {[key: unknown, value: unknown]} Entry A Set's member is both key and value. */

/** How many entries without a match are looked for on each side. */
const MAX_LONE = 10;
/** In characters. A member whose preview is longer is shown by its changes, not whole. */
const MAX_SHORT = 200;

/** @param {unknown} value */
const isLong = (value) => !isSmallWithoutGetters(value) || preview(value).length > MAX_SHORT;

/** @type {(actual: object, expected: object) => boolean} */
const areCollections = (actual, expected) =>
  (isSet(actual) && isSet(expected)) || (isMap(actual) && isMap(expected));

/** @type {(collection: object) => Entry[]} */
const entriesOf = (collection) =>
  isSet(collection)
    ? arrayFrom(membersOfSet(collection), (member) => [member, member])
    : arrayFrom(entriesOfMap(collection));

/** @type {(collection: object, key: unknown) => boolean} */
const has = (collection, key) => (isSet(collection) ? setHas : mapHas)(collection, key);

/**
 * For each side, the entries that neither their key nor the engine pairs off.
 * @type {(search: Search, actual: object, expected: object, sides: Entry[][]) => Entry[][]}
 */
function entriesInDoubt(search, actual, expected, sides) {
  const unpaired = sides.map((entries, side) =>
    entries.filter(([key]) => !has(side === 0 ? expected : actual, key)),
  );
  if (!unpaired.every((entries) => entries.some(([key]) => isObject(key)))) return unpaired;
  if (!isSet(actual)) return join(search.judge.innerProver, unpaired[0], unpaired[1]).rest;
  const [own, other] = unpaired.map((entries) => entries.map(([member]) => member));
  const { rest } = join(search.judge.innerProver, own, other);
  return rest.map((members) => members.map((member) => [member, member]));
}

/**
 * The first few of `entries` that match no entry of the other side.
 *
 * @param {Search} search
 * @param {Entry[]} entries
 * @param {{ inDoubt: Entry[], all: Entry[] }} others
 * @param {(entry: Entry, other: Entry) => boolean} isAccepted
 */
function findLone(search, entries, others, isAccepted) {
  /** @type {Entry[]} */
  const lone = [];
  for (const [at, entry] of entries.entries()) {
    if (!search.hasRoom(MAX_LONE - lone.length)) break;
    // Skip two primitive keys: had they been equal, they would have been paired off already.
    const matches = (/** @type {Entry} */ other) =>
      (isObject(entry[0]) || isObject(other[0])) && isAccepted(entry, other);
    const near = others.inDoubt.slice(max(at - MAX_LONE, 0), at + MAX_LONE);
    if (!near.some(matches) && !others.all.some(matches)) lone.push(entry);
  }
  return lone;
}

/** @type {(search: Search, rejection: Rejection, path: Path) => void} */
function lookIntoCollections(search, rejection, path) {
  const { actual, expected, context } = rejection;
  const areSets = isSet(actual);
  /** @type {(...entries: Entry[]) => object} */
  const collect = (...entries) =>
    areSets
      ? new search.realm.Set(entries.map(([, member]) => member))
      : new search.realm.Map(entries);
  /** @type {(key: unknown) => Path} */
  const pathTo = (key) => [...path, areSets ? { setMember: key } : { mapKey: key }];
  const inside = search.contextOf((x, y) => context.equals(collect([0, x]), collect([0, y])));
  /** @type {(own: Entry, other: Entry) => boolean} */
  const isAccepted = (own, other) => !search.rejects(collect(own), collect(other), context);

  const before = search.reasons.length;
  lookAtClasses(search, rejection, path, collect);
  const sides = [actual, expected].map(entriesOf);
  const inDoubt = entriesInDoubt(search, actual, expected, sides);
  const [own, others] = [0, 1].map((side) => ({ inDoubt: inDoubt[side], all: sides[side] }));
  const extra = findLone(search, own.inDoubt, others, isAccepted);
  const missing = findLone(search, others.inDoubt, own, (entry, other) => isAccepted(other, entry));

  // With one long member unmatched on each side, show how the two differ instead of both whole.
  if (areSets && extra.length === 1 && missing.length === 1) {
    const [[member], [other]] = [extra[0], missing[0]];
    const child = (isLong(member) || isLong(other)) && search.visit(member, other, inside);
    if (child) return search.explain(child, pathTo(member));
  }
  for (const [key, value] of extra) search.add(pathTo(key), 'extra', value, undefined);
  for (const [key, value] of missing) search.add(pathTo(key), 'missing', undefined, value);

  // Values under shared keys come last, as they may use up all the steps that the search has.
  for (const [key, value] of areSets ? [] : sides[0]) {
    if (!search.mayGoOn()) return;
    const child = mapHas(expected, key) && search.visit(value, mapGet(expected, key), inside);
    // A key that is an object may have a look-alike, under which the runner finds the value.
    const hasTwin = () =>
      isObject(key) && sides[1].some((other) => isAccepted([key, value], other));
    if (child && !hasTwin()) search.explain(child, pathTo(key));
  }

  const isAllMatched = search.reasons.length === before && !search.isCutShort;
  if (isAllMatched && sides[0].length === sides[1].length && context.prover.preset === 'eql') {
    search.add(path, 'changed', actual, expected, 'their entries are in another order');
  }
}

module.exports = { areCollections, lookIntoCollections };
