'use strict';

// What the three adapters share: one of a runner's matchers, decided by the engine where it can.

const { isObject } = require('../intrinsics');
const { Size } = require('../reader/protocol');
const { Judge } = require('./verdict/judge');
const { Prover } = require('./prover');
const { measure } = require('./size');

/** @import { Context, Rejection, Tester } from './verdict/judge' */
/** @import { Printer } from './message' */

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

/** @type {typeof import('./message') | undefined} */
let message;
/** @type {InstanceType<typeof Prover> | undefined} */
let strictProver;

function loadMessage() {
  message ??= require('./message');
  return message;
}

class Matcher {
  /** Small pairs in a row that were not proved equal. */
  #misses = 0;

  /**
   * @param {import('./prover').Preset} preset
   * @param {import('./policies').Policy} policy
   * @param {(tester: Tester, prover: InstanceType<typeof Prover>) => Context} contextFor The runner's
   *   equality for the two values of one assertion.
   */
  constructor(preset, policy, contextFor) {
    this.policy = policy;
    this.prover = new Prover(preset, policy);
    this.contextFor = contextFor;
  }

  /** Chai's rules are the same everywhere. What `toStrictEqual` accepts, every other matcher does. */
  get innerProver() {
    if (this.policy.isChai) return this.prover;
    strictProver ??= new Prover('toStrictEqual', { ...this.policy, listsInheritedKeys: false });
    return strictProver;
  }

  /**
   * @param {unknown} actual
   * @param {unknown} expected
   * @returns {Verdict | undefined} Undefined leaves all to the runner; none of the test's code has run.
   */
  decide(actual, expected) {
    if (!isObject(actual) || !isObject(expected) || actual === expected) return undefined;
    const { prover } = this;
    const size = measure(actual, expected, prover.coverage);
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
    if (!isObject(actual) || !isObject(expected)) return undefined;
    if (measure(actual, expected, this.prover.coverage) !== Size.Large) return undefined;
    const judge = new Judge(this);
    const rejection = isEqual ? undefined : { actual, expected, context: judge.context };
    return { isEqual, judge, rejection };
  }
}

/**
 * The message for a failed assertion on large values.
 *
 * @param {string} heading
 * @param {Verdict} verdict
 * @param {unknown} actual
 * @param {(message: typeof import('./message')) => Printer} createPrinter
 */
function describeFailure(heading, verdict, actual, createPrinter) {
  try {
    const message = loadMessage();
    return message.describeVerdict(heading, verdict, actual, createPrinter(message));
  } catch {
    // The test may have mocked a module that the message needs, which must not hide the failure.
    return heading;
  }
}

module.exports = { describeFailure, loadMessage, Matcher };
