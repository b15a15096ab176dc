'use strict';

/** Spreads the bits of a 32-bit integer, so that neighbouring seeds give unrelated cases. */
function scramble(value) {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A seeded source of choices, cheap enough for millions of cases. */
class Random {
  #state;
  #step;

  /** The same stream and index always give the same choices. */
  constructor(stream, index = 0) {
    this.#state = scramble(scramble(stream) + index) | 0;
    this.#step = scramble(scramble(index) ^ stream ^ 0x9e3779b9) | 1;
  }

  #fraction() {
    this.#state = (this.#state + this.#step) | 0;
    return scramble(this.#state) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.#fraction() * limit);
  }

  between(low, high) {
    return low + this.below(high - low + 1);
  }

  chance(probability) {
    return this.#fraction() < probability;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  shuffled(items) {
    const result = [...items];
    for (let end = result.length - 1; end > 0; end--) {
      const other = this.below(end + 1);
      [result[end], result[other]] = [result[other], result[end]];
    }
    return result;
  }
}

module.exports = { Random };
