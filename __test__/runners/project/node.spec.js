const { test } = require('node:test');
const cases = require('./cases')(require('native-deep-equal'));

for (const [name, run] of Object.entries(cases)) test(name, run);
