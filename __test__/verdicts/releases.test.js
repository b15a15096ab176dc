'use strict';

// The table of rules by release in docs/compatibility.md.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const byDefault = require('../..');
const { rulesOfRuntime } = require('../../lib/release');
const { builtInVerdict, hasBuiltIn } = require('../support/built-in');
const { MODES, RULE_SETS, RUNNING_RULES, assertVerdicts } = require('../support/readers');
const { parseRelease, rulesOf } = require('../support/releases');

/** The releases on both sides of each change, and some that are yet to come. */
const RELEASES =
  `20.14.0 20.15.0 20.18.0 20.19.6 20.20.0 20.20.1 21.0.0 21.7.3 22.1.0 22.2.0 22.11.0
  22.12.0 22.14.0 22.15.0 22.16.0 23.0.0 23.1.0 23.2.0 23.3.0 23.10.0 23.11.0 24.0.0 24.14.1 24.15.0
  25.0.0 25.3.0 25.4.0 26.0.0 27.0.0 300.0.0 22.300.0 20.20.300`
    .split(/\s+/)
    .map(parseRelease);

function ring(length) {
  const nodes = Array.from({ length }, () => ({}));
  for (const [index, node] of nodes.entries()) node.next = nodes[(index + 1) % length];
  return nodes[0];
}

/** A test runner's async hooks put ids on every Promise. */
function barePromise() {
  const promise = Promise.resolve();
  for (const key of Object.getOwnPropertySymbols(promise)) delete promise[key];
  return promise;
}

const hidden = (object, key, value) => Object.defineProperty(object, key, { value });
const tagged = (object, tag) => hidden(object, Symbol.toStringTag, tag);
const BOTH = ['strict', 'loose'];

/** The pair, its modes, and the rule that makes it equal, or after `!` unequal. */
const ROWS = [
  [() => [[NaN], [NaN]], MODES, '!isClassic'],
  [() => [new Set([NaN]), new Set([NaN])], MODES, '!isClassic'],
  [() => [Object(NaN), Object(NaN)], MODES, '!isClassic'],
  [() => [Object.assign(/a/g, { lastIndex: 1 }), /a/g], MODES, 'isClassic'],
  [() => [Object(0), Object(-0)], ['loose'], 'isClassic'],
  [() => [Error('a', { cause: 1 }), Error('a', { cause: 2 })], MODES, '!causes'],
  [() => [new AggregateError([1]), new AggregateError([2])], MODES, '!causes'],
  [() => [new URL('file:///a'), new URL('file:///b')], MODES, '!urls'],
  [() => [Error('a'), Error('a', { cause: undefined })], BOTH, '!ownCause'],
  [() => [Error('a', { cause: undefined }), Error('a')], BOTH, '!ownCause'],
  [() => [hidden(Error(), 'message', 1), Error('1')], ['loose'], 'deepMessages'],
  [() => [hidden(Error(), 'name', {}), hidden(Error(), 'name', {})], MODES, 'deepMessages'],
  [() => [new WeakSet(), new WeakSet()], MODES, '!weakCollectionsDiffer'],
  [() => [new WeakMap(), new WeakMap()], MODES, '!weakCollectionsDiffer'],
  [() => [Object.create({ p: 1 }), {}], ['strict'], 'constructors'],
  [() => [Object.create({ p: 1 }), Object.create({ p: 2 })], ['strict'], 'constructors'],
  [() => [ring(1), ring(2)], MODES, '!ringRule'],
  [() => [ring(2), ring(1)], MODES, '!ringRule'],
  [() => [barePromise(), barePromise()], MODES, '!promisesDiffer'],
  [() => [new Date(NaN), new Date(NaN)], MODES, 'invalidDatesAreEqual'],
  [() => [[], tagged([], 'Array')], BOTH, '!rawTags'],
  [() => [1, 2].map((time) => tagged(new Date(time), 'Object')), MODES, '!rawTags'],
  [() => [1, 2].map((value) => tagged(new Map([[0, value]]), 'Object')), MODES, '!rawTags'],
];

/** Members in another order are matched by their hashes, which have to follow the same rules. */
function amongMembers(makePair) {
  const others = () => [1, 2, 3, 4, 5, 6].map((other) => [other]);
  const [actual, expected] = makePair();
  return [new Set([[actual], ...others()]), new Set([...others().reverse(), [expected]])];
}

describe('the rules by release', () => {
  for (const [makePair, modes, rule] of ROWS) {
    const isEqualUnder = (rules, mode) =>
      Boolean(rulesOf(rules, mode)[rule.replace('!', '')]) !== rule.startsWith('!');

    it(String(makePair).slice('() => '.length), () => {
      for (const mode of modes) {
        for (const rules of [...RULE_SETS, ...RELEASES]) {
          const verdicts = { [mode]: isEqualUnder(rules, mode) };
          assertVerdicts(makePair, verdicts, { rules });
          assertVerdicts(() => amongMembers(makePair), verdicts, { rules });
        }
        const verdict = isEqualUnder(RUNNING_RULES, mode);
        const found = byDefault.diff(...makePair(), { mode });
        assert.strictEqual(found.length === 0, verdict, `by default, ${mode}`);
        if (!hasBuiltIn(mode)) continue;
        assert.strictEqual(builtInVerdict(...makePair(), mode), verdict, `the built-in, ${mode}`);
      }
    });
  }

  it('never takes NaN for NaN in a loose float array', () => {
    for (const rules of [...RULE_SETS, ...RELEASES]) {
      const makePair = () => [Float64Array.of(NaN), Float64Array.of(NaN)];
      assertVerdicts(makePair, { strict: true, loose: false }, { rules });
    }
  });

  it('finds two objects with one disguise and one content equal', () => {
    for (const make of [() => new Date(1), () => new Map([[0, 1]])]) {
      for (const rules of RULE_SETS) {
        const makePair = () => [make(), make()].map((object) => tagged(object, 'Object'));
        assertVerdicts(makePair, { strict: true, loose: true, partial: true }, { rules });
      }
    }
  });
});

describe('the default rules', () => {
  it('are those of the release, by the name of a line that has the same', () => {
    const defaults = {
      '20.20.0': { major: 20, minor: 20, patch: 0 },
      '20.20.1': 'node20',
      '22.16.0': 'node22',
      '23.11.1': { major: 23, minor: 11, patch: 1 },
      '24.14.1-nightly20260301': { major: 24, minor: 14, patch: 1 },
      '25.4.0': 'node24',
      '100.0.0': 'node26',
    };
    for (const [node, rules] of Object.entries(defaults)) {
      assert.deepStrictEqual(rulesOfRuntime({ node }), rules);
    }
  });

  it('are those of the line on Bun and Deno', () => {
    assert.strictEqual(rulesOfRuntime({ node: '22.6.0', bun: '1.2.0' }), 'node22');
    assert.strictEqual(rulesOfRuntime({ node: '24.2.0', deno: '2.5.0' }), 'node24');
  });

  it('see the href of a URL under hiddenState on every release', () => {
    const makePair = () => [new URL('file:///a'), new URL('file:///b')];
    assertVerdicts(
      makePair,
      { strict: false },
      { rules: parseRelease('20.18'), hiddenState: true },
    );
  });
});
