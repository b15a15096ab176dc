'use strict';

// Stands in for a matcher until the engine pays: at the first large value, or once small ones have cost
// the runner as much as loading does. Until then, and if the engine cannot load, the runner decides.

const { debug } = require('../debug');
const { is } = require('../intrinsics');
const { countValues, MAX_SMALL, mayBeLarge } = require('./size');

/** @import { Verdict } from './matcher' */
/** @typedef {typeof import('./matcher')} MatcherModule */
/** @typedef {InstanceType<MatcherModule['Matcher']>} Matcher */

/** @typedef {(message: typeof import('./message')) => import('./message').Printer} CreatePrinter */

/**
 * What the message of a failed assertion on large values shows.
 * @typedef {object} Failure
 * @property {Verdict[]} verdicts The reasons for each rejection among these are shown.
 * @property {unknown} [value] Shown only if there is nothing else to show.
 * @property {Verdict['path']} [path] The path to `value`.
 * @property {unknown[]} [sought] The value or the arguments that a search has not found.
 * @property {unknown[]} [missing] Expected members without a partner.
 * @property {unknown[]} [extra] Actual members without a partner.
 * @property {string} [summary] The last lines.
 */

/** The time to load the engine, about 12 ms, in units of the engine's work. */
const COST_OF_LOADING = 2_000_000;

/** @type {MatcherModule | null | undefined} Null if it could not be loaded. */
let loaded;
let spent = 0;

/** @param {(reason: string) => void} standBy */
function load(standBy) {
  try {
    loaded = require('./matcher');
  } catch (/** @type {any} */ error) {
    // A stack overflow is not final: a later attempt may have more of the stack left.
    if (error?.name === 'RangeError') return;
    loaded = null;
    standBy(String(error?.message).replace(/\.$/, ''));
  }
}

class LazyMatcher {
  /** @type {Matcher | null | undefined} Null if the runner is to keep this matcher. */
  #matcher;
  #costOfPair;
  #standBy;
  #create;

  /**
   * @param {string} title Such as "toEqual of jest 30.0.0".
   * @param {number} costOfPair As in the runner's policy.
   * @param {(reason: string) => void} standBy
   * @param {(module: MatcherModule) => Matcher | undefined} create
   */
  constructor(title, costOfPair, standBy, create) {
    this.#costOfPair = costOfPair;
    this.#standBy = standBy;
    this.#create = create;
    // When debugging, load now, so that the log shows at once what was taken over, or why not.
    if (debug.enabled) this.#start();
    if (this.#matcher) debug('has taken over %s', title);
  }

  #start() {
    if (loaded === undefined) load(this.#standBy);
    if (loaded !== undefined) this.#matcher = (loaded && this.#create(loaded)) ?? null;
  }

  /** @type {(actual: unknown, expected: unknown) => Matcher | undefined} */
  #matcherFor(actual, expected) {
    if (!mayBeLarge(actual) && !mayBeLarge(expected)) return undefined;
    if (this.#matcher === undefined && (loaded !== undefined || this.#pays(actual, expected)))
      this.#start();
    return this.#matcher ?? undefined;
  }

  /** @type {(actual: unknown, expected: unknown) => Verdict | undefined} */
  decide(actual, expected) {
    if (is(actual, expected)) return undefined;
    return this.#matcherFor(actual, expected)?.decide(actual, expected);
  }

  /**
   * The matcher itself, if the two values are large.
   * @type {(actual: unknown, expected: unknown) => Matcher | undefined}
   */
  forLarge(actual, expected) {
    const matcher = this.#matcherFor(actual, expected);
    return matcher?.isLarge(actual, expected) ? matcher : undefined;
  }

  /** @type {(actual: unknown, expected: unknown) => boolean} */
  #pays(actual, expected) {
    const count = countValues(actual, expected);
    spent += (count / 2) * this.#costOfPair;
    return count > MAX_SMALL || spent > COST_OF_LOADING;
  }

  /** @type {Matcher['adopt']} */
  adopt(actual, expected, isEqual) {
    return this.#matcher?.adopt(actual, expected, isEqual);
  }
}

/** @type {(heading: string, findFailure: () => Failure, createPrinter: CreatePrinter) => string} */
function describeFailure(heading, findFailure, createPrinter) {
  try {
    const message = require('./message');
    return message.describeFailure(heading, findFailure(), createPrinter(message));
  } catch {
    // The test may have mocked a built-in that the message needs, which must not hide the failure.
    return heading;
  }
}

module.exports = { describeFailure, LazyMatcher };
