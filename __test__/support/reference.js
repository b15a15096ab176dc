'use strict';

// The rules, written the slow and obvious way: recursion, no hashing, nothing remembered.

const { types } = require('node:util');
const { rulesOf } = require('./releases');

const WELL_KNOWN_CONSTRUCTORS = new Set(
  `Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean Buffer DataView Date Error
   Float16Array Float32Array Float64Array Function Int8Array Int16Array Int32Array Map Number Object
   Promise RegExp Set String Symbol Uint8Array Uint8ClampedArray Uint16Array Uint32Array WeakMap
   WeakSet`
    .split(/\s+/)
    .flatMap((name) => globalThis[name] ?? []),
);

/** Tangled graphs take this walk exponential time. */
const STEP_LIMIT = 200_000;

class TooTangled extends Error {}

const isObject = (value) => typeof value === 'object' && value !== null;
const isIndex = (key) =>
  typeof key === 'string' && key === String(key >>> 0) && key !== '4294967295';
const isEnumerable = (object, key) => Object.prototype.propertyIsEnumerable.call(object, key);
const tagOf = (object) => Object.prototype.toString.call(object);
const isFloatArray = (view) => /^Float/.test(view[Symbol.toStringTag]);

function kindOf(object) {
  if (Array.isArray(object)) return 'array';
  if (Object.getPrototypeOf(object) === Object.prototype) return 'object';
  if (types.isSet(object)) return 'set';
  if (types.isMap(object)) return 'map';
  if (types.isDate(object)) return 'date';
  if (types.isRegExp(object)) return 'regexp';
  if (ArrayBuffer.isView(object) || types.isAnyArrayBuffer(object)) return 'bytes';
  if (types.isNativeError(object) || object instanceof Error) return 'error';
  if (types.isBoxedPrimitive(object)) return 'wrapper';
  if (types.isWeakMap(object) || types.isWeakSet(object)) return 'weak';
  if (types.isPromise(object)) return 'promise';
  if (object instanceof URL) return 'url';
  if (object instanceof URLSearchParams) return 'query';
  return 'object';
}

function bytesOf(object) {
  if (object.byteLength === 0) return [];
  return ArrayBuffer.isView(object)
    ? new Uint8Array(object.buffer, object.byteOffset, object.byteLength)
    : new Uint8Array(object);
}

function isSubsequence(whole, part, matches) {
  let found = 0;
  for (const item of whole) {
    if (found < part.length && matches(item, part[found])) found++;
  }
  return found === part.length;
}

/** Whether each of `wanted` can have its own one of `offered`. Every pair is tried first. */
function hasMatching(offered, wanted, matches) {
  const fits = wanted.map((want) => offered.map((offer) => matches(offer, want)));
  const holders = [];
  const place = (want, asked) =>
    fits[want].some((fit, offer) => {
      if (!fit || asked.has(offer)) return false;
      asked.add(offer);
      if (holders[offer] !== undefined && !place(holders[offer], asked)) return false;
      holders[offer] = want;
      return true;
    });
  // Displacing others first would be cubic in a long list of equal primitives.
  return wanted.every((_, want) => {
    const free = fits[want].findIndex((fit, offer) => fit && holders[offer] === undefined);
    if (free >= 0) holders[free] = want;
    return free >= 0 || place(want, new Set());
  });
}

class Reference {
  path = [];
  #steps = 0;

  constructor(settings, mode) {
    this.settings = settings;
    this.rules = rulesOf(settings.rules, mode);
    this.mode = mode;
    this.isLoose = mode === 'loose';
    this.isPartial = mode === 'partial';
  }

  equal(a, b) {
    if (!isObject(a) || !isObject(b)) return !isObject(a) && !isObject(b) && this.#primitives(a, b);
    if (a === b) return true;
    if (++this.#steps > STEP_LIMIT) throw new TooTangled();

    const comparator = this.comparatorFor(a, b);
    if (comparator) return Boolean(comparator(a, b));

    const verdictOnCycle = this.closeCycle(a, b);
    if (verdictOnCycle !== undefined) return verdictOnCycle;

    this.path.push({ a, b, closes: this.closes(a, b) });
    const kind = kindOf(a);
    const verdict =
      kind === kindOf(b) &&
      this.#sameType(a, b) &&
      this.#contents(kind, a, b) &&
      this.#properties(kind, a, b);
    this.path.pop();
    return verdict;
  }

  /** Which sides have come round a cycle at this pair. */
  closes(a, b) {
    const actual = this.path.some((step) => step.a === a);
    const expected = this.path.some((step) => step.b === b);
    return actual ? (expected ? 'both' : 'actual') : expected ? 'expected' : 'neither';
  }

  closeCycle(a, b) {
    if (this.#breaksRingRule(this.closes(a, b))) return false;
    return this.path.some((step) => step.a === a && step.b === b) ? true : undefined;
  }

  /** The first cycle on a path decides. A partial match may follow one while `expected` lasts. */
  #breaksRingRule(closes) {
    if (!this.rules.ringRule || closes === 'neither') return false;
    const earlier = this.path.find((step) => step.closes !== 'neither')?.closes;
    if (earlier === 'both') return false;
    if (closes === 'actual') return !this.isPartial;
    return closes === 'expected' || earlier === 'actual';
  }

  comparatorFor(a, b) {
    const isInstance = (Class, value) =>
      Object.prototype.isPrototypeOf.call(Class.prototype, value);
    return this.settings.comparators?.find(([C]) => isInstance(C, a) && isInstance(C, b))?.[1];
  }

  /** The keys that count, in the object's own order. */
  keysOf(object) {
    if (Array.isArray(object)) this.#steps += Math.min(object.length, 4096) >> 3;
    const counts = (key) => !(this.isLoose && typeof key === 'symbol') && !this.#isIgnored(key);
    return Reflect.ownKeys(object).filter((key) => counts(key) && isEnumerable(object, key));
  }

  #isIgnored(key) {
    return this.settings.ignoreKeys?.includes(key) ?? false;
  }

  #isClose(a, b) {
    const { tolerance } = this.settings;
    if (!tolerance || !Number.isFinite(a) || !Number.isFinite(b)) return false;
    const gap = Math.abs(a - b);
    const scale = Math.max(Math.abs(a), Math.abs(b));
    return gap <= tolerance.absolute || gap <= tolerance.relative * scale;
  }

  #primitives(a, b) {
    if (Number.isNaN(a) && Number.isNaN(b)) return !this.rules.isClassic;
    return (this.isLoose ? a == b : Object.is(a, b)) || this.#isClose(a, b);
  }

  #sameType(a, b) {
    if (tagOf(a) !== tagOf(b)) return false;
    if (this.mode !== 'strict' || this.settings.skipPrototype) return true;
    const goesByConstructor =
      this.rules.constructors &&
      (WELL_KNOWN_CONSTRUCTORS.has(a.constructor) ||
        (a.constructor !== undefined && !Object.hasOwn(a, 'constructor')));
    return goesByConstructor
      ? a.constructor === b.constructor
      : Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
  }

  #fits(actualSize, expectedSize) {
    return this.isPartial ? actualSize >= expectedSize : actualSize === expectedSize;
  }

  #contents(kind, a, b) {
    const { hiddenState } = this.settings;
    const equal = (x, y) => this.equal(x, y);
    switch (kind) {
      case 'array': {
        if (!this.#fits(a.length, b.length)) return false;
        const elements = (array) =>
          this.keysOf(array).flatMap((k) => (isIndex(k) ? [array[k]] : []));
        if (this.settings.ignoreOrder) {
          const [offered, wanted] = [a, b].map(elements);
          return this.#fits(offered.length, wanted.length) && hasMatching(offered, wanted, equal);
        }
        return !this.isPartial || isSubsequence(elements(a), elements(b), equal);
      }
      case 'set':
        return this.#fits(a.size, b.size) && hasMatching([...a], [...b], equal);
      case 'map':
        return (
          this.#fits(a.size, b.size) &&
          hasMatching([...a], [...b], (x, y) => equal(x[0], y[0]) && equal(x[1], y[1]))
        );
      case 'date':
        return this.rules.invalidDatesAreEqual
          ? Object.is(a.getTime(), b.getTime())
          : a.getTime() === b.getTime();
      case 'regexp':
        return (
          a.source === b.source &&
          a.flags === b.flags &&
          (this.rules.isClassic || this.#isIgnored('lastIndex') || a.lastIndex === b.lastIndex)
        );
      case 'bytes':
        return this.#bytes(a, b);
      case 'error':
        return this.#errors(a, b);
      case 'wrapper':
        return this.#wrapped(a.valueOf(), b.valueOf());
      case 'weak':
        return !this.rules.weakCollectionsDiffer && !hiddenState;
      case 'promise':
        return !this.rules.promisesDiffer && !hiddenState;
      case 'url':
        return !(this.rules.urls || hiddenState) || a.href === b.href;
      case 'query':
        return !hiddenState || a.toString() === b.toString();
      default:
        return true;
    }
  }

  #wrapped(a, b) {
    if (this.rules.isClassic) return typeof a === typeof b && this.#primitives(a, b);
    return Object.is(a, b) || this.#isClose(a, b);
  }

  #bytes(a, b) {
    const [x, y] = [bytesOf(a), bytesOf(b)];
    if (!this.#fits(x.length, y.length)) return false;
    if (x.length !== y.length || !isFloatArray(a)) return isSubsequence(x, y, Object.is);
    const width = a.BYTES_PER_ELEMENT;
    const hasSameBits = (index) =>
      x.subarray(index * width, (index + 1) * width).every((v, at) => v === y[index * width + at]);
    // Under a tolerance the elements are numbers, so the bits of a NaN do not count.
    const areNaNs = (index) =>
      Boolean(this.settings.tolerance) && Number.isNaN(a[index]) && Number.isNaN(b[index]);
    return a.every(
      (value, index) =>
        (this.isLoose ? value === b[index] : hasSameBits(index) || areNaNs(index)) ||
        this.#isClose(value, b[index]),
    );
  }

  #errors(a, b) {
    const fields = this.rules.causes ? ['message', 'name', 'cause', 'errors'] : ['message', 'name'];
    return fields.every((key) => {
      const { ignoreUndefined } = this.settings;
      const isProperty = isEnumerable(b, key) && (!ignoreUndefined || isEnumerable(a, key));
      if (this.#isIgnored(key) || isProperty) return true;
      if (key === 'cause' && this.rules.ownCause && !ignoreUndefined) {
        if (!this.#fits(Number(Object.hasOwn(a, key)), Number(Object.hasOwn(b, key)))) return false;
      }
      const isBlank = b[key] === undefined || (key === 'message' && b[key] === '');
      if (this.isPartial && isBlank && !isEnumerable(b, key)) return true;
      const isText = key === 'message' || key === 'name';
      return !this.rules.deepMessages && isText ? a[key] === b[key] : this.equal(a[key], b[key]);
    });
  }

  #properties(kind, a, b) {
    const indicesAreContent =
      kind === 'array' ? this.isPartial || this.settings.ignoreOrder : types.isTypedArray(a);
    const keysOf = (object) =>
      this.keysOf(object).filter((key) => !(indicesAreContent && isIndex(key)));
    const keys = new Set([...keysOf(b), ...(this.isPartial ? [] : keysOf(a))]);
    const mayLack = (key) => this.settings.ignoreUndefined && !(kind === 'array' && isIndex(key));
    const isPaired = (key) => mayLack(key) || (isEnumerable(a, key) && isEnumerable(b, key));
    return [...keys].every(isPaired) && [...keys].every((key) => this.equalAt(a, b, key));
  }

  /** A missing property reads as undefined. */
  equalAt(a, b, key) {
    return this.equal(...[a, b].map((side) => (isEnumerable(side, key) ? side[key] : undefined)));
  }
}

const referenceVerdict = (actual, expected, settings, mode) =>
  new Reference(settings, mode).equal(actual, expected);

module.exports = { Reference, TooTangled, isIndex, isObject, kindOf, referenceVerdict };
