'use strict';

// Getters, Proxy traps and comparators that meddle while a comparison is under way.

const assert = require('node:assert');
const { types } = require('node:util');
const { comparisonsFor, count } = require('../support/differential');
const { TooTangled, referenceVerdict } = require('../support/reference');
const { mayPassAsKnown } = require('../support/ring-rule');

const THROWN = [
  new Error('from a getter'),
  new RangeError('from a getter'),
  'text',
  null,
  undefined,
];
const NESTED_SETTINGS = { rules: 'node24' };

/** What user code does next; nothing, outside a hostile comparison. */
let meddle;

function meddlingComparators(comparators) {
  return comparators.map(([Class, compare]) => [
    Class,
    (a, b) => {
      meddle?.();
      return compare(a, b);
    },
  ]);
}

function bufferOf(object) {
  const buffer = ArrayBuffer.isView(object) ? object.buffer : object;
  // A small Buffer lies in a pool that the rest of the process uses.
  return types.isAnyArrayBuffer(buffer) && !Buffer.isBuffer(object) ? buffer : undefined;
}

function collectGarbage(random) {
  if (random.chance(0.01)) globalThis.gc();
  else globalThis.gc({ type: 'minor' });
}

/** These move objects or change how they are stored, and leave the verdict as it was. */
const HARMLESS = [
  collectGarbage,
  function reshape(random, { builder }) {
    const object = random.pick(builder.objects);
    // Not enumerable, so it never counts.
    for (const key of ['first', 'second']) {
      Reflect.defineProperty(object, key, { value: 0.5, configurable: true });
    }
    Reflect.deleteProperty(object, random.pick(['first', 'second']));
  },
  function settleGetters(random, { builder }) {
    const object = random.pick(builder.objects);
    for (const key of Object.keys(object)) {
      if (Object.getOwnPropertyDescriptor(object, key).get) {
        Reflect.defineProperty(object, key, { value: object[key] });
      }
    }
  },
  function rehash(random, { builder }) {
    const set = builder.objects.find((object) => types.isSet(object) && random.chance(0.5));
    const guests = Array.from({ length: 12 }, () => ({}));
    for (const guest of guests) set?.add(guest);
    for (const guest of guests) set?.delete(guest);
  },
  function compareAgain(random, { actual, expected, mode }) {
    const { isEqual, differences } = random.pick(comparisonsFor(NESTED_SETTINGS, mode));
    if (random.chance(0.5)) isEqual(expected, actual);
    else differences(expected, actual, 3);
    assert(!isEqual(new Set([[1], [2]]), new Set([[2], [3]])), 'a nested comparison went wrong');
  },
];

function damage(random, object) {
  // Deno's web types keep their brand in a property, and their own getters throw without it.
  if (process.versions.deno && (object instanceof URL || object instanceof URLSearchParams)) return;
  const buffer = bufferOf(object);
  const key = random.pick(Reflect.ownKeys(object)) ?? 'a';
  if (buffer?.resizable && buffer.maxByteLength > 0 && random.chance(0.7)) {
    buffer.resize(random.below(random.pick([buffer.byteLength, buffer.maxByteLength])));
  } else if (buffer?.growable) {
    buffer.grow(buffer.maxByteLength);
  } else if (types.isArrayBuffer(buffer) && buffer.byteLength > 0) {
    structuredClone(buffer, { transfer: [buffer] });
  } else if (Array.isArray(object) && random.chance(0.7)) {
    Reflect.set(object, 'length', random.pick([0, 1, object.length + 3, 5000]));
  } else if (types.isSet(object) && random.chance(0.7)) {
    if (random.chance(0.5)) Set.prototype.clear.call(object);
    for (let n = random.below(20); n > 0; n--) Set.prototype.add.call(object, { n });
  } else if (types.isMap(object) && random.chance(0.7)) {
    if (random.chance(0.5)) Map.prototype.clear.call(object);
    for (let n = random.below(20); n > 0; n--) Map.prototype.set.call(object, n, { n });
  } else if (random.chance(0.4)) {
    for (const own of Reflect.ownKeys(object)) Reflect.deleteProperty(object, own);
  } else if (random.chance(0.2) && Object.getPrototypeOf(object) === Object.prototype) {
    Reflect.setPrototypeOf(object, random.pick([null, Array.prototype, Error.prototype]));
  } else if (!buffer && key !== 'length') {
    // An Error that is its own message overflows the stack when V8 formats it.
    const loop = types.isNativeError(object) ? null : object;
    Reflect.defineProperty(object, key, { value: random.pick([1.5, 'text', {}, [[]], loop]) });
  }
}

/** Runs one comparison in which user code calls `act` a few times. */
function runWith(act, random, testCase, { isEqual, differences }) {
  const { actual, expected, builder } = testCase;
  let actsLeft = random.between(1, 3);
  let isActing = false;
  meddle = () => {
    if (isActing || actsLeft === 0 || !random.chance(0.4)) return;
    actsLeft--;
    isActing = true;
    act();
    isActing = false;
  };
  builder.onRead = meddle;
  try {
    if (random.chance(0.7)) return { said: isEqual(actual, expected) };
    return { said: differences(actual, expected, random.pick([1, 100])).length === 0 };
  } catch (error) {
    return { error };
  } finally {
    actsLeft = 0;
    meddle = undefined;
  }
}

/** Harmless meddling changes no verdict, and an exception arrives unchanged. */
function checkHarmless(testCase, tally, random) {
  const { actual, expected, settings, mode } = testCase;
  const verdict = referenceVerdict(actual, expected, settings, mode);
  const throws = random.chance(0.25);
  for (const comparison of comparisonsFor(settings, mode)) {
    const thrown = [];
    const act = () => {
      count(tally, throws ? 'exceptions from user code' : 'harmless acts of user code');
      if (!throws) return random.pick(HARMLESS)(random, testCase);
      thrown.push(random.pick(THROWN));
      throw thrown[0];
    };
    const outcome = runWith(act, random, testCase, comparison);
    if (thrown.length > 0) {
      const arrived = 'error' in outcome && outcome.error === thrown[0];
      assert(arrived, `the ${comparison.name} reader lost or changed an exception`);
    } else if ('error' in outcome) {
      throw outcome.error;
    } else {
      assert(
        outcome.said === verdict || (outcome.said && mayPassAsKnown(testCase)),
        `meddling made the ${comparison.name} reader say ${!verdict}`,
      );
    }
  }
}

/** Values that change underway have no right verdict, but some verdict has to come. */
function checkDestructive(testCase, tally, random) {
  const { settings, mode, builder } = testCase;
  const act = () => {
    count(tally, 'destructive acts of user code');
    for (const object of builder.objects) if (random.chance(0.4)) damage(random, object);
    if (random.chance(0.3)) collectGarbage(random);
  };
  for (const comparison of random.shuffled(comparisonsFor(settings, mode))) {
    const outcome = runWith(act, random, testCase, comparison);
    if ('error' in outcome) throw outcome.error;
    assert.strictEqual(typeof outcome.said, 'boolean');
  }
}

function checkHostileCase(testCase, tally, random) {
  try {
    (random.chance(0.55) ? checkHarmless : checkDestructive)(testCase, tally, random);
    count(tally, 'hostile');
  } catch (error) {
    if (!(error instanceof TooTangled)) throw error;
    count(tally, 'too tangled for the reference');
  }
}

module.exports = { checkHostileCase, meddlingComparators };
