'use strict';

// What the three adapters share: one of a runner's matchers, decided by the engine where it can.

const { createSizeOf } = require('../engine');
const { isObject } = require('../intrinsics');
const { Size } = require('../reader/protocol');
const { Prover } = require('./prover');
const { countValues, MAX_SMALL } = require('./size');
const { Judge } = require('./verdict/judge');

/** @import { Context, Rejection, Tester } from './verdict/judge' */

/**
 * @typedef {object} Verdict
 * @property {boolean} isEqual
 * @property {InstanceType<typeof Judge>} [judge] For large values. Small ones keep the runner's message.
 * @property {Rejection} [rejection]
 */

/** A search, such as Chai's `deep.members`, brings many small pairs that differ. Then few are tried. */
const [MAX_MISSES, RETRY_INTERVAL] = [32, 16];

/** @type {Verdict} */
const SMALL_AND_EQUAL = { isEqual: true };

class Matcher {
  /** Small pairs in a row that were not proved equal. */
  #misses = 0;
  #sizeOf;
  /** @type {InstanceType<typeof Prover> | undefined} */
  #strictProver;

  /**
   * @param {import('./prover').Preset} preset
   * @param {import('./policies').Policy} policy
   * @param {import('./realm').Realm} realm
   * @param {(tester: Tester, prover: InstanceType<typeof Prover>) => Context} contextFor The runner's
   *   equality for the two values of one assertion.
   */
  constructor(preset, policy, realm, contextFor) {
    this.policy = policy;
    this.prover = new Prover(preset, policy, realm);
    this.#sizeOf = createSizeOf(MAX_SMALL, realm.tagGetters);
    this.contextFor = contextFor;
  }

  /** Chai's rules are the same everywhere. What `toStrictEqual` accepts, every other matcher does. */
  get innerProver() {
    const { policy, prover } = this;
    if (policy.isChai || prover.preset === 'toStrictEqual') return prover;
    this.#strictProver ??= new Prover(
      'toStrictEqual',
      { ...policy, listsInheritedKeys: false },
      prover.realm,
    );
    return this.#strictProver;
  }

  /** Chai is faster than the portable reader, which is then of use only for messages. */
  get #isForMessagesOnly() {
    return this.policy.isChai && !this.prover.isDirect;
  }

  /**
   * With the portable reader the engine is no quicker on small values, so none counts as plain.
   * @type {(actual: object, expected: object) => number}
   */
  #measure(actual, expected) {
    return (
      this.#sizeOf?.(actual, expected) ??
      (countValues(actual, expected) > MAX_SMALL ? Size.Large : Size.Small)
    );
  }

  /**
   * @param {object} actual
   * @param {object} expected
   * @returns {Verdict | undefined} Undefined leaves all to the runner; none of the test's code has run.
   */
  decide(actual, expected) {
    if (this.#isForMessagesOnly) return undefined;
    const { prover } = this;
    const size = this.#measure(actual, expected);
    if (size === Size.Small) return undefined;
    if (size === Size.SmallAndPlain) {
      const isWorthTrying = this.#misses < MAX_MISSES || this.#misses % RETRY_INTERVAL === 0;
      const isProved = isWorthTrying && prover.provesWhole(actual, expected);
      this.#misses = isProved ? 0 : this.#misses + 1;
      return isProved ? SMALL_AND_EQUAL : undefined;
    }
    const judge = new Judge(this);
    const rejection = judge.decide(actual, expected);
    return { isEqual: rejection === undefined, judge, rejection };
  }

  /**
   * For a message, a verdict that the runner has reached alone; undefined if the values are small.
   * @type {(actual: unknown, expected: unknown, isEqual: boolean) => Verdict | undefined}
   */
  adopt(actual, expected, isEqual) {
    if (!this.#isForMessagesOnly || !isObject(actual) || !isObject(expected)) return undefined;
    if (this.#measure(actual, expected) !== Size.Large) return undefined;
    const judge = new Judge(this);
    const rejection = isEqual ? undefined : { actual, expected, context: judge.context };
    return { isEqual, judge, rejection };
  }
}

module.exports = { Matcher };
