'use strict';

// Finds the reasons for a failure: the innermost pairs that the runner rejects, with their paths.
//
// It goes on from where the verdict stopped. What was accepted by then is not asked about again, so a
// matcher with state or an iterator counts as it did for the verdict.

const { isArray, isObject } = require('../../intrinsics');
const { arrayIn } = require('../realm');
const { lookIntoArrays } = require('./arrays');
const { areCollections, lookIntoCollections } = require('./collections');
const { lookIntoMatcher } = require('./matchers');
const { areKeyed, lookIntoObjects } = require('./objects');

/** @import { Difference } from '../../engine' */
/** @import { Context, Rejection } from '../verdict/judge' */
/** @typedef {InstanceType<typeof import('../verdict/judge').Judge>} Judge */
/** @typedef {Difference['path']} Path */

/**
 * @typedef {object} Reason
 * @property {Path} path
 * @property {Difference['kind'] | 'class'} kind 'class' means that the objects' classes differ.
 * @property {any} actual
 * @property {any} expected
 * @property {string} [note]
 * @property {boolean} [isCause] This is the reason that failed the test.
 */

/**
 * @typedef {object} Style
 * @property {boolean} isMirrored The runner was given the expected value first.
 * @property {boolean} hasSerializers The runner prints React elements and the like in forms of their own.
 */

const MAX_REASONS = 20;
/** How many pairs the runner compares in search of further reasons. */
const MAX_STEPS = 50_000;
/** A descent that asks the runner anew at each level may cost this multiple of the verdict. */
const MAX_REPEATS = 8;

const MIRRORED = { changed: 'changed', class: 'class', missing: 'extra', extra: 'missing' };

/** @param {any} value */
const isElement = (value) => typeof value.$$typeof === 'symbol';

class Search {
  /** @type {Reason[]} */
  reasons = [];
  /** Whether a limit stopped the search before it had looked at every child. */
  isCutShort = false;

  #style;
  #lastStep;
  #lastStepDown;
  /** @type {Rejection} The pair that the runner rejected for the verdict. */
  #cause;
  /** The length of `reasons` on entering the innermost rejection that still needs one, or -1. */
  #owedAt = -1;

  /**
   * @param {Judge} judge
   * @param {Rejection} root
   * @param {Style} style
   */
  constructor(judge, root, style) {
    this.judge = judge;
    this.realm = root.context.prover.realm;
    this.#style = style;
    this.#lastStep = judge.steps + MAX_STEPS;
    this.#lastStepDown = this.#lastStep + MAX_REPEATS * judge.steps;
    this.#cause = root;
    while (this.#cause.inner) this.#cause = this.#cause.inner.rejection;
  }

  get isMirrored() {
    return this.#style.isMirrored;
  }

  /**
   * Whether to go on with a search that may take many times as long as the verdict did.
   * @param {number} room How many more reasons the caller can take.
   */
  hasRoom(room) {
    return this.#permits(room > 0 && this.judge.steps <= this.#lastStepDown);
  }

  /** Whether to look at one more child. The limits are waived while a rejection lacks a reason. */
  mayGoOn() {
    const { length } = this.reasons;
    // Once `passesLeft` is spent, a question that meets a cycle throws, and would seem accepted.
    if (this.judge.open.passesLeft < 0) return this.#permits(false);
    return (
      length === this.#owedAt ||
      this.#permits(length < MAX_REASONS && this.judge.steps < this.#lastStep)
    );
  }

  /** @param {boolean} isPermitted */
  #permits(isPermitted) {
    this.isCutShort ||= !isPermitted;
    return isPermitted;
  }

  /** @type {(path: Path, kind: Reason['kind'], actual: unknown, expected: unknown, note?: string) => void} */
  add(path, kind, actual, expected, note) {
    const mirrored = { kind: MIRRORED[kind], actual: expected, expected: actual };
    const sides = this.isMirrored ? mirrored : { kind, actual, expected };
    this.reasons.push(/** @type {Reason} */ ({ path, note, ...sides }));
  }

  /**
   * Adds at least one reason for a rejection.
   * @type {(rejection: Rejection, path: Path) => void}
   */
  explain(rejection, path) {
    const { actual, expected, inner } = rejection;
    const [before, owedBefore] = [this.reasons.length, this.#owedAt];
    // If a rejected child is known, it supplies the reason, so the limits apply to its siblings.
    this.#owedAt = inner === undefined ? before : -1;
    if (isObject(actual) && isObject(expected)) this.#tryToLookInto(rejection, path);
    this.#owedAt = owedBefore;
    if (this.reasons.length === before) this.add(path, 'changed', actual, expected);
    if (rejection === this.#cause) this.reasons[before].isCause = true;
  }

  /** @type {(rejection: Rejection, path: Path) => void} */
  #tryToLookInto(rejection, path) {
    const { actual, expected, inner } = rejection;
    const { open } = this.judge;
    if (rejection.leaves !== undefined) {
      for (const leaf of rejection.leaves.slice(0, MAX_REASONS))
        this.add([...path, ...leaf.path], 'changed', leaf.actual, leaf.expected);
      this.isCutShort ||= rejection.leaves.length > MAX_REASONS;
      return;
    }
    if (open.passesOver === 'in step' && open.hasEither(actual, expected)) {
      return this.add(path, 'changed', actual, expected, 'they lead back to different places');
    }
    const isOverdue = this.judge.steps > this.#lastStepDown && path.length > MAX_REPEATS;
    if (inner === undefined && isOverdue) return;
    const depth = open.enter(actual, expected);
    try {
      if (this.#style.hasSerializers && isElement(actual) && isElement(expected)) {
        if (this.#leadsToCause(rejection)) this.#cause = rejection;
      } else if ('asymmetricMatch' in expected) lookIntoMatcher(this, rejection, path);
      else if (isArray(actual) && isArray(expected)) lookIntoArrays(this, rejection, path);
      else if (areCollections(actual, expected)) lookIntoCollections(this, rejection, path);
      else if (areKeyed(this, rejection)) lookIntoObjects(this, rejection, path);
    } catch {
      // Looking further runs the values' own code, whose exceptions must not replace the failure.
    } finally {
      open.leave(depth);
    }
  }

  /** @param {Rejection} rejection */
  #leadsToCause(rejection) {
    while (rejection.inner) rejection = rejection.inner.rejection;
    return rejection === this.#cause;
  }

  /**
   * Runs a question for a message. An exception counts as no rejection, and the search goes on.
   * @type {(ask: () => Rejection | undefined) => Rejection | undefined}
   */
  attempt(ask) {
    const { depth } = this.judge.open;
    try {
      return ask();
    } catch {
      this.judge.open.leave(depth);
      return undefined;
    }
  }

  /** @type {(actual: unknown, expected: unknown, context: Context) => Rejection | undefined} */
  visit(actual, expected, context) {
    return this.attempt(() => this.judge.visit(actual, expected, context));
  }

  /**
   * Whether the runner rejects two stand-ins.
   * @type {(actual: unknown, expected: unknown, context: Context) => boolean}
   */
  rejects(actual, expected, context) {
    return this.attempt(() => this.judge.ask(actual, expected, context)) !== undefined;
  }

  /**
   * The context of values that the runner compares inside something other than an array or an object.
   * A runner changes its testers on entering the first array and the first object, and so a stand-in
   * for each of those is enough.
   *
   * @param {Context['equals']} equals
   * @param {boolean[]} [entered] The containers entered so far: true for array, false for object.
   * @returns {Context}
   */
  contextOf(equals, entered = []) {
    /** @type {Context} */
    const context = {
      equals,
      site: this.judge.context.site,
      prover: this.judge.innerProver,
      inside: (isArray) => {
        if (entered.includes(isArray)) return context;
        const enclose = (/** @type {unknown} */ value) =>
          isArray ? arrayIn(this.realm, value) : { value };
        return this.contextOf((x, y) => equals(enclose(x), enclose(y)), [...entered, isArray]);
      },
    };
    return context;
  }
}

/** @type {(judge: Judge, root: Rejection, style: Style) => Search} */
function findReasons(judge, root, style) {
  /** @param {Judge['open']['passesOver']} cycles */
  function searchPast(cycles) {
    judge.open.passesOver = cycles;
    judge.open.passesLeft = MAX_STEPS + judge.steps;
    const search = new Search(judge, root, style);
    search.explain(root, []);
    return search;
  }
  const search = searchPast('all');
  // Runners accept some out-of-step cycles, and most of them in a partial match. So such cycles are
  // blamed only when the first search found no reason below the top level.
  const isOnlyCycles = judge.open.skewsPassed > 0 && search.reasons[0].path.length === 0;
  return isOnlyCycles && root.context.prover.preset !== 'toMatchObject'
    ? searchPast('in step')
    : search;
}

module.exports = { findReasons, Search };
