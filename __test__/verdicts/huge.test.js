'use strict';

// Shapes that overflow a recursive walk, or take a naive one quadratic or exponential time.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison, reader } = require('../../lib/engine');
const { Random } = require('../support/random');
const { MODES, RUNNING_RULES } = require('../support/readers');

function wrapped(times, core, wrap) {
  let value = core;
  for (let count = 0; count < times; count++) value = wrap(value);
  return value;
}

/** Each holds the `leaf` object once, as far from the root as it can. */
const SHAPES = {
  'a chain 1,000,000 deep': (leaf) => wrapped(1_000_000, leaf, (next) => ({ next })),
  'Sets nested 100,000 deep': (leaf) => wrapped(100_000, leaf, (inner) => new Set([inner])),
  '{ l: n, r: n } repeated 1,000 times': (leaf) => wrapped(1000, leaf, (n) => ({ l: n, r: n })),
  'a doubly linked list of 100,000': (leaf) =>
    wrapped(100_000, leaf, (next) => {
      next.previous = { next };
      return next.previous;
    }),
  'a shuffled Set of 100,000 objects': (leaf, side) => {
    const members = Array.from({ length: 99_999 }, (_, index) => ({ value: index + 10 }));
    return new Set(new Random(side).shuffled([leaf, ...members]));
  },
  'an array of length 4e9 with one element': (leaf) =>
    Object.assign([], { length: 4e9, 3999999998: leaf }),
};

// The portable reader is slow, so it has its turn only where it is the one in use, and in one mode.
const isDirect = reader.name === 'direct';

describe(`the right verdict, equal and with one leaf changed, ${reader.name} reader`, () => {
  for (const [name, make] of Object.entries(SHAPES)) {
    it(name, { timeout: 300_000 }, () => {
      const leaf = { value: 1 };
      const [a, b] = [make({ value: 1 }, 0), make(leaf, 1)];
      for (const mode of isDirect ? MODES : ['strict']) {
        const { isEqual, differences } = createComparison({ rules: RUNNING_RULES }, mode);
        leaf.value = 1;
        assert.strictEqual(isEqual(a, b), true, mode);
        leaf.value = 2;
        assert.strictEqual(isEqual(a, b), false, mode);
        if (!isDirect || mode !== 'strict') continue;
        // A Set member is reported whole, and any other path ends at the leaf.
        const [{ path, expected }] = differences(a, b, 1);
        assert(a instanceof Set ? 'setMember' in path[0] : expected === 2);
      }
    });
  }
});
