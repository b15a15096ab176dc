'use strict';

// The ring rule on every graph of five objects with one link each. The scan, the JavaScript walk and the
// walk each see only part of such a path, and none may take a cycle that closed on one side for equality.

const assert = require('node:assert');
const { it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { READERS } = require('../support/readers');

const SIZE = 5;
/** Sets of objects, as bits, whose link is a getter. */
const GETTERS = [0b00000, 0b11111, 0b00011, 0b11100];

function followsRingRule(links) {
  const [seenActual, seenExpected] = [new Set(), new Set()];
  let [actual, expected] = [0, 1];
  while (actual !== expected) {
    const closes = [seenActual.has(actual), seenExpected.has(expected)];
    if (closes.includes(true)) return closes[0] === closes[1];
    seenActual.add(actual);
    seenExpected.add(expected);
    [actual, expected] = [links[actual], links[expected]];
  }
  return true;
}

/** At a Set in another order, the scan and the JavaScript walk hand over to the walk. */
function makeGraph(links, getters, reordered) {
  const nodes = links.map((_, index) => ({
    set: new Set(index === reordered ? [[], {}] : [{}, []]),
  }));
  for (const [index, node] of nodes.entries()) {
    const next = nodes[links[index]];
    if ((getters >> index) & 1) {
      Object.defineProperty(node, 'next', { get: () => next, enumerable: true });
    } else node.next = next;
  }
  return nodes;
}

for (const reader of READERS) {
  it(`keeps the ring rule among shared objects and getters, ${reader} reader`, () => {
    const { isEqual } = createComparison({ rules: 'node24' }, 'strict', reader);
    for (let graph = 0; graph < SIZE ** SIZE; graph++) {
      const links = [...graph.toString(SIZE).padStart(SIZE, '0')].map(Number);
      for (const getters of GETTERS) {
        for (const reordered of [undefined, 0]) {
          const [actual, expected] = makeGraph(links, getters, reordered);
          const where = `links ${links}, getters ${getters.toString(2)}, reordered ${reordered}`;
          assert.strictEqual(isEqual(actual, expected), followsRingRule(links), where);
        }
      }
    }
  });

  it(`keeps the ring rule among arrays that link by a symbol key, ${reader} reader`, () => {
    const { isEqual } = createComparison({ rules: 'node24' }, 'strict', reader);
    const key = Symbol('next');
    const holderOf = (link) => [new Map(), link, 3, 101];
    const ring = () => {
      const link = [new Map()];
      link[key] = holderOf(link);
      return link;
    };
    assert(isEqual(holderOf(ring()), holderOf(ring())));
    // The second starts on its ring, and so closes it one step earlier.
    assert(!isEqual(holderOf(ring()), ring()[key]));
  });
}
