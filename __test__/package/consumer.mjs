// Runs in a project that has installed the package, with native-deep-equal/register preloaded.

import builtIn from 'node:assert';
import { createRequire } from 'node:module';
import assert, { isDeepEqual } from 'native-deep-equal';
import strict from 'native-deep-equal/strict';

const require = createRequire(import.meta.url);

builtIn.strictEqual(require('native-deep-equal'), assert);
builtIn.strictEqual(require('native-deep-equal/strict'), strict);
builtIn.strictEqual(require('native-deep-equal/package.json').name, 'native-deep-equal');

// By their paths, as a resolver finds them that ignores `exports`.
const folder = './node_modules/native-deep-equal';
builtIn.strictEqual(require(`${folder}/strict`), strict);
builtIn.strictEqual(require(`${folder}/chai`), require('native-deep-equal/chai'));
builtIn.strictEqual((await import(`${folder}/index.mjs`)).isDeepEqual, isDeepEqual);
builtIn.strictEqual((await import(`${folder}/strict.mjs`)).default, strict);
for (const file of ['register', 'jest', 'vitest.mjs', 'chai/register', 'chai/register.mjs']) {
  require.resolve(`${folder}/${file}`);
}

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
