'use strict';

// The test files of the project in `project/`, in the dialect of each runner.

const NODE_TIMERS = "require('node:test').mock.timers.enable({ apis: ['Date'], now: 0 });";
const REQUIRE = "const assert = require('native-deep-equal');";
const REQUIRE_CASES = "const cases = require('../cases.js');";

const DIALECTS = {
  node: {
    header: () => `const { it } = require('node:test');\n${REQUIRE_CASES}`,
    fakeTimers: NODE_TIMERS,
    load: REQUIRE,
  },
  mocha: { header: () => REQUIRE_CASES, fakeTimers: NODE_TIMERS, load: REQUIRE },
  jest: {
    header: (environment) => {
      const name = environment === 'happy-dom' ? '@happy-dom/jest-environment' : environment;
      return `/** @jest-environment ${name} */\n${REQUIRE_CASES}`;
    },
    fakeTimers: 'jest.useFakeTimers({ now: 0 });',
    load: REQUIRE,
  },
  vitest: {
    extension: 'mjs',
    header: (environment) => `// @vitest-environment ${environment}
      import { it, vi } from 'vitest';
      import cases from '../cases.js';`,
    fakeTimers: 'vi.useFakeTimers({ now: 0 });',
    load: "const { default: assert } = await import('native-deep-equal');",
  },
};

/**
 * The name and the source of a test file.
 *
 * `timers` is 'real', or says whether they are faked 'before' or 'after' the package loads.
 */
function spec(runner, group, { environment = 'node', timers = 'real', levels } = {}) {
  const { extension = 'js', header, fakeTimers, load } = DIALECTS[runner];
  const options = JSON.stringify({ hasFakeDate: timers !== 'real', levels });
  const source = [
    header(environment),
    timers === 'before' ? fakeTimers : '',
    load,
    timers === 'after' ? fakeTimers : '',
    `if ((typeof document === 'object') !== ${environment !== 'node'}) throw new Error('wrong environment');`,
    `for (const [name, run] of Object.entries(cases.${group}(assert, ${options}))) it(name, run);`,
  ];
  const name = [runner, group, environment, timers, levels ?? 0].join('-');
  return [`specs/${name}.spec.${extension}`, source.join('\n')];
}

module.exports = { spec };
