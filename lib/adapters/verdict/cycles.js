'use strict';

// A last attempt on two cyclic values before the runner gets them whole, which can take exponential time.

const { isArray, isObject, typeString } = require('../../intrinsics');

/** @import { Difference } from '../../engine' */
/** @import { Context, Rejection } from './judge' */

const MAX_DOUBTS = 100;

/**
 * Whether a doubt is about two primitives that lie in nothing but arrays and plain objects.
 * @type {(root: any, doubt: Difference) => boolean}
 */
function isAtPlainLeaf(root, { kind, path, actual, expected }) {
  if (kind !== 'changed' || isObject(actual) || isObject(expected)) return false;
  let holder = root;
  return path.every((step) => {
    if (!isArray(holder) && typeString(holder) !== '[object Object]') return false;
    holder = holder[/** @type {PropertyKey} */ (step)];
    return true;
  });
}

/**
 * Settles the values if the engine's doubts are all about primitives, since the values then hold no
 * code that could affect the verdict. The path to a doubt repeats no object, so every runner
 * reaches its end, unless it finds another difference first.
 *
 * @param {object} actual
 * @param {object} expected
 * @param {Context} context The context of `actual` and `expected`.
 * @returns {Rejection | 'equal' | 'unknown'}
 */
function settleCycles(actual, expected, context) {
  const { prover } = context;
  if (!prover.isDirect) return 'unknown';
  const doubts = prover.doubts(actual, expected, MAX_DOUBTS);
  if (doubts.length === 0) return prover.provesWhole(actual, expected) ? 'equal' : 'unknown';
  if (doubts.length === MAX_DOUBTS || !doubts.every((doubt) => isAtPlainLeaf(actual, doubt)))
    return 'unknown';
  const leaves = doubts.filter((doubt) => !context.equals(doubt.actual, doubt.expected));
  return leaves.length > 0 ? { actual, expected, context, leaves } : 'unknown';
}

module.exports = { settleCycles };
