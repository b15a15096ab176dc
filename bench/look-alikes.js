'use strict';

// Cyclic graphs whose nodes differ only by where they lie, with their neighbours in Sets.

const { random, shuffled, times } = require('./data');

/** @typedef {[number, number][]} Links */

/** @type {(size: number) => Links} */
const path = (size) => times(size - 1, (node) => [node, node + 1]);

/** @type {(size: number) => Links} */
function grid(size) {
  const width = Math.round(Math.sqrt(size));
  /** @type {Links} */
  const downwards = times(size - width, (node) => [node, node + width]);
  return [...path(size).filter(([, right]) => right % width !== 0), ...downwards];
}

/** @type {(size: number) => Links} */
function randomGraph(size) {
  const next = random();
  const pick = () => Math.floor(next() * size);
  /** @type {Links} */
  const chords = times(size, () => [pick(), pick()]);
  return [...path(size), ...chords];
}

/**
 * Returns the first node, so that only the Sets lead to the others.
 * @param {number} size
 * @param {Links} links
 * @param {number} seed Decides the order in which the Sets are filled.
 * @param {number} [wall] The one node that is a wall.
 */
function graph(size, links, seed, wall) {
  const nodes = times(size, (node) => ({ wall: node === wall, neighbours: new Set() }));
  for (const [a, b] of shuffled(links, random(seed))) {
    nodes[a].neighbours.add(nodes[b]);
    nodes[b].neighbours.add(nodes[a]);
  }
  return nodes[0];
}

/** @param {(size: number) => Links} link */
const workloadOf = (link) => (/** @type {number} */ size) => ({
  actual: () => graph(size, link(size), 1),
  expected: () => graph(size, link(size), 2),
  change: () => graph(size, link(size), 2, size >> 1),
});

module.exports = {
  'look-alike-grid': workloadOf(grid),
  'look-alike-path': workloadOf(path),
  'look-alike-random': workloadOf(randomGraph),
};
