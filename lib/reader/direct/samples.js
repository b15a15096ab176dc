'use strict';

// The values from which the direct reader learns V8's numbering, and on which it is then tested.

const { typedArrayName, types } = require('../../intrinsics');
const { ERROR_FIELDS, Element, Kind, TYPED_ARRAY_NAMES } = require('../protocol');

/**
 * Fake timers put a class of their own in the global's place, but it inherits from the real one.
 *
 * @param {number} time
 * @returns {Date}
 */
function realDate(time) {
  let prototype = Object.getPrototypeOf(new Date(0));
  while (!Object.hasOwn(prototype, 'getTime')) prototype = Object.getPrototypeOf(prototype);
  return new prototype.constructor(time);
}

/** @param {Record<string, unknown>} properties */
function dictionary(properties) {
  return Object.assign(Object.create(null), properties);
}

/** @type {(...values: unknown[]) => unknown} */
function toArguments() {
  // biome-ignore lint/complexity/noArguments: they are the sample
  return arguments;
}

/** An object with more properties than it has room for inside. */
function overflowing() {
  return Object.assign({ a: 1 }, { b: 'two', c: 3.5, d: null, e: true, f: false });
}

/** @param {object} object */
function withGetter(object, key = /** @type {PropertyKey} */ ('computed')) {
  return Object.defineProperty(object, key, { get: () => 1, enumerable: true });
}

/**
 * @template {Set<unknown> | Map<unknown, unknown>} T
 * @param {T} collection
 */
function withoutZero(collection) {
  collection.delete(0);
  return collection;
}

/**
 * The values for calibration, in the order of `Specimen` in `src/protocol.rs`. Native code reads
 * them on trust, so they are checked here in case a polyfill has replaced a global.
 */
function specimens() {
  class Fresh {}
  const typedArrays = TYPED_ARRAY_NAMES.map((name) => {
    const array = new (Reflect.get(globalThis, name) ?? Object)();
    return typedArrayName(array) === name ? array : {};
  });
  const [proxy, set, map, date] = [new Proxy({}, {}), new Set(), new Map(), realDate(1)];
  const [error, wrapper, buffer] = [new Error(), Object(1), new ArrayBuffer(1)];
  const view = new DataView(buffer);
  const areGenuine =
    types.isProxy(proxy) &&
    types.isSet(set) &&
    types.isMap(map) &&
    types.isDate(date) &&
    types.isNativeError(error) &&
    types.isNumberObject(wrapper) &&
    types.isArrayBuffer(buffer) &&
    types.isDataView(view);
  if (!areGenuine || !typedArrayName(typedArrays[0])) {
    throw new Error('a built-in class has been replaced');
  }
  return [
    ...[proxy, [], set, map, date, dictionary({ a: 1 }), overflowing()],
    ...[Object.assign([], { 4000000000: 1 }), withGetter(new Fresh())],
    ...[error, /a/gi, wrapper, toArguments(), buffer, view, ...typedArrays],
  ];
}

/**
 * The samples to read in place, each with its kind, tag, and what it holds beside properties.
 * @returns {[any, number?, string?, ...unknown[]][]}
 */
function readable() {
  class Point {
    #secret = 0;
    x = this.#secret + 0.5;
  }
  const long = ['long enough', 'to be kept in pieces'].join(' ');
  const wide = `${long}€`;
  const strings = ['', 'é', '€', long.slice(1), long + long, wide, `${wide}!`.slice(1)];
  const holey = [1.5, 0, -0];
  delete holey[1];
  const set = withoutZero(new Set([1, 0, long]));
  const map = withoutZero(new Map().set(0, 1).set(long, 2).set(Point, 3));
  const offset = new Uint8Array(new Uint8Array(100).fill(7, 98).buffer, 97);
  const view = new DataView(Uint8Array.of(1, 2, 3, 4).buffer, 1, 2);
  const ownCause = 1 << ERROR_FIELDS.length;
  const fields = ['message', 'text', 'name', 'TypeError', 'cause', 1, 'errors', undefined];
  return [
    [overflowing()],
    [new Point()],
    [Object.defineProperty({ [Symbol.iterator]: Point, 1: undefined }, 'hidden', { value: 1 })],
    [dictionary({ z: 1, y: -2, x: 3 })],
    [Object.create(dictionary({ constructor: Point }))],
    [[...strings, 0n, -(2n ** 70n), 2 ** 40], Kind.Array],
    [[1, -2], Kind.Array],
    [holey, Kind.Array],
    [Object.freeze([long]), Kind.Array],
    [Object.assign([], { 4000000000: 1, 7: 2, named: 3 }), Kind.Array],
    [realDate(2 ** 40), Kind.Date, undefined, 2 ** 40],
    [set, Kind.Set, 'Set', 2, 1, 1, long, long],
    [map, Kind.Map, 'Map', 2, long, 2, Point, 3],
    [new Uint16Array([1, 515]), Kind.TypedArray, undefined, Element.Uint16, 1, 0, 3, 2],
    [offset, Kind.TypedArray, undefined, Element.Uint8, 0, 7, 7],
    [view, Kind.DataView, 'DataView', Element.Uint8, 2, 3],
    [Uint8Array.of(5, 6).buffer, Kind.ArrayBuffer, 'ArrayBuffer', Element.Uint8, 5, 6],
    [new TypeError('text', { cause: 1 }), Kind.Error, undefined, ownCause, ...fields],
    [Object(1.5), Kind.Wrapper, undefined, 1.5],
    [toArguments(1, 'two'), Kind.Arguments],
    [Object.create(dictionary({ [Symbol.toStringTag]: 'Tagged' })), Kind.Object, 'Tagged'],
  ];
}

function declined() {
  const resizable = Reflect.construct(ArrayBuffer, [1, { maxByteLength: 2 }]);
  const tagged = withGetter({}, Symbol.toStringTag);
  return [
    withGetter({}),
    withGetter(dictionary({})),
    withGetter([], 0),
    Object.create(tagged),
    Object.create(withGetter(dictionary({}), Symbol.toStringTag)),
    Object.create(new Proxy({}, {})),
    new Uint8Array(resizable),
    ...(globalThis.SharedArrayBuffer ? [new Uint8Array(new SharedArrayBuffer(1))] : []),
  ];
}

/**
 * What `src/reader/direct/self_test.rs` has to find in a sample, in its order.
 * @param {ReturnType<typeof readable>[number]} sample
 */
function transcribe([object, kind = Kind.Object, tag, ...content]) {
  const length = kind === Kind.Array ? object.length : 0;
  const values = [kind, length, tag, Object.getPrototypeOf(object), object.constructor];
  for (const key of kind === Kind.TypedArray ? [] : Object.keys(object)) {
    values.push(key[0] <= '9' ? Number(key) : key, object[key]);
  }
  if (kind === Kind.Object && Symbol.iterator in object) {
    values.push(Symbol.iterator, object[Symbol.iterator]);
  }
  return values.concat(content);
}

function makeSamples() {
  const samples = readable();
  return [specimens(), samples.map((sample) => sample[0]), samples.map(transcribe), declined()];
}

module.exports = { makeSamples };
