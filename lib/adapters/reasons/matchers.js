'use strict';

// The reasons that lie inside the runners' own asymmetric matchers. Each question goes through a matcher
// of the same class, which has rules of its own for what it holds.

const { classes, isArray } = require('../../intrinsics');
const { itemsInDoubt } = require('../verdict/narrowing');
const { enumerableKeys } = require('./objects');

/** @import { Rejection } from '../verdict/judge' */
/** @import { Path } from './search' */
/** @typedef {InstanceType<typeof import('./search').Search>} Search */
/** @typedef {(search: Search, rejection: Rejection, path: Path) => void} LookInto */

/** @type {LookInto} */
function lookIntoObjectContaining(search, { actual, expected, context }, path) {
  const { constructor: Matcher, sample } = expected;
  // Some releases reject an array whatever it holds.
  if (search.rejects(actual, new Matcher({}), context)) return;
  const inside =
    search.judge.insideMatcher(context) ??
    search.contextOf((x, y) => context.equals({ value: x }, new Matcher({ value: y })));
  for (const key of enumerableKeys(sample)) {
    if (!search.mayGoOn()) return;
    if (key in actual) {
      const child = search.attempt(() => search.visit(actual[key], sample[key], inside));
      if (child !== undefined) search.explain(child, [...path, key]);
    } else if (search.rejects(actual, new Matcher({ [key]: sample[key] }), context)) {
      search.add([...path, key], 'missing', undefined, sample[key]);
    }
  }
}

/** @type {LookInto} */
function lookIntoArrayContaining(search, { actual, expected, context }, path) {
  if (!isArray(actual)) return;
  for (const item of itemsInDoubt(search.judge, actual, expected, context).items) {
    if (!search.mayGoOn()) return;
    search.judge.steps += actual.length;
    if (search.rejects(actual, new expected.constructor([item]), context)) {
      search.add(path, 'changed', actual, item, 'no element matches');
    }
  }
}

/** @type {LookInto} */
function lookIntoArrayOf(search, { actual, expected, context }, path) {
  if (!isArray(actual)) return;
  const inside = search.contextOf((x, y) => context.equals([x], new expected.constructor(y)));
  for (let index = 0; index < actual.length && search.mayGoOn(); index++) {
    const child = index in actual && search.visit(actual[index], expected.sample, inside);
    if (child) search.explain(child, [...path, index]);
  }
}

/** Keyed by the matcher's `toString()`. Negated matchers have other names, and are not entered. */
const BY_NAME = new classes.Map([
  ['ObjectContaining', lookIntoObjectContaining],
  ['ArrayContaining', lookIntoArrayContaining],
  ['ArrayOf', lookIntoArrayOf],
]);

/** @type {LookInto} */
function lookIntoMatcher(search, rejection, path) {
  const { actual, expected } = rejection;
  const isBuiltIn = expected.$$typeof === Symbol.for('jest.asymmetricMatcher');
  if (isBuiltIn && !('asymmetricMatch' in actual)) {
    BY_NAME.get(expected.toString())?.(search, rejection, path);
  }
}

module.exports = { lookIntoMatcher };
