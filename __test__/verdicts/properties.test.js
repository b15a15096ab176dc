'use strict';

const assert = require('node:assert');
const { describe, it } = require('node:test');
const fc = require('fast-check');
const { counters, reader } = require('../../lib/engine');
const { hasBuiltIn } = require('../support/built-in');
const { FAMILY_NAMES, OPTIONS, generatePair } = require('../support/cases');
const { checkCase, describeCase } = require('../support/differential');
const { Random } = require('../support/random');
const { MODES, READERS, RULE_SETS, RUNNING_RULES, isNode } = require('../support/readers');
const { TooTangled, referenceVerdict } = require('../support/reference');

const SEED = 20;
const SLOW = { timeout: 120_000 };
const DEFAULT_SETTINGS = { rules: RUNNING_RULES };
const COSTLY_FAMILIES = ['large collections', 'padded', 'tables'];
const CHEAP_FAMILIES = FAMILY_NAMES.filter((name) => !COSTLY_FAMILIES.includes(name));

/** Checks generated pairs, and that both verdicts were common and every reader really ran. */
function checkPairs({ families, modes = MODES, settings, runs, limit = 0, inspect }) {
  const choices = fc.record({
    stream: fc.noShrink(fc.noBias(fc.nat())),
    size: fc.integer({ min: 1, max: 12 }),
    family: fc.constantFrom(...families),
    mode: fc.constantFrom(...modes),
    variant: fc.nat(settings.length - 1),
  });
  const tally = {};
  const before = counters();
  const property = fc.property(choices, ({ stream, variant, ...choice }) => {
    const generate = () =>
      generatePair(new Random(stream), { ...choice, settings: settings[variant] });
    const testCase = generate();
    try {
      checkCase(testCase, tally, limit);
    } catch (error) {
      throw new Error(`${error.message}\n${describeCase(generate())}`, { cause: error });
    }
    inspect?.(testCase);
  });
  fc.assert(property, { seed: SEED, numRuns: runs, includeErrorInReport: true });
  assert(tally.equal > runs / 5 && tally.unequal > runs / 5, JSON.stringify(tally));
  for (const name of READERS)
    assert(counters()[name] - before[name] >= runs, `${name} did not run`);
  return tally;
}

it('runs on the direct reader wherever that is promised', () => {
  const { bun, node, v8 } = process.versions;
  const isForbidden = bun || process.env.NATIVE_DEEP_EQUAL_READER === 'portable';
  const isPromised = !isForbidden && (isNode ? /^2[0-6]\./.test(node) : v8.startsWith('15.0.'));
  assert.match(
    reader.name,
    isPromised ? /^direct$/ : isForbidden ? /^portable$/ : /^(direct|portable)$/,
  );
});

describe('the readers, the reference and the built-in agree', () => {
  for (const family of FAMILY_NAMES) {
    for (const mode of MODES) {
      it(`on ${family}, ${mode}`, SLOW, () => {
        const runs = COSTLY_FAMILIES.includes(family) ? 40 : 400;
        const settings = [DEFAULT_SETTINGS];
        const tally = checkPairs({ families: [family], modes: [mode], settings, runs });
        if (hasBuiltIn(mode))
          assert(tally['the built-in agrees'] > 0.7 * runs, JSON.stringify(tally));
      });
    }
  }

  it("on fast-check's own values", SLOW, () => {
    const anything = fc.anything({
      maxDepth: 3,
      maxKeys: 4,
      stringUnit: 'binary',
      withBigInt: true,
      withBoxedValues: true,
      withDate: true,
      withMap: true,
      withNullPrototype: true,
      withSet: true,
      withTypedArray: true,
    });
    const pairs = fc.oneof(
      { arbitrary: fc.clone(anything, 2), weight: 3 },
      { arbitrary: fc.tuple(anything, anything), weight: 1 },
    );
    const tally = {};
    const property = fc.property(pairs, fc.constantFrom(...MODES), ([actual, expected], mode) => {
      const builder = { isCyclic: false };
      checkCase({ actual, expected, settings: DEFAULT_SETTINGS, mode, builder }, tally, 5);
    });
    fc.assert(property, { seed: SEED, numRuns: 1000, includeErrorInReport: true });
    assert(tally.equal > 100 && tally.unequal > 100, JSON.stringify(tally));
  });
});

describe('the readers and the reference agree', () => {
  for (const rules of RULE_SETS) {
    it(`under the ${rules} rules`, SLOW, () => {
      checkPairs({ families: CHEAP_FAMILIES, settings: [{ rules }], runs: 800 });
    });
  }

  for (const [option, values] of Object.entries(OPTIONS)) {
    const settings = values.flatMap((value) =>
      ['node20', 'node24'].map((rules) => ({ rules, [option]: value })),
    );

    it(`with ${option}`, SLOW, () => {
      let decidedByOption = 0;
      const inspect = ({ actual, expected, settings, mode }) => {
        const under = (some) => referenceVerdict(actual, expected, some, mode);
        try {
          if (under(settings) !== under({ rules: settings.rules })) decidedByOption++;
        } catch (error) {
          if (!(error instanceof TooTangled)) throw error;
        }
      };
      checkPairs({ families: CHEAP_FAMILIES, settings, runs: 1500, limit: 3, inspect });
      assert(decidedByOption >= 10, `${option} decided only ${decidedByOption} cases`);
    });

    it(`with ${option} in large values`, SLOW, () => {
      checkPairs({ families: COSTLY_FAMILIES, settings, runs: 50 });
    });
  }

  it('with all options at once', SLOW, () => {
    const settings = RULE_SETS.map((rules, index) => {
      const options = Object.entries(OPTIONS).map(([name, all]) => [name, all[index % all.length]]);
      return { rules, ...Object.fromEntries(options) };
    });
    checkPairs({ families: CHEAP_FAMILIES, settings, runs: 1000, limit: 3 });
  });
});

describe('differences are there exactly when unequal, lead to their values and start at the first', () => {
  const settings = RULE_SETS.map((rules) => ({ rules }));
  for (const family of FAMILY_NAMES) {
    it(`in ${family}`, SLOW, () => {
      const runs = COSTLY_FAMILIES.includes(family) ? 40 : 400;
      checkPairs({ families: [family], settings, runs, limit: 100 });
    });
  }
});
