import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const differential = createRequire(import.meta.url)(
  './node_modules/native-deep-equal/__test__/runners/adapters/differential',
);

test('verdicts and small messages are those of Vitest', async () => {
  const install = () => import('native-deep-equal/vitest');
  await differential.checkAgainstRunner(differential.vitestRunner(expect), install);
}, 3_600_000);
