'use strict';

// The differential test for a matcher library outside any runner. Takes the library and its entry file.

const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');
const load = require('../../../lib/load');
const differential = require('./differential');

const [library, entry] = process.argv.slice(2);
const importFile = (file) => import(pathToFileURL(file));

const SETUPS = {
  jest() {
    const { expect } = require(entry);
    globalThis.expect = expect;
    const install = () => load.installInJest(globalThis);
    return [differential.jestRunner(expect), install];
  },
  async vitest() {
    const plugins = await importFile(entry);
    const chai = await importFile(createRequire(entry).resolve('chai'));
    for (const name of ['JestExtend', 'JestChaiExpect', 'JestAsymmetricMatchers'])
      chai.use(plugins[name]);
    const { expect } = chai;
    const { extend } = expect;
    expect.extend = (matchers) => Reflect.apply(extend, expect, [expect, matchers]);
    globalThis[plugins.GLOBAL_EXPECT] = expect;
    const install = () => load.installInVitest(chai, expect, globalThis);
    return [differential.vitestRunner(expect), install];
  },
  async chai() {
    const loaded = await importFile(entry);
    const chai = loaded.default ?? loaded;
    const install = () => chai.use(require('../../../entries/chai'));
    return [differential.chaiRunner(chai), install];
  },
};

Promise.resolve(SETUPS[library]())
  .then((setup) => differential.checkAgainstRunner(...setup))
  .then(() => console.log('1 passed'));
