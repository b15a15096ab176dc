'use strict';

// Graphs whose nodes differ only by where they lie, and a slow, obvious verdict on them.

const { Reference, isObject } = require('./reference');

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Links both ways, so that `targets[node]` lists a node's neighbours. */
function undirected(size, pairs) {
  const targets = times(size, () => []);
  for (const [a, b] of pairs) {
    targets[a].push(b);
    targets[b].push(a);
  }
  return targets;
}

const chain = (size) => times(size - 1, (node) => [node, node + 1]);

function lattice(size, wraps) {
  const width = Math.round(Math.sqrt(size));
  const count = width * width;
  const pairs = times(count, (node) => {
    const [x, y] = [node % width, Math.floor(node / width)];
    const right = (wraps || x + 1 < width) && [node, y * width + ((x + 1) % width)];
    const below = (wraps || y + 1 < width) && [node, (node + width) % count];
    return [right, below].filter(Boolean);
  });
  return undirected(count, pairs.flat());
}

/** Each gives, for about `size` nodes that the first one leads to, the nodes that each points to. */
const LAYOUTS = {
  grid: (size) => lattice(size, false),
  path: (size) => undirected(size, chain(size)),
  'random graph': (size, random) =>
    undirected(size, [...chain(size), ...times(size, () => times(2, () => random.below(size)))]),
  tree: (size, random) =>
    undirected(
      size,
      times(size - 1, (node) => [node + 1, random.below(node + 1)]),
    ),
  // In the last two, all nodes unfold into the same tree.
  torus: (size) => lattice(size, true),
  'regular digraph': (size, random) =>
    times(size, (node) => {
      const targets = new Set([(node + 1) % size]);
      while (targets.size < Math.min(3, size)) targets.add(random.below(size));
      return [...targets];
    }),
};

/** The nodes of a layout, each with its neighbours in an order of its own. */
function buildGraph(layout, random, { fields = () => ({ wall: false }), weight } = {}) {
  const nodes = layout.map((_, index) => fields(index));
  for (const [index, node] of nodes.entries()) {
    const targets = random.shuffled(layout[index]);
    node.neighbours = weight
      ? new Map(targets.map((target) => [nodes[target], weight(index, target)]))
      : new Set(targets.map((target) => nodes[target]));
  }
  return nodes;
}

/** Compares one pair, and takes for its children whatever `holds` says. */
class OneStep extends Reference {
  equal(a, b) {
    const isChild = this.path.length > 0 && isObject(a) && isObject(b) && a !== b;
    return isChild ? this.holds(a, b) : super.equal(a, b);
  }
}

/**
 * Whether two values unfold into equal trees: takes every pair for equal, and strikes pairs out
 * until those that are left bear each other out. Unlike the reference, this takes polynomial time.
 */
function unfoldAlike(actual, expected, settings, mode) {
  const pairs = [];
  const byActual = new Map();
  function pairOf(a, b) {
    if (!byActual.has(a)) byActual.set(a, new Map());
    const row = byActual.get(a);
    if (!row.has(b)) row.set(b, pairs[pairs.push({ a, b, holds: true }) - 1]);
    return row.get(b);
  }
  const holds = (a, b) => pairOf(a, b).holds;
  const step = ({ a, b }) => Object.assign(new OneStep(settings, mode), { holds }).equal(a, b);

  const root = pairOf(actual, expected);
  for (let hasChanged = true; hasChanged && root.holds; ) {
    hasChanged = false;
    for (const pair of pairs) {
      if (!pair.holds || step(pair)) continue;
      pair.holds = false;
      hasChanged = true;
    }
  }
  return root.holds;
}

module.exports = { LAYOUTS, buildGraph, times, unfoldAlike };
