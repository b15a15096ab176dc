'use strict';

const { assign, classes } = require('../intrinsics');
const { MATCHER_NAMES, REGISTRY, Site } = require('./expect');
const { VITEST } = require('./policies');
const { checkVersion, installedVersion, standingBy } = require('./versions');

const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

/** @param {Error} error */
const isFromVitest = ({ message, stack = '' }) =>
  /node_modules[\\/]@?vitest[\\/]/.test(/\n +at .*/.exec(stack.slice(message.length))?.[0] ?? '');

/** The number of frames on the call stack. */
function stackDepth() {
  const { prepareStackTrace, stackTraceLimit } = classes.Error;
  assign(classes.Error, {
    prepareStackTrace: (/** @type {Error} */ _, /** @type {unknown[]} */ frames) => frames.length,
    stackTraceLimit: Infinity,
  });
  try {
    return new classes.Error().stack;
  } finally {
    assign(classes.Error, { prepareStackTrace, stackTraceLimit });
  }
}

/**
 * Vitest's matchers are methods of its copy of Chai.
 *
 * @param {any} chai
 * @param {any} expect
 * @param {typeof globalThis} global The tests' global object.
 */
function installInVitest({ Assertion, AssertionError, util }, expect, global) {
  // Without isolation, setup files run again for each test file.
  if (Object.hasOwn(Assertion, IS_ADAPTED)) return;
  Assertion[IS_ADAPTED] = true;
  const standBy = standingBy('vitest', global);
  const version = installedVersion('vitest');
  if (!checkVersion('vitest', version, standBy)) return;
  const site = new Site(global, expect, { title: `vitest ${version}`, policy: VITEST, standBy });

  const { flag } = util;
  /** @type {{ matchers: Record<string, Function> }} */
  const { matchers } = Reflect.get(global, REGISTRY);
  const { toEqual } = matchers;

  /** @type {(method: Function) => import('./expect').RunWithTester} */
  const running =
    (method) =>
    (tester, [received, ...args]) =>
      site.withTester(tester, () => method.apply(new Assertion(received), args));

  /**
   * Whether a plugin stands between the test and Vitest's matcher. The registry has a copy of the
   * matcher that Chai's plugins do not touch, and a wrapper shows as more frames on the way down.
   *
   * @type {(original: Function, copy: Function, example: unknown[]) => boolean}
   */
  function isWrapped(original, copy, example) {
    const [depth, ownDepth] = [original, copy].map((method) => {
      let found;
      const measure = () => {
        found = stackDepth();
        return true;
      };
      try {
        running(method)(measure, example);
      } catch {
        return null;
      }
      return found;
    });
    return depth === null || depth !== ownDepth;
  }

  /**
   * Runs `check` inside Vitest's `toEqual`: `expect.soft` catches only its own matchers' failures.
   *
   * @type {(assertion: object, check: () => void) => void}
   */
  function checkSoftly(assertion, check) {
    const outer = new Assertion();
    util.transferFlags(assertion, outer);
    flag(outer, 'object', undefined);
    flag(outer, 'negate', false);
    toEqual.call(outer, {
      asymmetricMatch() {
        flag(assertion, 'soft', false);
        try {
          check();
          return true;
        } finally {
          flag(assertion, 'soft', true);
        }
      },
    });
  }

  /** @param {typeof import('./message')} message */
  function createPrinter({ runnerPrinter }) {
    const { utils } = expect.anything().getMatcherContext();
    const options = { expand: false };
    // `printDiffOrStringify` can delete an Error's `cause`, so that a retried assertion would pass.
    return runnerPrinter(utils, (x, y) =>
      x instanceof site.realm.Error
        ? utils.diff(y, x, options)
        : utils.printDiffOrStringify(x, y, options),
    );
  }

  /** @param {string} name */
  function adapt(name) {
    const [original, copy] = [Assertion.prototype[name], matchers[name]];
    const check = site.createCheck(name, (tester, example) => {
      if (isWrapped(original, copy, example))
        site.leave(name, `a plugin has wrapped ${name} already`);
      else running(original)(tester, example);
    });

    /** @type {(assertion: object, args: unknown[]) => unknown} */
    function leaveToVitest(assertion, args) {
      try {
        return original.apply(assertion, args);
      } catch (/** @type {any} */ error) {
        // Some matchers do not trim the stack, and Vitest would hide its own frames but show ours.
        if (error instanceof AssertionError && isFromVitest(error))
          classes.Error.captureStackTrace(error, flag(assertion, 'ssfi'));
        throw error;
      }
    }

    /** @type {(assertion: object, args: unknown[]) => unknown} */
    function run(assertion, args) {
      const isNegated = Boolean(flag(assertion, 'negate'));
      const outcome = check(flag(assertion, 'object'), args, isNegated);
      if (outcome === undefined) return leaveToVitest(assertion, args);
      const { pass, claim, describe, mockName } = outcome;
      if (pass !== isNegated) return undefined;
      if (describe === undefined) return leaveToVitest(assertion, args);

      const custom = flag(assertion, 'message');
      const subject = mockName === undefined ? 'value' : `"${mockName}"`;
      const heading = `${custom ? `${custom}: ` : ''}expected ${subject} to ${isNegated ? 'not ' : ''}${claim}`;
      const message = describe(heading, createPrinter);
      throw new AssertionError(message, { showDiff: false }, flag(assertion, 'ssfi'));
    }

    /** @type {(this: object, ...args: unknown[]) => unknown} */
    function adapted(...args) {
      return flag(this, 'soft') ? checkSoftly(this, () => run(this, args)) : run(this, args);
    }
    Assertion.overwriteMethod(name, () => adapted);
  }

  // `expect.extend` leaves an asymmetric matcher of the same name. Soft assertions need `toEqual`.
  if ('toEqual' in expect) return standBy('toEqual has been replaced already');
  for (const name of MATCHER_NAMES.filter((name) => name in matchers)) {
    if (name in expect) site.leave(name, `${name} has been replaced already`);
    else adapt(name);
  }
}

module.exports = { installInVitest };
