'use strict';

// Which families, settings and modes the soak's cases have, and how often.

const { FAMILY_NAMES, OPTIONS, generatePair } = require('../support/cases');
const { Random } = require('../support/random');
const { MODES, RULE_SETS, RUNNING_RULES } = require('../support/readers');
const { meddlingComparators } = require('./hostile');

/** Out of 1000 cases. The costly families are the rare ones. */
const WEIGHTS = {
  records: 60,
  tables: 30,
  'small collections': 110,
  'medium collections': 15,
  'large collections': 1,
  'cyclic collections': 15,
  buried: 15,
  padded: 1,
  cyclic: 100,
  shared: 150,
  trees: 503,
};
const FAMILIES = FAMILY_NAMES.flatMap((name) => Array(WEIGHTS[name]).fill(name));

const DEFAULT_SETTINGS = { rules: RUNNING_RULES };
const OTHER_SETTINGS = Array.from({ length: 300 }, (_, index) => {
  const random = new Random(0, index);
  const settings = { rules: random.pick(RULE_SETS) };
  for (const [name, values] of Object.entries(OPTIONS)) {
    if (random.chance(0.25)) settings[name] = random.pick(values);
  }
  if (settings.comparators) settings.comparators = meddlingComparators(settings.comparators);
  return settings;
});

function makeCase(random) {
  const isHostile = random.chance(0.05);
  const pair = generatePair(random, {
    family: random.pick(FAMILIES),
    size: random.between(1, random.chance(0.1) ? 12 : 4),
    settings: random.chance(0.65) ? DEFAULT_SETTINGS : random.pick(OTHER_SETTINGS),
    mode: random.pick(MODES),
    computed: isHostile ? 0.3 : Number(random.chance(0.08)) * 0.15,
  });
  return { ...pair, isHostile };
}

module.exports = { makeCase };
