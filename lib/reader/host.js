'use strict';

// What native code needs from JavaScript for one kind of comparison.

/** @type {import('./native').Native} */
const native = require('../binding');
const { lookUpGetter, uncurry } = require('../intrinsics');
const { Item } = require('./protocol');
const { openSession } = require('./session');
const { indexOf, takeSnapshot } = require('./snapshot');

/** @typedef {import('../engine').Settings} Settings */
/** @typedef {import('../engine').Mode} Mode */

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
 * The id by which native code knows the rules.
 * @param {Settings} settings
 * @param {Mode} mode
 * @param {boolean} isDirect
 */
function compile({ rules, ...options }, mode, isDirect) {
  return native.compile({
    mode,
    ...(typeof rules === 'string'
      ? { rules, major: 0, minor: 0, patch: 0 }
      : { rules: '', ...rules }),
    skipPrototype: Boolean(options.skipPrototype),
    hiddenState: Boolean(options.hiddenState),
    ignoreUndefined: Boolean(options.ignoreUndefined),
    ignoreOrder: Boolean(options.ignoreOrder),
    tolerance: Boolean(options.tolerance),
    ignoreKeys: Boolean(options.ignoreKeys?.length),
    comparators: Boolean(options.comparators?.length),
    isDirect,
  });
}

/**
 * @param {Settings} settings
 * @param {Mode} mode
 * @param {boolean} isDirect
 */
function hostFor(settings, mode, isDirect, id = compile(settings, mode, isDirect)) {
  const { comparators = [], coverage, ignoreKeys = [], tolerance } = settings;
  const prototypes = comparators.map(([Class]) => Class.prototype);
  /** @type {import('./snapshot').Scope} */
  const scope = {
    ...native.scopeOf(id),
    hasComparator: prototypes.length
      ? (object) => prototypes.some((compared) => inherits(compared, object))
      : undefined,
  };

  /** @param {object} object */
  function snapshot(object) {
    snapshotCount++;
    return coverage?.refusal(object, isDirect) ?? takeSnapshot(object, scope);
  }

  // Beside the direct reader the portable one is a rare fallback, not worth the time to load this.
  const PlainWriter = isDirect || coverage ? undefined : require('./plain').PlainWriter;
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
  /** @type {Record<string, unknown>} */
  const items = {
    Undefined: undefined,
    Null: null,
    True: true,
    False: false,
    ConstructorKey: 'constructor',
    TagKey: Symbol.toStringTag,
    SetWithGap: setWithGap,
    TypedArrayTagGetters: typedArrayTagGetters,
    Snapshot: snapshot,
    Read: read,
    Fill: fill,
    Judge: judge,
    GiveIdentityHashes: giveIdentityHashes,
    OpenSession: open,
    IgnoredKeys: ignored.filter((key) => typeof key !== 'string' || indexOf(key) < 0),
    IgnoredIndices: ignored
      .map((key) => (typeof key === 'string' ? indexOf(key) : -1))
      .filter((at) => at >= 0),
    ComparedPrototypes: prototypes.length ? prototypes : null,
    AbsoluteTolerance: tolerance?.absolute ?? 0,
    RelativeTolerance: tolerance?.relative ?? 0,
    CoveredPrototypes: null,
    ...coverage?.hostItems,
  };
  const host = Object.keys(Item).map((name) => items[name]);
  delete host[Item.Hole];
  return host;
}

module.exports = { compile, hostFor, snapshotsTaken: () => snapshotCount };
