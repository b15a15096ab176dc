'use strict';

// What the three adapters share: one of a runner's matchers, decided by the engine where it can.

const { createSizeOf } = require('../engine');
const { classes } = require('../intrinsics');
const { Size } = require('../reader/protocol');
const { Prover } = require('./prover');
const { countValues, MAX_SMALL } = require('./size');
const { searchCandidates } = require('./verdict/candidates');
const { Judge } = require('./verdict/judge');
const { narrowMembers } = require('./verdict/members');

/** @import { Context, Rejection, Tester } from './verdict/judge' */

/**
 * @typedef {object} Verdict
 * @property {boolean} isEqual
 * @property {InstanceType<typeof Judge>} [judge] Unset for small values, which keep the runner's message.
 * @property {Rejection} [rejection]
 * @property {import('./reasons/search').Path} [path] The path to the pair, if it lies inside the
 *   assertion's values.
 */

/** After a run of failed proofs on small pairs, as in `toContainEqual`, try only occasionally. */
const [MAX_MISSES, RETRY_INTERVAL] = [32, 16];

/** @type {Verdict} */
const SMALL_AND_EQUAL = { isEqual: true };

class Matcher {
  /** Small pairs in a row that were not proved equal. */
  #misses = 0;
  #sizeOf;
  /** @type {Map<import('./prover').Preset, InstanceType<typeof Prover>>} */
  #provers = new classes.Map();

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
    this.#provers.set(preset, this.prover);
    this.#sizeOf = createSizeOf(MAX_SMALL, realm);
    this.contextFor = contextFor;
  }

  /**
   * The prover for another preset. Chai has only one set of rules, so it keeps its own prover.
   * @param {'toEqual' | 'toStrictEqual'} preset
   */
  proverFor(preset) {
    const { policy, prover } = this;
    if (policy.isChai) return prover;
    const found = this.#provers.get(preset) ?? new Prover(preset, policy, prover.realm);
    this.#provers.set(preset, found);
    return found;
  }

  /**
   * Proves a pair equal under rules strict enough for every matcher, at any place in its values.
   * Without `fuel`, the pair is taken to be the assertion's whole values.
   *
   * @type {(actual: any, expected: any, fuel?: number) => boolean}
   */
  provesStrictly(actual, expected, fuel) {
    const prover = this.proverFor('toStrictEqual');
    if (fuel === undefined) return prover.provesWhole(actual, expected);
    prover.coverage.reset();
    return prover.isDirect && prover.prove(actual, expected, fuel, null) > 0;
  }

  /** Chai is faster than the portable reader, which is then of use only for messages. */
  get #isForMessagesOnly() {
    return this.policy.isChai && !this.prover.isDirect;
  }

  /**
   * The pair's `Size`. Never `SmallAndPlain` on the portable reader, which gains nothing on those.
   * @type {(actual: unknown, expected: unknown) => number}
   */
  #measure(actual, expected) {
    return (
      this.#sizeOf?.(actual, expected) ??
      (countValues(actual, expected) > MAX_SMALL ? Size.Large : Size.Small)
    );
  }

  /** @type {(actual: unknown, expected: unknown) => boolean} */
  isLarge(actual, expected) {
    return this.#measure(actual, expected) === Size.Large;
  }

  /**
   * @param {any} actual
   * @param {any} expected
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
    return this.judge(actual, expected);
  }

  /** @type {(actual: unknown, expected: unknown) => Verdict} */
  judge(actual, expected) {
    const judge = new Judge(this);
    const rejection = judge.decide(actual, expected);
    return { isEqual: rejection === undefined, judge, rejection };
  }

  /**
   * Returns a function for the many pairs of one search. The small ones go straight to the runner.
   * @param {boolean} [areSmall] All the pairs are known to be small, so none is measured.
   * @returns {(actual: unknown, expected: unknown) => Verdict}
   */
  createComparer(areSmall = false) {
    const { equals } = this.contextFor(() => undefined, this.prover);
    return (actual, expected) =>
      (areSmall ? undefined : this.decide(actual, expected)) ?? {
        isEqual: equals(actual, expected),
      };
  }

  /** @param {import('./operands').Operands} operands */
  search(operands) {
    return searchCandidates(this, operands);
  }

  /** @type {(actual: unknown, expected: unknown, allowsExtra: boolean) => ReturnType<typeof narrowMembers>} */
  narrowMembers(actual, expected, allowsExtra) {
    return narrowMembers(this, actual, expected, allowsExtra);
  }

  /**
   * Wraps a verdict that the runner reached alone, for a message; undefined for small values.
   * @type {(actual: unknown, expected: unknown, isEqual: boolean) => Verdict | undefined}
   */
  adopt(actual, expected, isEqual) {
    if (!this.#isForMessagesOnly || !this.isLarge(actual, expected)) return undefined;
    const judge = new Judge(this);
    const rejection = isEqual ? undefined : { actual, expected, context: judge.context };
    return { isEqual, judge, rejection };
  }
}

module.exports = { Matcher };
