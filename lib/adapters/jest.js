'use strict';

const { apply, assign, isArray } = require('../intrinsics');
const { MATCHER_NAMES, REGISTRY, Site } = require('./expect');
const { JEST } = require('./policies');
const { checkVersion, installedVersion, standingBy } = require('./versions');

/** Marks Jest's own matchers, whose frames it takes out of stack traces. */
const IS_INTERNAL = Symbol.for('$$jest-internal-matcher');
const IS_ADAPTED = Symbol.for('native-deep-equal.adapted');
/** From Jest 30 on, the global key of the handlers for the events in a test file's run. */
const EVENT_HANDLERS = Symbol.for('EVENT_HANDLERS');

/** @type {(name: string, original: Function, site: InstanceType<typeof Site>) => Function} */
function adapt(name, original, site) {
  const check = site.createCheck(name, (tester, example) =>
    site.withTester(tester, () => apply(original, { customTesters: [tester] }, example)),
  );

  /** @type {(this: any, ...args: unknown[]) => object} */
  const adapted = function (...args) {
    const { isNot, promise, utils } = this;
    const outcome = check(args[0], args.slice(1), Boolean(isNot));
    if (outcome === undefined) return apply(original, this, args);
    const { pass, describe, mockName } = outcome;
    if (pass !== Boolean(isNot)) return { pass };
    if (describe === undefined) return apply(original, this, args);

    const hint = utils.matcherHint(name, mockName, undefined, { isNot, promise });
    /** @type {(x: unknown, y: unknown) => string} */
    const diff = (x, y) => utils.printDiffOrStringify(y, x, 'Expected', 'Received', false);
    const message = () => describe(hint, ({ runnerPrinter }) => runnerPrinter(utils, diff));
    // With `actual` and `expected` in the result, a worker would serialize them for the reporters.
    return { name, pass, message };
  };
  return assign(adapted, { [IS_INTERNAL]: true, [IS_ADAPTED]: true });
}

/**
 * When a test ends, Jest replaces an AssertionError's message with its own diff, which ignores our
 * options and limits. So an error that carries our report is swapped for a plain Error.
 *
 * @param {typeof globalThis} sandbox
 */
function keepReports(sandbox) {
  /** @param {any} error */
  const reportIn = (error) =>
    error?.code === 'ERR_ASSERTION' && error.showDiff === false
      ? assign(new sandbox.Error(error.message), { stack: error.stack })
      : error;
  Reflect.get(sandbox, EVENT_HANDLERS)?.unshift((/** @type {any} */ { name, test }) => {
    if (name !== 'test_done') return;
    // An entry is the error, or a list that starts with it.
    test.errors = test.errors.map((/** @type {unknown} */ entry) =>
      isArray(entry) ? [reportIn(entry[0]), ...entry.slice(1)] : reportIn(entry),
    );
  });
}

/** @type {(sandbox: any, requireInSandbox?: (id: string) => any) => unknown} */
function expectOf(sandbox, requireInSandbox) {
  try {
    return sandbox.expect?.objectContaining
      ? sandbox.expect
      : requireInSandbox?.('@jest/globals').expect;
  } catch {
    return undefined;
  }
}

/**
 * Patches Jest's registry: `expect.extend` hides the originals, and would add `expect.toEqual`.
 *
 * @param {typeof globalThis} sandbox
 * @param {(id: string) => any} [requireInSandbox] Resolves modules by the project's settings.
 */
function installInJest(sandbox, requireInSandbox) {
  const standBy = standingBy('jest', sandbox);
  /** @type {Record<string, any> | undefined} */
  const matchers = Reflect.get(sandbox, REGISTRY)?.matchers;
  if (matchers === undefined)
    return standBy('there is no `expect` yet; list it under `setupFilesAfterEnv`');
  const version = installedVersion('jest') ?? installedVersion('jest', requireInSandbox);
  if (!checkVersion('jest', version, standBy)) return;
  if (MATCHER_NAMES.some((name) => matchers[name]?.[IS_ADAPTED])) return;

  // A set-up file can change only the sandbox's copy of the environment.
  const reader = sandbox.process?.env?.NATIVE_DEEP_EQUAL_READER;
  if (reader !== undefined) process.env.NATIVE_DEEP_EQUAL_READER = reader;

  const runner = { title: `jest ${version}`, policy: JEST, standBy };
  const site = new Site(sandbox, expectOf(sandbox, requireInSandbox), runner);
  for (const name of MATCHER_NAMES.filter((name) => name in matchers)) {
    if (matchers[name][IS_INTERNAL]) matchers[name] = adapt(name, matchers[name], site);
    else site.leave(name, `${name} has been replaced already`);
  }
  keepReports(sandbox);
}

module.exports = { installInJest };
