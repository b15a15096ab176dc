'use strict';

// The matchers that Jest and Vitest have in common.

const { debug } = require('../debug');
const { is, isArray, isObject, keys } = require('../intrinsics');
const { describeFailure, LazyMatcher } = require('./lazy-matcher');
const { FORMS } = require('./operands');
const { realmOf } = require('./realm');
const { createTester } = require('./tester');

/** @import { CreatePrinter, Failure } from './lazy-matcher' */
/** @typedef {(this: any, actual: any, expected: any, testers: CustomTester[]) => boolean | undefined} CustomTester */

/**
 * The outcome of an assertion that the adapter has taken on.
 * @typedef {object} Outcome
 * @property {boolean} pass Before any negation.
 * @property {string} claim The words after "expected value to" in a message.
 * @property {string} [mockName]
 * @property {(heading: string, createPrinter: CreatePrinter) => string} [describe] Without it, a failure
 *   keeps the runner's message.
 */

/** @typedef {(received: unknown, args: unknown[], isNegated: boolean) => Outcome | undefined} Check */
/** @typedef {(tester: CustomTester, example: unknown[]) => void} RunWithTester Runs the runner's matcher. */

/** @type {Record<string, string>} */
const CLAIMS = {
  toEqual: 'deeply equal the given one',
  toStrictEqual: 'strictly equal the given one',
  toMatchObject: 'match the given object',
};

/** `toBe` comes last, because its check uses the matcher made for `toEqual`. */
const MATCHER_NAMES = [...keys(CLAIMS), ...keys(FORMS), 'toBe'];

/** The global key under which Jest and Vitest keep their matchers and custom testers. */
const REGISTRY = Symbol.for('$$jest-matchers-object');

let hasToldOfTesters = false;

/** One runner's `expect`, in one realm. */
class Site {
  /** @type {CustomTester[]} */
  #registered;
  /** @type {CustomTester | undefined} */
  #tester;
  /** @type {InstanceType<typeof LazyMatcher> | undefined} */
  #toEqual;

  /**
   * @param {typeof globalThis} global
   * @param {any} expect
   * @param {{ title: string, policy: import('./policies').Policy, standBy: (reason: string) => void }} runner
   */
  constructor(global, expect, runner) {
    this.realm = realmOf(global);
    this.runner = runner;
    this.#registered = Reflect.get(global, REGISTRY).customEqualityTesters;
    this.ObjectContaining = expect?.objectContaining({}).constructor;
    this.ArrayContaining = expect?.arrayContaining([]).constructor;
  }

  /**
   * Calls `run` with `tester` as the only registered custom tester.
   * @template T
   * @param {CustomTester} tester
   * @param {() => T} run
   */
  withTester(tester, run) {
    const before = this.#registered.splice(0, Infinity, tester);
    try {
      return run();
    } finally {
      this.#registered.splice(0, Infinity, ...before);
    }
  }

  /** Whether the project has registered a custom tester, which may have a say on any pair. */
  get hasOtherTesters() {
    const { length, 0: first } = this.#registered;
    const hasOthers = length > (first === this.#tester ? 1 : 0);
    if (hasOthers && !hasToldOfTesters) {
      hasToldOfTesters = true;
      debug('leaves the comparisons to the runner while a custom equality tester is registered');
    }
    return hasOthers;
  }

  /**
   * No runner exports all the testers behind a matcher, or says which value it passes first. So
   * this runs the matcher once on an example, with a custom tester that observes both.
   *
   * @type {(name: string, runWithTester: RunWithTester) => InstanceType<typeof LazyMatcher>}
   */
  #createMatcher(name, runWithTester) {
    const { title, policy, standBy } = this.runner;
    const preset = name === 'toStrictEqual' || name === 'toMatchObject' ? name : 'toEqual';
    return new LazyMatcher(`${name} of ${title}`, policy.costOfPair, standBy, ({ Matcher }) => {
      const { createRootContext } = require('./context');
      const [actual, expected] = [{}, {}];
      /** @type {InstanceType<typeof Matcher> | undefined} */
      let matcher;
      const site = this;
      /** @type {CustomTester} */
      function observe(first, _second, all) {
        const equality = {
          equals: this.equals,
          builtIn: all.filter((tester) => tester !== observe),
          isStrict: preset === 'toStrictEqual',
          isMirrored: (isArray(first) ? first[0] : first) === expected,
        };
        const habits = { ...policy, comparesArgumentsApart: !isArray(first) };
        matcher ??= new Matcher(preset, habits, site.realm, (tester, prover) =>
          createRootContext(site, equality, tester, prover),
        );
        return true;
      }
      runWithTester(observe, FORMS[name]?.example(actual, expected) ?? [actual, expected]);
      return matcher;
    });
  }

  /**
   * Says why a matcher is left to the runner: a warning if it is in `CLAIMS`, else a debug line.
   * @type {(name: string, reason: string) => void}
   */
  leave(name, reason) {
    if (name in CLAIMS) this.runner.standBy(reason);
    else debug('leaves %s to the runner: %s', name, reason);
  }

  /** @type {(name: string, runWithTester: RunWithTester) => Check} */
  createCheck(name, runWithTester) {
    if (name === 'toBe') return (...args) => this.#checkIdentity(...args);
    const matcher = this.#createMatcher(name, runWithTester);
    if (name === 'toEqual') {
      this.#toEqual = matcher;
      this.#tester = createTester(this, matcher);
      this.#registered.unshift(this.#tester);
    }
    const form = FORMS[name];

    /** @type {Check} */
    const checkEquality = (actual, [expected]) => {
      const isMisused = name === 'toMatchObject' && !(isObject(actual) && isObject(expected));
      const verdict = isMisused ? undefined : matcher.decide(actual, expected);
      if (verdict === undefined) return undefined;
      const failure = () => ({ verdicts: [verdict], value: actual });
      return outcomeOf(verdict.isEqual, CLAIMS[name], verdict.judge && failure);
    };
    /** @type {Check} */
    const checkSearch = (received, args) => {
      const operands = form.operandsOf(received, args, this.realm);
      const found =
        operands && matcher.forLarge(operands.holder, operands.expected)?.search(operands);
      if (operands === undefined || found === undefined) return undefined;
      const { claim, mockName } = operands;
      return { ...outcomeOf(found.isFound, claim, found.failure), mockName };
    };
    const check = form ? checkSearch : checkEquality;
    return (received, args, isNegated) =>
      this.hasOtherTesters ? undefined : check(received, args, isNegated);
  }

  /**
   * Takes over only a failing `toBe` on large values, whose message would compare and print them.
   * @type {Check}
   */
  #checkIdentity(actual, [expected], isNegated) {
    const pass = is(actual, expected);
    if (pass !== isNegated || this.hasOtherTesters) return undefined;
    const matcher = this.#toEqual?.forLarge(actual, expected);
    if (matcher === undefined) return undefined;
    // A getter's exception reaches the caller, as it does when the runner compares the two.
    const verdicts = pass ? [] : [matcher.judge(actual, expected)];
    return outcomeOf(pass, 'be the given one', () => {
      if (!verdicts[0]?.isEqual) return { verdicts, value: actual };
      const name = matcher.provesStrictly(actual, expected) ? 'toStrictEqual' : 'toEqual';
      const summary = `They are not the very same value, but ${name} accepts them.`;
      return { verdicts, value: actual, summary };
    });
  }
}

/** @type {(pass: boolean, claim: string, failure: (() => Failure) | undefined) => Outcome} */
const outcomeOf = (pass, claim, failure) => ({
  pass,
  claim,
  describe: failure && ((heading, printer) => describeFailure(heading, failure, printer)),
});

module.exports = { MATCHER_NAMES, REGISTRY, Site };
