'use strict';

const assert = require('node:assert');
const { createComparison, reader } = require('../../lib/engine');
const { RUNNING_RELEASE, isNode } = require('./releases');

const RULE_SETS = ['classic', 'node20', 'node22', 'node24', 'node26'];
const MODES = ['strict', 'loose', 'partial'];

/** Every reader that this process can run. */
const READERS = reader.name === 'direct' ? ['direct', 'portable'] : ['portable'];

const RUNNING_RULES = RUNNING_RELEASE;

/**
 * Checks the verdict on a pair for each mode named in `verdicts`, with every reader, through both
 * `isEqual` and `differences`. The pair is made anew each time, because reading a value can change
 * how V8 stores it.
 */
function assertVerdicts(makePair, verdicts, settings = {}) {
  const full = { rules: RUNNING_RULES, ...settings };
  for (const [mode, verdict] of Object.entries(verdicts)) {
    for (const name of READERS) {
      const { isEqual, differences } = createComparison(full, mode, name);
      const where = `${JSON.stringify(full.rules)}, ${mode}, ${name} reader: ${makePair}`;
      assert.strictEqual(isEqual(...makePair()), verdict, `isEqual is not ${verdict} (${where})`);
      const found = differences(...makePair(), 1).length;
      assert.strictEqual(found, verdict ? 0 : 1, `${found} differences (${where})`);
    }
  }
}

const EQUAL = { strict: true, loose: true, partial: true };
const DIFFERENT = { strict: false, loose: false, partial: false };

module.exports = {
  DIFFERENT,
  EQUAL,
  MODES,
  READERS,
  RULE_SETS,
  RUNNING_RULES,
  assertVerdicts,
  isNode,
};
