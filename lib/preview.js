'use strict';

// Values as one short line of inert text, at a cost that does not grow with their depth.

const { inspect, types } = require('node:util');
const { isHugeBigInt, isSmall } = require('./size');

const { isArray } = Array;
const { create, defineProperty, getOwnPropertyDescriptor, getPrototypeOf, keys } = Object;
const { isProxy, isStringObject, isTypedArray } = types;

const WIDTH = 240;
/** Elements, entries or properties in an outline. */
const MAX_ITEMS = 10;

// Spelled out in full, since a program can change `inspect.defaultOptions`.
const ONE_LINE = {
  breakLength: Infinity,
  colors: false,
  compact: true,
  customInspect: false,
  depth: 0,
  getters: false,
  maxArrayLength: MAX_ITEMS,
  maxStringLength: WIDTH,
  showHidden: false,
  showProxy: false,
  sorted: false,
};
const WHOLE = { ...ONE_LINE, depth: WIDTH, getters: true, maxArrayLength: WIDTH };

const STACK_FRAME = /\n +at .*/g;
const LINE_BREAK = /\n */g;
// `inspect` escapes strings, but not error messages, class names or the source of a RegExp.
const CONTROL = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Cs}]/gu;

/** @param {string} character */
const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * @param {unknown} value
 * @param {import('node:util').InspectOptions} options
 * @param {number} width
 */
function print(value, options, width) {
  let text;
  try {
    text = inspect(value, options);
  } catch {
    // A value that cannot be printed must not hide the error that mentions it.
    return '<cannot be printed>';
  }
  text = text.replace(STACK_FRAME, '').replace(LINE_BREAK, ' ');
  if (text.length > width) text = `${text.slice(0, width)}...`;
  return text.replace(CONTROL, toEscape);
}

/**
 * `inspect` can cut elements and entries short, but not properties.
 *
 * @param {unknown} value
 * @returns {[sample: unknown, omitted: number]}
 */
function sampleProperties(value) {
  if (typeof value !== 'object' || value === null || isProxy(value)) return [value, 0];
  if (isArray(value) || isTypedArray(value) || isStringObject(value)) return [value, 0];
  const names = keys(value);
  if (names.length <= MAX_ITEMS) return [value, 0];
  const sample = create(getPrototypeOf(value));
  for (const name of names.slice(0, MAX_ITEMS)) {
    defineProperty(sample, name, getOwnPropertyDescriptor(value, name) ?? {});
  }
  return [sample, names.length - MAX_ITEMS];
}

/**
 * A value's top level. Calls none of its getters.
 *
 * @param {unknown} value
 * @param {number} [width]
 */
function outline(value, width = WIDTH) {
  if (isHugeBigInt(value)) return '<a huge BigInt>';
  const [sample, omitted] = sampleProperties(value);
  const text = print(sample, ONE_LINE, width);
  return omitted > 0 ? `${text} and ${omitted} more` : text;
}

/**
 * All of a small value, or the outline of a large one.
 *
 * @param {unknown} value
 * @param {number} [width]
 */
function preview(value, width = WIDTH) {
  return isSmall(value) ? print(value, WHOLE, width) : outline(value, width);
}

/**
 * A small value as it prints itself, which is the only view into the likes of Headers.
 *
 * @param {unknown} value
 */
function previewCustom(value) {
  return isSmall(value) ? print(value, { ...WHOLE, customInspect: true }, WIDTH) : outline(value);
}

module.exports = { outline, preview, previewCustom };
