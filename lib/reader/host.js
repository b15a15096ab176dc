'use strict';

// What native code needs from JavaScript for one kind of comparison: flags, and the host.

/** @type {import('./native').Native} */
const native = require('../binding');
const { lookUpGetter, uncurry } = require('../intrinsics');
const { openSession } = require('./session');
const { indexOf, takeSnapshot } = require('./snapshot');

/** @typedef {import('../engine').Settings} Settings */
/** @typedef {import('../engine').Mode} Mode */

// `src/comparison.rs` has the same numbers.
const MODES = { strict: 0, loose: 1, partial: 2 };
const LINES = { classic: 0, node20: 1, node22: 2, node24: 3, node26: 3 };
const SKIP_PROTOTYPE = 1 << 4;
const TOLERANCE = 1 << 5;
const IGNORE_KEYS = 1 << 6;
const COMPARATORS = 1 << 7;
const DIRECT = 1 << 8;

// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the global, as it was at load
const { Set } = globalThis;
const addMember = uncurry(Set.prototype.add);
const inherits = uncurry(Object.prototype.isPrototypeOf);

const setWithGap = new Set([0, 1, 2, 3]);
setWithGap.delete(0);

// A runner's sandbox takes some of these classes from its own realm and some from the outer one.
const typedArrayTagGetters = [Buffer, Uint8Array, Uint16Array].map((Class) =>
  lookUpGetter(Class.prototype, Symbol.toStringTag),
);

let snapshotCount = 0;

/**
 * @param {any} object
 * @param {PropertyKey} key
 */
function read(object, key) {
  return object[key];
}

/**
 * @param {any} object
 * @param {any[]} snapshot
 * @param {number} position
 */
function fill(object, snapshot, position) {
  snapshot[position] = object[snapshot[position - 1]];
}

/** @param {object[]} objects */
function giveIdentityHashes(...objects) {
  const set = new Set();
  for (let at = 0; at < objects.length; at++) addMember(set, objects[at]);
}

/** @param {any} answer A comparator's. */
function verdictOf(answer) {
  if (typeof answer?.then !== 'function') return Boolean(answer);
  const error = new TypeError('A function in "comparators" must return a boolean, not a Promise');
  throw Object.assign(error, { code: 'ERR_INVALID_RETURN_VALUE' });
}

/**
 * @param {Settings} settings
 * @param {Mode} mode
 * @param {boolean} isDirect
 */
function flagsFor(settings, mode, isDirect) {
  return (
    MODES[mode] |
    (LINES[settings.rules] << 2) |
    (settings.skipPrototype ? SKIP_PROTOTYPE : 0) |
    (settings.tolerance ? TOLERANCE : 0) |
    (settings.ignoreKeys?.length ? IGNORE_KEYS : 0) |
    (settings.comparators?.length ? COMPARATORS : 0) |
    (isDirect ? DIRECT : 0)
  );
}

/**
 * The items that `src/reader/host.rs` lists, in its order.
 * @param {Settings} settings
 * @param {Mode} mode
 * @param {boolean} isDirect
 */
function hostFor(settings, mode, isDirect) {
  const { comparators = [], ignoreKeys = [], tolerance } = settings;
  const prototypes = comparators.map(([Class]) => Class.prototype);
  const prototype = mode === 'strict' && !settings.skipPrototype;
  /** @type {import('./snapshot').Scope} */
  const scope = {
    symbols: mode !== 'loose',
    prototype,
    constructors: prototype && LINES[settings.rules] >= LINES.node22,
    rawTags: LINES[settings.rules] >= LINES.node24,
    hiddenState: Boolean(settings.hiddenState),
    identities: settings.rules === 'classic',
    hasComparator: prototypes.length
      ? (object) => prototypes.some((compared) => inherits(compared, object))
      : undefined,
    toPrimitive: native.toPrimitive,
  };

  /** @param {object} object */
  function snapshot(object) {
    snapshotCount++;
    return takeSnapshot(object, scope);
  }

  // Beside the direct reader the portable one is a rare fallback, not worth the time to load this.
  const PlainWriter = isDirect ? undefined : require('./plain').PlainWriter;
  /** @param {boolean} isForReport */
  const open = (isForReport) => openSession(snapshot, scope, isForReport, PlainWriter);

  /** @type {(actual: object, expected: object) => boolean | undefined} */
  function judge(actual, expected) {
    const at = prototypes.findIndex((each) => inherits(each, actual) && inherits(each, expected));
    if (at < 0) return undefined;
    const compare = comparators[at][1];
    return verdictOf(compare(actual, expected));
  }

  // As keys of an object they are interned, like the keys that they are compared with.
  const ignored = Reflect.ownKeys(Object.fromEntries(ignoreKeys.map((key) => [key, 0])));
  /** @type {unknown[]} */
  const host = [
    ...['hole', undefined, null, true, false, 'constructor', Symbol.toStringTag],
    ...[setWithGap, typedArrayTagGetters],
    ...[snapshot, read, fill, judge, giveIdentityHashes, open],
    ignored.filter((key) => typeof key !== 'string' || indexOf(key) < 0),
    ignored.map((key) => (typeof key === 'string' ? indexOf(key) : -1)).filter((at) => at >= 0),
    prototypes.length ? prototypes : null,
    tolerance?.absolute ?? 0,
    tolerance?.relative ?? 0,
  ];
  delete host[0];
  return host;
}

module.exports = { flagsFor, hostFor, snapshotsTaken: () => snapshotCount };
