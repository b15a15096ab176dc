// For Mocha and Jest, which both provide `it`.
const cases = require('./cases')(require('native-deep-equal'));

for (const [name, run] of Object.entries(cases)) it(name, run);
