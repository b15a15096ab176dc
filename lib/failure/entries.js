'use strict';

// Turns the engine's differences into the entries of a report. Where the two sides of one would not
// show what is wrong, it looks further in, or says why they are unequal.

const { isObject, types } = require('../intrinsics');
const { classReason, contentOf, hiddenReason, isCustomCollection } = require('./alike');
const { compareTypedArrays } = require('./bytes');
const { formatPath, ONE_SIDED } = require('./path');
const { preview } = require('./preview');
const { alignedDifferences, MAX_SHOWN, withSettings } = require('./search');
const { compareStrings } = require('./strings');

/** @import { Difference } from '../engine' */
/** @import { Context } from '.' */
/**
 * @typedef {object} Entry
 * @property {Difference['path']} path
 * @property {string[]} notes
 * @property {string} [actual] As printed. A side that has nothing there is left out.
 * @property {string} [expected]
 */

/** How many levels deep one difference is looked into, since a collection can hold itself. */
const MAX_DEPTH = 8;

/** @type {(context: Context) => import('./preview').Style} */
const styleOf = ({ settings }) => ({
  ignoreKeys: settings.ignoreKeys,
  // The likes of Headers show their content only when they print themselves.
  customInspect: settings.hiddenState,
});

/** @type {(entries: Iterable<Entry>, path: Entry['path'], notes: string[]) => Entry[]} */
const below = (entries, path, notes) =>
  Array.from(entries, (entry) => ({
    ...entry,
    path: [...path, ...entry.path],
    notes: [...new Set([...notes, ...entry.notes])],
  }));

/**
 * The entries for two values that the engine did not look into.
 *
 * @type {(context: Context, actual: unknown, expected: unknown, depth: number) => Entry[]}
 */
function lookInto(context, actual, expected, depth) {
  if (depth === MAX_DEPTH) return [];
  const differences = alignedDifferences(context.comparison, actual, expected) ?? [];
  return entriesOf(context, differences, depth + 1);
}

/** @type {(context: Context, actual: unknown, expected: unknown, depth: number) => Entry[]} */
function lookIntoContent(context, actual, expected, depth) {
  const [own, other] = [actual, expected].map((value) => {
    try {
      return contentOf(value);
    } catch {
      return undefined;
    }
  });
  if (own === undefined || own[0] !== other?.[0]) return [];
  return below(lookInto(context, own[1], other[1], depth), [], [`in their ${own[0]}`]);
}

/**
 * A comparator gives no reason, so the entries show what else sets the values apart.
 *
 * @param {Context} context
 * @param {Difference} difference
 * @param {Entry} whole
 * @param {number} depth
 * @returns {Entry[] | undefined} Undefined if no comparator decides for the values.
 */
function rejectedEntries(context, { actual, expected }, whole, depth) {
  if (!isObject(actual) || !isObject(expected)) return undefined;
  /** @type {(pair: [Function, unknown]) => boolean} */
  const applies = ([{ prototype }]) =>
    [actual, expected].every((value) => Object.prototype.isPrototypeOf.call(prototype, value));
  const { comparators = [] } = context.settings;
  const [Class] = comparators.find(applies) ?? [];
  if (Class === undefined) return undefined;

  const isAlike = whole.actual === whole.expected;
  /** @type {Entry[]} */
  let entries = [];
  if (isAlike || isCustomCollection(actual)) {
    entries = lookIntoContent(context, actual, expected, depth);
  }
  if (isAlike && entries.length === 0) {
    const others = comparators.filter((pair) => !applies(pair));
    const unjudged = withSettings(context, { ...context.settings, comparators: others });
    entries = lookInto(unjudged, actual, expected, depth);
  }
  const note = `rejected by the comparator for ${preview(Class.name, { width: 60 })}`;
  return below(entries.length > 0 ? entries : [whole], [], [note]);
}

/**
 * @param {Context} context
 * @param {Difference} difference
 * @param {Entry} whole
 * @param {number} depth
 * @returns {Entry[]}
 */
function explain(context, difference, whole, depth) {
  const { actual, expected } = difference;
  const rejected = rejectedEntries(context, difference, whole, depth);
  if (rejected !== undefined) return rejected;
  if (types.isTypedArray(actual) && types.isTypedArray(expected)) {
    const hunks = compareTypedArrays(context.comparison, actual, expected);
    if (hunks.length > 0) return hunks;
  }
  if (whole.actual !== whole.expected) return [whole];

  const reason = isObject(actual) && isObject(expected) && classReason(context, actual, expected);
  const entries = reason ? [] : lookIntoContent(context, actual, expected, depth);
  if (entries.length > 0) return entries;
  return [{ ...whole, notes: [reason || hiddenReason(context, actual, expected)] }];
}

/** @type {(context: Context, difference: Difference, depth: number) => Entry[]} */
function changedEntries(context, difference, depth) {
  const { actual, expected } = difference;
  if (typeof actual === 'string' && typeof expected === 'string') {
    return compareStrings(context, actual, expected).map((sides) => ({ ...sides, path: [] }));
  }
  const [own, other] = [actual, expected].map((value) => preview(value, styleOf(context)));
  const whole = { path: [], notes: [], actual: own, expected: other };
  try {
    return explain(context, difference, whole, depth);
  } catch {
    // Looking further runs the values' own code, whose exceptions must not replace the failure.
    return [{ ...whole, notes: own === other ? ['unequal in a part that cannot be read'] : [] }];
  }
}

/**
 * The entries for a member or key of one side and its look-alike on the other.
 *
 * @type {(context: Context, extra: Difference, missing: Difference, depth: number) => Entry[]}
 */
function twinEntries(context, extra, missing, depth) {
  const [step, otherStep] = [extra, missing].map(({ path }) => path.at(-1));
  const [key, otherKey] = [step, otherStep].map((it) => (isObject(it) ? Object.values(it)[0] : it));
  const isMember = isObject(step) && 'setMember' in step;
  const inKeys = isMember ? [] : lookInto(context, key, otherKey, depth);
  if (inKeys.length > 0) return below(inKeys, [], ['in the key']);
  return lookInto(context, extra.actual, missing.expected, depth);
}

/**
 * @param {Context} context
 * @param {Difference[]} differences
 * @returns {Entry[]} May be incomplete once there are more than MAX_SHOWN.
 */
function entriesOf(context, differences, depth = 0) {
  const style = styleOf(context);
  const items = differences.map((difference) => {
    const { kind, path, actual, expected } = difference;
    if (kind === 'changed') return { difference };
    const text = preview(kind === 'extra' ? actual : expected, style);
    return { difference, text, looks: `${formatPath(path, style)} ${text}` };
  });

  /** @type {Entry[]} */
  const entries = [];
  for (let item = items.shift(); item && entries.length <= MAX_SHOWN; item = items.shift()) {
    const { difference, text, looks } = item;
    const { kind, path } = difference;
    if (kind === 'changed') {
      entries.push(...below(changedEntries(context, difference, depth), path, []));
      continue;
    }
    const at = items.findIndex((other) => other.looks === looks && other.difference.kind !== kind);
    const pair = kind === 'extra' ? [item, items[at]] : [items[at], item];
    const twins = at < 0 ? [] : twinEntries(context, pair[0].difference, pair[1].difference, depth);
    if (twins.length > 0) {
      items.splice(at, 1);
      entries.push(...below(twins, path, []));
    } else {
      entries.push({
        path,
        notes: [ONE_SIDED[kind]],
        [kind === 'extra' ? 'actual' : 'expected']: text,
      });
    }
  }
  return entries;
}

module.exports = { entriesOf, styleOf };
