'use strict';

// The verdict on two large values, from the engine and the runner together.
//
//   visit(pair):
//     if the engine proves it equal, accept it
//     if both are plain arrays or objects with the same keys, visit their children in the runner's order
//     otherwise ask the runner, about as little of the pair as will do (narrowing.js); it brings the
//       pairs that it meets back to the engine
//
// So a pair is accepted only if it is proved, the runner accepts it, or all its children are accepted;
// and only the runner rejects one. Each child is read and proved when the runner would have come to it.
// No proof is used after any of the test's code has run, so that code may change what it likes.
//
// A runner's verdict on a cycle depends on all the pairs above it. So if a question leads back to an
// open pair, and cycles.js cannot settle the whole values, the runner starts over with them, less the
// children accepted so far.

const { classes, is, isArray, isObject } = require('../../intrinsics');
const { min, typeString } = require('../../intrinsics');
const { Budget } = require('./budget');
const { areEnteredPlainly, commonKeys, haveSameIndices } = require('./containers');
const { settleCycles } = require('./cycles');
const { askAboutEntries, narrowingFor } = require('./narrowing');
const { OpenPairs } = require('./open-pairs');

/** @typedef {InstanceType<typeof import('../prover').Prover>} Prover */

/**
 * The runner's equality as it is at one place in two values. A runner changes its testers on its way down.
 * @typedef {object} Context
 * @property {(actual: unknown, expected: unknown) => boolean} equals
 * @property {(isArray: boolean) => Context} inside The context for an array's or object's children.
 * @property {Prover} prover Its rules are those of this place, or stricter.
 * @property {boolean} [isMirrored] The runner gets the expected value first.
 * @property {InstanceType<typeof import('../expect').Site>} [site] For Jest and Vitest.
 * @property {(prover: Prover) => Context | undefined} [insideMatcher] The context inside an
 *   `objectContaining` or `arrayContaining`; undefined unless `toEqual`'s rules hold there.
 */

/**
 * A custom tester. The runner calls it for each pair; a boolean result is that pair's verdict.
 * @typedef {(actual: any, expected: any) => boolean | undefined} Tester
 */

/**
 * Two values that differ. Without `inner`, the runner has rejected this very pair.
 * @typedef {object} Rejection
 * @property {any} actual
 * @property {any} expected
 * @property {Context} context
 * @property {Inner} [inner] The first child that was rejected. Those visited before it were accepted.
 * @property {import('../../engine').Difference[]} [leaves] In cyclic values, all the pairs that were rejected.
 * @property {boolean} [isInconclusive] The runner met a cycle without knowing the pairs above.
 *
 * @typedef {object} Inner
 * @property {Rejection} rejection
 * @property {number} position The child's index in `keys`, or in the array if there are no keys.
 * @property {string[]} [keys]
 * @property {boolean} isBackward
 */

/**
 * The elements of two arrays from `start` to `end`; those of the expected one lie `shift` further on.
 * @typedef {{ start: number, end: number, shift: number, isBackward: boolean }} Range
 */

/** Deeper values go to the runner, which needs what is left of the call stack. */
const MAX_DEPTH = 64;
/** Once this many elements in a row have needed no question, the next are proved in runs. */
const MIN_RUN = 16;
const RUN_GROWTH = 4;
/** Long enough for threads. The work on a run that fails is lost. */
const MAX_RUN = 2 ** 13;

/** @type {(actual: object, expected: object, context: Context, inner: Inner) => Rejection} */
function rejectedFor(actual, expected, context, inner) {
  return { actual, expected, context, inner, isInconclusive: inner.rejection.isInconclusive };
}

/**
 * The pairs of objects that were accepted on the way to a rejection, as a Map from actual to expected.
 * @param {Rejection} root
 */
function acceptedBefore(root) {
  const accepted = new classes.Map();
  for (let at = root; at.inner !== undefined; at = at.inner.rejection) {
    const { position, keys, isBackward } = at.inner;
    const end = isBackward ? (keys ?? at.actual).length : position;
    for (let index = isBackward ? position + 1 : 0; index < end; index++) {
      const key = keys?.[index] ?? index;
      if (isObject(at.actual[key])) accepted.set(at.actual[key], at.expected[key]);
    }
  }
  return accepted;
}

/** Reaches the verdicts of one assertion, and holds its budget and open pairs. */
class Judge {
  /** How many pairs the runner has been asked about or has met. */
  steps = 0;

  #matcher;
  #budget;
  /**
   * When the runner starts over, the pairs that it need not compare again.
   * @type {Map<object, object> | undefined}
   */
  #accepted;
  /** The last pair asked about or tested. If the runner shows it again, no proof is attempted. */
  #lastActual = /** @type {unknown} */ (undefined);
  #lastExpected = /** @type {unknown} */ (undefined);
  /** @type {Prover[]} The provers whose coverage has been reset for this assertion. */
  #readyProvers = [];

  /** @param {InstanceType<typeof import('../matcher').Matcher>} matcher */
  constructor(matcher) {
    const { policy, prover } = matcher;
    this.#matcher = matcher;
    this.#budget = new Budget(policy, prover.isDirect);
    this.open = new OpenPairs(Boolean(policy.isChai));
    /** The context of the assertion's two whole values. */
    this.context = matcher.contextFor((x, y) => this.#test(x, y), prover);
    prover.coverage.reset();
    this.#readyProvers.push(prover);
  }

  /** A prover that is valid anywhere: in a Set or an asymmetric matcher, or with sides swapped. */
  get innerProver() {
    return this.proverFor('toStrictEqual');
  }

  /** @param {'toEqual' | 'toStrictEqual'} preset */
  proverFor(preset) {
    const prover = this.#matcher.proverFor(preset);
    if (!this.#readyProvers.includes(prover)) {
      prover.coverage.reset();
      this.#readyProvers.push(prover);
    }
    return prover;
  }

  /**
   * The context inside an `objectContaining` or `arrayContaining` at `context`'s place, if known.
   * @param {Context} context
   */
  insideMatcher(context) {
    return context.insideMatcher?.(this.proverFor('toEqual'));
  }

  /** @param {unknown} value */
  isLarge(value) {
    return this.#matcher.isLarge(value, undefined);
  }

  /**
   * Decides a pair inside an asymmetric matcher, where the runner forgets the open pairs above.
   * @type {(actual: unknown, expected: unknown, context: Context) => Rejection | undefined}
   */
  decideApart(actual, expected, context) {
    const [open, accepted] = [this.open, this.#accepted];
    [this.open, this.#accepted] = [new OpenPairs(false), undefined];
    try {
      return this.decide(actual, expected, context);
    } finally {
      [this.open, this.#accepted] = [open, accepted];
    }
  }

  /** @type {(actual: any, expected: any, context?: Context) => Rejection | undefined} */
  decide(actual, expected, context = this.context) {
    const rejection = this.visit(actual, expected, context);
    if (!rejection?.isInconclusive) return rejection;
    const settled = settleCycles(actual, expected, context);
    if (settled !== 'unknown') return settled === 'equal' ? undefined : settled;
    this.#accepted = acceptedBefore(rejection);
    const final = this.ask(actual, expected, context);
    this.#accepted = undefined;
    return final;
  }

  /** @type {(actual: any, expected: any, context: Context, depth?: number) => Rejection | undefined} */
  visit(actual, expected, context, depth = 0) {
    const budget = this.#budget;
    const { open } = this;
    const { prover } = context;
    budget.notePairSpared();
    if (!isObject(actual) || !isObject(expected)) {
      return is(actual, expected) ? undefined : this.ask(actual, expected, context);
    }
    if (open.isMemoised(actual, expected)) return undefined;
    const mayProve = budget.allowsFor(actual, false);
    // For a message, descend even without budget, or the runner would compare again at each level.
    if (!mayProve && !(open.passesOver !== 'none' && prover.isDirect))
      return this.#askNarrowly(actual, expected, context);
    const glance = mayProve ? budget.glance(prover, actual, expected) : -1;
    if (glance > 0) return undefined;
    const width = budget.widthOf(prover, actual, expected);
    if (open.hasEither(actual, expected)) return this.ask(actual, expected, context);
    if (width < 0) return this.#askNarrowly(actual, expected, context);
    if (glance === 0 && budget.proves(prover, actual, expected, width, open.objects)) {
      open.memoise(actual, expected);
      return undefined;
    }

    if (width === Infinity) return this.#askNarrowly(actual, expected, context, askAboutEntries);
    const tag = isArray(actual) ? '[object Array]' : typeString(actual);
    const mayEnter = depth < MAX_DEPTH && areEnteredPlainly(actual, expected, prover);
    if (mayEnter && tag === '[object Array]') {
      return this.#visitElements(actual, expected, context, depth + 1);
    }
    if (mayEnter && tag === '[object Object]') {
      return this.#visitProperties(actual, expected, context, depth + 1);
    }
    return this.#askNarrowly(actual, expected, context);
  }

  /** @type {(actual: object, expected: object, context: Context, ask?: import('./narrowing').Ask) => Rejection | undefined} */
  #askNarrowly(actual, expected, context, ask = narrowingFor(actual, expected, context)) {
    if (ask === undefined) return this.ask(actual, expected, context);
    const rejection = ask(this, actual, expected, context);
    return rejection && { ...rejection, actual, expected };
  }

  /** @type {(actual: any, expected: any, context: Context, depth: number) => Rejection | undefined} */
  #visitElements(actual, expected, context, depth) {
    const { isChai } = this.#matcher.policy;
    if (
      actual.length !== expected.length ||
      !(isChai || haveSameIndices(actual, expected, context.prover.realm))
    ) {
      return this.ask(actual, expected, context);
    }
    const inside = context.inside(true);
    const isBackward = !isChai;
    const range = { start: 0, end: actual.length, shift: 0, isBackward };
    const outside = this.open.enter(actual, expected);
    const found = this.findRejectedElement(actual, expected, context.prover, range, (index) =>
      this.visit(actual[index], expected[index], inside, depth),
    );
    this.open.leave(outside);
    return found && rejectedFor(actual, expected, context, { ...found, isBackward });
  }

  /** @type {(actual: any, expected: any, context: Context, depth: number) => Rejection | undefined} */
  #visitProperties(actual, expected, context, depth) {
    const { preset } = context.prover;
    const keys = context.isMirrored
      ? commonKeys(expected, actual, preset)
      : commonKeys(actual, expected, preset);
    if (keys === undefined) return this.ask(actual, expected, context);
    const inside = context.inside(false);
    const isBackward = preset === 'toEqual' || preset === 'toStrictEqual';
    let position = 0;
    /** @type {Rejection | undefined} */
    let rejection;
    const outside = this.open.enter(actual, expected);
    for (let done = 0; done < keys.length && rejection === undefined; done++) {
      position = isBackward ? keys.length - 1 - done : done;
      rejection = this.visit(actual[keys[position]], expected[keys[position]], inside, depth);
    }
    this.open.leave(outside);
    if (rejection === undefined) return undefined;
    return rejectedFor(actual, expected, context, { rejection, position, keys, isBackward });
  }

  /**
   * Checks the elements that the engine does not prove in runs, until one is rejected. Runs grow
   * while they are proved, and one that is not is cut into shorter ones (exponential search).
   *
   * @param {unknown[]} actual
   * @param {unknown[]} expected
   * @param {Prover} prover
   * @param {Range} range
   * @param {(index: number) => Rejection | undefined} check
   * @returns {{ position: number, rejection: Rejection } | undefined}
   */
  findRejectedElement(actual, expected, prover, { start, end, shift, isBackward }, check) {
    let runLength = 1;
    // `streak`: elements in a row without a question. `suspects`: the rest of the last failed run.
    let [streak, suspects] = [0, 0];
    while (start < end) {
      const count = runLength < MIN_RUN ? 1 : min(runLength, end - start);
      const first = isBackward ? end - count : start;
      if (count === 1) {
        const { steps } = this;
        const rejection = check(first);
        if (rejection !== undefined) return { position: first, rejection };
        if (this.steps !== steps) [runLength, streak, suspects] = [1, -1, 0];
      } else {
        const run = prover.realm.slice(actual, first, first + count);
        const otherRun = prover.realm.slice(expected, first + shift, first + shift + count);
        if (!this.#budget.proves(prover, run, otherRun, count, this.open.objects)) {
          [runLength, suspects] = [(count / RUN_GROWTH) >>> 0, count];
          continue;
        }
      }
      if (isBackward) end -= count;
      else start += count;
      streak += count;
      suspects -= count;
      if (streak >= MIN_RUN && suspects <= 0 && prover.isDirect) {
        runLength = runLength < MIN_RUN ? MIN_RUN : min(runLength * RUN_GROWTH, MAX_RUN);
      }
    }
    return undefined;
  }

  /** @type {(actual: unknown, expected: unknown, context: Context) => Rejection | undefined} */
  ask(actual, expected, context) {
    this.steps++;
    this.#budget.notePairHandedOver();
    this.#lastActual = actual;
    this.#lastExpected = expected;
    this.open.startWatching();
    let isEqual;
    try {
      isEqual = context.equals(actual, expected);
    } catch (error) {
      // Past a cycle, the runner may have come to code that it would not reach from the top.
      if (!this.open.hasMetCycle) throw error;
      return { actual, expected, context, isInconclusive: true };
    }
    const isInconclusive = this.open.leavesInDoubt(isEqual);
    return isEqual && !isInconclusive ? undefined : { actual, expected, context, isInconclusive };
  }

  /**
   * Asks about a pair that the runner might never reach, or may be asked about again. Returns
   * undefined rather than consume an iterator, and also on a cycle or an exception.
   *
   * @type {(actual: unknown, expected: unknown, context: Context) => boolean | undefined}
   */
  askTentatively(actual, expected, context) {
    const { open } = this;
    open.isTentative = true;
    try {
      const rejection = this.ask(actual, expected, context);
      return rejection?.isInconclusive ? undefined : rejection === undefined;
    } catch {
      return undefined;
    } finally {
      open.isTentative = false;
    }
  }

  /** @type {Tester} */
  #test(actual, expected) {
    this.steps++;
    const budget = this.#budget;
    budget.notePairCompared();
    if (!isObject(expected)) return undefined;
    // Skip an accepted pair only once, as the runner may meet it elsewhere under other rules.
    if (this.#accepted?.get(actual) === expected) return this.#accepted.delete(actual);
    const verdict = this.open.watch(actual, expected);
    if (verdict !== undefined || !isObject(actual)) return verdict;

    const isRepeated = actual === this.#lastActual && expected === this.#lastExpected;
    this.#lastActual = actual;
    this.#lastExpected = expected;
    if (isRepeated || actual === expected || !budget.allowsFor(actual, true)) return undefined;
    const prover = this.innerProver;
    const width = budget.widthOf(prover, actual, expected);
    return (width >= 0 && budget.proves(prover, actual, expected, width, null)) || undefined;
  }
}

module.exports = { Judge };
