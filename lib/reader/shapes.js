'use strict';

// Which objects the portable reader takes for plain data, and what those alike have in common.
// Finding out runs no getter and no Proxy trap.

const { types } = require('node:util');
const { lookUpGetter, mapGet, mapSet, typeString } = require('../intrinsics');
const { Kind } = require('./protocol');
const { hasOnlyIndices, indexOf, listsAllIndices, MOST_INDICES_TO_LIST } = require('./snapshot');

const MOST_KEYS = 200;

// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the global, as it was at load
const { Map } = globalThis;
const { isArray } = Array;
const { getOwnPropertySymbols, getPrototypeOf, hasOwn, keys } = Object;
const { toStringTag } = Symbol;
const { isProxy } = types;

/** A node in a tree of keys. */
class Shape {
  /** @type {number | undefined} Once it is on a tape. */
  id;
  /** @type {string[]} Those of an object that has this shape, once there is one. */
  keys = [];
  /** @type {string | undefined} */
  #lastKey;
  /** @type {Shape | undefined} */
  #lastNext;
  /** @type {Map<string, Shape> | undefined} */
  #nextByKey;

  /**
   * @param {number} kind
   * @param {Family} family
   */
  constructor(kind, family) {
    this.kind = kind;
    this.family = family;
  }

  /**
   * The shape with one more key, unless that is an index.
   * @param {string} key
   */
  with(key) {
    if (key === this.#lastKey) return this.#lastNext;
    let next = this.#nextByKey && mapGet(this.#nextByKey, key);
    if (next === undefined) {
      if (indexOf(key) >= 0) return undefined;
      next = new Shape(this.kind, this.family);
      if (this.#lastNext !== undefined) {
        this.#nextByKey ??= mapSet(new Map(), this.#lastKey, this.#lastNext);
        mapSet(this.#nextByKey, key, next);
      }
    }
    this.#lastKey = key;
    this.#lastNext = next;
    return next;
  }
}

/** The objects with one prototype. */
class Family {
  record = new Shape(Kind.Object, this);
  list = new Shape(Kind.Array, this);
  /** When the prototype chain was last looked at, and whether it allowed for plain data. */
  round = -1;
  isPlain = false;

  /**
   * @param {object | null} prototype
   * @param {unknown} maker The inherited `constructor`.
   */
  constructor(prototype, maker) {
    this.prototype = prototype;
    this.maker = maker;
  }
}

/** @param {object | null} prototype */
function passesOnOnlyData(prototype) {
  for (let holder = prototype; holder !== null; holder = getPrototypeOf(holder)) {
    if (isProxy(holder) || hasOwn(holder, toStringTag)) return false;
  }
  return prototype === null || lookUpGetter(prototype, 'constructor') === undefined;
}

/** @param {unknown[]} array */
function hasJustItsElements(array) {
  const { length } = array;
  if (length > MOST_INDICES_TO_LIST) {
    for (let index = 0; index < length; index++) if (!hasOwn(array, index)) return false;
    return hasOnlyIndices(array);
  }
  const names = keys(array);
  return names.length === length && listsAllIndices(names, length);
}

class Shapes {
  #families = new Map();
  /** @type {Family | undefined} */
  #lastFamily;
  /** Counts up whenever user code may have changed a prototype. */
  round = 0;

  /** @param {import('./snapshot').Scope} scope */
  constructor(scope) {
    this.scope = scope;
  }

  /** @param {any} object */
  #familyOf(object) {
    const prototype = getPrototypeOf(object);
    /** @type {Family | undefined} */
    let family = this.#lastFamily;
    if (family?.prototype !== prototype) family = mapGet(this.#families, prototype);
    if (family?.round !== this.round) {
      const isPlain = passesOnOnlyData(prototype) && !this.scope.hasComparator?.(object);
      const maker = isPlain && this.scope.constructors ? prototype?.constructor : undefined;
      if (family === undefined || family.maker !== maker) {
        family = new Family(prototype, maker);
        mapSet(this.#families, prototype, family);
      }
      family.round = this.round;
      family.isPlain = isPlain;
    }
    this.#lastFamily = family;
    return family;
  }

  /**
   * The shape of a plain object or an array without holes. Its properties may still be getters.
   * @param {any} object
   * @param {boolean} mayBeLong
   */
  of(object, mayBeLong) {
    if (isProxy(object)) return undefined;
    const family = this.#familyOf(object);
    if (!family.isPlain || (this.scope.constructors && hasOwn(object, 'constructor')))
      return undefined;
    if (this.scope.symbols ? getOwnPropertySymbols(object).length : hasOwn(object, toStringTag)) {
      return undefined;
    }
    if (isArray(object)) {
      const isListed = mayBeLong || object.length <= MOST_INDICES_TO_LIST;
      return isListed && hasJustItsElements(object) ? family.list : undefined;
    }
    if (typeString(object) !== '[object Object]') return undefined;
    const names = keys(object);
    /** @type {Shape | undefined} */
    let shape = names.length <= MOST_KEYS ? family.record : undefined;
    for (let at = 0; shape !== undefined && at < names.length; at++) shape = shape.with(names[at]);
    if (shape !== undefined && shape.id === undefined) shape.keys = names;
    return shape;
  }
}

module.exports = { Shape, Shapes };
