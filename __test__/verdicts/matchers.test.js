'use strict';

// The presets for runners' matchers. The tests in ../runners hold them against the runners.

const assert = require('node:assert');
const { it } = require('node:test');
const { CHAI, EXPECT, JEST_TO_EQUAL } = require('../../lib/adapters/policies');
const { createComparison } = require('../../lib/engine');
const { Coverage } = require('../../lib/reader/coverage');
const { READERS } = require('../support/readers');

const POLICIES = {
  toEqual: JEST_TO_EQUAL,
  toStrictEqual: EXPECT,
  toMatchObject: EXPECT,
  eql: CHAI,
};
const ALL = Object.keys(POLICIES);
const OF_EXPECT = ALL.filter((name) => name !== 'eql');

/** Checks that exactly these presets find the pair equal by themselves. */
function assertSettledBy(names, makePair) {
  for (const [rules, policy] of Object.entries(POLICIES)) {
    for (const reader of READERS) {
      const coverage = new Coverage(policy);
      const { isEqual, differences } = coverage.guard(
        createComparison({ rules, coverage }, 'strict', reader),
      );
      const pair = () => makePair().map((value) => ({ list: [value] }));
      const said = [isEqual(...pair()), differences(...pair(), 1).length === 0];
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
  assertSettledBy([], () => [[1, 2], [1]]);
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
  assertSettledBy([], () => [Buffer.of(1), Uint8Array.of(1)]);
  assertSettledBy([], () => [new Order(), { id: 1, total: undefined }]);
});

it('leaves an own constructor, which toStrictEqual compares by identity', () => {
  assertSettledBy(
    [],
    twice(() => ({ constructor: {} })),
  );
});

it('leaves cycles to Jest and Vitest, however they end', () => {
  const ring = () => {
    const node = {};
    return Object.assign(node, { node });
  };
  assertSettledBy(['eql'], twice(ring));
  assertSettledBy(['eql'], () => ((node) => [node, { node: { node } }])(ring()));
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
  const coverage = new Coverage(EXPECT);
  const { isEqual } = coverage.guard(createComparison({ rules: 'toEqual', coverage }, 'strict'));
  class List {}
  assert(isEqual(new List(), new List()));
  List.prototype[Symbol.iterator] = () => [].values();
  assert(!isEqual(new List(), new List()));
});
