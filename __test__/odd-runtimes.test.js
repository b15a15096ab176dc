'use strict';

// Programs that change the runtime under the package, or hold values from its far corners.

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const ours = require('..');
const { counters } = require('../lib/load').internals();

/** The value of `expression` in a new process, with the package loaded after `setup`. */
function evaluate(setup, expression, flags = []) {
  const script = `${setup}; const ours = require('.'); console.log(JSON.stringify(${expression}))`;
  const options = { cwd: path.join(__dirname, '..') };
  return JSON.parse(execFileSync(process.execPath, [...flags, '-e', script], options));
}

test('a vm timeout stops an assertion that is looking for its differences', () => {
  const make = (first) => ({
    first,
    get endless() {
      for (;;);
    },
    padding: Array(1000).fill(0),
  });
  const run = () => ours.deepStrictEqual(make(1), make(2));
  const timeOut = () => vm.runInNewContext('run()', { run }, { timeout: 50 });
  assert.throws(timeOut, { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
});

test('a vm timeout while the code for failures loads does not spoil later failures', () => {
  // One of its modules reads this as it is evaluated.
  const outcomes = `[{ timeout: 100 }, {}].map((options) => {
    const get = () => { while (options.timeout); return ours.AssertionError; };
    Object.defineProperty(require('node:assert'), 'AssertionError', { configurable: true, get });
    try {
      require('node:vm').runInNewContext('ours.deepEqual([1], [2])', { ours }, options);
    } catch (error) {
      return error.code;
    }
  })`;
  assert.deepEqual(evaluate('', outcomes), ['ERR_SCRIPT_EXECUTION_TIMEOUT', 'ERR_ASSERTION']);
});

test('a getter that throws after the first difference does not replace the failure', () => {
  const make = (first) => ({
    first,
    get later() {
      throw new Error('from the getter');
    },
    padding: Array(1000).fill(0),
  });
  assert.throws(() => ours.deepStrictEqual(make(1), make(2)), { path: ['first'] });
});

test('a difference holds the number that was compared, though a getter changes it later', () => {
  const make = (x) => {
    const point = { x };
    const change = () => {
      point.x = 9.5;
    };
    return [point, Object.defineProperty({}, 'later', { get: change, enumerable: true })];
  };
  const [{ actual, expected }] = ours.diff(make(1.5), make(2.5));
  assert.deepEqual([actual, expected], [1.5, 2.5]);
});

// A module whose one export returns a struct.
const WASM = Buffer.from(
  '0061736d010000000109025f017f006000016e03020101070501016600000a07010500fb01000b',
  'hex',
);

test('a WebAssembly struct stays on the reader', { skip: !WebAssembly.validate(WASM) }, () => {
  const struct = () => new WebAssembly.Instance(new WebAssembly.Module(WASM)).exports.f();
  const before = counters()[ours.reader.name];
  assert.equal(ours.isDeepStrictEqual([struct(), 1], [struct(), 1]), true);
  assert.equal(ours.isDeepStrictEqual([struct()], [null]), false);
  assert.equal(counters()[ours.reader.name], before + 2);
});

test('a polyfill for one typed array does not change how another is read', () => {
  const setup = 'globalThis.Float16Array = class extends Int16Array {}';
  assert.equal(evaluate(setup, 'ours.isDeepEqual(Int16Array.of(0), Int16Array.of(-32768))'), false);
});

test('fake timers that are set up before the package leave the direct reader on', () => {
  const setup = `delete process.env.NATIVE_DEEP_EQUAL_READER;
    globalThis.Date = class Fake extends Date {
      constructor(...args) {
        Object.defineProperty(super(...args), 'constructor', { value: Fake.prototype.__proto__.constructor });
      }
    }`;
  const expression = '[ours.reader.name, ours.isDeepEqual(new Date(1), new Date(2))]';
  assert.deepEqual(evaluate(setup, expression), ['direct', false]);
});

test('a replaced Proxy class leads to the portable reader', () => {
  assert.equal(evaluate('globalThis.Proxy = class {}', 'ours.reader.name'), 'portable');
});

test('frozen intrinsics lead to the portable reader', () => {
  const expression = '[ours.reader.name, ours.isDeepStrictEqual([{}], [{}])]';
  const flags = ['--frozen-intrinsics', '--no-warnings'];
  assert.deepEqual(evaluate('', expression, flags), ['portable', true]);
});

test('accessors on Array.prototype do not hide a difference', () => {
  const expression = `[0, 1, 9, 10, 11].map((index) => {
    const [a, b] = [1, 2].map((n) => ({ get x() { return n; }, y: new Set([n]) }));
    Object.defineProperty(Array.prototype, index, { get() {}, set() {}, configurable: true });
    const verdict = ours.isDeepStrictEqual(a, b);
    delete Array.prototype[index];
    return verdict;
  })`;
  assert.deepEqual(evaluate('', expression), Array(5).fill(false));
});
