'use strict';

// What native code needs from JavaScript for one kind of comparison.

/** @type {import('./native').Native} */
const native = require('../binding');
const {
  classes,
  inherits,
  isObject,
  NodeError,
  regExpGetters,
  setAdd,
  typedArrayTagGetters,
} = require('../intrinsics');
const { lazy } = require('../lazy');
const { ERROR_FIELDS, Item } = require('./protocol');

/** @typedef {import('../engine').Settings} Settings */
/** @typedef {import('../engine').Mode} Mode */

const keys = lazy(() => require('./snapshot/keys'));
const readings = lazy(() => require('./reading'));
const sessions = lazy(() => require('./portable/session'));

const MAX_SMALL_INTEGER = 2 ** 30 - 1;

const setWithGap = new classes.Set([0, 1, 2, 3]);
setWithGap.delete(0);

/** @typedef {InstanceType<typeof import('./reading').Reading>} AnyReading */

/** @type {AnyReading | undefined} Left by `walkingAhead` for the session that opens next. */
let readingAhead;

/** @type {(reading: AnyReading, object: object) => unknown[]} */
const snapshot = (reading, object) => reading.snapshot(object);

/** @type {(reading: AnyReading, fuel: number, start: number, certainCount: number, ...objects: object[]) => unknown[]} */
const walk = (reading, fuel, start, certainCount, ...objects) =>
  reading.walk(fuel, start, certainCount, objects);

/** @type {(reading: AnyReading, object: object, snapshot: any[], position: number) => void} */
function fill(reading, object, snapshot, position) {
  snapshot[position] = reading.read(object, snapshot[position - 1]);
}

/** Reading one character makes V8 flatten a rope. */
const flatten = (/** @type {string} */ rope) => rope[0];

/** @param {object[]} objects */
function giveIdentityHashes(...objects) {
  const set = new classes.Set();
  for (let at = 0; at < objects.length; at++) setAdd(set, objects[at]);
}

/** @param {any} answer What a comparator returned. */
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
 * The native predicates, by the id of their rules. A native function is slow to make, and Node
 * frees it only between turns of the event loop.
 * @type {ReturnType<typeof native.createIsEqual>[]}
 */
const predicates = [];

/** @param {number} id */
function predicateFor(id) {
  predicates[id] ??= native.createIsEqual(id);
  return predicates[id];
}

/**
 * @param {Settings} settings
 * @param {Mode} mode
 * @param {boolean} isDirect
 */
function hostFor(settings, mode, isDirect, id = compile(settings, mode, isDirect)) {
  const { comparators = [], coverage, ignoreKeys = [], tolerance } = settings;
  const { tagGetters = typedArrayTagGetters } = settings;
  const prototypes = comparators.map(([Class]) => Class.prototype);
  // Making them keys of an object interns them, like the keys that they are compared with.
  const ignored = Reflect.ownKeys(Object.fromEntries(ignoreKeys.map((key) => [key, 0])));
  const ignoredIndices = ignored
    .map((key) => (typeof key === 'string' ? keys().indexOf(key) : -1))
    .filter((at) => at >= 0);
  /** @type {import('./snapshot').Scope} */
  const scope = {
    ...native.scopeOf(id),
    hasComparator: prototypes.length
      ? (object) => prototypes.some((compared) => inherits(compared, object))
      : undefined,
    ignoredKeys: ignored.length ? new classes.Set(ignored) : undefined,
    tagGetters,
    ignoresIndices: ignoredIndices.length > 0,
    refusal: coverage && ((object) => coverage.refusal(object, isDirect)),
    askEngine: mode === 'loose' ? native.looseEqual : undefined,
  };
  if (tolerance) scope.askEngine = (x, y) => predicateFor(id)(x, y, host);

  function startReading() {
    const reading = readingAhead ?? new (readings().Reading)(scope);
    readingAhead = undefined;
    return reading;
  }

  /** @type {(actual: object, expected: object) => boolean | undefined} */
  function judge(actual, expected) {
    const at = prototypes.findIndex((each) => inherits(each, actual) && inherits(each, expected));
    if (at < 0) return undefined;
    const compare = comparators[at][1];
    return verdictOf(compare(actual, expected));
  }

  /** @type {Record<string, unknown>} */
  const items = {
    Undefined: undefined,
    Null: null,
    True: true,
    False: false,
    ConstructorKey: 'constructor',
    TagKey: Symbol.toStringTag,
    SetWithGap: setWithGap,
    TypedArrayTagGetters: tagGetters,
    StartReading: startReading,
    LastIndexKey: 'lastIndex',
    HrefKey: 'href',
    StackKey: 'stack',
    ErrorKeys: ERROR_FIELDS,
    ErrorPrototype: NodeError.prototype,
    RegExpGetters: settings.regExpGetters ?? regExpGetters,
    HiddenState: scope.hiddenState,
    NanEqualsNan: scope.nanEqualsNan,
    Snapshot: snapshot,
    Walk: walk,
    Flatten: flatten,
    Fill: fill,
    Judge: judge,
    GiveIdentityHashes: giveIdentityHashes,
    OpenSession: () => sessions().openSession(startReading()),
    IgnoredKeys: ignored.filter((key) => typeof key !== 'string' || keys().indexOf(key) < 0),
    IgnoredIndices: ignoredIndices,
    ComparedPrototypes: prototypes.length ? prototypes : null,
    AbsoluteTolerance: tolerance?.absolute ?? 0,
    RelativeTolerance: tolerance?.relative ?? 0,
    CoveredPrototypes: null,
    OpenObjects: [],
    MaxProperties: MAX_SMALL_INTEGER,
    ...coverage?.hostItems,
  };
  const host = Object.keys(Item).map((name) => items[name]);
  delete host[Item.Hole];
  return host;
}

/**
 * Runs the JavaScript walk before `isEqual`, as a portable session costs more than a small value.
 * @param {(actual: unknown, expected: unknown) => boolean} isEqual
 * @param {any[]} host
 * @returns {(actual: unknown, expected: unknown) => boolean}
 */
function walkingAhead(isEqual, host) {
  const startReading = host[Item.StartReading];
  return (actual, expected) => {
    if (actual === expected || !isObject(actual) || !isObject(expected)) {
      return isEqual(actual, expected);
    }
    const reading = startReading();
    if (reading.walkAhead(actual, expected)) return true;
    readingAhead = reading;
    try {
      return isEqual(actual, expected);
    } finally {
      readingAhead = undefined;
    }
  };
}

module.exports = { compile, hostFor, predicateFor, walkingAhead };
