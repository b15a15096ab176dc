'use strict';

const { checkVersion, warnOfStandingBy } = require('./lib/adapters/versions');

const registry = Reflect.get(globalThis, Symbol.for('$$jest-matchers-object'));

if (registry === undefined) {
  warnOfStandingBy('jest', 'there is no `expect` yet; list it under `setupFilesAfterEnv`');
} else if (checkVersion('jest')) {
  require('./lib/adapters/jest').installInJest(registry);
}
