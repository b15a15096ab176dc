import { createRequire } from 'node:module';
import { chai, expect } from 'vitest';

// Vitest transforms a setup file and what it imports; what is required, Node loads as it is.
const require = createRequire(import.meta.url);

if (require('./lib/adapters/versions').checkVersion('vitest')) {
  require('./lib/adapters/vitest').installInVitest(chai, expect);
}
