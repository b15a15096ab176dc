'use strict';

// The presets for runners' matchers. The tests in ../runners hold them against the runners.

const assert = require('node:assert');
const { it } = require('node:test');
const vm = require('node:vm');
const { CHAI, JEST } = require('../../lib/adapters/policies');
const { Prover } = require('../../lib/adapters/prover');
const { realmOf } = require('../../lib/adapters/realm');
const { useThreadsFrom } = require('../../lib/binding');
const { READERS } = require('../support/readers');
const { isNode } = require('../support/releases');

const REALM = realmOf(globalThis);
const POLICIES = {
  toEqual: JEST,
  toStrictEqual: JEST,
  toMatchObject: JEST,
  eql: CHAI,
};
const ALL = Object.keys(POLICIES);
const OF_EXPECT = ALL.filter((name) => name !== 'eql');

/** Checks that exactly these presets find the pair equal by themselves. */
function assertSettledBy(names, makePair, readers = READERS) {
  for (const [rules, policy] of Object.entries(POLICIES)) {
    for (const reader of readers) {
      const prover = new Prover(rules, policy, REALM, reader);
      const pair = () => makePair().map((value) => ({ list: [value] }));
      const said = [
        () => prover.provesWhole(...pair()),
        () => prover.prove(...pair(), Infinity, []) > 0,
        () => prover.doubts(...pair(), 1).length === 0,
      ].map((ask) => {
        prover.coverage.reset();
        return ask();
      });
      assert.deepStrictEqual(
        said,
        said.map(() => names.includes(rules)),
        `${rules}, ${reader}: ${makePair}`,
      );
    }
  }
}
const twice = (make) => Object.assign(() => [make(), make()], { toString: () => String(make) });

class Order {
  #secret = 1;
  id = 1;
  get total() {
    return this.#secret;
  }
}

it('settles plain data', () => {
  assertSettledBy(
    ALL,
    twice(() => ({ a: [NaN, 'b'], at: new Date(0), bytes: Buffer.of(1) })),
  );
  assertSettledBy(
    ALL,
    twice(() => [new Order(), Object.create(null)]),
  );
  assertSettledBy(OF_EXPECT, () => [
    new Set([{ a: 1 }, new Map()]),
    new Set([new Map(), { a: 1 }]),
  ]);
  assertSettledBy(['toEqual', 'toMatchObject', 'eql'], () => [new Order(), { id: 1 }]);
  assertSettledBy(['toEqual'], () => [new Order(), { id: 1, note: undefined }]);
  assertSettledBy(['toMatchObject'], () => [new Set([{ a: 1, b: 1 }]), new Set([{ a: 1 }])]);
  assertSettledBy(['toEqual'], () => [{ id: 1 }, { id: 1, note: undefined }]);
  assertSettledBy(['toMatchObject'], () => [{ id: 1, note: 2 }, { id: 1 }]);
  assertSettledBy([], () => [[1, 2], [1]]);
  for (const make of [() => new Set([1]), () => new Map([[1, 2]])]) {
    assertSettledBy(OF_EXPECT, twice(make));
  }
});

it('leaves what a runner may see more in, and runs none of its code', () => {
  const fail = () => assert.fail('it ran');
  const hidden = (key) => Object.defineProperty({}, key, { value: fail });
  for (const key of ['asymmetricMatch', 'isEqualNode', Symbol.iterator]) {
    assertSettledBy(
      [],
      twice(() => ({ [key]: fail })),
    );
    assertSettledBy(
      [],
      twice(() => hidden(key)),
    );
    assertSettledBy(
      [],
      twice(() => Object.create(hidden(key))),
    );
  }
  assertSettledBy(
    [],
    twice(() => Object.defineProperty({}, 'a', { get: fail, enumerable: true })),
  );
  assertSettledBy(
    [],
    twice(() => new Proxy({}, new Proxy({}, { get: fail }))),
  );
  assertSettledBy(
    [],
    twice(() => new URLSearchParams()),
  );
  assertSettledBy(
    [],
    twice(() => new Date(NaN)),
  );
  assertSettledBy(
    [],
    twice(() => Object.assign([], { a: 1 })),
  );
  for (const make of [
    () => hidden('a'),
    () => Object.assign(new Uint8Array(1000), { a: 1 }),
    () => Object.setPrototypeOf(Object(1), Object.prototype),
  ]) {
    assertSettledBy([], twice(make));
  }
  assertSettledBy([], () => [Buffer.of(1), Uint8Array.of(1)]);
  assertSettledBy([], () => [new Order(), { id: 1, total: undefined }]);
});

it('runs no getter, however many there are', () => {
  const get = () => assert.fail('it ran');
  const rows = () =>
    Array.from({ length: 500 }, () => Object.defineProperty({}, 'a', { get, enumerable: true }));
  assertSettledBy([], twice(rows));
  for (const [rules, policy] of Object.entries(POLICIES)) {
    for (const reader of READERS) {
      const prover = new Prover(rules, policy, REALM, reader);
      prover.coverage.reset();
      assert.strictEqual(prover.doubts(rows(), rows(), 1000).length, 500);
    }
  }
});

it('leaves an own constructor, which toStrictEqual compares by identity', () => {
  assertSettledBy(
    [],
    twice(() => ({ constructor: {} })),
  );
});

it('proves for Jest and Vitest only the cycles whose objects correspond one to one', () => {
  const ring = (more) => {
    const node = { ...more };
    return Object.assign(node, { node });
  };
  assertSettledBy(ALL, twice(ring));
  assertSettledBy(['eql'], () => ((node) => [node, { node: { node } }])(ring()));
  assertSettledBy(['eql'], () => [[ring(), ring()], Array(2).fill(ring())]);
  // Past a cycle, a partial match asks for all properties.
  assertSettledBy([], () => [ring({ more: 1 }), ring()]);
  const family = () => {
    const parent = {};
    return Object.assign(parent, { children: new Set([1, 2, 3].map((id) => ({ id, parent }))) });
  };
  assertSettledBy(OF_EXPECT, twice(family));
});

it('proves no cycle that leads to an object which the runner has open', () => {
  for (const reader of READERS) {
    const prover = new Prover('toEqual', JEST, REALM, reader);
    prover.coverage.reset();
    const parents = [{}, {}];
    const children = parents.map((parent) => Object.assign(parent, { child: { parent } }).child);
    const isProved = (open) => prover.prove(...children, Infinity, open) > 0;
    assert.deepStrictEqual([[], [parents[0], {}], null].map(isProved), [true, false, false]);
  }
});

it('settles Errors and RegExps in place, where every runner would accept them', {
  skip: !READERS.includes('direct'),
}, () => {
  class Failure extends Error {}
  const withMessage = (value, enumerable) =>
    Object.defineProperty(new Error(), 'message', { value, enumerable });
  const settled = [
    // On Deno's V8, RegExps are not read in place.
    ...(isNode ? [twice(() => /a/g)] : []),
    twice(() => Object.assign(new Failure('a', { cause: [1] }), { code: 1 })),
  ];
  const left = [
    () => [new Error('a'), new Failure('a')],
    () => [withMessage('a', true), withMessage('b', false)],
    twice(() => withMessage([], false)),
    twice(() => vm.runInNewContext('new Error()')),
    twice(() => Object.defineProperty(new Error(), 'code', { value: 1 })),
    twice(() => Object.defineProperty(/a/, 'source', { value: 'b' })),
  ];
  for (const make of settled) assertSettledBy(ALL, make, ['direct']);
  for (const make of left) assertSettledBy([], make);
});

it('looks into an object that both sides share where the runner does', () => {
  const shared = (make) => () => ((value) => [value, value])(make([].values()));
  assertSettledBy(
    ALL,
    shared((iterator) => [iterator]),
  );
  assertSettledBy(
    ['toEqual', 'toStrictEqual', 'eql'],
    shared((iterator) => ({ iterator })),
  );
  assertSettledBy(
    ['eql'],
    shared((iterator) => new Map([[0, iterator]])),
  );
});

it('notices that a prototype has changed since the last comparison', () => {
  const prover = new Prover('toEqual', JEST, REALM);
  const isEqual = (...pair) => prover.provesWhole(...pair);
  class List {}
  assert(isEqual(new List(), new List()));
  List.prototype[Symbol.iterator] = () => [].values();
  assert(!isEqual(new List(), new List()));
});

it('leaves an object with a symbol key, even a hidden one, which Jest 29 counts', () => {
  const key = Symbol('key');
  for (const enumerable of [true, false]) {
    for (const make of [() => ({}), () => Object.create(null), () => [], () => new Set()]) {
      assertSettledBy(
        [],
        twice(() => Object.defineProperty(make(), key, { value: 1, enumerable })),
      );
    }
  }
});

it('leaves what inherits from a Proxy, an Error or a class that passes for another kind', () => {
  const inheriting = (key, descriptor) => Object.defineProperty({}, key, descriptor);
  for (const prototype of [
    new Proxy({}, {}),
    Error.prototype,
    inheriting(Symbol.toStringTag, { value: 'Tagged' }),
    inheriting(Symbol.toPrimitive, { value: () => 0 }),
    inheriting('constructor', { get: () => ({}) }),
  ]) {
    assertSettledBy(
      [],
      twice(() => Object.create(prototype)),
    );
  }
  const enumerable = { inherited: 1 };
  assertSettledBy(
    OF_EXPECT,
    twice(() => Object.create(enumerable)),
  );
});

it('leaves subclasses of the built-in kinds, and those whose prototypes have been changed', () => {
  for (const Class of [Array, Date, Set, Uint8Array]) {
    const Subclass = class extends Class {};
    assertSettledBy(
      [],
      twice(() => new Subclass(...(Class === Date ? [0] : []))),
    );
  }
  const fake = Object.defineProperty(class {}, 'name', { value: 'Date' });
  for (const [make, prototype] of [
    [() => [], null],
    [() => [], Object.prototype],
    [() => ({}), Array.prototype],
    [() => new Uint16Array(1), Buffer.prototype],
    [() => new Date(0), fake.prototype],
    [() => new Date(0), { constructor: Date }],
    [() => new Date(0), {}],
  ]) {
    assertSettledBy(
      [],
      twice(() => Object.setPrototypeOf(make(), prototype)),
    );
  }
  for (const change of [
    'Array.prototype[0] = 1',
    'Array.prototype.asymmetricMatch = () => false',
  ]) {
    const makeArray = vm.runInNewContext(`${change}; () => []`);
    assertSettledBy([], twice(makeArray));
  }
  assertSettledBy(ALL, twice(vm.runInNewContext('() => []')));
  for (const [prototype, key, make] of [
    [Object.prototype, 'isEqualNode', () => ({})],
    [Array.prototype, 'asymmetricMatch', () => []],
    [Array.prototype, 0, () => []],
  ]) {
    const provers = READERS.map((reader) => new Prover('toEqual', JEST, REALM, reader));
    Object.defineProperty(prototype, key, { value: 1, configurable: true, writable: true });
    let isProved;
    try {
      isProved = provers.some((prover) => prover.provesWhole(make(), make()));
    } finally {
      delete prototype[key];
      Array.prototype.length = 0;
    }
    assert(!isProved, String(key));
  }
});

for (const reader of READERS) {
  const createProver = (preset, policy = JEST) => {
    const prover = new Prover(preset, policy, REALM, reader);
    prover.coverage.reset();
    return prover;
  };

  it(`doubts a shared object that the runner may be in the middle of, ${reader} reader`, () => {
    const [prover, shared] = [createProver('toEqual'), {}];
    const proves = (open) => prover.prove([shared], [shared], Infinity, open) > 0;
    assert.deepStrictEqual([[], [{}, {}], [{}, shared], null].map(proves), [
      true,
      true,
      false,
      false,
    ]);
    assert(prover.provesWhole([shared], [shared]));
  });

  it(`gives the width of two objects only if it may read both, ${reader} reader`, () => {
    const prover = createProver('toEqual');
    const widths = [
      [{ a: 1, b: 2 }, new Order()],
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [new Map([[1, 2]]), new Map()],
      [Buffer.alloc(5), Buffer.alloc(0)],
      [[], {}],
      [new Set(), Object.assign(new Set(), { a: 1 })],
      [{}, /a/],
      [new Proxy({}, {}), {}],
      twice(() => Object.assign([], { [2 ** 31]: 1 }))(),
    ].map((pair) => prover.widthOf(...pair));
    const readable = reader === 'direct' ? [2, 3, 1, 5] : [-1, -1, 1, -1];
    assert.deepStrictEqual(widths, [...readable, -1, -1, -1, -1, -1]);
  });

  it(`proves nothing when it runs out of fuel, and stops soon after, ${reader} reader`, () => {
    const length = reader === 'direct' ? 20_000 : 300;
    const rows = (last) =>
      Array.from({ length }, (_, id) => ({ id, tags: [id < length - 1 || last] }));
    const [actual, same, changed] = [rows(1), rows(1), rows(2)];
    for (const [preset, policy] of Object.entries(POLICIES)) {
      const prover = createProver(preset, policy);
      for (const threshold of [64, 2 ** 16]) {
        useThreadsFrom(threshold);
        const work = prover.prove(actual, same, Infinity, []);
        assert(work > length);
        for (let fuel = 1; fuel < 2 * work; fuel *= 3) {
          assert(prover.prove(actual, changed, fuel, []) < 0);
          const result = prover.prove(actual, same, fuel, []);
          if (fuel < work / 16) assert(result < 0 && -result < work / 2, `${fuel}: ${result}`);
        }
      }
    }
  });
}
