'use strict';

// Workloads on which a runner alone searches, diffs or prints for long: spies, containment, cycles, bytes and
// long strings. Beside each are its neighbours, on which the adapter can settle little.

const { changeMiddle, records, shuffled } = require('./data');

/** @import { MakePair, Workload } from './matchers' */

const SCALE = Number(process.env.SCALE ?? 1);

/** @type {(count: number) => any[]} */
const rows = (count) => records(count * SCALE);
/** @type {(count: number) => any[]} */
const changedRows = (count) => changeMiddle(rows(count));
/** @type {(length: number, seed: number) => Uint8Array} */
const bytes = (length, seed) => Buffer.alloc(length * SCALE).map((_, at) => (at * at * seed) % 251);
/** @type {(word: string) => string} */
const lines = (word) =>
  Array.from({ length: 10_000 * SCALE }, (_, at) => `${word} ${at}`).join('\n');

/** @type {(count: number, lastId?: number) => object} */
function clique(count, lastId = count - 1) {
  /** @type {{ id: number, links: object[] }[]} */
  const nodes = Array.from({ length: count * SCALE }, (_, id) => ({ id, links: [] }));
  for (const node of nodes) node.links = nodes.filter((other) => other !== node);
  nodes[count - 1].id = lastId;
  return nodes[0];
}

function family() {
  const parent = { children: rows(600) };
  for (const child of parent.children) child.parent = parent;
  return parent;
}

/** Jest alone would take a quarter of a minute or more, so only the adapter is timed. */
const hanging = (/** @type {Workload} */ workload) => ({ ...workload, hangs: true });

/**
 * @param {{ expect?: any, fn?: Function }} runner
 * @param {(name: string, matcher: string, make: MakePair, passes?: boolean) => Workload} row
 * @returns {Workload[]}
 */
function searchesFor({ expect, fn }, row) {
  /** @type {(name: string, matcher: string, make: MakePair) => Workload} */
  const failing = (name, matcher, make) => row(`${name}, failing`, matcher, make, false);
  const equal = expect ? 'toEqual' : 'eql';
  const common = [
    failing('one changed byte in 1 MB', equal, () => [
      bytes(2 ** 20, 1),
      bytes(2 ** 20, 1).fill(255, 2 ** 19, 2 ** 19 + 1),
    ]),
    failing('10,000 changed lines', equal, () => [lines('old'), lines('new')]),
    failing('the same as `{ code }`', equal, () => [
      { code: lines('old') },
      { code: lines('new') },
    ]),
    row('20,000 records with an Error and a RegExp', equal, () =>
      [0, 1].map(() =>
        rows(20_000).map((each) => ({ ...each, error: new Error('a'), pattern: /a/ })),
      ),
    ),
    failing('a wrong entry in a Map of 5,000', equal, () =>
      [changedRows(5000), rows(5000)].map(
        (list) => new Map(list.map((each, at) => [`k${at}`, each])),
      ),
    ),
  ];
  if (!expect || !fn) {
    return [
      ...common,
      row('1,000 shuffled rows', 'deep.members', () => [rows(1000), shuffled(rows(1000))]),
      failing('1,000 shuffled rows', 'deep.members', () => [
        changedRows(1000),
        shuffled(rows(1000)),
      ]),
      row('1,000 rows in order, each with a Map', 'deep.members', () =>
        [0, 1].map(() => rows(1000).map((each) => ({ ...each, map: new Map() }))),
      ),
      row('half of 1,000 shuffled rows', 'include.deep.members', () => [
        rows(1000),
        shuffled(rows(500)),
      ]),
      row('the last of 1,000 rows', 'deep.include', () => [rows(1000), rows(1000).at(-1)]),
      failing('1,000 rows', 'deep.include', () => [rows(1000), changeMiddle(rows(1)[0])]),
      failing('20,000 records', 'deep.property', () => [
        { rows: changedRows(20_000) },
        'rows',
        rows(20_000),
      ]),
    ];
  }

  /** @type {(...values: unknown[]) => Function} A mock that has been called with each, and has returned it. */
  function spyOn(...values) {
    const spy = fn?.((/** @type {unknown} */ value) => value);
    for (const value of values) spy(value);
    return spy;
  }
  /** @type {(name: string, matcher: string, make: (actual: any[], expected: any[]) => unknown[]) => Workload[]} */
  const bothWays = (name, matcher, make) => [
    row(name, matcher, () => make(rows(20_000), rows(20_000))),
    failing(name, matcher, () => make(changedRows(20_000), rows(20_000))),
  ];
  /** @param {any[]} list */
  const withOneAny = (list) => list.with(7, { ...list[7], name: expect.any(String) });
  expect.extend({
    /** @type {(this: any, actual: unknown, expected: unknown) => object} */
    toEqualByPlugin(actual, expected) {
      return { pass: this.equals(actual, expected, this.customTesters), message: () => '' };
    },
  });
  return [
    ...common,
    hanging(
      failing('two Buffers of 32 kB', 'toHaveBeenCalledWith', () => [
        spyOn(bytes(2 ** 15, 1)),
        bytes(2 ** 15, 2),
      ]),
    ),
    ...bothWays('20,000 records', 'toHaveBeenCalledWith', (x, y) => [spyOn(x), y]),
    ...bothWays('20,000 records', 'toHaveReturnedWith', (x, y) => [spyOn(x), y]),
    ...bothWays('20,000 records', 'toHaveProperty', (x, y) => [{ rows: x }, 'rows', y]),
    ...bothWays('20,000 records in `objectContaining`', 'toEqual', (x, y) => [
      { body: { rows: x, status: 200 } },
      { body: expect.objectContaining({ rows: y }) },
    ]),
    row('20,000 records', 'not.toHaveBeenCalledWith', () => [
      spyOn(changedRows(20_000)),
      rows(20_000),
    ]),
    row('20,000 records', 'toEqualByPlugin', () => [rows(20_000), rows(20_000)]),
    row('one record', 'toHaveBeenCalledWith', () => [spyOn(records(1)[0]), records(1)[0]]),
    row('the first of 2,000 calls', 'toHaveBeenCalledWith', () => [
      spyOn(...rows(2000)),
      records(1)[0],
    ]),
    failing('2,000 calls', 'toHaveBeenCalledWith', () => [
      spyOn(...rows(2000)),
      changeMiddle(records(1)[0]),
    ]),
    row('the last of 2,000 rows', 'toContainEqual', () => [rows(2000), rows(2000).at(-1)]),
    row('2,000 rows', 'not.toContainEqual', () => [rows(2000), changeMiddle(records(1)[0])]),
    failing('2,000 rows', 'toContainEqual', () => [rows(2000), changeMiddle(records(1)[0])]),
    ...[
      row('`arrayContaining`, 2,000 shuffled rows', 'toEqual', () => [
        rows(2000),
        expect.arrayContaining(shuffled(rows(2000))),
      ]),
      failing('`arrayContaining`, 2,000 shuffled rows', 'toEqual', () => [
        changedRows(2000),
        expect.arrayContaining(shuffled(rows(2000))),
      ]),
      row('`arrayContaining`, 2,000 `objectContaining`', 'toEqual', () => [
        rows(2000),
        expect.arrayContaining(
          shuffled(rows(2000)).map(({ id }) => expect.objectContaining({ id })),
        ),
      ]),
      row('a shuffled Set of 1,000, one `expect.any`', 'toEqual', () => [
        new Set(rows(1000)),
        new Set(shuffled(withOneAny(rows(1000)))),
      ]),
      failing('a shuffled Set of 1,000, one `expect.any`', 'toEqual', () => [
        new Set(changedRows(1000)),
        new Set(shuffled(withOneAny(rows(1000)))),
      ]),
      row('a shuffled Set of 1,000, an `expect.any` in each', 'toEqual', () => [
        new Set(rows(1000)),
        new Set(shuffled(rows(1000)).map((each) => ({ ...each, name: expect.any(String) }))),
      ]),
      row('10 objects that all link to each other', 'toEqual', () => [clique(10), clique(10)]),
      failing('10 objects that all link to each other', 'toEqual', () => [
        clique(10, -1),
        clique(10),
      ]),
    ].map(hanging),
    row('600 children that link to their parent', 'toMatchObject', () => [family(), family()]),
    row('two numbers', 'toBe', () => [1, 1]),
    failing('5,000 equal rows', 'toBe', () => [rows(5000), rows(5000)]),
    failing('5,000 rows', 'toBe', () => [changedRows(5000), rows(5000)]),
    hanging(
      failing('12 objects that all link to each other', 'toBe', () => [clique(12), clique(12)]),
    ),
  ];
}

module.exports = { searchesFor };
