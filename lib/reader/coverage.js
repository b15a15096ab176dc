'use strict';

// For a runner's matcher, which objects the engine may read: plain data whose prototype the
// runner's policy covers. Any other is opaque, and equals nothing. Finding out runs no getter and no trap.
//
// The direct reader checks an object's own properties itself, and its prototype against a list. The
// list starts anew for each assertion, and grows as the reader asks for snapshots.

const {
  classes,
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getOwnPropertySymbols,
  getPrototypeOf,
  hasOwn,
  isArray,
  isProxy,
  isView,
  newList,
  ownKeys,
  typedArrayName,
  types,
  typeString,
} = require('../intrinsics');
const { MAX_INDICES_TO_LIST, indexOf, namedKeysOf } = require('./snapshot/keys');
const { Header, Kind } = require('./protocol');

/**
 * The built-in prototypes of the realm that most of the values come from.
 * @typedef {{ objectPrototype: object, arrayPrototype: unknown[], errorPrototype: object }} Realm
 */

/**
 * @typedef {object} Policy
 * @property {PropertyKey[]} marks An object with one of these as its own key is not covered.
 * @property {(prototype: object | null, kind: string, realm: Realm) => boolean} coversPrototype The
 *   kind is 'Object', or the name of a built-in class.
 * @property {boolean} [listsInheritedKeys] The engine needs the keys of the covered prototypes.
 */

/** Caps the list, since the reader searches it linearly and each object may add a prototype. */
const MAX_PROTOTYPES = 256;

// biome-ignore lint/suspicious/noShadowRestrictedNames: they are the globals, as they were at load
const { Map, Set } = classes;
const { isDate, isMap, isNativeError, isRegExp, isSet } = types;

/** A Set that every policy covers, in which an adapter hands the engine members to pair off. */
class Members extends Set {}

/** @type {Record<string, number | undefined>} By name. A name not listed is a typed array's. */
const CODES = {
  Object: Kind.Object,
  Array: Kind.Array,
  Date: Kind.Date,
  Set: Kind.Set,
  Map: Kind.Map,
  Error: Kind.Error,
  RegExp: Kind.RegExp,
};

/**
 * @param {object} object
 * @returns {string | undefined} Undefined for a Proxy or a DataView.
 */
function nameOfKind(object) {
  if (isProxy(object)) return undefined;
  if (isArray(object)) return 'Array';
  if (isView(object)) return typedArrayName(object);
  if (isDate(object)) return 'Date';
  if (isSet(object)) return 'Set';
  if (isNativeError(object)) return 'Error';
  if (isRegExp(object)) return 'RegExp';
  return isMap(object) ? 'Map' : 'Object';
}

/**
 * The check of own properties that `src/reader/direct/coverage.rs` makes, or a stricter one.
 *
 * @type {(object: any, kind: string, marks: PropertyKey[]) => boolean}
 */
function hasOnlyData(object, kind, marks) {
  if (kind === 'Error' || kind === 'RegExp') return false;
  if (marks.some((mark) => hasOwn(object, mark))) return false;
  if (getOwnPropertySymbols(object).length > 0) return false;
  if (kind === 'Object' && typeString(object) !== '[object Object]') return false;
  const isTypedArray = CODES[kind] === undefined;
  if (isTypedArray && !hasOwn(object, 'length') && object.length > MAX_INDICES_TO_LIST)
    return namedKeysOf(object)?.length === 0;
  return getOwnPropertyNames(object).every((key) => {
    if (kind !== 'Object' && indexOf(key) < 0) return kind === 'Array' && key === 'length';
    const descriptor = /** @type {PropertyDescriptor} */ (getOwnPropertyDescriptor(object, key));
    return descriptor.enumerable && hasOwn(descriptor, 'value');
  });
}

function opaqueSnapshot() {
  const snapshot = newList();
  for (let at = 0; at < Header.Fields; at++) snapshot[at] = 0;
  snapshot[Header.Unread] = snapshot;
  snapshot[Header.Kind] = Kind.Opaque;
  snapshot[Header.ElementsStart] = snapshot[Header.PartsStart] = Header.Fields;
  return snapshot;
}

class Coverage {
  #policy;
  #realm;
  /** Prototypes, each followed by the code of the kind that it is covered for. */
  #prototypes = /** @type {unknown[]} */ ([null]);
  /** One prototype per kind: runners tell a Buffer from a Uint8Array, or two realms' Sets. */
  #collections = new Map();
  /** The prototypes that `admitsAnew` has seen. */
  #offered = new Set();
  /** The keys of covered prototypes. Never reset, as a stale key only leaves more to the runner. */
  #inheritedKeys = /** @type {PropertyKey[]} */ ([]);
  #isInherited = new Set();

  /**
   * @param {Policy} policy
   * @param {Realm} realm
   */
  constructor(policy, realm) {
    this.#realm = realm;
    this.#policy = policy;
    this.hostItems = {
      CoveredPrototypes: this.#prototypes,
      Marks: policy.marks,
      IgnoredKeys: this.#inheritedKeys,
    };
  }

  /**
   * The object's kind, if its prototype is covered.
   * @param {object} object
   */
  kindOf(object) {
    const kind = nameOfKind(object);
    return kind !== undefined &&
      this.#policy.coversPrototype(getPrototypeOf(object), kind, this.#realm)
      ? kind
      : undefined;
  }

  /**
   * Whether the object is covered when taken alone, whatever other classes the values hold.
   * @param {object} object
   */
  isPlain(object) {
    const kind = this.kindOf(object);
    return kind !== undefined && hasOnlyData(object, kind, this.#policy.marks);
  }

  /** @type {(prototype: object | null, kind: string) => boolean} */
  #admit(prototype, kind) {
    const list = this.#prototypes;
    const code = CODES[kind] ?? Kind.TypedArray;
    const isOurs = prototype === Members.prototype;
    const isCollection = !isOurs && (kind === 'Set' || kind === 'Map' || code === Kind.TypedArray);
    if (isCollection && this.#collections.has(kind))
      return this.#collections.get(kind) === prototype;
    for (let at = 0; at < list.length; at += 2) {
      if (list[at] === prototype && list[at + 1] === code && !isCollection) return true;
    }
    if (
      list.length === 2 * MAX_PROTOTYPES ||
      !(isOurs || this.#policy.coversPrototype(prototype, kind, this.#realm))
    )
      return false;
    list[list.length] = prototype;
    list[list.length] = code;
    if (isCollection) this.#collections.set(kind, prototype);
    if (kind === 'Object' && this.#policy.listsInheritedKeys) this.#listKeysOf(prototype);
    return true;
  }

  /** @param {object} object */
  #admittedKindOf(object) {
    const kind = nameOfKind(object);
    return kind !== undefined && this.#admit(getPrototypeOf(object), kind) ? kind : undefined;
  }

  /** @param {object | null} prototype */
  #listKeysOf(prototype) {
    for (let holder = prototype; holder !== null; holder = getPrototypeOf(holder)) {
      for (const key of ownKeys(holder)) {
        if (this.#isInherited.has(key) || typeof key !== 'string' || indexOf(key) >= 0) continue;
        this.#isInherited.add(key);
        this.#inheritedKeys.push(key);
      }
    }
  }

  /**
   * The snapshot of an object that the engine may not read; undefined if it may.
   *
   * @param {object} object
   * @param {boolean} isDirect The direct reader always gets an opaque snapshot. It tries the object
   *   in place again, now that its prototype may be on the list.
   */
  refusal(object, isDirect) {
    if (!isDirect) return this.covers(object) ? undefined : opaqueSnapshot();
    this.#admittedKindOf(object);
    return opaqueSnapshot();
  }

  /**
   * Whether the engine may read the object, for a reader that does not check that in place.
   * @param {object} object
   */
  covers(object) {
    const kind = this.#admittedKindOf(object);
    return kind !== undefined && hasOnlyData(object, kind, this.#policy.marks);
  }

  /**
   * Lists the object's prototype if it is covered. True only the first time that it is offered.
   * @param {object} object
   */
  admitsAnew(object) {
    const prototype = isProxy(object) ? undefined : getPrototypeOf(object);
    if (prototype === undefined || this.#offered.has(prototype)) return false;
    this.#offered.add(prototype);
    return this.#admittedKindOf(object) !== undefined;
  }

  /** Forgets the prototypes, which can change between assertions. */
  reset() {
    this.#prototypes.length = 0;
    if (this.#collections.size > 0) this.#collections.clear();
    if (this.#offered.size > 0) this.#offered.clear();
    this.#admit(this.#realm.objectPrototype, 'Object');
    this.#admit(this.#realm.arrayPrototype, 'Array');
  }

  /**
   * A reader may copy the inherited keys as it starts, so a comparison that adds to them has to be
   * made again.
   */
  get inheritedKeyCount() {
    return this.#inheritedKeys.length;
  }
}

module.exports = { Coverage, Members };
