'use strict';

// What is measured, and the target of each row that has one to itself.

const data = require('./data');
const { kindWorkloads } = require('./kinds');
const { ruleWorkloads } = require('./rules');

const { changeMiddle, documents, nest, records, sharedGraph, shuffled, times, viaJson } = data;

/** @import { Workload } from './data' */

class Order {
  /** @param {number} id */
  constructor(id) {
    this.id = id;
    this.customer = `customer-${id % 1000}`;
    this.placed = new Date(1.7e12 + id * 60_000);
    this.flags = new Set(times(3, (flag) => `flag${(id + flag) % 10}`));
    this.digest = Buffer.from(times(32, (byte) => (id * 31 + byte) & 255));
  }
}

function recordsWithGetters() {
  const rows = records();
  for (let index = 0; index < rows.length; index += 100) {
    Object.defineProperty(rows[index], 'total', { enumerable: true, get: () => index * 2 });
  }
  return rows;
}

/** @param {number} id */
const item = (id) => ({ id, name: `item ${id}`, position: [id % 100, id % 7] });
const stringKeyed = () => new Map(viaJson(times(50_000, (id) => [`account:${id}`, id])));
const numberKeyed = () => new Map(times(50_000, (id) => [id, id]));
const objectKeyed = () => new Map(times(10_000, (id) => [item(id), id]));
const objectSet = () => new Set(times(10_000, item));
const doubles = () => times(1_000_000, data.random());
const integers = () => times(1_000_000, (id) => id);
const [oneRecord] = records(1);

/**
 * A copy in the representation that V8 gives an array once it has held `sample`.
 * @param {unknown} sample
 * @param {number[]} numbers
 */
function storedAs(sample, numbers) {
  const copy = [sample].concat(numbers);
  copy.shift();
  return copy;
}

/** @param {ArrayBufferView} view */
const bytesOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** @param {Record<number, number> & { length: number }} array */
function changeElement(array) {
  array[array.length >> 1] += 1;
  return array;
}

/** @param {string} text */
function changeCharacter(text) {
  const middle = text.length >> 1;
  return viaJson(`${text.slice(0, middle)}#${text.slice(middle + 1)}`);
}

const longText = () => viaJson('eight by'.repeat(1_000_000));

/** @param {(name: string, build: () => any) => Workload} make */
const eachDocument = (make) => Object.entries(documents).map(([name, build]) => make(name, build));

/** @type {Workload[]} */
const speed = [
  ...eachDocument((name, actual) => ({ name: `documents/${name}`, actual })),
  ...eachDocument((name, actual) => ({ name: `one-thread/${name}`, actual })),
  ...eachDocument((name, actual) => ({
    name: `reordered/${name}`,
    actual,
    expected() {
      const reversed = data.reorderKeys(actual(), (keys) => keys.reverse());
      return name === 'syntax-tree' ? reversed : viaJson(reversed);
    },
  })),
  {
    name: 'objects/shuffled-keys',
    actual: records,
    expected() {
      const next = data.random();
      return viaJson(data.reorderKeys(records(), (keys) => shuffled(keys, next)));
    },
    target: 8,
  },
  { name: 'objects/instances', actual: () => times(20_000, (id) => new Order(id)), target: 12 },
  { name: 'objects/getters', actual: recordsWithGetters, target: 5 },
  { name: 'objects/chain', actual: () => nest(1000, 1) },
  { name: 'collections/string-map', actual: stringKeyed, target: 8 },
  {
    name: 'collections/string-map-shuffled',
    actual: stringKeyed,
    expected: () => new Map(shuffled(stringKeyed())),
    target: 8,
  },
  {
    name: 'collections/number-map-shuffled',
    actual: numberKeyed,
    expected: () => new Map(shuffled(numberKeyed())),
  },
  { name: 'collections/object-set', actual: objectSet },
  {
    name: 'collections/object-set-one-moved',
    actual: objectSet,
    expected: () => new Set(times(10_000, (id) => item((id + 1) % 10_000))),
  },
  {
    name: 'collections/object-set-shuffled',
    actual: objectSet,
    expected: () => new Set(shuffled(objectSet())),
    target: 1000,
  },
  {
    name: 'collections/object-map-shuffled',
    actual: objectKeyed,
    expected: () => new Map(shuffled(objectKeyed())),
    target: 1000,
  },
  { name: 'small/object', actual: () => ({ a: 1, b: 'x', c: [1, 2, 3] }), target: 4 },
  { name: 'small/ten-records', actual: () => records(10) },
  { name: 'small/date', actual: () => new Date(1.7e12), change: () => new Date(0), target: 1 },
  {
    name: 'small/buffer',
    actual: () => Buffer.from('a short text'),
    change: changeElement,
    target: 1,
  },
  { name: 'small/itself', actual: () => oneRecord, change: () => ({}), target: 1 },
  {
    name: 'small/first-field-differs',
    actual: () => ({ version: 1, rows: records() }),
    change: (value) => Object.assign(value, { version: 2 }),
    target: 1,
    targetUnequal: true,
  },
  { name: 'small/primitives', actual: () => 42, change: () => 43, target: 1 },
  { name: 'numbers/integers', actual: integers, change: changeElement, target: 6 },
  {
    name: 'numbers/integers-as-doubles',
    actual: integers,
    expected: () => storedAs(0.5, integers()),
    change: changeElement,
    target: 4,
  },
  {
    name: 'numbers/boxed-doubles',
    actual: doubles,
    expected: () => storedAs(null, doubles()),
    change: changeElement,
    target: 1,
  },
  {
    name: 'numbers/short-lists-as-doubles',
    actual: () => viaJson(times(50_000, (id) => [id, 1, 2])),
    expected: () => times(50_000, (id) => storedAs(0.5, [id, 1, 2])),
    target: 4,
  },
  {
    name: 'bytes/doubles',
    actual: doubles,
    change: changeElement,
    bytes: (array) => bytesOf(Float64Array.from(array)),
  },
  {
    name: 'bytes/float64array',
    actual: () => Float64Array.from(doubles()),
    change: changeElement,
    bytes: bytesOf,
  },
  {
    name: 'bytes/uint8array',
    actual: () => new Uint8Array(Float64Array.from(doubles()).buffer),
    change: changeElement,
    bytes: bytesOf,
  },
  {
    name: 'bytes/large-buffer',
    actual: () => Buffer.alloc(32 << 20, 'eight by'),
    change: changeElement,
    bytes: bytesOf,
  },
  {
    name: 'bytes/one-byte-string',
    actual: longText,
    change: changeCharacter,
    bytes: (text) => Buffer.from(text, 'latin1'),
  },
  {
    name: 'bytes/two-byte-string',
    actual: () => viaJson('δύο '.repeat(1_000_000)),
    change: changeCharacter,
    bytes: (text) => Buffer.from(text, 'utf16le'),
  },
  ...eachDocument((name, actual) => ({ name: `portable/${name}`, actual })),
];

/**
 * @param {number} length
 * @param {number} middle The value of the middle node.
 */
function doublyLinkedList(length, middle) {
  /** @type {{ value: number, previous: unknown, next: unknown }[]} */
  const nodes = times(length, (value) => ({ value, previous: null, next: null }));
  for (const [index, node] of nodes.entries()) {
    node.previous = nodes[index - 1] ?? null;
    node.next = nodes[index + 1] ?? null;
  }
  nodes[length >> 1].value = middle;
  return nodes[0];
}

/** @param {number} id */
function cyclicMember(id) {
  const parent = { child: {} };
  parent.child = { id, parent };
  return parent;
}

/**
 * @param {number} size
 * @param {(id: number) => unknown} member
 */
const shuffledSet = (size, member) => ({
  actual: () => new Set(times(size, member)),
  expected: () => new Set(shuffled(times(size, member))),
  change: () => new Set(shuffled(times(size, (id) => member(id === size >> 1 ? -1 : id)))),
});

/** @type {Record<string, (size: number) => Omit<Workload, 'name'>>} */
const growing = {
  tree: (size) => ({ actual: () => records(size) }),
  'shared-graph': (size) => ({
    actual: () => sharedGraph(size, 1),
    change: () => sharedGraph(size, 2),
  }),
  'cyclic-graph': (size) => ({
    actual: () => doublyLinkedList(size, -1),
    change: () => doublyLinkedList(size, -2),
  }),
  'set-depth-10': (size) => shuffledSet(size, (id) => nest(10, id)),
  'set-of-cycles': (size) => shuffledSet(size, cyclicMember),
  'set-of-look-alikes': (size) => shuffledSet(size, (id) => ({ kind: 'point', at: [id % 4, 0] })),
  ...require('./look-alikes'),
};

const GROWTH_SIZES = { '1x': 10_000, '10x': 100_000 };

/** @type {Workload[]} */
const growth = Object.entries(growing).flatMap(([name, make]) =>
  Object.entries(GROWTH_SIZES).map(([scale, size]) => ({
    name: `growth/${name}/${scale}`,
    ...make(size),
  })),
);

/** @type {Workload[]} */
const failures = [
  {
    name: 'failure/every-row',
    actual: () => times(3000, (id) => ({ id, qty: id })),
    change: () => times(3000, (id) => ({ id, qty: id + 1 })),
  },
  {
    name: 'failure/buffer',
    actual: () => Buffer.alloc(65536, 1),
    change: () => Buffer.alloc(65536, 2),
  },
  { name: 'failure/shared-graph', actual: () => sharedGraph(24, 1), change: () => null },
  { name: 'failure/one-leaf', actual: records },
  {
    name: 'failure/loose',
    actual: records,
    assertion: (assert, a, b) => assert.deepEqual(a, b),
  },
  {
    name: 'failure/partial',
    actual: records,
    assertion: (assert, a, b) => assert.partialDeepStrictEqual(a, b),
  },
  {
    name: 'failure/custom-message',
    actual: records,
    assertion: (assert, a, b) => assert.deepStrictEqual(a, b, 'the rows changed'),
  },
  {
    name: 'failure/not-equal',
    actual: records,
    assertion: (assert, a, b) => assert.notDeepStrictEqual(a, b),
    negated: true,
  },
  { name: 'failure/long-string', actual: longText, change: changeCharacter },
  { name: 'failure/deep', actual: () => nest(100_000, 1), change: () => nest(100_000, 2) },
  { name: 'failure/set', ...shuffledSet(10_000, item) },
];

const workloads = [...speed, ...kindWorkloads, ...ruleWorkloads, ...growth, ...failures].map(
  (workload) => ({
    expected: workload.actual,
    change: changeMiddle,
    ...workload,
  }),
);

/** @param {{ name: string }} workload */
const groupOf = ({ name }) => name.split('/')[0];

module.exports = { groupOf, workloads };
