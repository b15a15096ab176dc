'use strict';

// The ring rule on every graph of five objects with one link each. The scan, the JavaScript walk and the
// walk each see only part of such a path, and none may take a cycle that closed on one side for equality.

const assert = require('node:assert');
const { it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { READERS } = require('../support/readers');
const { referenceVerdict } = require('../support/reference');

const NODE24 = { rules: 'node24' };
const SIZE = 5;
/** Sets of objects, as bits, whose link is a getter. */
const GETTERS = [0b00000, 0b11111, 0b00011, 0b11100];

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
    const { isEqual } = createComparison(NODE24, 'strict', reader);
    for (let graph = 0; graph < SIZE ** SIZE; graph++) {
      const links = [...graph.toString(SIZE).padStart(SIZE, '0')].map(Number);
      const verdict = referenceVerdict(...makeGraph(links, 0).slice(0, 2), NODE24, 'strict');
      for (const getters of GETTERS) {
        for (const reordered of [undefined, 0]) {
          const [actual, expected] = makeGraph(links, getters, reordered);
          const where = `links ${links}, getters ${getters.toString(2)}, reordered ${reordered}`;
          assert.strictEqual(isEqual(actual, expected), verdict, where);
        }
      }
    }
  });

  it(`keeps the ring rule among arrays that link by a symbol key, ${reader} reader`, () => {
    const { isEqual } = createComparison(NODE24, 'strict', reader);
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
