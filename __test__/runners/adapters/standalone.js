'use strict';

// The differential test for a matcher library outside any runner. Takes the library and its entry file.

const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');
const differential = require('./differential');

const [library, entry] = process.argv.slice(2);
const load = (file) => import(pathToFileURL(file));

const SETUPS = {
  jest() {
    const { expect } = require(entry);
    const registry = globalThis[Symbol.for('$$jest-matchers-object')];
    const install = () => require('../../../lib/adapters/jest').installInJest(registry);
    return [differential.jestRunner(expect), install];
  },
  async vitest() {
    const plugins = await load(entry);
    const chai = await load(createRequire(entry).resolve('chai'));
    for (const name of ['JestExtend', 'JestChaiExpect', 'JestAsymmetricMatchers'])
      chai.use(plugins[name]);
    const { expect } = chai;
    globalThis[plugins.GLOBAL_EXPECT] = expect;
    const install = () => require('../../../lib/adapters/vitest').installInVitest(chai, expect);
    return [differential.vitestRunner(expect), install];
  },
  async chai() {
    const loaded = await load(entry);
    const chai = loaded.default ?? loaded;
    const install = () => chai.use(require('../../../lib/adapters/chai').installInChai);
    return [differential.chaiRunner(chai), install];
  },
};

Promise.resolve(SETUPS[library]())
  .then((setup) => differential.checkAgainstRunner(...setup))
  .then(() => console.log('1 passed'));
