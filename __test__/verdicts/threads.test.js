'use strict';

// The fast path on several threads gives the verdicts, paths and order of getters of one thread.

process.env.NATIVE_DEEP_EQUAL_THREADS = '3';

const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const { describe, it } = require('node:test');
const { useThreadsFrom } = require('../../lib/binding');
const { createComparison, reader } = require('../../lib/engine');
const { Random } = require('../support/random');
const { isNode, MODES } = require('../support/readers');

const NEVER = 2 ** 32 - 1;
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** An irregular document. `leaf` is told the number of each leaf, and `link` of each parent. */
function document(seed, leaf, link = () => {}) {
  const random = new Random(seed);
  let leaves = 0;
  function make(size) {
    if (size <= 1) return leaf(leaves++);
    const width = random.between(1, Math.min(size, random.pick([3, 8, 200])));
    const children = times(width, () =>
      make(Math.floor(((size - 1) * random.between(1, 3)) / 2 / width)),
    );
    const entries = children.map((child, index) => [`k${index}`, child]);
    const node = random.pick([
      () => children,
      () => Object.fromEntries(entries),
      () => Object.assign(Object.create(null), Object.fromEntries(entries)),
      () => Object.assign(children, { named: [leaf(leaves++)] }),
      () => new Map(entries),
    ])();
    link(node, entries);
    return node;
  }
  return times(8, () => make(1500));
}

/** Checks that `observe` sees the same with threads as without, and that threads took part. */
function assertAsOnOneThread(observe, seeds = 30) {
  const before = useThreadsFrom(NEVER);
  for (let seed = 0; seed < seeds || (useThreadsFrom(NEVER) === before && seed < 1000); seed++) {
    const pair = observe(seed);
    useThreadsFrom(NEVER);
    const alone = pair();
    useThreadsFrom(64);
    assert.deepStrictEqual(pair(), alone, `seed ${seed}`);
  }
  assert(useThreadsFrom(NEVER) > before, 'no other thread took a task');
}

describe('threads', { skip: reader.name !== 'direct' }, () => {
  const comparisons = MODES.map((mode) => createComparison({ rules: 'node24' }, mode));
  const [strict] = comparisons;

  it('find the same differences, in the same order', () => {
    assertAsOnOneThread((seed) => {
      const random = new Random(seed, 1);
      const changed = times(seed % 4, () => random.between(0, 3000));
      const a = document(seed, (n) => [n]);
      const b = document(seed, (n) => [changed.includes(n) ? -1 : n]);
      assert(changed.length > 0 || strict.isEqual(a, b));
      return () => comparisons.map((each) => [each.isEqual(a, b), each.differences(a, b, 5)]);
    });
  });

  it('divide a list whose elements hold only primitives', () => {
    const forms = [
      (n) => `element number ${n}`,
      (n) => Uint32Array.of(n),
      (n) => Object.assign(Object.create(null), { n }),
    ];
    for (const form of forms) {
      assertAsOnOneThread((seed) => {
        const changed = seed % 2 ? [(seed * 331) % 5000, 5000 + seed] : [];
        const [a, b] = [times(6000, form), times(6000, (n) => form(changed.includes(n) ? -1 : n))];
        return () => {
          const found = strict.differences(a, b, 5).map(({ path }) => path[0]);
          assert.deepStrictEqual(found, changed);
          return strict.isEqual(a, b);
        };
      }, 6);
    }
  });

  it('run getters in document order, and see what they change', () => {
    assertAsOnOneThread((seed) => () => {
      const [log, cells] = [[], []];
      const getter = (n) => ({
        get n() {
          log.push(n);
          cells[n + 600]?.fill(seed % 2 ? n + 600 : -1);
          return n;
        },
      });
      const cell = (n) => Object.assign(cells, { [n]: [n] })[n];
      const a = document(seed, (n) => (n % 700 === 699 ? getter(n) : cell(n)));
      const b = document(seed, (n) => (n % 700 === 699 ? { n } : [n]));
      return [strict.isEqual(a, b), log];
    });
  });

  it('do not take two members for equal because the list that holds them is', () => {
    const { differences, isEqual } = createComparison(
      { rules: 'node22', ignoreOrder: true },
      'strict',
    );
    const rows = () => times(400, (n) => ({ n }));
    const deepGetter = () => [
      [[[Object.defineProperty({}, 'n', { get: () => 1, enumerable: true })]]],
    ];
    const member = (id, tags) => ({ tags, before: rows(), id, after: rows(), last: deepGetter() });
    const [x, y] = [member(1, [1, 2]), member(2, [2, 1])];
    assertAsOnOneThread(() => () => [isEqual([x, y], [y, x]), differences([x, y], [y, x], 5)], 300);
    assert(isEqual([x, y], [y, x]));
  });

  it('follow parent links and shared objects', () => {
    assertAsOnOneThread((seed) => {
      const side = (changed) => {
        const shared = times(3, (n) => times(900, () => [n]));
        const leaf = (n) => ({
          n: n === changed ? -1 : n,
          shared: n % 500 === 499 && shared[n % 3],
        });
        return document(seed, leaf, (parent, entries) => {
          for (const [, child] of entries) child.parent = parent;
        });
      };
      const [a, b] = [side(-1), side(seed % 2 ? 40 * seed : -1)];
      assert(seed % 2 === 1 || strict.isEqual(a, b));
      return () => strict.isEqual(a, b);
    });
  });

  it('start for large values only, never with NATIVE_DEEP_EQUAL_THREADS=1, and end in workers', () => {
    const compare = (length) => `
      const rows = () => Array.from({ length: ${length} }, (_, id) => ({ id, tags: [[id]] }));
      const [a, b] = [rows(), rows()];
      for (let round = 0; round < 30; round++) require(${JSON.stringify(require.resolve('../..'))}).deepEqual(a, b);`;
    function tasksAfter(source, count, moreEnv) {
      const script = `
        new (require('node:worker_threads').Worker)(${JSON.stringify(source)}, { eval: true });
        const { useThreadsFrom } = require(${JSON.stringify(require.resolve('../../lib/binding'))});
        process.on('exit', () => console.log(String(useThreadsFrom(0))));`;
      const env = { ...process.env, NATIVE_DEEP_EQUAL_THREADS: count, ...moreEnv };
      return Number(execFileSync(process.execPath, ['-e', script], { env }));
    }
    // On busy cores a thread can wake too late for any task, and then threads pause.
    const takeTasks = (env) =>
      times(10, () => env).some((env) => tasksAfter(compare(100_000), '2', env) > 0);
    assert(takeTasks({}));
    assert.strictEqual(tasksAfter(compare(100_000), '1'), 0);
    assert.strictEqual(tasksAfter(compare(500), '2'), 0);
    // Their stacks have a size of their own. Deno's threads would heed this one.
    if (isNode) assert(takeTasks({ RUST_MIN_STACK: '32768' }));
  });
});

it('the portable reader stays on one thread', () => {
  const { isEqual } = createComparison({ rules: 'node24' }, 'strict', 'portable');
  const list = () => times(20_000, (n) => `element number ${n}`);
  const before = useThreadsFrom(8);
  for (let round = 0; round < 10; round++) {
    // Out of order, the lists are the engine's to compare.
    assert(isEqual(new Set([list(), [1]]), new Set([[1], list()])));
  }
  assert.strictEqual(useThreadsFrom(NEVER), before);
});
