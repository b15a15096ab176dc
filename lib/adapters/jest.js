'use strict';

const { assign } = require('../intrinsics');
const { areNone, createMatcher, MATCHER_NAMES, REGISTRY } = require('./expect');
const { describeFailure } = require('./lazy-matcher');
const { JEST, JEST_TO_EQUAL } = require('./policies');
const { realmOf } = require('./realm');
const { checkVersion, installedVersion, standingBy } = require('./versions');

/** @import { MatcherName } from './expect' */

/** Marks Jest's own matchers, whose frames it takes out of stack traces. */
const IS_INTERNAL = Symbol.for('$$jest-internal-matcher');
const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');

/**
 * @param {MatcherName} name
 * @param {Function} original
 * @param {Parameters<typeof createMatcher>[2]} site
 */
function adapt(name, original, site) {
  const matcher = createMatcher(name, name === 'toEqual' ? JEST_TO_EQUAL : JEST, site, (tester) =>
    original.call({ customTesters: [tester] }, {}, {}),
  );

  /** @type {(this: any, actual: unknown, expected: unknown) => object} */
  const adapted = function (actual, expected) {
    const verdict = areNone(this.customTesters) ? matcher.decide(actual, expected) : undefined;
    if (verdict === undefined) return original.call(this, actual, expected);
    const { isNot, promise, utils } = this;
    if (verdict.isEqual !== Boolean(isNot)) return { pass: verdict.isEqual };
    if (verdict.judge === undefined) return original.call(this, actual, expected);

    const hint = utils.matcherHint(name, undefined, undefined, { isNot, promise });
    /** @type {(x: unknown, y: unknown) => string} */
    const diff = (x, y) => utils.printDiffOrStringify(y, x, 'Expected', 'Received', false);
    const message = () =>
      describeFailure(hint, verdict, actual, ({ runnerPrinter }) => runnerPrinter(utils, diff));
    // With `actual` and `expected` in the result, a worker would serialize them for the reporters.
    return { name, pass: verdict.isEqual, message };
  };
  return assign(adapted, { [IS_INTERNAL]: true, [IS_ADAPTED]: true });
}

/**
 * `expect.extend` would give no access to Jest's own matchers, and would add `expect.toEqual`.
 *
 * @param {typeof globalThis} sandbox
 * @param {(id: string) => any} [requireInSandbox] It heeds the project's settings for finding modules.
 */
function installInJest(sandbox, requireInSandbox) {
  const standBy = standingBy('jest', sandbox);
  /** @type {Record<string, any> | undefined} */
  const matchers = Reflect.get(sandbox, REGISTRY)?.matchers;
  if (matchers === undefined)
    return standBy('there is no `expect` yet; list it under `setupFilesAfterEnv`');
  const version = installedVersion('jest') ?? installedVersion('jest', requireInSandbox);
  if (!checkVersion('jest', version, standBy)) return;

  // A set-up file can change only the sandbox's copy of the environment.
  const reader = sandbox.process?.env?.NATIVE_DEEP_EQUAL_READER;
  if (reader !== undefined) process.env.NATIVE_DEEP_EQUAL_READER = reader;

  const site = { realm: realmOf(sandbox), runner: `jest ${version}`, standBy };
  for (const name of MATCHER_NAMES.filter((name) => !matchers[name][IS_ADAPTED])) {
    if (matchers[name][IS_INTERNAL]) matchers[name] = adapt(name, matchers[name], site);
    else standBy(`${name} has been replaced already`);
  }
}

module.exports = { installInJest };
