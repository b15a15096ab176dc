'use strict';

// Each reader must give the reference's verdict. So must the built-in, or else show a known fault.

const assert = require('node:assert');
const { inspect } = require('node:util');
const { createComparison } = require('../../lib/engine');
const { builtInVerdict, hasBuiltIn } = require('./built-in');
const { explainBuiltIn } = require('./built-in-faults');
const { assertSoundDifferences } = require('./differences');
const { READERS, RUNNING_RULES } = require('./readers');
const { TooTangled, referenceVerdict } = require('./reference');
const { mayPassAsKnown } = require('./ring-rule');

const comparisonsBySettings = new WeakMap();

/** One comparison for each reader. */
function comparisonsFor(settings, mode) {
  if (!comparisonsBySettings.has(settings)) comparisonsBySettings.set(settings, {});
  const byMode = comparisonsBySettings.get(settings);
  byMode[mode] ??= READERS.map((name) => ({ name, ...createComparison(settings, mode, name) }));
  return byMode[mode];
}

function count(tally, name) {
  tally[name] = (tally[name] ?? 0) + 1;
}

function describeCase({ actual, expected, settings, mode }) {
  const show = (value) =>
    inspect(value, { depth: 12, breakLength: 120, compact: 6, getters: true });
  return `${mode} ${show(settings)}\nactual: ${show(actual)}\nexpected: ${show(expected)}`;
}

function compareWithBuiltIn(testCase, verdict, tally) {
  const { actual, expected, settings, mode, builder } = testCase;
  const isDefault = settings.rules === RUNNING_RULES && Object.keys(settings).length === 1;
  if (!isDefault || !hasBuiltIn(mode)) return;
  const said = builtInVerdict(actual, expected, mode, builder.isCyclic);
  if (said === verdict) return count(tally, 'the built-in agrees');
  const fault = explainBuiltIn(testCase, said);
  assert(fault, `the built-in says ${said} and the reference ${verdict}, for no known reason`);
  count(tally, `the built-in ${fault}`);
}

/**
 * Throws on a disagreement, and otherwise counts the outcome in `tally`. With a `limit`, the first
 * so many differences are checked too.
 */
function checkCase(testCase, tally, limit = 0) {
  const { actual, expected, settings, mode } = testCase;
  // The readers go first, while ropes are still ropes and shapes still deprecated.
  const answers = comparisonsFor(settings, mode).map(({ name, isEqual, differences }) => ({
    name,
    said: isEqual(actual, expected),
    list: limit > 0 && differences(actual, expected, limit),
  }));
  try {
    const verdict = referenceVerdict(actual, expected, settings, mode);
    for (const { name, said, list } of answers) {
      if (!verdict && (said || list.length === 0) && mayPassAsKnown(testCase)) {
        count(tally, 'answers that pass a known pair in spite of the ring rule');
        continue;
      }
      assert(said === verdict, `the ${name} reader says ${said} and the reference ${verdict}`);
      if (!list) continue;
      const isRightLength = verdict ? list.length === 0 : list.length > 0 && list.length <= limit;
      assert(isRightLength, `the ${name} reader lists ${list.length} differences`);
      try {
        assertSoundDifferences(list, testCase);
      } catch (error) {
        error.message += `\n${name} reader: ${inspect(list, { depth: 4, breakLength: 120 })}`;
        throw error;
      }
    }
    count(tally, verdict ? 'equal' : 'unequal');
    compareWithBuiltIn(testCase, verdict, tally);
  } catch (error) {
    if (!(error instanceof TooTangled)) throw error;
    assert(answers[0].said === answers.at(-1).said, 'the readers disagree');
    count(tally, 'too tangled for the reference');
  }
}

module.exports = { checkCase, comparisonsFor, count, describeCase };
