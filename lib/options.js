'use strict';

const { arrayFrom, hasOwn, isArray, keys } = require('./intrinsics');
const { preview } = require('./failure');

/** @typedef {import('./engine').Settings & { diff?: 'simple' | 'full' }} Options */
/** @typedef {(value: unknown, name: string) => any} Check Returns a copy of a valid value. */

const MAX_LIMIT = 2 ** 32 - 1;

/**
 * @param {'ERR_INVALID_ARG_TYPE' | 'ERR_INVALID_ARG_VALUE'} code
 * @param {string} message
 */
function argumentError(code, message) {
  return Object.assign(new TypeError(message), { code });
}

/**
 * @param {'ERR_INVALID_ARG_TYPE' | 'ERR_INVALID_ARG_VALUE'} code
 * @param {string} name
 * @param {string} wanted
 * @param {unknown} value
 */
function mustBe(code, name, wanted, value) {
  return argumentError(code, `"${name}" must be ${wanted}. Received ${preview(value)}`);
}

/** @type {(name: string, wanted: string, value: unknown) => TypeError} */
const wrongType = (name, wanted, value) => mustBe('ERR_INVALID_ARG_TYPE', name, wanted, value);
/** @type {(name: string, wanted: string, value: unknown) => TypeError} */
const wrongValue = (name, wanted, value) => mustBe('ERR_INVALID_ARG_VALUE', name, wanted, value);

/** @type {Check} */
function boolean(value, name) {
  if (typeof value !== 'boolean') throw wrongType(name, 'a boolean', value);
  return value;
}

/** @type {Check} */
function margin(value, name) {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (!(value >= 0 && value < Infinity)) throw wrongValue(name, 'finite and at least 0', value);
  return value;
}

/** @type {Check} */
function limit(value, name) {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (value < 1 || Math.floor(value) !== value) {
    throw wrongValue(name, 'a positive integer or Infinity', value);
  }
  return Math.min(value, MAX_LIMIT);
}

/** @type {Check} */
function propertyKey(value, name) {
  if (typeof value === 'string' || typeof value === 'symbol') return value;
  throw wrongType(name, 'a string or a symbol', value);
}

/** @type {Check} */
function comparator(value, name) {
  if (!isArray(value) || value.length !== 2) {
    throw wrongType(name, 'a [Class, function] pair', value);
  }
  const [Class, compare] = value;
  if (typeof Class !== 'function' || Object(Class.prototype) !== Class.prototype) {
    throw wrongType(`${name}[0]`, 'a class', Class);
  }
  if (typeof compare !== 'function') throw wrongType(`${name}[1]`, 'a function', compare);
  return [Class, compare];
}

/** @type {(...choices: string[]) => Check} */
function oneOf(...choices) {
  const wanted = `one of '${choices.join("', '")}'`;
  return (value, name) => {
    if (typeof value !== 'string') throw wrongType(name, wanted, value);
    if (!choices.includes(value)) throw wrongValue(name, wanted, value);
    return value;
  };
}

/** @type {(check: Check) => Check} */
function arrayOf(check) {
  return (value, name) => {
    if (!isArray(value)) throw wrongType(name, 'an array', value);
    return arrayFrom(value, (item, index) => check(item, `${name}[${index}]`));
  };
}

/** @type {(checks: Record<string, Check>, defaults?: object) => Check} */
function objectOf(checks, defaults) {
  return (/** @type {any} */ value, name) => {
    if (typeof value !== 'object' || value === null || isArray(value)) {
      throw wrongType(name, 'an object', value);
    }
    const unknown = keys(value).find((key) => !hasOwn(checks, key));
    if (unknown !== undefined) {
      throw argumentError(
        'ERR_INVALID_ARG_VALUE',
        `Unknown option ${preview(unknown)} in "${name}". It takes ${keys(checks).join(', ')}`,
      );
    }
    /** @type {Record<string, unknown>} */
    const copy = { ...defaults };
    for (const key of keys(checks)) {
      const given = value[key];
      if (given !== undefined) copy[key] = checks[key](given, `${name}.${key}`);
    }
    return copy;
  };
}

const configureOptions = objectOf({
  rules: oneOf('classic', 'node20', 'node22', 'node24', 'node26'),
  skipPrototype: boolean,
  tolerance: objectOf({ absolute: margin, relative: margin }, { absolute: 0, relative: 0 }),
  ignoreKeys: arrayOf(propertyKey),
  ignoreUndefined: boolean,
  ignoreOrder: boolean,
  comparators: arrayOf(comparator),
  hiddenState: boolean,
  diff: oneOf('simple', 'full'),
});

const diffOptions = objectOf(
  { mode: oneOf('strict', 'loose', 'partial'), limit, align: boolean },
  { mode: 'strict', limit: 100, align: false },
);

/** @type {(options: unknown) => Partial<Options>} */
const readConfigureOptions = (options = {}) => configureOptions(options, 'options');

/** @type {(options: unknown) => { mode: import('./engine').Mode, limit: number, align: boolean }} */
const readDiffOptions = (options = {}) => diffOptions(options, 'options');

module.exports = { readConfigureOptions, readDiffOptions };
