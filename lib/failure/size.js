'use strict';

// Estimates how long values are when Node prints them in an assertion message: unfolded, one
// property a line, getters called. The walk stops at the limits, so they bound its depth too.

const { propertyCount } = require('../engine');
const {
  dataViewWindow,
  entriesOfMap,
  getOwnPropertyDescriptor,
  getOwnPropertySymbols,
  getPrototypeOf,
  hasOwn,
  inspect,
  isArray,
  isEnumerable,
  keys,
  mapSize,
  membersOfSet,
  regExpSource,
  setSize,
  typedArrayLength,
  types,
} = require('../intrinsics');

/** @typedef {{ getters: boolean, depth?: number }} Printing Both mean what they do to `inspect`. */

const MAX_LINES = 500;
const MAX_CHARACTERS = 25_000;
/** A decimal digit holds 3.3 bits. */
const MAX_BIGINT_BITS = MAX_CHARACTERS * 3;
const INDENT = 2;
const ERROR_FIELDS = ['stack', 'message', 'cause', 'errors'];
const AS_IN_MESSAGES = {
  colors: false,
  compact: false,
  customInspect: false,
  maxArrayLength: MAX_LINES,
  showHidden: false,
  showProxy: false,
};

const dataViewBuffer = dataViewWindow[0];

/** @param {string} text */
const countLines = (text) => text.split('\n').length;

/** @param {unknown} value */
const isHugeBigInt = (value) =>
  typeof value === 'bigint' && BigInt.asIntN(MAX_BIGINT_BITS, value) !== value;

/**
 * How many elements, entries or bytes a collection has.
 *
 * @param {object} object
 * @returns {number | undefined}
 */
function itemCount(object) {
  if (isArray(object)) return object.length;
  if (types.isTypedArray(object)) return typedArrayLength(object);
  if (types.isMap(object)) return mapSize(object);
  if (types.isSet(object)) return setSize(object);
  return types.isAnyArrayBuffer(object) ? object.byteLength : undefined;
}

/**
 * Whether an object has too many keys to list, which would take longer than comparing it. The count
 * is rough, so only one well past the limit is trusted.
 *
 * @param {object} object
 */
const isWide = (object) => !isArray(object) && propertyCount(object) > 10 * MAX_LINES;

/**
 * Whether `inspect` shows content that JavaScript cannot reach, or only through a Proxy's traps.
 *
 * @param {object} value
 */
const isOpaque = (value) =>
  types.isProxy(value) ||
  types.isPromise(value) ||
  types.isMapIterator(value) ||
  types.isSetIterator(value) ||
  types.isModuleNamespaceObject(value) ||
  value instanceof URL;

/**
 * Runs the code that `inspect` runs before it lists an object's keys, as that code can add keys.
 * Libraries make objects lazy that way, with a Proxy for a prototype.
 *
 * @param {any} object
 */
function touch(object) {
  let ancestor = getPrototypeOf(object);
  while (ancestor !== null && !types.isProxy(ancestor)) ancestor = getPrototypeOf(ancestor);
  if (ancestor !== null) inspect(object, { ...AS_IN_MESSAGES, depth: -1, getters: false });
  else object[Symbol.toStringTag];
}

/**
 * Proves a long array large without listing its indices. A sparse one can still print short.
 *
 * @param {unknown[]} array
 */
function hasManyElements(array) {
  if (array.length <= MAX_LINES) return false;
  const stride = Math.ceil(array.length / (16 * MAX_LINES));
  let found = 0;
  for (let index = 0; index < array.length && found <= MAX_LINES; index += stride) {
    if (hasOwn(array, index)) found++;
  }
  return found > MAX_LINES;
}

/** Each method returns whether the values so far are within the limits. */
class Estimate {
  lines = 0;
  characters = 0;
  /** @type {object[]} */
  ancestors = [];

  /** @param {Printing} printing */
  constructor({ getters, depth = Infinity }) {
    this.getters = getters;
    this.depth = depth;
  }

  /** @type {(lines: number, characters: number) => boolean} */
  add(lines, characters) {
    this.lines += lines;
    this.characters += characters + lines * INDENT * this.ancestors.length;
    return this.lines <= MAX_LINES && this.characters <= MAX_CHARACTERS;
  }

  /** @param {string} text */
  addText(text) {
    return this.add(0, text.length) && this.add(countLines(text), 0);
  }

  /**
   * @param {unknown} value
   * @returns {boolean}
   */
  addValue(value) {
    if (Object(value) !== value) return !isHugeBigInt(value) && this.addText(String(value));
    const object = /** @type {object} */ (value);
    if (this.ancestors.length > this.depth || this.ancestors.includes(object))
      return this.add(1, 0);
    if (isOpaque(object)) return this.addOpaque(object);

    touch(object);
    if (!this.add(1, '{}'.length)) return false;
    const linesBefore = this.lines;
    this.ancestors.push(object);
    const fits = this.addContent(object) && this.addProperties(object);
    this.ancestors.pop();
    const closingLines = this.lines > linesBefore ? 1 : 0;
    return fits && this.add(closingLines, 0);
  }

  /**
   * What an object shows besides its enumerable properties.
   *
   * @param {any} object
   * @returns {boolean}
   */
  addContent(object) {
    if (isArray(object)) return !hasManyElements(object);
    if (types.isTypedArray(object)) return typedArrayLength(object) <= MAX_LINES;
    if (types.isAnyArrayBuffer(object)) return this.add(2, '00 '.length * object.byteLength);
    if (types.isDataView(object)) return this.addValue(dataViewBuffer(object));
    if (types.isRegExp(object)) return this.add(0, regExpSource(object).length);
    if (types.isStringObject(object)) return this.add(0, object.length);
    if (types.isSet(object)) {
      for (const member of membersOfSet(object)) {
        if (!this.addValue(member)) return false;
      }
    } else if (types.isMap(object)) {
      for (const [key, value] of entriesOfMap(object)) {
        // A key shares its line with its value.
        this.lines--;
        if (!this.addValue(key) || !this.addValue(value)) return false;
      }
    } else if (types.isNativeError(object) || object instanceof Error) {
      return ERROR_FIELDS.every(
        (key) =>
          !hasOwn(object, key) ||
          isEnumerable(object, key) ||
          this.addValue(Reflect.get(object, key)),
      );
    }
    return true;
  }

  /** @param {object} object */
  addProperties(object) {
    if (isWide(object)) return false;
    const characterCount = types.isStringObject(object) ? object.length : 0;
    for (const key of keys(object).slice(characterCount, characterCount + MAX_LINES + 1)) {
      if (!this.addProperty(object, key)) return false;
    }
    return getOwnPropertySymbols(object).every(
      (key) => !isEnumerable(object, key) || this.addProperty(object, key),
    );
  }

  /**
   * @param {any} object
   * @param {string | symbol} key
   */
  addProperty(object, key) {
    let value;
    try {
      value = this.getters ? object[key] : getOwnPropertyDescriptor(object, key)?.value;
    } catch {
      // Node prints a one-line note for a getter that throws.
    }
    return this.add(0, String(key).length) && this.addValue(value);
  }

  /**
   * Prints one level deeper each time, until the text is whole or too long.
   *
   * @param {object} object
   */
  addOpaque(object) {
    let previousLines = 0;
    for (let depth = 0; ; depth++) {
      const text = inspect(object, { ...AS_IN_MESSAGES, depth, getters: this.getters });
      if (text.length > MAX_CHARACTERS) return false;
      const lines = countLines(text);
      if (lines === previousLines || lines > MAX_LINES) return this.add(lines, text.length);
      previousLines = lines;
    }
  }
}

/**
 * Whether the values together print within MAX_LINES and MAX_CHARACTERS.
 *
 * @param {unknown[]} values
 * @param {Printing} printing
 */
function areSmall(values, printing) {
  const estimate = new Estimate(printing);
  try {
    return values.every((value) => estimate.addValue(value));
  } catch {
    // What cannot be measured is not handed to Node to print.
    return false;
  }
}

/** @type {(actual: unknown, expected: unknown) => boolean} */
const isSmall = (actual, expected) => areSmall([actual, expected], { getters: true });

/** @param {unknown[]} values */
const isSmallWithoutGetters = (...values) => areSmall(values, { getters: false });

/**
 * Whether the value prints small under `inspect`'s default options, which stop at a shallow depth.
 *
 * @param {unknown} value
 */
const isSmallByDefault = (value) =>
  areSmall([value], { getters: false, depth: inspect.defaultOptions.depth ?? Infinity });

module.exports = {
  isHugeBigInt,
  isSmall,
  isSmallByDefault,
  isSmallWithoutGetters,
  isWide,
  itemCount,
  MAX_LINES,
};
