const differential = require('./node_modules/native-deep-equal/__test__/runners/adapters/differential');

test('verdicts and small messages are those of Jest', async () => {
  const install = () => require('native-deep-equal/jest');
  await differential.checkAgainstRunner(differential.jestRunner(expect), install);
}, 3_600_000);
