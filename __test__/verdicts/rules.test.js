'use strict';

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const {
  DIFFERENT,
  EQUAL,
  MODES,
  READERS,
  RULE_SETS,
  assertVerdicts,
} = require('../support/readers');

function ring(length, label = () => 0) {
  const nodes = Array.from({ length }, (_, index) => ({ label: label(index) }));
  nodes.forEach((node, index) => {
    node.next = nodes[(index + 1) % length];
  });
  return nodes[0];
}

function detached(view) {
  structuredClone(view.buffer, { transfer: [view.buffer] });
  return view;
}

const hidden = (object, key, value) => Object.defineProperty(object, key, { value });
const set = (...members) => new Set(members);
const map = (...entries) => new Map(entries);

for (const rules of RULE_SETS) {
  const check = (makePair, verdicts) => assertVerdicts(makePair, verdicts, { rules });
  const equal = (makePair) => check(makePair, { loose: true });
  const differ = (makePair) => check(makePair, { loose: false });

  describe(`the classic rules of deepEqual, under ${rules}`, () => {
    it('compares primitives with ==', () => {
      equal(() => ['+00000000', false]);
      equal(() => [
        [null, 0, 1n, -0],
        [undefined, '', '1', 0],
      ]);
      differ(() => ['0', '']);
      differ(() => [null, 0]);
      differ(() => [NaN, 'NaN']);
    });

    it('needs the same type tag', () => {
      differ(() => [[], {}]);
      differ(() => [new Function('return arguments')(1), { 0: 1 }]);
      differ(() => [hidden({}, Symbol.toStringTag, 'A'), {}]);
      differ(() => [new Int8Array(1), new Uint8Array(1)]);
      equal(() => [hidden({}, Symbol.toStringTag, 'A'), hidden({}, Symbol.toStringTag, 'A')]);
    });

    it('counts own enumerable string keys, in any order', () => {
      equal(() => [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ]);
      equal(() => [hidden({}, 'a', 1), { [Symbol('s')]: 1 }]);
      equal(() => [Object.create({ a: 1 }), {}]);
      differ(() => [Object.create({ a: 1 }), { a: 1 }]);
      differ(() => [{ a: undefined }, { b: undefined }]);
      differ(() => [hidden({ b: 1 }, 'a', 1), hidden({ a: 1 }, 'b', 1)]);
    });

    it("counts an Error's name and message", () => {
      equal(() => [new Error('a'), new Error('a')]);
      differ(() => [new Error('a'), new Error('b')]);
      differ(() => [new Error('a'), new TypeError('a')]);
    });

    it("counts a wrapper's value and its properties", () => {
      equal(() => [Object(1), Object(1)]);
      differ(() => [Object(1), Object(2)]);
      differ(() => [Object(1), Object('1')]);
      differ(() => [Object(1), Object.assign(Object(1), { a: 1 })]);
    });

    it('matches Map keys and Set members in any order', () => {
      equal(() => [set([1], [2], 3), set('3', [2], ['1'])]);
      equal(() => [map([[1], 'a'], [[1], 'b']), map([[1], 'b'], [[1], 'a'])]);
      differ(() => [set([1], [1], [2]), set([1], [2], [2])]);
      differ(() => [map([[1], 'a'], [[2], 'b']), map([[1], 'b'], [[2], 'a'])]);
    });

    it('ends at a difference, or where both sides have come round a cycle', () => {
      equal(() => [ring(3, String), ring(3, Number)]);
      differ(() => [ring(3), ring(3, (index) => index >> 1)]);
      differ(() => [ring(1), { label: 0, next: { label: 0, next: null } }]);
    });

    it('does not look into weak collections', () => {
      const ignoresContent = rules === 'classic' || rules === 'node20';
      check(() => [new WeakSet([ring]), new WeakSet()], { loose: ignoresContent });
      check(() => [new WeakMap([[ring, 1]]), new WeakMap([[ring, 2]])], { loose: ignoresContent });
      differ(() => [new WeakSet(), new WeakMap()]);
    });

    it('counts Dates by time, RegExps by source and flags, and buffers by content', () => {
      equal(() => [
        [new Date(1), /a/g, Buffer.of(1)],
        [new Date(1), /a/g, Uint8Array.of(1)],
      ]);
      differ(() => [new Date(1), new Date(2)]);
      differ(() => [/a/, /b/]);
      differ(() => [/a/g, /a/i]);
      differ(() => [Uint8Array.of(1), Uint8Array.of(2)]);
      differ(() => [Uint8Array.of(1).buffer, Uint8Array.of(2).buffer]);
    });

    it('never takes an object for a primitive, but a function is one', () => {
      differ(() => [Object(1), 1]);
      differ(() => ['', []]);
      differ(() => [() => 1, () => 1]);
      differ(() => [ring, {}]);
      equal(() => [[ring], [String(ring)]]);
      equal(() => [set(ring, 1, 2), set(2, 1, String(ring))]);
    });
  });

  describe(`where the built-in is wrong, under ${rules}`, () => {
    it('tells 1 from null in an array', () => differ(() => [[1], [null]]));

    it('takes null for undefined in an array', () =>
      equal(() => [
        ['a', null],
        ['a', undefined],
      ]));

    it('matches loose members in every order', () => {
      for (const [x, y] of [
        [0, '0'],
        ['0', 0],
      ]) {
        equal(() => [set([x], [y], ['z']), set(['0'], [''], ['z'])]);
        equal(() => [set([x], [y], ['z']), set([''], ['z'], ['0'])]);
      }
    });

    it('matches partial members in every order', () => {
      const [ab, ac] = [
        { a: 1, b: 2 },
        { a: 1, c: 3 },
      ];
      for (const members of [
        [ab, ac],
        [ac, ab],
      ]) {
        check(() => [set(...members), set({ a: 1 }, { b: 2 })], { partial: true });
        check(() => [set(...members), set({ b: 2 }, { a: 1 })], { partial: true });
        check(() => [set(...members), set({ b: 2 }, { b: 2 })], { partial: false });
      }
    });

    it('matches a value that holds the expected one, also after a cycle', () => {
      check(() => [ring(2), ring(2)], EQUAL);
      const e = { z: 1, k: { k: { z: 1 } } };
      check(() => [{ z: 1, k: { k: e } }, e], { partial: true });
    });

    it('follows a cycle as far as a finite expected value goes', () => {
      check(() => [ring(1), { next: { next: { label: 0 } } }], { partial: true });
      check(() => [ring(1), { next: { next: { label: 1 } } }], { partial: false });
    });

    it('tells a null key from an object key', () => {
      check(() => [map([null, 'v'], [['a'], 'w']), map([['b'], 'v'], [['a'], 'w'])], DIFFERENT);
    });

    it('tells a primitive member or key from an object', () => {
      check(() => [set(1, 2), set({}, 2)], DIFFERENT);
      check(() => [map([1, 1], [2, 2]), map([{}, 1], [2, 2])], DIFFERENT);
    });

    it('counts the properties of an invalid Date', () => {
      check(() => [new Date(NaN), Object.assign(new Date(NaN), { a: 1 })], DIFFERENT);
    });

    it('matches nested members in another order, also after a cycle', () => {
      check(() => [ring(2), ring(2)], EQUAL);
      check(() => [set([[1]], [[2]], [[3]]), set([[2]], [[3]], [[1]])], EQUAL);
    });

    it('takes a detached array for an empty one', () => {
      check(() => [detached(new Uint8Array(4)), new Uint8Array(0)], EQUAL);
    });

    it('reads a getter in a cycle once', () => {
      for (const reader of READERS) {
        for (const mode of MODES) {
          let reads = 0;
          const get = () => ++reads && 0;
          const [a, b] = [ring(2), ring(2)];
          for (const node of [a, b]) Object.defineProperty(node, 'label', { get });
          assert(createComparison({ rules }, mode, reader).isEqual(a, b));
          assert.strictEqual(reads, 2, `${mode}, ${reader} reader`);
        }
      }
    });

    it('goes on where both sides close a cycle, but with other partners', () => {
      // Unfolded, the labels run 0 1 0 1 … and 0 1 1 1 …
      const lasso = () => ({ label: 0, next: ring(1, () => 1) });
      check(() => [ring(2, Number), lasso()], DIFFERENT);
    });

    it('knows a Map key that both sides hold', () => {
      for (const key of [{ a: 1 }, new Date(NaN), new WeakSet()]) {
        check(() => [[[map([key, 1], [2, 2])]], [[map([2, 2], [key, 1])]]], EQUAL);
      }
    });

    it('fails a pair each time that it tries it', () => {
      differ(() => [map([1, [[[1]]]], [2, 2]), map([1, [[[2]]]], [2, 2])]);
    });

    it('tells a DataView from a buffer', () => {
      check(() => [new DataView(new ArrayBuffer(2)), new ArrayBuffer(1)], DIFFERENT);
    });

    it('keeps holes and named properties out of a partial match of elements', () => {
      check(
        () => [
          [0, 1],
          [1, ,],
        ],
        { partial: true },
      );
      check(() => [Object.assign([, 1], { a: 2 }), [1, 2]], { partial: false });
      check(() => [[1, 2], new Proxy([2], {})], { partial: true });
    });

    it("follows a cycle through an Error's cause", () => {
      const looped = (error) => hidden(error, 'cause', error);
      check(() => [looped(new Error('a')), looped(new Error('a'))], EQUAL);
    });
  });
}
