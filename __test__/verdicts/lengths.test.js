'use strict';

// Long values are read in blocks and batches. One change has to show wherever it falls.

const { describe, it } = require('node:test');
const { DIFFERENT, EQUAL, assertVerdicts } = require('../support/readers');

const SLOW = { timeout: 120_000 };

/** Both ends, and both sides of each power of two. */
function edgesOf(length) {
  const powers = Array.from({ length: Math.log2(length) + 1 }, (_, exponent) => 2 ** exponent);
  return [...powers.flatMap((power) => [power - 1, power]), length - 1].filter((at) => at < length);
}

const withGetters = (number) =>
  number % 50 === 0
    ? Object.defineProperty({}, 'n', { get: () => number, enumerable: true })
    : { n: number };

/** By name, a length and what to make of so many numbers. */
const LISTS = {
  integers: [4100, (numbers) => numbers],
  doubles: [4100, (numbers) => numbers.map((number) => number + 0.5)],
  Float64Array: [4100, (numbers) => Float64Array.from(numbers)],
  Float32Array: [1030, (numbers) => Float32Array.from(numbers)],
  Int16Array: [1030, (numbers) => Int16Array.from(numbers)],
  'a string': [1030, (numbers) => [String.fromCharCode(...numbers)]],
  'a rope': [1030, (numbers) => [numbers.reduce((rope, n) => rope + String.fromCharCode(n), '')]],
  strings: [260, (numbers) => numbers.map(String)],
  'records, some with getters': [260, (numbers) => numbers.map(withGetters)],
  'records of as many shapes': [260, (numbers) => numbers.map((n, at) => ({ [`key${at}`]: n }))],
  properties: [260, (numbers) => Object.fromEntries(numbers.map((n, at) => [`key${at}`, n]))],
  'Set members': [260, (numbers) => new Set(numbers.map(withGetters))],
  'Map values': [260, (numbers) => new Map(numbers.map((n, at) => [`key${at}`, [n]]))],
};

describe('one change shows at every edge', () => {
  for (const [name, [length, make]] of Object.entries(LISTS)) {
    it(`in ${name}`, SLOW, () => {
      const numbers = Array.from({ length }, (_, index) => index);
      assertVerdicts(() => [make(numbers), make([...numbers])], EQUAL);
      for (const edge of edgesOf(length)) {
        assertVerdicts(() => [make(numbers), make(numbers.with(edge, 9999))], DIFFERENT);
      }
    });
  }
});

it('a named property shows on a long list', () => {
  class Masked extends Array {
    [Symbol.for('nodejs.util.inspect.custom')] = undefined;
  }
  for (const List of [Array, Masked, Uint8Array]) {
    for (const key of ['extra', '', '] ', Symbol('s')]) {
      const make = (value) => Object.assign(new List(1000).fill(0), { [key]: value });
      assertVerdicts(() => [make(1), make(1)], EQUAL);
      assertVerdicts(() => [make(1), make(2)], { strict: false, partial: false });
    }
  }
});
