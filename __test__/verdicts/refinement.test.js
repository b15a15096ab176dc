'use strict';

// Graphs in which the search among look-alikes stalls, so that their nodes are coloured.

const assert = require('node:assert');
const { describe, it } = require('node:test');
const { createComparison } = require('../../lib/engine');
const { FAMILY_NAMES, OPTIONS, generatePair } = require('../support/cases');
const { describeCase } = require('../support/differential');
const { LAYOUTS, buildGraph, times, unfoldAlike } = require('../support/graphs');
const { Random } = require('../support/random');
const { MODES, READERS, RULE_SETS } = require('../support/readers');
const { TooTangled, referenceVerdict } = require('../support/reference');
const { mayPassAsKnown } = require('../support/ring-rule');

const SLOW = { timeout: 300_000 };
const NODE22 = { rules: 'node22' };
const NODE24 = { rules: 'node24' };

/** The first nodes of two graphs with one layout, whose Sets are filled in different orders. */
function graphPair(name, size, actualOptions, expectedOptions = actualOptions) {
  const layout = LAYOUTS[name](size, new Random(1));
  return [actualOptions, expectedOptions].map(
    (options, side) => buildGraph(layout, new Random(2, side), options)[0],
  );
}

function assertVerdict([actual, expected], verdict, mode, settings = NODE24) {
  for (const reader of READERS) {
    const { isEqual, differences } = createComparison(settings, mode, reader);
    assert.strictEqual(isEqual(actual, expected), verdict, `${mode}, ${reader} reader`);
    assert.strictEqual(differences(actual, expected, 1).length === 0, verdict, `${mode} report`);
  }
}

/** Every node has the usual value, but for one in the middle. */
const valued = (usual, odd = usual) => ({
  fields: (index) => ({ value: (index === 1025 ? odd : usual)() }),
});
const [no, yes] = [() => false, () => true];

describe('large graphs of look-alikes', () => {
  for (const name of Object.keys(LAYOUTS)) {
    it(`a ${name} of 10,000 nodes, equal and one change apart`, SLOW, () => {
      const equal = graphPair(name, 10_000, valued(no));
      const changed = graphPair(name, 10_000, valued(no), valued(no, yes));
      for (const mode of ['strict', 'loose']) {
        const { isEqual } = createComparison(NODE24, mode);
        assert.deepStrictEqual([isEqual(...equal), isEqual(...changed)], [true, false], mode);
      }
    });
  }

  const grids = (...options) => graphPair('grid', 1600, ...options);
  const tori = (...options) => graphPair('torus', 1600, ...options);

  const each = (value) => valued(() => value);
  const allBut = (usual, odd) => valued(...[usual, odd].map((value) => () => value));

  it('tells 0 from -0', SLOW, () => {
    const pair = tori(each(0), allBut(0, -0));
    assertVerdict(pair, false, 'strict');
    assertVerdict(grids(each(0), allBut(0, -0)), true, 'loose');
  });

  it('keeps the keys of a Map with their values', SLOW, () => {
    const weighted = (a, b) => ({ weight: (_, to) => Number(to === a) + 2 * Number(to === b) });
    for (const mode of ['strict', 'loose']) {
      assertVerdict(tori(weighted(1025, 1027)), true, mode);
      assertVerdict(tori(weighted(1025, 1027), weighted(1027, 1025)), false, mode);
    }
  });

  it('coerces', SLOW, () => {
    assertVerdict(grids(each(0), each('0')), true, 'loose');
    assertVerdict(grids(each(0), allBut('0', '1')), false, 'loose');
    assertVerdict(grids(each(yes), allBut(yes, no)), false, 'loose');
  });

  it('keeps NaN from equalling NaN in a loose float array', SLOW, () => {
    const pair = graphPair(
      'path',
      2000,
      valued(no, () => Float64Array.of(NaN)),
    );
    assertVerdict(pair, true, 'strict');
    assertVerdict(pair, false, 'loose');
  });

  it('applies a tolerance', SLOW, () => {
    const settings = { ...NODE24, tolerance: { absolute: 0.25, relative: 0 } };
    assertVerdict(tori(each(1)), true, 'strict', settings);
    assertVerdict(grids(each(1), each(1.25)), true, 'strict', settings);
    assertVerdict(grids(each(1), allBut(1, '1')), false, 'strict', settings);
  });

  it('asks comparators', SLOW, () => {
    const settings = { ...NODE24, comparators: [[Date, (a, b) => Math.abs(a - b) <= 1]] };
    const dated = (time, wall) => ({
      fields: (index) => ({ seen: new Date(time), wall: index === wall }),
    });
    assertVerdict(grids(dated(0), dated(1)), true, 'strict', settings);
    assertVerdict(grids(dated(0), dated(1, 1025)), false, 'strict', settings);
  });

  it('matches arrays of neighbours in any order under ignoreOrder', SLOW, () => {
    const withArrays = (pair) =>
      pair.map((first) => {
        const nodes = new Set([first]);
        for (const node of nodes) {
          node.neighbours = [...node.neighbours];
          for (const neighbour of node.neighbours) nodes.add(neighbour);
        }
        return first;
      });
    const settings = { ...NODE24, ignoreOrder: true };
    assertVerdict(withArrays(tori(each(1))), true, 'strict', settings);
    assertVerdict(withArrays(tori(each(1), allBut(1, 2))), false, 'strict', settings);
  });

  it('matches in part what is the same', SLOW, () => {
    assertVerdict(tori(each(1)), true, 'partial');
  });

  it('follows rings whose lengths have no common factor, under any rules', SLOW, () => {
    const rings = [5003, 5009].map((length) => {
      const nodes = times(length, () => ({}));
      for (const [index, node] of nodes.entries()) node.next = nodes[(index + 1) % length];
      return nodes[0];
    });
    for (const mode of MODES) assertVerdict(rings, true, mode, NODE22);
  });

  it('keeps the ring rule outside the look-alikes', SLOW, () => {
    const [one, two] = [{}, { next: {} }];
    [one.next, two.next.next] = [one, two];
    const [a, b] = tori(each(1));
    for (const mode of MODES)
      assertVerdict(
        [
          [a, one],
          [b, two],
        ],
        false,
        mode,
      );
  });

  it('keeps the ring rule among look-alikes that colours tell apart', SLOW, () => {
    const [one, two] = [{}, { next: {} }];
    [one.next, two.next.next] = [one, two];
    const pair = graphPair('path', 2000, allBut(0, one), allBut(0, two));
    assertVerdict(pair, false, 'strict');
    assertVerdict(pair, true, 'strict', NODE22);
  });

  it('throws where the pairs stay too many', SLOW, () => {
    const { isEqual } = createComparison(NODE24, 'loose');
    const pair = tori(each(0), each('0'));
    assert.throws(() => isEqual(...pair), { name: 'RangeError', code: 'ERR_OUT_OF_RANGE' });
  });
});

/**
 * Puts two values behind others that stall the search, though they are equal under all rules: hashes
 * leave out the flags of a RegExp. Only the colouring reads `witness`, which both sides share.
 */
function afterStall(actual, expected, witness = {}) {
  const flagsOf = (bits) => [...'dgimsy'].filter((_, at) => (bits >> at) & 1).join('');
  return [actual, expected].map((value, side) => {
    const entries = times(56, (bits) => [[new RegExp('a', flagsOf(bits))], 0]);
    const inOrder = (list) => new Map(side ? list.reverse() : list);
    const needsSearch = (key) =>
      inOrder([
        [key, 0],
        [1, 0],
      ]);
    // Only a cycle inside a speculation makes every reader track cycles.
    const cycle = [];
    cycle.push(needsSearch(cycle));
    return [needsSearch(cycle), inOrder(entries), needsSearch([witness]), value];
  });
}

describe('small values that are coloured', () => {
  /** Checks each reader's verdict, and that enough of the pairs were coloured, and were equal. */
  function checkPairs(runs, makeCase) {
    const tally = { coloured: 0, equal: 0, unequal: 0 };
    const witness = Object.defineProperty({}, 'seen', {
      get: () => void tally.coloured++,
      enumerable: true,
    });
    for (let index = 0; index < runs; index++) {
      const testCase = makeCase(new Random(14, index));
      const { actual, expected, settings, mode, verdict, mayPass } = testCase;
      if (verdict === undefined) continue;
      const pair = afterStall(actual, expected, mode === 'partial' ? {} : witness);
      for (const reader of READERS) {
        const { isEqual, differences } = createComparison(settings, mode, reader);
        const answers = [isEqual(...pair), differences(...pair, 3).length === 0];
        if (answers.every((said) => said === verdict) || (!verdict && mayPass?.())) continue;
        assert.fail(`case ${index}: ${reader} says ${answers}\n${describeCase(testCase)}`);
      }
      tally[verdict ? 'equal' : 'unequal']++;
    }
    tally.coloured /= 2 * READERS.length;
    assert(Math.min(...Object.values(tally)) > runs / 4, JSON.stringify(tally));
  }

  function someSettings(random, ruleSets) {
    const [option, values] = random.pick(Object.entries(OPTIONS));
    const rules = random.pick(ruleSets);
    return random.chance(0.5) ? { rules } : { rules, [option]: random.pick(values) };
  }

  it("have the reference's verdict, whatever their kinds and the options", SLOW, () => {
    const families = FAMILY_NAMES.filter((name) => name !== 'padded');
    checkPairs(600, (random) => {
      const [settings, mode] = [someSettings(random, RULE_SETS), random.pick(MODES)];
      const choice = { family: random.pick(families), size: random.between(1, 8), settings, mode };
      const testCase = generatePair(random, choice);
      try {
        const verdict = referenceVerdict(testCase.actual, testCase.expected, settings, mode);
        return { ...testCase, verdict, mayPass: () => mayPassAsKnown(testCase) };
      } catch (error) {
        if (error instanceof TooTangled) return testCase;
        throw error;
      }
    });
  });

  it('are equal when their graphs unfold alike', SLOW, () => {
    const marks = [0, '0', '', 1, 1.25, 1.5, yes, String(yes), new Date(0), new Date(1)];
    checkPairs(300, (random) => {
      const [settings, mode] = [someSettings(random, ['node20', 'node22']), random.pick(MODES)];
      const makeLayout = random.pick(Object.values(LAYOUTS));
      const someLayout = () => makeLayout(random.between(3, 9), random);
      const someMarks = () => times(2, () => random.pick(marks));
      const [layout, pairOfMarks, hasWeights] = [someLayout(), someMarks(), random.chance(0.3)];
      const [actual, expected] = times(2, () => {
        const [usual, odd] = random.chance(0.15) ? someMarks() : pairOfMarks;
        const place = random.chance(0.15) ? random.below(4) : 2;
        const mark = (index) => (index === place ? odd : usual);
        const options = hasWeights
          ? { weight: (_, to) => mark(to) }
          : { fields: (index) => ({ mark: mark(index) }) };
        return buildGraph(random.chance(0.15) ? someLayout() : layout, random, options)[0];
      });
      const verdict = unfoldAlike(actual, expected, settings, mode);
      return { actual, expected, settings, mode, verdict };
    });
  });
});

describe('where the ring rule may be dropped', () => {
  /** Two copies of a layout, with one link crossed over, unfold as the layout itself does. */
  function doubleCover(layout, node) {
    const size = layout.length;
    const cover = [0, size].flatMap((shift) => layout.map((list) => list.map((to) => to + shift)));
    for (const [from, to] of [
      [node, layout[node][0]],
      [layout[node][0], node],
    ]) {
      const at = layout[from].indexOf(to);
      if (at >= 0) [cover[from][at], cover[from + size][at]] = [to + size, to];
    }
    return cover;
  }

  it('there are differences exactly when the verdict is unequal', SLOW, () => {
    const verdicts = new Set();
    for (let index = 0; index < 100; index++) {
      const random = new Random(24, index);
      const links = random.pick(Object.values(LAYOUTS))(random.between(6, 100), random);
      const layout = links.map((targets) => [...new Set(targets)]);
      const layouts = [layout, doubleCover(layout, random.below(layout.length))];
      const pair = layouts.map((side) => buildGraph(side, random)[0]);
      const { isEqual, differences } = createComparison(NODE24, 'strict');
      const verdict = isEqual(...pair);
      assert.strictEqual(differences(...pair, 5).length === 0, verdict, `case ${index}`);
      assert(createComparison(NODE22, 'strict').isEqual(...pair), `case ${index} unfolds alike`);
      verdicts.add(verdict);
    }
    assert.strictEqual(verdicts.size, 2);
  });
});

describe('getters, when a search has stalled', () => {
  const withGetter = (get) => Object.defineProperty({}, 'x', { get, enumerable: true });
  const inSet = (member) => new Set([[member]]);
  const unreadable = () => withGetter(() => assert.fail('this getter is not to run'));

  it('run once', () => {
    for (const reader of READERS) {
      let reads = 0;
      const pair = times(2, () => inSet(withGetter(() => ++reads && [1])));
      assert(createComparison(NODE24, 'loose', reader).isEqual(...afterStall(...pair)));
      assert.strictEqual(reads, 2);
    }
  });

  it('throw to the caller', () => {
    const error = new Error('from the getter');
    const thrower = () => inSet(withGetter(() => assert.fail(error)));
    for (const reader of READERS) {
      const { isEqual } = createComparison(NODE24, 'strict', reader);
      const isIt = (thrown) => thrown === error;
      assert.throws(() => isEqual(...afterStall(thrower(), thrower())), isIt);
    }
  });

  it('do not run in what both sides share outside collections', () => {
    const shared = unreadable();
    for (const mode of MODES) assertVerdict(afterStall([shared], [shared]), true, mode);
  });

  it('do not run in what a partial match does not expect', () => {
    const pair = afterStall(inSet({ a: 1, b: unreadable() }), inSet({ a: 1 }));
    assertVerdict(pair, true, 'partial');
  });

  it('may make up objects without end in what both sides share', SLOW, () => {
    const endless = () => withGetter(endless);
    const shared = endless();
    assertVerdict(afterStall(inSet(shared), inSet(shared)), true, 'strict');
  });
});
