'use strict';

// The engine as the adapters use it. It proves two values equal under a runner's rules, and runs none
// of the test's code to do so. A failed proof does not mean that the values differ.

const { createComparison } = require('../engine');
const { mapSize, setSize } = require('../intrinsics');
const { Coverage } = require('../reader/coverage');

/** @typedef {'toEqual' | 'toStrictEqual' | 'toMatchObject' | 'eql'} Preset */

class Prover {
  #comparison;

  /**
   * @param {Preset} preset
   * @param {import('./policies').Policy} policy
   * @param {import('./realm').Realm} realm
   * @param {'direct' | 'portable'} [readerName] For tests.
   */
  constructor(preset, policy, realm, readerName) {
    this.realm = realm;
    this.preset = preset;
    const listsInheritedKeys = policy.listsInheritedKeys && preset === 'toEqual';
    this.coverage = new Coverage({ ...policy, listsInheritedKeys }, realm);
    const settings = {
      rules: /** @type {any} */ (preset),
      coverage: this.coverage,
      regExpGetters: realm.regExpGetters,
      tagGetters: realm.tagGetters,
    };
    this.#comparison = createComparison(settings, 'strict', readerName);
    this.isDirect = this.#comparison.widthOf !== undefined;
  }

  /**
   * @template T
   * @param {() => T} compare
   */
  #withInheritedKeys(compare) {
    for (;;) {
      const count = this.coverage.inheritedKeyCount;
      const result = compare();
      if (this.coverage.inheritedKeyCount === count) return result;
    }
  }

  /**
   * Whether the two values of an assertion are proved equal, at any cost.
   * @type {(actual: object, expected: object) => boolean}
   */
  provesWhole(actual, expected) {
    this.coverage.reset();
    return this.#withInheritedKeys(() => this.#comparison.isEqual(actual, expected));
  }

  /**
   * Returns the work done, negated if no proof was found within the fuel. Like `doubts` and
   * `widthOf`, it needs `coverage.reset()` to have been called for this assertion.
   *
   * @type {import('../engine').Proving['prove']}
   */
  prove(actual, expected, fuel, open) {
    return this.#withInheritedKeys(() => this.#comparison.prove(actual, expected, fuel, open));
  }

  /**
   * The places where a proof fails. They are questions for the runner, and may still be equal.
   * @type {(actual: object, expected: object, limit: number) => import('../engine').Difference[]}
   */
  doubts(actual, expected, limit) {
    return this.#withInheritedKeys(() => this.#comparison.differences(actual, expected, limit));
  }

  /**
   * How many children the actual object has, if the two are of one kind and hold nothing but data
   * that the engine may read. Otherwise, and for sparse arrays, -1. The portable reader answers
   * only for Sets and Maps.
   *
   * @type {(actual: object, expected: object) => number}
   */
  widthOf(actual, expected) {
    const { coverage } = this;
    const { widthOf } = this.#comparison;
    if (widthOf === undefined) {
      const kind = coverage.kindOf(actual);
      if ((kind !== 'Set' && kind !== 'Map') || kind !== coverage.kindOf(expected)) return -1;
      const areCovered = coverage.covers(actual) && coverage.covers(expected);
      return areCovered ? (kind === 'Set' ? setSize : mapSize)(actual) : -1;
    }
    const width = widthOf(actual, expected);
    if (width >= 0) return width;
    const [isNew, isOtherNew] = [coverage.admitsAnew(actual), coverage.admitsAnew(expected)];
    return isNew || isOtherNew ? widthOf(actual, expected) : -1;
  }
}

module.exports = { Prover };
