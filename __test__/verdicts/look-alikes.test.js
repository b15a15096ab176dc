'use strict';

// Values whose objects can pair up in very many ways. A careless search never finishes these.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { DIFFERENT, EQUAL, READERS, assertVerdicts } = require('../support/readers');

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Cells that differ only by where they lie, with their neighbours in the given order. */
function grid(width, { alive = -1, arrange = (list) => list } = {}) {
  const cells = times(width * width, (index) => ({ alive: index === alive }));
  for (const [index, cell] of cells.entries()) {
    const beside = [index % width && cells[index - 1], (index + 1) % width && cells[index + 1]];
    const near = [...beside, cells[index - width], cells[index + width]].filter(Boolean);
    cell.neighbours = new Set(arrange(near));
  }
  return cells;
}

function ring(length, marked = -1) {
  const nodes = times(length, (index) => ({ isMarked: index === marked }));
  for (const [index, node] of nodes.entries()) node.next = nodes[(index + 1) % length];
  return nodes[0];
}

function family(name, size, arrange = (list) => list) {
  const parent = {};
  parent.children = new Set(arrange(times(size, (id) => ({ parent, data: { deep: { id } } }))));
  return Object.assign(parent, { name });
}

const reversed = (list) => list.reverse();

describe('look-alikes', () => {
  it('finds the one changed cell of a grid', () => {
    assertVerdicts(() => [grid(24), grid(24, { alive: 350 })], DIFFERENT);
  });

  it('matches a grid whose neighbours come in another order', () => {
    const pair = (alive) => () => [grid(20)[0], grid(20, { alive, arrange: reversed })[0]];
    assertVerdicts(pair(-1), { strict: true });
    assertVerdicts(pair(250), { strict: false, loose: false });
  });

  it('follows rings whose lengths have no common factor', () => {
    const settings = { rules: 'node22' };
    assertVerdicts(() => [ring(5003), ring(5009)], { strict: true }, settings);
    assertVerdicts(() => [ring(5003, 5000), ring(5009, 5000)], DIFFERENT, settings);
  });

  it('matches members that point to their parent', () => {
    assertVerdicts(() => [family('a', 2000), family('a', 2000, reversed)], EQUAL);
  });

  it('matches a large Set of buffers in part', () => {
    const buffers = () => times(5000, (id) => Buffer.from(`${id}`.padStart(6)));
    assertVerdicts(() => [new Set(buffers()), new Set(reversed(buffers()))], { partial: true });
  });

  for (const reader of READERS) {
    const { differences } = createComparison({ rules: 'node24' }, 'strict', reader);
    const paths = (actual, expected) => differences(actual, expected, 9).map(({ path }) => path);

    it(`blames a parent, and not the members that point to it, ${reader} reader`, () => {
      assert.deepStrictEqual(paths(family('a', 50), family('b', 50)), [['name']]);
    });

    it(`reports a shared pair that differs as a whole once, ${reader} reader`, () => {
      for (const make of [(n) => new Date(n), (n) => (n === 1 ? [] : {})]) {
        const [a, b] = [make(1), make(2)];
        assert.deepStrictEqual(paths([a, a], [b, b]), [[0]]);
      }
    });
  }
});
