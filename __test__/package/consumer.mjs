// Runs in a project that has installed the package, with native-deep-equal/register preloaded.

import builtIn from 'node:assert';
import { createRequire } from 'node:module';
import assert, { isDeepEqual } from 'native-deep-equal';
import strict from 'native-deep-equal/strict';

const require = createRequire(import.meta.url);

builtIn.strictEqual(require('native-deep-equal'), assert);
builtIn.strictEqual(require('native-deep-equal/strict'), strict);
builtIn.strictEqual(require('native-deep-equal/package.json').name, 'native-deep-equal');

builtIn.strictEqual(isDeepEqual({ a: [1] }, { a: ['1'] }), true);
for (const compare of [assert.deepStrictEqual, strict.deepEqual, builtIn.deepStrictEqual]) {
  compare({ a: [1] }, { a: [1] });
  // Only this package's errors have a path.
  builtIn.throws(
    () => compare({ a: [1] }, { a: ['1'] }),
    (error) => error instanceof builtIn.AssertionError && error.path.join() === 'a,0',
  );
}

console.log('ok');
