'use strict';

// Which objects the engine may decide for a runner. Runners use duck typing, so a key anywhere on a
// prototype chain can change how they compare an object. Anything unknown is left to the runner.

const { getOwnPropertyDescriptor, getPrototypeOf, isArray, isProxy } = require('../intrinsics');
const { inherits, keys, lookUpGetter, sourceOf } = require('../intrinsics');

/**
 * @typedef {object} Habits How a runner goes through two values.
 * @property {number} costOfPair The runner's least time for a pair, in units of engine work.
 * @property {boolean} [isChai] Chai goes forwards, compares each pair once, and takes an open pair
 *   to be equal. Jest and Vitest go backwards, and their verdict on a cycle depends on the path.
 * @property {boolean} [comparesArgumentsApart] A call's arguments are compared one by one.
 */

/** @typedef {import('../reader/coverage').Policy & Habits} Policy */

const { iterator, toPrimitive, toStringTag } = Symbol;
const BUFFER = require('node:buffer').Buffer.prototype;

/** Own keys that, like any symbol, mark an asymmetric matcher, a DOM node or a disguised class. */
const MARKS = ['asymmetricMatch', 'isEqualNode', 'constructor'];

/**
 * Whether `prototype` belongs to the built-in class called `name`, in any realm.
 *
 * @param {object} prototype
 * @param {string} name
 */
function isBuiltIn(prototype, name) {
  const Class = getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return (
    typeof Class === 'function' &&
    sourceOf(Class) === `function ${name}() { [native code] }` &&
    Class.prototype === prototype
  );
}

/**
 * @param {object | null} prototype
 * @param {(holder: object) => boolean} test
 */
function holdsUpTheChain(prototype, test) {
  for (let holder = prototype; holder !== null; holder = getPrototypeOf(holder)) {
    if (isProxy(holder) || !test(holder)) return false;
  }
  return true;
}

/** @param {object} prototype */
const isMatcherOrNode = (prototype) => 'asymmetricMatch' in prototype || 'isEqualNode' in prototype;

/** @param {object} prototype */
const hasOwnRules = (prototype) =>
  isMatcherOrNode(prototype) ||
  iterator in prototype ||
  toStringTag in prototype ||
  toPrimitive in prototype;

/**
 * Whether a runner may treat instances specially. An inherited `message` marks any realm's Error.
 * @param {object} prototype
 */
const isMarked = (prototype) => hasOwnRules(prototype) || 'message' in prototype;

/**
 * Excludes Errors of another realm, which some runners compare as objects, stack included.
 * @type {(prototype: object, errorPrototype: object) => boolean}
 */
const isPlainErrorClass = (prototype, errorPrototype) =>
  (prototype === errorPrototype || inherits(errorPrototype, prototype)) &&
  !hasOwnRules(prototype) &&
  !lookUpGetter(prototype, 'constructor') &&
  !['cause', 'code', 'errors'].some((key) => key in prototype);

/** @type {Policy['coversPrototype']} */
function coversPrototype(prototype, kind, { arrayPrototype, errorPrototype, objectPrototype }) {
  if (prototype === null) return kind === 'Object';
  if (prototype === objectPrototype) return kind === 'Object' && !isMarked(prototype);
  if (prototype === arrayPrototype)
    return kind === 'Array' && arrayPrototype.length === 0 && !isMatcherOrNode(prototype);
  if (!holdsUpTheChain(prototype, () => true)) return false;
  if (kind === 'Object') return !isMarked(prototype) && !lookUpGetter(prototype, 'constructor');
  if (kind === 'Error') return isPlainErrorClass(prototype, errorPrototype);
  if (isMatcherOrNode(prototype) || (isArray(prototype) && prototype.length > 0)) return false;
  return (kind === 'Uint8Array' && prototype === BUFFER) || isBuiltIn(prototype, kind);
}

/** @type {Policy} */
const VITEST = { marks: MARKS, coversPrototype, costOfPair: 48 };

/**
 * Jest's cost is high because its sandbox slows each use of a global. Inherited keys matter because
 * `toEqual` reads one where the other side has an own `undefined`.
 * @type {Policy}
 */
const JEST = { marks: MARKS, coversPrototype, costOfPair: 384, listsInheritedKeys: true };

/**
 * Chai counts inherited keys, and sorts the entries of Sets and Maps by their `toString`.
 * @type {Policy}
 */
const CHAI = {
  isChai: true,
  costOfPair: 96,
  marks: MARKS,
  coversPrototype: (prototype, kind, realm) =>
    kind !== 'Set' &&
    kind !== 'Map' &&
    coversPrototype(prototype, kind, realm) &&
    (kind !== 'Object' || holdsUpTheChain(prototype, (holder) => keys(holder).length === 0)),
};

module.exports = { CHAI, JEST, VITEST };
