'use strict';

// Strings that are numerals or nearly so, held against the runtime's `Number()` and `BigInt()`.

const assert = require('node:assert');
const { createComparison, looseSteps } = require('../../lib/engine');
const { Random } = require('./random');
const { STRING_FORMS } = require('./strings');

const SPACES = [
  ...'\t\n\v\f\r \u00a0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff',
  ...Array.from({ length: 11 }, (_, offset) => String.fromCharCode(0x2000 + offset)),
];
/** What looks like white space or a digit, also by its low byte, and what other grammars allow. */
const STRAYS = [...'\0\u0085\u180e\u200b\u0120\u0131\uff11\u0661\ud800ÿ_,n.eE+-xI ', 'inf', 'NaN'];
const RADICES = { x: '0123456789abcdefABCDEF', o: '01234567', b: '01' };
const FORMS = Object.values(STRING_FORMS);
const bits = new DataView(new ArrayBuffer(8));

function digits(random, alphabet = '0123456789') {
  const most = random.chance(0.02) ? 1200 : random.pick([2, 2, 8, 8, 16, 22, 45, 135]);
  const letters = random.chance(0.2) ? random.pick(['0', '0', alphabet.at(-1), '01']) : alphabet;
  let text = '';
  for (let left = random.between(0, most); left > 0; left--) text += random.pick(letters);
  return text;
}

function anyDouble(random) {
  bits.setUint32(0, random.below(0x7ff00000));
  bits.setUint32(4, random.below(2 ** 32));
  return bits.getFloat64(0);
}

/** All digits of the midpoint between two doubles, where a last digit decides the rounding. */
function nearMidpoint(random) {
  const odd =
    (BigInt(2 ** 52 + random.below(2 ** 32) * 2 ** 20 + random.below(2 ** 20)) << 1n) + 1n;
  const power = random.between(-1075, 100);
  const exact = power < 0 ? odd * 5n ** BigInt(-power) : odd << BigInt(power);
  const tail = '0'.repeat(random.pick([0, 3, 900])) + random.pick(['', '1']);
  return `${exact}.${tail}e${Math.min(power, 0)}`;
}

const sign = (random) => random.pick(['', '', '', '-', '+']);
const exponent = (random) =>
  random.pick('eE') + sign(random) + (random.chance(0.8) ? random.below(400) : digits(random));

const BODIES = [
  digits,
  digits,
  (random) => `${digits(random)}.${digits(random)}`,
  (random) => digits(random) + random.pick(['', '.']) + digits(random) + exponent(random),
  (random) => String(anyDouble(random)),
  (random) => String(random.below(1e7) / 10 ** random.below(8)),
  (random) =>
    String((1n << BigInt(random.pick([31, 53, 64, 128]))) + BigInt(random.between(-3, 3))),
  (random) => (random.chance(0.3) ? nearMidpoint(random) : random.pick(['Infinity', 'infinity'])),
  (random) => {
    const letter = random.pick('xob');
    return `0${random.chance(0.5) ? letter : letter.toUpperCase()}${digits(random, RADICES[letter])}`;
  },
];

function numeral(random) {
  const space = () => (random.chance(0.15) ? random.pick(SPACES).repeat(random.between(1, 2)) : '');
  let text = space() + sign(random) + random.pick(BODIES)(random) + space();
  if (random.chance(0.15)) {
    const at = random.between(0, text.length);
    text = text.slice(0, at) + random.pick(STRAYS) + text.slice(at + random.below(2));
  }
  return text.length < 100 && random.chance(0.3) ? random.pick(FORMS)(text) : text;
}

function toBigInt(text) {
  try {
    return BigInt(text);
  } catch {
    return undefined;
  }
}

/** Throws on the first string that is read otherwise, and returns how many of each sort it met. */
function checkNumerals(seed, count) {
  const { isEqual } = createComparison({ rules: 'classic' }, 'loose');
  const tally = { numbers: 0, bigints: 0, neither: 0, 'two-byte': 0, long: 0 };
  for (let index = 0; index < count; index++) {
    const text = numeral(new Random(seed, index));
    // The engine goes first, as the runtime's own conversions flatten a rope.
    const isZero = isEqual([text], [0]);
    const [number, bigint] = [Number(text), toBigInt(text)];
    const near = Number.isNaN(number) ? Number.parseFloat(text) : number;
    const integer = bigint ?? (Number.isInteger(near) ? BigInt(near) : 0n);
    const isRight =
      isZero === (number === 0) &&
      Object.is(looseSteps(text, 0).steps[0].to, number) &&
      looseSteps(text, 0n).steps[0].to === bigint &&
      [near, -near, integer, -integer, integer + 1n].every(
        (other) => isEqual([text], [other]) === (other === number || other === bigint),
      ) &&
      isEqual([near], [integer]) === (near == integer);
    if (!isRight) assert.fail(`seed ${seed}, string ${index}: ${JSON.stringify(text)}`);
    tally.numbers += Number(!Number.isNaN(number));
    tally.bigints += Number(bigint !== undefined);
    tally.neither += Number(Number.isNaN(number));
    tally['two-byte'] += Number(/[\u0100-\uffff]/.test(text));
    tally.long += Number(text.length > 500);
  }
  return tally;
}

module.exports = { checkNumerals };
