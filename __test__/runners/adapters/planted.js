'use strict';

// Plants one difference among many pairs that the engine doubts and the runner accepts. The message
// has to name it and no other.

const assert = require('node:assert');
const { stripVTControlCharacters } = require('node:util');
const { Random } = require('../../support/random');
const { caching, Model } = require('./pairs');

const KEY = Symbol('key');
const COUNTS = [1, 2, 15, 16, 17, 19, 20, 21, 32, 33, 65, 300];

const once = () => {
  let calls = 0;
  return Object.create({ asymmetricMatch: () => calls++ === 0 });
};

/** Each gives a pair that at least one matcher accepts. */
const DECOYS = [
  () => [Object(1), Object(1)],
  () => [new Error('failed'), new Error('failed')],
  () => [new Set([Object(1), /b/]), new Set([Object(1), /b/])],
  () => [new Model(1), { total: 1 }],
  () => [caching(1), { total: 1 }],
  () => [
    [, 1],
    [undefined, 1],
  ],
  () => [{ a: 1, b: undefined }, { a: 1 }],
  () => [{ a: 1, b: 2 }, { a: 1 }],
  () => [Object.assign([1], { note: 1 }), [1]],
  () => [Buffer.of(1), Uint8Array.of(1)],
  () => [[1].values(), [1].values()],
  () => [{ [KEY]: 1 }, { [KEY]: 1 }],
  // On the portable reader the runner gets the whole values, and the message asks again.
  () => [1, process.env.NATIVE_DEEP_EQUAL_READER ? 1 : once()],
  (expect) => [1, expect?.any(Number)],
  (expect) => [{}, { absent: expect?.not.stringContaining('a') }],
  (expect) => [{ a: 1, b: 2 }, expect?.objectContaining({ a: 1 })],
];

const both = (wrap) => (pair) => pair.map(wrap);

/** Each is a step of a path, and a way to put a pair there. */
const HOLDERS = [
  ['.child', both((child) => ({ before: 1, child, after: 2 }))],
  ['[1]', both((child) => [0, child, 2])],
  ['.child', both((child) => ({ [KEY]: 1, child }))],
  ['[Symbol(key)]', both((child) => ({ [KEY]: child }))],
  ['.named', both((named) => Object.assign([1], { named }))],
  [".get('key')", both((child) => new Map([['key', child]]))],
  [
    '.computed',
    both((child) => ({
      get computed() {
        return child;
      },
    })),
  ],
  ['.total', both(caching)],
  ['.total', ([actual, expected]) => [new Model(actual), { total: expected }]],
  [
    '.child',
    ([actual, child], expect) => [{ child: actual, more: 1 }, expect?.objectContaining({ child })],
  ],
];

function messageOf(assertion, pair) {
  try {
    assertion(...pair, false);
    return undefined;
  } catch (error) {
    return stripVTControlCharacters(error.message);
  }
}

/** The unpatched runner says which decoys and holders suit each of its matchers. */
function plantings({ assertions, expect }, seed, count) {
  const names = Object.keys(assertions);
  const suites = names.map((name) => {
    const accepts = (pair) =>
      messageOf(
        assertions[name],
        pair.map((value) => [{ value }]),
      ) === undefined;
    const holders = HOLDERS.filter(
      ([, hold]) => accepts(hold([1, 1], expect)) && !accepts(hold([1, 2], expect)),
    );
    const decoys = DECOYS.filter((make) => accepts(make(expect)));
    assert.ok(holders.length >= 7 && decoys.length >= 5, name);
    return { name, holders, decoys };
  });

  /** With `leaves`, the values and the path to those. */
  function plant({ holders, decoys }, index, leaves) {
    const random = new Random(seed, index);
    let [path, pair] = ['', leaves];
    for (let depth = random.between(1, 4); depth > 0; depth--) {
      const [step, hold] = random.pick(holders);
      [path, pair] = [step + path, hold(pair, expect)];
      // Inside a matcher, a Map or a getter's object there are other rules, and the runner asks again.
      if (depth > 1) continue;
      const [length, density] = [random.pick(COUNTS), random.pick([0.1, 1])];
      const rows = Array.from({ length }, (_, id) =>
        (random.chance(density) ? random.pick(decoys)(expect) : [id, id]).map((value) => ({
          value,
        })),
      );
      const at = random.below(length);
      rows[at] = pair;
      [path, pair] = [`rows[${at}]${path}`, [0, 1].map((side) => rows.map((row) => row[side]))];
    }
    const ballast = () => (expect ? new Set(Array(1001).keys()) : Array(1001).fill(0));
    return { path, pair: pair.map((rows) => ({ rows, ballast: ballast() })) };
  }

  // Holders that suit a matcher one by one may not inside one another.
  const cases = suites.flatMap((suite) =>
    Array.from({ length: count }, (_, index) => ({ suite, index })).filter(({ index }) => {
      const verdictOn = (leaves) => {
        const { pair } = plant(suite, index, leaves);
        return (
          messageOf(
            assertions[suite.name],
            pair.map(({ rows }) => rows),
          ) === undefined
        );
      };
      return verdictOn([1, 1]) && !verdictOn([1, 2]);
    }),
  );
  assert.ok(cases.length > (names.length * count) / 2, `only ${cases.length} cases`);

  function checkMessages() {
    for (const { suite, index } of cases) {
      const { path, pair } = plant(suite, index, [41, 42]);
      const message = messageOf(assertions[suite.name], pair) ?? 'it passed';
      const where = `${suite.name}, seed ${seed}, planting ${index}\n${message}`;
      assert.deepStrictEqual([...(message.match(/^at .*/gm) ?? [])], [`at ${path}`], where);
      assert.match(message, /Expected: 42\nReceived: 41\n$|\+ 41\n- 42\n$/, where);
    }
  }
  return { checkMessages };
}

module.exports = { plantings };
