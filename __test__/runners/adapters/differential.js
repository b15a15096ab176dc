'use strict';

// Holds an adapter against its runner: every case runs before the adapter is installed, and after.

const assert = require('node:assert');
const { inspect } = require('node:util');
const { Random } = require('../../support/random');
const { makePair } = require('./pairs');

const SEED = Number(process.env.SEED ?? 1);
const CASES = Number(process.env.CASES ?? 600);

/** Makers of asymmetric matchers, each of which mostly accepts the value that it is given. */
function matchersOf(expect) {
  const isObject = (value) => typeof value === 'object' && value !== null;
  return [
    () => expect.anything(),
    () => expect.not.stringContaining('a'),
    (value) => expect.any(isObject(value) ? Object : Number),
    (value) => (Array.isArray(value) ? expect.arrayContaining(value) : expect.anything()),
    (value) => (isObject(value) ? expect.objectContaining(value) : expect.any(String)),
  ];
}

function outcomeOf(compare, pair) {
  try {
    return compare(...pair) ? 'equal' : 'different';
  } catch (error) {
    return /call stack/.test(error.message) ? 'overflow' : `${error.name}: ${error.message}`;
  }
}

/** Counts the comparisons that the runner did not start over. */
function countDecisions() {
  const { prototype } = require('../../../lib/adapters/matcher').Matcher;
  const counts = { decide: 0, decideWithRunner: 0 };
  for (const name of Object.keys(counts)) {
    const method = prototype[name];
    prototype[name] = function (actual, expected) {
      const verdict = method.call(this, actual, expected);
      if (verdict !== undefined) counts[name]++;
      return verdict;
    };
  }
  return counts;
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
async function checkAgainstRunner({ assertions, comparisons, expect }, install) {
  const matchers = expect ? matchersOf(expect) : [];
  const pairAt = (index) =>
    makePair(new Random(SEED, index), {
      matchers,
      isLarge: isLarge(index),
      coversSets: Boolean(expect),
    });
  const run = (name) => {
    const compare = comparisons?.[name] ?? holds(assertions[name]);
    return Array.from({ length: CASES }, (_, index) => ({
      outcome: outcomeOf(compare, pairAt(index)),
      messages: index % 9 === 0 ? messagesOf(assertions[name], () => pairAt(index)) : [],
    }));
  };

  const before = Object.keys(assertions).map((name) => [name, run(name)]);
  await install();
  const counts = countDecisions();

  for (const [name, results] of before) {
    Object.assign(counts, { decide: 0, decideWithRunner: 0 });
    for (const [index, { outcome, messages }] of run(name).entries()) {
      const wanted = results[index];
      // Of a difference and an exception in large values, the runner may meet the other first.
      const isOtherOrder =
        isLarge(index) && outcome === 'different' && wanted.outcome.includes(': ');
      if (wanted.outcome === 'overflow' || isOtherOrder) continue;
      const where = `${name}, seed ${SEED}, case ${index}`;
      if (outcome !== wanted.outcome) {
        const pair = inspect(pairAt(index), { depth: 8, maxArrayLength: 8 });
        assert.fail(`${where}: ${outcome} in place of ${wanted.outcome}\n${pair}`);
      }
      assert.deepStrictEqual([where, ...messages], [where, ...wanted.messages]);
    }
    const share = (verdict) => results.filter(({ outcome }) => outcome === verdict).length / CASES;
    assert.ok(
      share('equal') > 0.25 && share('different') > 0.15,
      `${name} has too few of one verdict`,
    );
    assert.ok(
      Math.min(counts.decide - counts.decideWithRunner, counts.decideWithRunner) > CASES / 10,
      `${name}: ${inspect(counts)}`,
    );
  }
  const { reader } = require('../../../lib/engine');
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
