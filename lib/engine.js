'use strict';

// The package's one door to the Rust engine.

/** @type {import('./reader/native').Native} */
const native = require('./binding');
const { debug } = require('./debug');
const { is, min } = require('./intrinsics');
const { lazy } = require('./lazy');
const { chooseReader } = require('./reader/choice');
const { compile, hostFor, predicateFor, walkingAhead } = require('./reader/host');
const { Item } = require('./reader/protocol');

/**
 * Options that have been validated.
 * @typedef {object} Settings
 * @property {'classic' | 'node20' | 'node22' | 'node24' | 'node26' | { major: number, minor: number, patch: number }} rules
 * @property {boolean} [skipPrototype]
 * @property {{ absolute: number, relative: number }} [tolerance]
 * @property {(string | symbol)[]} [ignoreKeys]
 * @property {[Function, (actual: any, expected: any) => unknown][]} [comparators]
 * @property {boolean} [hiddenState]
 * @property {boolean} [ignoreUndefined]
 * @property {boolean} [ignoreOrder]
 * @property {unknown[]} [tagGetters] Replaces the default list of typed arrays' tag getters; see
 *   `reader/direct/tag-getters.js`.
 * @property {unknown[]} [regExpGetters] Replaces the default RegExp getters, for another realm.
 * @property {InstanceType<typeof import('./reader/coverage').Coverage>} [coverage] Which objects
 *   the engine may read for a runner's matcher. `rules` then names that matcher.
 */

/** @typedef {'strict' | 'loose' | 'partial'} Mode */

/**
 * @typedef {object} Difference
 * @property {(PropertyKey | { mapKey: unknown } | { setMember: unknown })[]} path
 * @property {'changed' | 'missing' | 'extra'} kind
 * @property {unknown} actual
 * @property {unknown} expected
 */

/**
 * @typedef {object} Comparison
 * @property {(actual: unknown, expected: unknown) => boolean} isEqual
 * @property {(actual: unknown, expected: unknown, limit: number, align?: boolean, keepsTypedArraysWhole?: boolean) => Difference[]} differences
 */

/**
 * What a runner's adapter needs beside a `Comparison`; `src/lib.rs` explains the results.
 * @typedef {object} Proving
 * @property {(actual: object, expected: object, fuel: number, open: object[] | null) => number} prove
 *   `open` lists the objects that the runner is in the middle of, or is null if any may be.
 * @property {((actual: object, expected: object) => number) | undefined} widthOf Only on the direct reader.
 */

const listing = lazy(() => require('./differences'));
const reading = lazy(() => require('./reader/reading'));
const reader = chooseReader();
debug('the %s reader runs: %s', reader.name, reader.reason);
const { differences, looseEqual, prove, widthOf } = native;

/** A proof skips any object with more properties than a fixed minimum plus what its fuel buys. */
const [WORK_PER_PROPERTY, MIN_PROPERTIES] = [32, 256];
/** The engine compares longer strings faster than V8 does. */
const MAX_STRING_TO_COMPARE = 1024;

/**
 * Whether to try `===` first, which for such a value costs a fraction of a native call.
 * @param {unknown} value
 */
const isQuickToCompare = (value) =>
  typeof value !== 'string' || value.length <= MAX_STRING_TO_COMPARE;

/**
 * @param {Settings} settings
 * @param {Mode} mode
 * @param {'direct' | 'portable'} readerName For tests. 'direct' works only if that reader is on.
 * @returns {Comparison & Proving}
 */
function createComparison(settings, mode, readerName = reader.name) {
  const isDirect = readerName === 'direct' && reader.name === 'direct';
  const id = compile(settings, mode, isDirect);
  const host = hostFor(settings, mode, isDirect, id);
  const isEqual = predicateFor(id);
  const { [Item.OpenObjects]: none, [Item.MaxProperties]: anyNumber } = /** @type {any} */ (host);
  /** @type {Comparison['isEqual']} */
  const askEngine = (actual, expected) =>
    (isQuickToCompare(actual) && actual === expected && (actual !== 0 || is(actual, expected))) ||
    isEqual(actual, expected, host);
  /**
   * Has no shortcut for identical values: a runner may look into an object that both sides share.
   * @type {Comparison['isEqual']}
   */
  const askForRunner = (actual, expected) => isEqual(actual, expected, host);
  const compare = isDirect ? askEngine : walkingAhead(askEngine, host);
  return {
    isEqual: settings.coverage ? askForRunner : compare,
    differences(actual, expected, limit, align = false, keepsTypedArraysWhole = false) {
      const report = differences(actual, expected, id, host, limit, align, keepsTypedArraysWhole);
      return listing().listDifferences(report);
    },
    prove(actual, expected, fuel, open) {
      host[Item.OpenObjects] = open;
      host[Item.MaxProperties] = min(MIN_PROPERTIES + fuel / WORK_PER_PROPERTY, anyNumber) | 0;
      try {
        return prove(actual, expected, id, host, fuel);
      } finally {
        host[Item.OpenObjects] = none;
        host[Item.MaxProperties] = anyNumber;
      }
    },
    widthOf: isDirect ? (actual, expected) => widthOf(actual, expected, host) : undefined,
  };
}

/**
 * @param {unknown} x
 * @param {unknown} y
 */
function looseSteps(x, y) {
  const [result, ...coercions] = native.looseSteps(x, y);
  const steps = coercions.map(([operation, left, right, side, to]) => {
    return { operation, operands: /** @type {[unknown, unknown]} */ ([left, right]), side, to };
  });
  return { result, steps };
}

/** @type {unknown[] | undefined} */
let hostWithoutOptions;

function plainHost() {
  hostWithoutOptions ??= hostFor({ rules: 'classic' }, 'loose', true);
  return hostWithoutOptions;
}

/**
 * Roughly how many own properties an object has, without listing them; 0 if the reader cannot tell.
 * @param {object} object
 */
function propertyCount(object) {
  return reader.name === 'direct' ? native.countProperties(object, plainHost()) : 0;
}

/**
 * Returns a function for the `Size` of two values together, if the reader can tell it.
 * @type {(limit: number, realm: Pick<Settings, 'regExpGetters' | 'tagGetters'>) => ((a: unknown, b: unknown) => number | null) | undefined}
 */
function createSizeOf(limit, { regExpGetters, tagGetters }) {
  if (reader.name !== 'direct') return undefined;
  const host = hostFor({ rules: 'classic', regExpGetters, tagGetters }, 'loose', true);
  return (a, b) => native.sizeOf(a, b, host, limit);
}

/** For tests: the comparisons that each reader has finished, the snapshots, and the JavaScript walks. */
function counters() {
  const [portable, direct] = native.finishedComparisons();
  const { settledAhead, snapshots, walks } = reading().counts;
  return { direct, portable: portable + settledAhead, snapshots, walks };
}

module.exports = {
  counters,
  createComparison,
  createSizeOf,
  looseEqual,
  looseSteps,
  propertyCount,
  reader,
};
