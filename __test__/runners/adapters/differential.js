'use strict';

// Holds an adapter against its runner: every case runs before the adapter is installed, and after.

const assert = require('node:assert');
const { inspect } = require('node:util');
const { Random } = require('../../support/random');
const { internals } = require('../../support/internals');
const { makePair } = require('./pairs');
const { plantings } = require('./planted');

const SEED = Number(process.env.SEED ?? 1);
const CASES = Number(process.env.CASES ?? 600);

/** Makers of asymmetric matchers, each of which mostly accepts the value that it is given. */
function matchersOf(expect) {
  const isObject = (value) => typeof value === 'object' && value !== null;
  return [
    () => expect.anything(),
    () => expect.not.stringContaining('a'),
    (value) => expect.not.objectContaining({ a: value, b: value }),
    (value) => expect.any(isObject(value) ? Object : Number),
    (value) => (Array.isArray(value) ? expect.arrayContaining(value) : expect.anything()),
    (value) => (isObject(value) ? expect.objectContaining(value) : expect.any(String)),
  ];
}

function outcomeOf(compare, pair) {
  try {
    return compare(...pair) ? 'equal' : 'different';
  } catch (error) {
    // Vitest and Chai can meet an exception as they prepare a message, in `toMatchObject` even to pass.
    if (/call stack/.test(error.message) || /getObjectSubset/.test(error.stack)) return 'unknown';
    // A partial match of null with a cyclic value fails by tripping over itself.
    const isDifferent = /getMessage|^TypeError: Cannot read .*\n.*(expect|vitest)/.test(
      error.stack,
    );
    return isDifferent ? 'different' : `${error.name}: ${error.message}`;
  }
}

/** Counts the verdicts that came from the engine alone, and from it and the runner together. */
function watchVerdicts() {
  const { prototype } = internals().Matcher;
  const { decide } = prototype;
  const seen = { proved: 0, shared: 0, isLarge: false };
  prototype.decide = function (actual, expected) {
    const verdict = decide.call(this, actual, expected);
    seen.isLarge ||= verdict?.judge !== undefined;
    if (verdict !== undefined) seen[verdict.judge?.steps > 0 ? 'shared' : 'proved']++;
    return verdict;
  };
  const { adopt } = prototype;
  prototype.adopt = function (...args) {
    const verdict = adopt.apply(this, args);
    seen.isLarge ||= verdict !== undefined;
    return verdict;
  };
  return seen;
}

/** The message of whichever fails, the assertion or its negation. */
function messagesOf(assertion, pairAt) {
  return [false, true].map((isNegated) => {
    try {
      return assertion(...pairAt(), isNegated) && undefined;
    } catch (error) {
      return error.message;
    }
  });
}

/** Whether an assertion holds. Any exception but its failure is passed on. */
const holds = (assertion) => (actual, expected) => {
  try {
    assertion(actual, expected, false);
    return true;
  } catch (error) {
    if (error.name === 'AssertionError') return false;
    throw error;
  }
};

const isLarge = (index) => index % 3 > 0;

/** A runner is its `assertions` by name, and `expect` if it has asymmetric matchers. */
async function checkAgainstRunner(runner, install) {
  const { assertions, comparisons, expect } = runner;
  Error.stackTraceLimit = 100;
  const matchers = expect ? matchersOf(expect) : [];
  const pairAt = (index) =>
    makePair(new Random(SEED, index), {
      matchers,
      isLarge: isLarge(index),
      coversSets: Boolean(expect),
    });
  const run = (name, index) => {
    const pair = pairAt(index);
    const outcome = outcomeOf(comparisons?.[name] ?? holds(assertions[name]), pair);
    const messages = index % 9 === 0 ? messagesOf(assertions[name], () => pairAt(index)) : [];
    // A message asks the matchers again, and so does Vitest's `toMatchObject` when it passes.
    const asksOnce = comparisons || (outcome === 'equal' && name !== 'toMatchObject');
    return { outcome, messages, calls: asksOnce ? pair.calls : [] };
  };

  const before = Object.keys(assertions).map((name) => [
    name,
    Array.from({ length: CASES }, (_, index) => run(name, index)),
  ]);
  const planted = plantings(runner, SEED, CASES / 10);
  await install();
  const seen = watchVerdicts();
  const { counters, reader } = internals();

  for (const [name, results] of before) {
    Object.assign(seen, { proved: 0, shared: 0 });
    for (const [index, wanted] of results.entries()) {
      if (wanted.outcome === 'unknown') continue;
      seen.isLarge = false;
      const { outcome, messages, calls } = run(name, index);
      const where = `${name}, seed ${SEED}, case ${index}`;
      if (outcome !== wanted.outcome) {
        const pair = inspect(pairAt(index), { depth: 8, maxArrayLength: 8 });
        assert.fail(`${where}: ${outcome} in place of ${wanted.outcome}\n${pair}`);
      }
      assert.deepStrictEqual([where, ...calls], [where, ...wanted.calls]);
      if (!seen.isLarge) assert.deepStrictEqual([where, ...messages], [where, ...wanted.messages]);
    }
    const share = (verdict) => results.filter(({ outcome }) => outcome === verdict).length / CASES;
    assert.ok(
      share('equal') > 0.25 && share('different') > 0.15,
      `${name} has too few of one verdict`,
    );
    if (reader.name === 'direct') {
      assert.ok(Math.min(seen.proved, seen.shared) > CASES / 15, `${name}: ${inspect(seen)}`);
    } else if (expect) {
      // This reader gets only large Sets and Maps with objects for keys, and none from Chai.
      const { portable } = counters();
      assertions[name](...[0, 1].map(() => new Set(Array.from({ length: 600 }, (_, id) => [id]))));
      assert.ok(counters().portable > portable && seen.shared > CASES / 15, name);
    }
  }
  planted.checkMessages();
  assert.strictEqual(reader.name, process.env.NATIVE_DEEP_EQUAL_READER ?? 'direct');
}

const byMatcher = (make) =>
  Object.fromEntries(
    ['toEqual', 'toStrictEqual', 'toMatchObject'].map((name) => [name, make(name)]),
  );

const vitestRunner = (expect) => ({
  expect,
  assertions: byMatcher(
    (name) => (actual, expected, isNegated) =>
      (isNegated ? expect(actual).not : expect(actual))[name](expected),
  ),
});

/** For verdicts it calls the matchers as `expect` does, less the message, which takes Jest long. */
function jestRunner(expect) {
  const { matchers } = globalThis[Symbol.for('$$jest-matchers-object')];
  const context = { customTesters: [], utils: { matcherHint: () => '' } };
  const comparisons = byMatcher(
    (name) =>
      (...pair) =>
        matchers[name].apply(context, pair).pass,
  );
  return { ...vitestRunner(expect), comparisons };
}

function chaiRunner({ expect }) {
  const to = (value, isNegated) => (isNegated ? expect(value).not : expect(value));
  const assertions = {
    'deep.equal': (actual, expected, isNegated) => to(actual, isNegated).deep.equal(expected),
    'deep.include': (actual, expected, isNegated) => to([actual], isNegated).deep.include(expected),
  };
  return { assertions };
}

module.exports = { chaiRunner, checkAgainstRunner, jestRunner, vitestRunner };
