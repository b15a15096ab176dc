'use strict';

// Turns recipes into values, choosing at random among the ways in which V8 can store each.

const { TYPES } = require('./palette');
const { HOLE, Part } = require('./recipes');
const { STRING_FORMS } = require('./strings');

const stringForms = Object.values(STRING_FORMS);
const doubles = new Float64Array(1);

const TRAPS = ['get', 'has', 'ownKeys', 'getOwnPropertyDescriptor', 'getPrototypeOf'];
const LOCKS = [Object.freeze, Object.seal, Object.preventExtensions];

function define(object, key, value, enumerable = true) {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

/** A plain object with a shape of its own, which nothing else has generalized yet. */
function objectOfNewShape() {
  function Plain() {}
  Plain.prototype = Object.prototype;
  return new Plain();
}

class Builder {
  /** Every object made, Proxies' targets in place of the Proxies. */
  objects = [];
  /** Called by every getter and Proxy trap. */
  onRead = () => {};
  isCyclic = false;
  #unfinished = [];
  #common = new Map();
  #built;
  #shuffles;

  /** `computed` is the share of properties and objects that become getters and Proxies. */
  constructor(random, computed) {
    this.random = random;
    this.computed = computed;
  }

  build(recipe) {
    this.#built = new Map();
    this.#shuffles = this.random.chance(0.4);
    return this.#value(recipe);
  }

  #value(recipe) {
    const { random } = this;
    if (recipe instanceof Part) {
      const built = recipe.isCommon ? this.#common : this.#built;
      this.isCyclic ||= this.#unfinished.includes(recipe);
      return built.get(recipe) ?? this.#object(recipe, built);
    }
    if (!random.chance(0.3)) return recipe === HOLE ? undefined : recipe;
    switch (typeof recipe) {
      case 'string':
        return random.pick(stringForms)(recipe);
      case 'number':
        doubles[0] = recipe;
        return doubles[0];
      case 'bigint':
        return BigInt(String(recipe));
      default:
        return recipe === HOLE ? undefined : recipe;
    }
  }

  #inAnyOrder(list) {
    return this.#shuffles && list.length > 1 ? this.random.shuffled(list) : list;
  }

  #object(part, built) {
    const { random } = this;
    const object = this.#create(part);
    const canProxy = part.kind === 'object' || part.kind === 'array';
    const result = canProxy && random.chance(this.computed / 2) ? this.#proxy(object) : object;
    this.objects.push(object);
    built.set(part, result);
    this.#unfinished.push(part);

    this.#fill(part, object);
    const wantsDictionary = random.chance(0.12);
    if (wantsDictionary) Object.assign(object, { scaffold: 0, prop: 0 });
    for (const [key, child] of this.#inAnyOrder(part.fields)) this.#put(object, key, child);
    if (wantsDictionary) for (const key of ['scaffold', 'prop']) delete object[key];
    if (random.chance(0.04)) define(object, 'hidden', random.below(9), false);
    if (part.kind !== 'view' && random.chance(0.06)) random.pick(LOCKS)(object);
    this.#unfinished.pop();
    return result;
  }

  #proxy(target) {
    const handler = {};
    for (const trap of TRAPS) {
      handler[trap] = (...args) => {
        this.onRead();
        return Reflect[trap](...args);
      };
    }
    return new Proxy(target, handler);
  }

  #put(object, key, child) {
    const value = this.#value(child);
    if (this.random.chance(this.computed)) {
      const get = () => {
        this.onRead();
        return value;
      };
      Object.defineProperty(object, key, { get, enumerable: true, configurable: true });
    } else if (key === '__proto__') {
      define(object, key, value);
    } else if (this.random.chance(0.01)) {
      // On an element, this makes the whole array a dictionary.
      Object.defineProperty(object, key, { value, enumerable: true, writable: false });
    } else {
      object[key] = value;
    }
  }

  #create({ kind, type, state, items }) {
    switch (kind) {
      case 'object':
        return type === TYPES.object[0] && this.random.chance(0.03) ? objectOfNewShape() : type();
      case 'array':
        return this.#array(type, items.length);
      case 'arguments':
        return type(...items.map(() => 0));
      case 'regexp':
        return Object.assign(new type(state[0], state[1]), { lastIndex: state[2] });
      case 'view':
        return this.#view(type, items);
      case 'buffer': {
        const buffer = this.#buffer(items.length, type === SharedArrayBuffer);
        new Uint8Array(buffer).set(items);
        return type === DataView ? new DataView(buffer) : buffer;
      }
      case 'opaque':
        return type();
      default:
        return new type(state);
    }
  }

  #array(type, length) {
    const { random } = this;
    const array = random.chance(0.25) ? new type(length) : new type();
    // From then on, V8 stores its elements as doubles, or boxed.
    if (random.chance(0.3)) Object.assign(array, [random.pick([0.5, null])]).length = 0;
    return array;
  }

  #buffer(length, isShared) {
    const options = this.random.chance(0.15) ? { maxByteLength: length + 64 } : undefined;
    return isShared ? new SharedArrayBuffer(length, options) : new ArrayBuffer(length, options);
  }

  #view(type, numbers) {
    const { random } = this;
    if (type === Buffer) return Buffer.from(numbers);
    const values =
      type === BigInt64Array ? numbers.map((number) => BigInt(Math.trunc(number) | 0)) : numbers;
    if (random.chance(0.6)) return new type(values);
    const offset = random.below(3) * type.BYTES_PER_ELEMENT;
    const buffer = this.#buffer(
      offset + values.length * type.BYTES_PER_ELEMENT,
      random.chance(0.2),
    );
    const view = new type(buffer, offset, random.chance(0.5) ? values.length : undefined);
    view.set(values);
    return view;
  }

  #fill({ kind, items }, object) {
    const { random } = this;
    if (kind === 'array' || kind === 'arguments') {
      items.forEach((child, index) => {
        if (child !== HOLE || kind === 'arguments') this.#put(object, index, child);
      });
      if (kind === 'array') object.length = items.length;
    } else if (kind === 'set' || kind === 'map') {
      const add = (key, value) => (kind === 'set' ? object.add(key) : object.set(key, value));
      const width = kind === 'set' ? 1 : 2;
      // Keys may repeat, and which value wins must not depend on the order.
      const entries = new Map();
      for (let at = 0; at < items.length; at += width)
        entries.set(items[at], items[at + width - 1]);
      const leavesGap = random.chance(0.15);
      if (leavesGap) add('scaffold');
      for (const [key, value] of this.#inAnyOrder([...entries])) {
        add(this.#value(key), kind === 'map' && this.#value(value));
      }
      if (leavesGap) object.delete('scaffold');
    } else if (kind === 'error') {
      if (items.length > 0) define(object, 'cause', this.#value(items[0]), false);
      if (items.length > 1) define(object, 'errors', this.#value(items[1]), false);
    }
  }
}

module.exports = { Builder };
