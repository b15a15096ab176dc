'use strict';

// Most modules of the bundle are evaluated only when needed. By then a test may have changed much around them.

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');

const ROOT = path.join(__dirname, '..');

/** Runs `body` in a new process that has loaded the package, and returns what it returns. */
function afterLoad(body, reader = '') {
  const script = `const ours = require('.');
    const { stringify } = JSON;
    console.log(stringify((${body})()))`;
  const options = { cwd: ROOT, env: { ...process.env, NATIVE_DEEP_EQUAL_READER: reader } };
  return JSON.parse(execFileSync(process.execPath, ['-e', script], options));
}

// biome-ignore-start lint/correctness/noUndeclaredVariables: `afterLoad` declares them

test('a passing assertion evaluates no code for failures, options, snapshots or runners', () => {
  const script = `const session = new (require('node:inspector').Session)();
    session.connect();
    session.post('Profiler.enable');
    session.post('Profiler.startPreciseCoverage', { callCount: true });
    const evaluated = () => session.post('Profiler.takePreciseCoverage', (_, { result }) => {
      const functions = result.filter(({ url }) => /dist.\\w+.js$/.test(url)).flatMap((part) => part.functions);
      const ran = functions.filter(({ functionName, ranges }) => /^lib/.test(functionName) && ranges[0].count);
      console.log([...ran.map(({ functionName }) => functionName), ...result.map(({ url }) => url)].join());
    });
    const ours = require('.');
    ours.deepStrictEqual({ a: [new Set([1])] }, { a: [new Set([1])] });
    ours.throws(() => ours.fail(), { name: 'AssertionError' });
    evaluated();
    ours.throws(() => ours.configure().deepStrictEqual(new Proxy([1], {}), [2]));
    evaluated();`;
  const options = {
    cwd: ROOT,
    env: { ...process.env, NATIVE_DEEP_EQUAL_READER: '' },
    encoding: 'utf8',
  };
  const [before, after] = execFileSync(process.execPath, ['-e', script], options)
    .split('\n')
    .map((line) => line.split(','));
  const isLate = (file) =>
    /^lib.*(failure|options|snapshot|walk|adapters)|dist.(hooks|rest)/.test(file);
  assert.ok(before.includes('lib/engine.js'));
  assert.deepEqual(before.filter(isLate), []);
  assert.ok(after.filter(isLate).length > 10);
});

test('the bundle keeps the names of the public functions', () => {
  const namesIn = (surface) => Object.entries(surface).map(([key, { name }]) => [key, name]);
  assert.deepEqual(namesIn(require('..')), namesIn(require('../lib/main').surface()));
});

for (const reader of ['', 'portable']) {
  const name = reader || 'direct';

  test(`the first failure survives a mocked fs, ${name} reader`, () => {
    const outcome = afterLoad(() => {
      const fail = () => {
        throw new Error('the file system is mocked');
      };
      process.noDeprecation = true;
      const saved = [require('node:fs'), process.binding('fs')].map((holder) => {
        const keys = Object.keys(holder).filter((key) => typeof holder[key] === 'function');
        const originals = Object.fromEntries(keys.map((key) => [key, holder[key]]));
        for (const key of keys) Reflect.set(holder, key, fail);
        return [holder, originals];
      });
      process.chdir('..');
      try {
        const rows = (last) => [...Array(900).fill(new URL('https://example.com')), { last }];
        ours.configure({ ignoreKeys: ['a'] }).deepStrictEqual(rows(1), rows(2));
      } catch ({ code, path, message }) {
        return [code ?? message, path, ours.explainLooseEqual(1, '1').result];
      } finally {
        for (const [holder, originals] of saved) {
          for (const key of Object.keys(originals)) Reflect.set(holder, key, originals[key]);
        }
      }
    }, reader);
    assert.deepEqual(outcome, ['ERR_ASSERTION', [900, 'last'], true]);
  });

  test(`built-ins that are replaced after the load change no verdict, ${name} reader`, () => {
    const verdicts = afterLoad(() => {
      const makers = [
        (n) => ({ n }),
        (n) => [n],
        (n) => new Set([[n], [0]]),
        (n) => new Map([[n, 1]]),
        (n) => new Date(n),
        (n) => Uint8Array.of(n),
        (n) => new Error('a', { cause: n }),
        (n) => Object(n),
      ];
      const hide = (value) => new Proxy({ value }, {});
      const triples = makers.map((make) => [1, 1, 2].map((n) => hide(make(n))));
      const replaced = [
        [Object, 'keys is hasOwn getPrototypeOf getOwnPropertyDescriptor getOwnPropertySymbols'],
        [Object.prototype, 'toString propertyIsEnumerable'],
        [Array, 'isArray'],
        [ArrayBuffer, 'isView'],
        [Buffer, 'compare'],
        [Date.prototype, 'getTime'],
        [Number.prototype, 'valueOf'],
        [Map.prototype, 'get set has forEach'],
        [Set.prototype, 'has forEach'],
        [globalThis, 'Map Set Date Error Uint8Array Float64Array'],
      ].flatMap(([holder, keys]) => keys.split(' ').map((key) => [holder, key, holder[key]]));
      for (const [holder, key] of replaced) holder[key] = () => 0;
      const { isDeepStrictEqual } = ours;
      const found = triples.map(([a, b, c]) => [isDeepStrictEqual(a, b), isDeepStrictEqual(a, c)]);
      for (const [holder, key, original] of replaced) holder[key] = original;
      return found;
    }, reader);
    assert.deepEqual(verdicts, Array(8).fill([true, false]));
  });
}

test('a module that could not be loaded for want of stack is loaded the next time', () => {
  const code = afterLoad(() => {
    const descend = () => {
      try {
        return descend();
      } catch {
        try {
          ours.deepStrictEqual([1], [2]);
        } catch (error) {
          if (error instanceof RangeError) throw error;
          return error.code ?? error.message;
        }
      }
    };
    return descend();
  });
  assert.equal(code, 'ERR_ASSERTION');
});

// biome-ignore-end lint/correctness/noUndeclaredVariables: see above
