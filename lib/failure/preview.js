'use strict';

// Values as one short line of inert text, at a cost that does not grow with their size.

const {
  getOwnPropertyDescriptor,
  getPrototypeOf,
  inspect,
  isArray,
  keys,
  types,
} = require('../intrinsics');
const { withoutKeys } = require('./ignored');
const { isHugeBigInt, isSmallWithoutGetters, isWide, itemCount } = require('./size');

/** @typedef {{ width?: number, customInspect?: boolean, ignoreKeys?: readonly PropertyKey[] }} Style */

const MAX_WIDTH = 240;
/** Elements or properties in an outline. */
const MAX_ITEMS = 10;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

// Spelled out in full, since a program can change `inspect.defaultOptions`.
const ONE_LINE = {
  breakLength: Infinity,
  colors: false,
  compact: true,
  customInspect: false,
  depth: null,
  getters: false,
  maxArrayLength: MAX_WIDTH,
  maxStringLength: MAX_WIDTH,
  showHidden: false,
  showProxy: false,
  sorted: false,
};

/** For custom `inspect` methods. Their output has not been measured, so the depth is limited. */
const SELF_PRINTED = { ...ONE_LINE, customInspect: true, depth: 10 };

const STACK_FRAME = /\n +at .*/g;
const LINE_BREAK = /\n */g;
// `inspect` escapes strings, but not error messages, class names or the source of a RegExp.
// Matches controls, line and direction marks, and lone surrogates. `\p{...}` would slow loading.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it is there to find
const CONTROL = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;

/** @param {string} character */
const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** @type {(key: unknown) => boolean} */
const isIdentifier = (key) => typeof key === 'string' && key.length <= 60 && IDENTIFIER.test(key);

/**
 * A primitive, or an object's class in brackets.
 *
 * @param {unknown} value
 * @returns {string}
 */
function label(value) {
  if (isHugeBigInt(value)) return '[BigInt]';
  if (typeof value === 'symbol') return String(value).slice(0, MAX_WIDTH + 1);
  return Object(value) === value ? `[${className(value)}]` : inspect(value, ONE_LINE);
}

/** @param {any} object */
function className(object) {
  if (types.isProxy(object)) return 'Proxy';
  const name = getPrototypeOf(object)?.constructor?.name;
  return typeof name === 'string' && name !== '' ? name.slice(0, MAX_WIDTH) : 'Object';
}

/** @type {(object: object, key: string | number) => string} */
function labelProperty(object, key) {
  const descriptor = getOwnPropertyDescriptor(object, key);
  if (descriptor === undefined) return '<empty>';
  return 'value' in descriptor ? label(descriptor.value) : '[Getter]';
}

/** @type {(items: string[], total: number) => string} */
const list = (items, total) => [...items, ...(total > items.length ? ['...'] : [])].join(', ');

/**
 * The start of a large value's top level. `inspect` would list every key, even at depth 0.
 *
 * @param {any} value
 * @param {readonly PropertyKey[]} ignoreKeys
 */
function outline(value, ignoreKeys) {
  if (Object(value) !== value || types.isProxy(value) || types.isStringObject(value)) {
    return label(value);
  }
  const name = className(value);
  const count = itemCount(value);
  if (count !== undefined) {
    if (!isArray(value) && !types.isTypedArray(value)) return `${name}(${count})`;
    const indices = [...new Array(Math.min(count, MAX_ITEMS)).keys()];
    const elements = indices.map((index) => labelProperty(value, index));
    return `${name}(${count}) [ ${list(elements, count)} ]`;
  }
  const names = isWide(value) ? [] : keys(value).filter((key) => !ignoreKeys.includes(key));
  if (names.length === 0) return label(value);
  const properties = names
    .slice(0, MAX_ITEMS)
    .map((key) => `${isIdentifier(key) ? key : label(key)}: ${labelProperty(value, key)}`);
  return `${name === 'Object' ? '' : `${name} `}{ ${list(properties, names.length)} }`;
}

/**
 * All of a small value, or the outline of a large one. Calls none of its getters.
 *
 * @param {unknown} value
 * @param {Style} [style]
 */
function preview(value, { width = MAX_WIDTH, customInspect = false, ignoreKeys = [] } = {}) {
  let text;
  try {
    text = isSmallWithoutGetters(value)
      ? inspect(withoutKeys(value, ignoreKeys), customInspect ? SELF_PRINTED : ONE_LINE)
      : outline(value, ignoreKeys);
  } catch {
    // A value that cannot be printed must not hide the error that mentions it.
    return '<cannot be printed>';
  }
  text = text.replace(STACK_FRAME, '').replace(LINE_BREAK, ' ');
  if (text.length > width) text = `${text.slice(0, width)}...`;
  return text.replace(CONTROL, toEscape);
}

module.exports = { className, isIdentifier, preview };
