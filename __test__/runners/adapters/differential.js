'use strict';

// Holds an adapter against its runner: every case runs before the adapter is installed, and after.

const assert = require('node:assert');
const { inspect } = require('node:util');
const { Random } = require('../../support/random');
const { internals } = require('../../support/internals');
const { makePair } = require('./pairs');
const { plantings } = require('./planted');

const REGISTRY = Symbol.for('$$jest-matchers-object');
const PLUGIN_FAILURE = 'the plugin objects';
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
    // Vitest and Chai can meet an exception as they prepare a message, in some matchers even to pass.
    const isInPrinting = /getObjectSubset|formatCalls|formatReturns|at (\S+\.)?inspect/.test(
      error.stack,
    );
    if (/call stack/.test(error.message) || (isInPrinting && !/getMessage/.test(error.stack)))
      return 'unknown';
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
  const seen = { proved: 0, shared: 0, large: 0 };
  const watch = (name, note) => {
    const method = prototype[name];
    prototype[name] = function (...args) {
      const result = method.apply(this, args);
      if (result) note(result);
      return result;
    };
  };
  watch('decide', ({ judge }) => seen[judge?.steps > 0 ? 'shared' : 'proved']++);
  for (const name of ['judge', 'adopt', 'isLarge']) watch(name, () => seen.large++);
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
    // Vitest has another class for the failure of a plugin's matcher.
    if (error.name === 'AssertionError' || error.message === PLUGIN_FAILURE) return false;
    throw error;
  }
};

const isLarge = (index) => index % 3 > 0;

/**
 * A runner is its `assertions` of equality and its `others`, by name, and `expect` if it has asymmetric
 * matchers. The others share most of their code, so each gets a part of the cases.
 */
async function checkAgainstRunner(runner, install) {
  const { others, comparisons, expect } = runner;
  const assertions = { ...runner.assertions, ...others };
  Error.stackTraceLimit = 100;
  const matchers = expect ? matchersOf(expect) : [];
  const pairFor = (name, index) =>
    makePair(new Random(SEED, index + CASES * (Object.keys(others).indexOf(name) + 1)), {
      matchers,
      isLarge: isLarge(index),
      coversSets: Boolean(expect),
      areMembers: name.endsWith('members'),
    });
  const run = (name, index) => {
    const pair = pairFor(name, index);
    let outcome = outcomeOf(comparisons?.[name] ?? holds(assertions[name]), pair);
    // It compares the content only for its message, when it has failed either way.
    if (name === 'toBe' && outcome !== 'equal') outcome = 'different';
    const messages =
      index % 9 === 0 ? messagesOf(assertions[name], () => pairFor(name, index)) : [];
    // A message asks the matchers again, and so does Vitest's `toMatchObject` when it passes.
    const asksOnce =
      (comparisons && name !== 'toBe') ||
      (outcome === 'equal' && !name.startsWith('toMatchObject'));
    return { outcome, messages, calls: asksOnce ? pair.calls : [] };
  };

  const before = Object.keys(assertions).map((name) => [
    name,
    Array.from({ length: name in others ? CASES / 10 : CASES }, (_, index) => run(name, index)),
  ]);
  const planted = plantings(runner, SEED, CASES / 10);
  await install();
  const seen = watchVerdicts();
  const { counters, reader } = internals();

  for (const [name, results] of before) {
    Object.assign(seen, { proved: 0, shared: 0, large: 0 });
    for (const [index, wanted] of results.entries()) {
      if (wanted.outcome === 'unknown') continue;
      const { large } = seen;
      const { outcome, messages, calls } = run(name, index);
      const where = `${name}, seed ${SEED}, case ${index}`;
      if (outcome !== wanted.outcome) {
        const pair = inspect(pairFor(name, index), { depth: 8, maxArrayLength: 8 });
        assert.fail(`${where}: ${outcome} in place of ${wanted.outcome}\n${pair}`);
      }
      assert.deepStrictEqual([where, ...calls], [where, ...wanted.calls]);
      if (seen.large === large)
        assert.deepStrictEqual([where, ...messages], [where, ...wanted.messages]);
    }
    const share = (verdict) =>
      results.filter(({ outcome }) => outcome === verdict).length / results.length;
    if (name in others) {
      assert.ok(share('equal') > 0.1 && share('different') > 0.05, `${name} lacks a verdict`);
      assert.ok(
        seen.large > results.length / 10 || runner.isUnreached?.(name),
        `${name}: ${inspect(seen)}`,
      );
      continue;
    }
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

/** What the matchers look at of a mock function. */
function mockOf(...calls) {
  const resultsOf = (type) =>
    calls.map(([value]) => ({ type: value === 'thrown' ? 'throw' : type, value }));
  const mock = { calls, results: resultsOf('return'), settledResults: resultsOf('fulfilled') };
  return Object.assign(() => {}, { _isMockFunction: true, getMockName: () => 'mock', mock });
}

const pairOf = (actual, expected) => [actual, expected];
const lastCall = (actual, expected) => [mockOf([1, 2], [actual], [actual, 1]), expected, 1];
const lastResult = (actual, expected) => [mockOf(['thrown'], [actual]), expected];
const second = (actual, expected) => [mockOf([expected], [actual], [expected]), 2, expected];

/** By a matcher's name and a note, its received value and its arguments for a pair. */
const EQUALITIES = { toEqual: pairOf, toStrictEqual: pairOf, toMatchObject: pairOf };
const OTHERS = {
  toBe: (actual, expected) => [actual, Array.isArray(actual) ? actual : expected],
  toContainEqual: (actual, expected) => [[1, {}, actual, []], expected],
  'toContainEqual, in a Set': (actual, expected) => [new Set([1, actual]), expected],
  'toContainEqual, among many': (actual, expected) => [[...Array(1001).keys(), actual], expected],
  toHaveProperty: (actual, expected) => [{ a: [{ b: actual }] }, 'a[0].b', expected],
  toHaveBeenCalledWith: (actual, expected) => [mockOf([1], [actual, 1], [1, 2]), expected, 1],
  toHaveBeenLastCalledWith: lastCall,
  toHaveBeenNthCalledWith: second,
  toHaveBeenCalledExactlyOnceWith: (actual, expected) => [mockOf([actual]), expected],
  toHaveReturnedWith: lastResult,
  toHaveLastReturnedWith: lastResult,
  toHaveNthReturnedWith: second,
  toHaveResolvedWith: lastResult,
  toHaveLastResolvedWith: lastResult,
  toHaveNthResolvedWith: second,
};

/** Those of equality and the others, as far as the runner has them. */
function formsFor(expect) {
  const inMatcher = (actual, expected) => [
    { value: actual, more: 1 },
    expect.objectContaining({ value: expected }),
  ];
  expect.extend({
    toPassPlugin(actual, expected, isStrict) {
      const testers = [...this.customTesters, this.utils.iterableEquality];
      return {
        pass: this.equals(actual, expected, testers, isStrict),
        message: () => PLUGIN_FAILURE,
      };
    },
  });
  const others = {
    ...OTHERS,
    ...Object.fromEntries(
      Object.keys(EQUALITIES).map((name) => [`${name}, in a matcher`, inMatcher]),
    ),
    toPassPlugin: (actual, expected) => [actual, expected, Array.isArray(actual)],
  };
  const { matchers } = globalThis[REGISTRY];
  return [EQUALITIES, others].map((forms) =>
    Object.entries(forms)
      .map(([title, form]) => ({ title, name: title.split(',')[0], form }))
      .filter(({ name }) => name in matchers),
  );
}

const byTitle = (forms, make) => Object.fromEntries(forms.map((form) => [form.title, make(form)]));

function vitestRunner(expect, forms = formsFor(expect)) {
  const [assertions, others] = forms.map((list) =>
    byTitle(list, ({ name, form }) => (actual, expected, isNegated) => {
      const [received, ...args] = form(actual, expected);
      return (isNegated ? expect(received).not : expect(received))[name](...args);
    }),
  );
  /** Vitest 3 shows a custom tester no results of mocks, so the adapter leaves those alone. */
  function isUnreached(name) {
    if (!/Returned|Resolved/.test(name)) return name === 'toPassPlugin';
    const testers = globalThis[REGISTRY].customEqualityTesters;
    let isShown = false;
    testers.push(() => {
      isShown = true;
    });
    others[name]({}, {}, false);
    testers.pop();
    return !isShown;
  }
  return { expect, assertions, others, isUnreached };
}

/** For verdicts it calls the matchers as `expect` does, less the message, which takes Jest long. */
function jestRunner(expect) {
  const { matchers, customEqualityTesters: customTesters } = globalThis[REGISTRY];
  const forms = formsFor(expect);
  const { equals, utils } = expect.anything().getMatcherContext();
  const context = { customTesters, equals, utils };
  const comparisons = byTitle(
    forms.flat(),
    ({ name, form }) =>
      (...pair) =>
        matchers[name].apply(context, form(...pair)).pass,
  );
  return { ...vitestRunner(expect, forms), comparisons };
}

function chaiRunner({ expect }) {
  const to = (value, isNegated) => (isNegated ? expect(value).not : expect(value));
  const assertions = {
    'deep.equal': (actual, expected, isNegated) => to(actual, isNegated).deep.equal(expected),
  };
  const others = {
    'deep.include': (actual, expected, isNegated) =>
      to([1, actual], isNegated).deep.include(expected),
    'deep.include, in an object': (a, b, isNegated) => to({ a }, isNegated).deep.include({ a: b }),
    'deep.property': (a, b, isNegated) => to({ a }, isNegated).deep.property('a', b),
    'deep.members': (actual, expected, isNegated) => to(actual, isNegated).deep.members(expected),
    'include.deep.members': (a, b, isNegated) => to(a, isNegated).include.deep.members(b),
    'deep.members, in order': (a, b, isNegated) => to([a], isNegated).deep.ordered.members([b]),
  };
  // On the portable reader, the engine serves only Chai's messages.
  return { assertions, others, isUnreached: () => internals().reader.name !== 'direct' };
}

module.exports = { chaiRunner, checkAgainstRunner, jestRunner, vitestRunner };
