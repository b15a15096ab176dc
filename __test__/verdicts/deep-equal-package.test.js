'use strict';

// The pairs in the tests of the npm package deep-equal, with the built-in's verdicts as the answers.

const assert = require('node:assert');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { createComparison } = require('../../lib/engine');
const { builtInVerdict, hasBuiltIn } = require('../support/built-in');
const { MODES, READERS, RUNNING_RULES, isNode } = require('../support/readers');

/**
 * By mode and title, our verdicts for (a, b) and (b, a) where some line's built-in has others.
 * docs/compatibility.md gives the reasons.
 */
const LISTED_DIFFERENCES = {
  loose: { '[null] and [undefined]': [true, true] },
  partial: {
    'args and similar arraylike object': [false, false],
    'different-length ArrayBuffers, one lying': [false, true],
    'different-length SharedArrayBuffers, one lying': [false, true],
  },
};

/** Runs the file with a stand-in for tape, and hands over each pair before it can be changed. */
function forEachPair(visit) {
  const file = path.join(path.dirname(require.resolve('deep-equal')), 'test/cmp.js');
  const ignore = () => {};
  const tester = {
    deepEqualTest: visit,
    test(_title, ...rest) {
      if (!rest[0].skip) rest.at(-1)(tester);
    },
    ...Object.fromEntries(
      ['end', 'ok', 'notOk', 'equal', 'deepEqual', 'notDeepEqual'].map((name) => [name, ignore]),
    ),
  };
  // Its development dependencies are not installed with it.
  const standIns = {
    tape: tester.test,
    './_tape': {},
    'has-proto': () => true,
    'has-typed-arrays': () => true,
    'object.getownpropertydescriptors': Object.getOwnPropertyDescriptors,
    semver: { satisfies: (_version, range) => range.startsWith('>') },
  };
  const requireBeside = createRequire(file);
  const run = vm.compileFunction(fs.readFileSync(file, 'utf8'), ['require', 'process', 'Buffer']);
  run(
    (name) => standIns[name] ?? requireBeside(name),
    { version: process.version, env: { ASSERT: '1' } },
    Buffer,
  );
}

describe("deep-equal's cases get the built-in's verdicts", { skip: !isNode }, () => {
  for (const mode of MODES.filter(hasBuiltIn)) {
    for (const reader of READERS) {
      it(`${mode}, ${reader} reader`, () => {
        const { isEqual } = createComparison({ rules: RUNNING_RULES }, mode, reader);
        const disagreements = [];
        let pairs = 0;
        forEachPair((a, b, title) => {
          pairs++;
          const listed = LISTED_DIFFERENCES[mode]?.[title];
          [
            [a, b],
            [b, a],
          ].forEach((pair, order) => {
            const wanted = listed?.[order] ?? builtInVerdict(...pair, mode);
            if (isEqual(...pair) !== wanted) disagreements.push(`${title}: not ${wanted}`);
          });
        });
        assert.deepStrictEqual(disagreements, []);
        assert(pairs > 130, `only ${pairs} pairs`);
      });
    }
  }
});
