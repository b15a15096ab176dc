import { createRequire } from 'node:module';
import { chai, expect } from 'vitest';

// Vitest transforms a setup file and what it imports; what is required, Node loads as it is.
const require = createRequire(import.meta.url);

/** Each test file pays for loading, so this takes the quicker loader of `index.js` where that ran. */
function loadAdapter() {
  require('./index');
  const engine = require.cache[require.resolve('./lib/engine')];
  return engine?.requiresWithoutFs
    ? engine.require('./adapters/vitest')
    : require('./lib/adapters/vitest');
}

if (require('./lib/adapters/versions').checkVersion('vitest'))
  loadAdapter().installInVitest(chai, expect);
