'use strict';

const assert = require('node:assert');
const crypto = require('node:crypto');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { builtInVerdict, hasBuiltIn } = require('../support/built-in');
const { mistakesTrialForCycle } = require('../support/built-in-faults');
const { DIFFERENT, EQUAL, RUNNING_RULES, assertVerdicts } = require('../support/readers');
const { rulesOf } = require('../support/releases');

const { causes, urls } = rulesOf(RUNNING_RULES);

const ONLY_LOOSE = { strict: false, loose: true, partial: false };
const ONLY_PARTIAL = { strict: false, loose: false, partial: true };
const NOT_STRICT = { strict: false, loose: true, partial: true };
const NOT_LOOSE = { strict: true, loose: false, partial: true };

const SYMBOL = Symbol('s');
const extra = (object, value = 1) => Object.assign(object, { extra: value });
const bytes = (...values) => Uint8Array.from(values).buffer;
const args = new Function('return arguments');
const getter = (value) => Object.defineProperty({}, 'a', { get: () => value, enumerable: true });
const foreign = (source) => vm.runInNewContext(`(${source})`);

/** Checks ours, and the built-in's too, so that the expectation is not only this file's opinion. */
function check(makePair, verdicts) {
  assertVerdicts(makePair, verdicts);
  for (const [mode, verdict] of Object.entries(verdicts)) {
    if (!hasBuiltIn(mode)) continue;
    const said = builtInVerdict(...makePair(), mode);
    if (mistakesTrialForCycle({ a: makePair()[0], mode, said })) continue;
    assert.strictEqual(said, verdict, `the built-in, ${mode}: ${makePair}`);
  }
}

/** Values made from the same seed are equal; another seed or a new property makes them differ. */
function checkKind(make) {
  check(() => [make(1), make(1)], EQUAL);
  check(() => [make(1), make(2)], DIFFERENT);
  check(() => [extra(make(1)), extra(make(1))], EQUAL);
  check(() => [extra(make(1)), extra(make(1), 2)], DIFFERENT);
  check(() => [extra(make(1)), make(1)], ONLY_PARTIAL);
  check(() => [make(1), extra(make(1))], DIFFERENT);
  check(
    () => [new Set([1, 2, 3, 1, 2, 3].map(make)), new Set([3, 3, 2, 2, 1, 1].map(make))],
    EQUAL,
  );
  check(
    () => [new Set([1, 2, 3, 1, 2, 3].map(make)), new Set([3, 3, 2, 1, 1, 1].map(make))],
    DIFFERENT,
  );
}

const KINDS = {
  'plain objects': (n) => ({ n }),
  arrays: (n) => [0, n],
  'sparse arrays': (n) => [, n, , 0],
  arguments: (n) => args(0, n),
  Sets: (n) => new Set([0, { n }]),
  'Map keys': (n) => new Map([[{ n }, 0]]),
  'Map values': (n) => new Map([[0, { n }]]),
  Dates: (n) => new Date(n),
  'RegExp sources': (n) => new RegExp(`a{${n}}`),
  'RegExp flags': (n) => new RegExp('a', ' giy'[n]),
  'Error messages': (n) => new Error(`message ${n}`),
  ...(causes && {
    'Error causes': (n) => new Error('a', { cause: { n } }),
    AggregateErrors: (n) => new AggregateError([new Error(`message ${n}`)]),
  }),
  'Number wrappers': (n) => Object(n),
  'String wrappers': (n) => Object(`text ${n}`),
  'BigInt wrappers': (n) => Object(BigInt(n)),
  'Symbol wrappers': (n) => Object(Symbol.for(`symbol ${n}`)),
  ArrayBuffers: (n) => bytes(0, n),
  SharedArrayBuffers: (n) => new Uint8Array(new SharedArrayBuffer(2)).fill(n).buffer,
  DataViews: (n) => new DataView(bytes(9, n, 9), 1, 1),
  Buffers: (n) => Buffer.of(0, n),
  ...(urls && { URLs: (n) => new URL(`file:///path?page=${n}`) }),
  KeyObjects: (n) => crypto.createSecretKey(Buffer.of(n)),
  getters: getter,
  Proxies: (n) => new Proxy({ n }, {}),
  'Proxies of arrays': (n) => new Proxy([0, n], {}),
};

for (const name of Object.getOwnPropertyNames(globalThis)) {
  if (!/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/.test(name)) continue;
  KINDS[`${name}s`] = (n) =>
    globalThis[name].from([0, n], name.startsWith('Big') ? BigInt : Number);
}

describe('every kind of value counts by content and by its extra properties', () => {
  for (const [name, make] of Object.entries(KINDS)) it(name, () => checkKind(make));

  it('and no kind equals another', () => {
    const empties = [{}, [], args(), new Set(), new Map(), new Date(0), /(?:)/, new Error()];
    empties.push(Object(0), Object(''), Object(false), bytes(), new Uint8Array(0), new WeakSet());
    empties.push(new WeakMap(), new SharedArrayBuffer(0), new Int8Array(0), new URL('file:///'));
    for (const a of empties) {
      for (const b of empties) assertVerdicts(() => [a, b], a === b ? EQUAL : DIFFERENT);
    }
  });
});

describe('details of each kind', () => {
  it('primitives', () => {
    check(() => [[0], [-0]], ONLY_LOOSE);
    check(() => [[1n], [1]], ONLY_LOOSE);
    check(() => [[Symbol('s')], [Symbol('s')]], DIFFERENT);
    check(() => [['\u00e9'], ['e\u0301']], DIFFERENT);
    check(() => [Object(true), Object(false)], DIFFERENT);
  });

  it('holes', () => {
    check(
      () => [
        [undefined, 1],
        [, 1],
      ],
      ONLY_PARTIAL,
    );
    check(
      () => [
        [, 1],
        [undefined, 1],
      ],
      DIFFERENT,
    );
    check(() => [[1, ,], [1]], ONLY_PARTIAL);
    check(
      () => [
        [1, , 2],
        [, 1, 2],
      ],
      ONLY_PARTIAL,
    );
  });

  it('keys that only look like indices', () => {
    for (const key of ['-1', '01', '1.5', '4294967295']) {
      const keyed = (value) => Object.assign([0], { [key]: value });
      check(() => [keyed(1), keyed(1)], EQUAL);
      check(() => [keyed(1), keyed(2)], DIFFERENT);
    }
  });

  it('symbol keys', () => {
    check(() => [{ [SYMBOL]: 1 }, { [SYMBOL]: 1 }], EQUAL);
    check(() => [{ [SYMBOL]: 1 }, { [SYMBOL]: 2 }], ONLY_LOOSE);
    check(() => [[], Object.assign([], { [SYMBOL]: 1 })], ONLY_LOOSE);
  });

  it('float arrays', () => {
    for (const Floats of [Float32Array, Float64Array]) {
      check(() => [Floats.of(0), Floats.of(-0)], ONLY_LOOSE);
      check(() => [Floats.of(NaN), Floats.of(NaN)], NOT_LOOSE);
    }
  });

  it('partial sequences', () => {
    for (const make of [(...items) => items, (...items) => Buffer.from(items), bytes]) {
      check(() => [make(1, 2, 3, 4), make(2, 4)], ONLY_PARTIAL);
      check(() => [make(1, 2, 3, 4), make(4, 2)], DIFFERENT);
      check(() => [make(1, 2), make(1, 1)], DIFFERENT);
    }
  });

  it('partial Errors', () => {
    check(() => [new Error('a', { cause: 1 }), new Error()], ONLY_PARTIAL);
    check(() => [new Error('a'), new Error('a', { cause: 1 })], causes ? DIFFERENT : EQUAL);
  });

  it('prototypes', () => {
    class Point {}
    check(() => [new Point(), {}], NOT_STRICT);
    check(() => [Object.create(null), {}], NOT_STRICT);
    check(() => [Buffer.of(1), Uint8Array.of(1)], NOT_STRICT);
  });

  it('other realms', () => {
    const sources = ['{ a: N }', '[N]', 'new Set([N])', 'new Map([[N, 0]])', 'new Date(N)', '/N/'];
    for (const source of [...sources, 'new Error("N")', 'Object(N)', 'Uint8Array.of(N)']) {
      const [one, two] = [1, 2].map((n) => source.replace('N', n));
      const local = new Function(`return ${one}`);
      check(() => [foreign(one), local()], NOT_STRICT);
      check(() => [foreign(two), local()], DIFFERENT);
      check(() => [...foreign(`[${one}, ${one}]`)], EQUAL);
    }
  });

  it('look-alikes that only borrow a prototype', () => {
    for (const real of [new Date(0), new Set(), new Map(), /a/, [], Object(1), bytes()]) {
      const fake = Object.create(Object.getPrototypeOf(real));
      assertVerdicts(() => [real, fake], DIFFERENT);
      assertVerdicts(() => [fake, real], DIFFERENT);
    }
  });

  it('collections whose methods lie', () => {
    class Liar extends Set {
      has = undefined;
      *[Symbol.iterator]() {}
    }
    assertVerdicts(() => [new Liar([1]), new Liar([2])], DIFFERENT);
    assertVerdicts(() => [new Liar([1]), new Liar([1])], EQUAL);
  });

  it('weak collections and Promises that both sides hold', () => {
    const held = [new WeakSet(), new WeakMap(), Promise.resolve()];
    check(() => [[...held], [...held]], EQUAL);
  });

  it('asymmetric KeyObjects', () => {
    const [one, two] = [1, 2].map(() => crypto.generateKeyPairSync('ed25519'));
    const load = (key) => crypto.createPublicKey(key.export({ type: 'spki', format: 'pem' }));
    check(() => [load(one.publicKey), load(one.publicKey)], EQUAL);
    check(() => [load(one.publicKey), load(two.publicKey)], DIFFERENT);
    check(() => [one.publicKey, one.privateKey], DIFFERENT);
  });

  it('CryptoKeys', async () => {
    const make = ({ byte = 1, hash = 'SHA-256', extractable = true, usages = ['sign'] }) =>
      crypto.subtle.importKey(
        'raw',
        Buffer.alloc(32, byte),
        { name: 'HMAC', hash },
        extractable,
        usages,
      );
    for (const change of [
      { byte: 2 },
      { hash: 'SHA-1' },
      { extractable: false },
      { usages: ['verify'] },
    ]) {
      const [base, changed, twin] = await Promise.all([{}, change, change].map(make));
      check(() => [changed, twin], EQUAL);
      check(() => [base, changed], DIFFERENT);
    }
    const secrets = await Promise.all([1, 2].map((byte) => make({ byte, extractable: false })));
    check(() => secrets, DIFFERENT);
  });
});
