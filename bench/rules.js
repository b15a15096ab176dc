'use strict';

// Pairs that are equal only because of a mode or an option, so that its rule has work to do.

const { documents, random, records, shuffled, times, viaJson } = require('./data');

/** @import { Workload } from './data' */
/** @typedef {Omit<Workload, 'name'>} Pair */

const ROWS = 50_000;
const TOLERANCE = { tolerance: { absolute: 1e-9 } };

/**
 * The records against a copy in which each has been edited.
 * @param {(record: any) => void} edit
 * @returns {Pair}
 */
const editedRecords = (edit) => ({
  actual: records,
  expected() {
    const rows = records();
    rows.forEach(edit);
    return viaJson(rows);
  },
});

/** @param {number} id */
const numbers = (id) => [id, id * 1.25 + 0.1, id % 7, -id / 3, 10_000 + id, id * 1e-9];
/** @param {number} id */
const fields = (id) => numbers(id).join().split(',');
/** @param {unknown[]} row */
const named = ([id, price, quantity, rate, zip, share]) => ({
  id,
  price,
  quantity,
  rate,
  zip,
  share,
});

/** @type {Record<string, Pair>} */
const loose = {
  'csv-arrays': {
    actual: () => times(ROWS, numbers),
    expected: () => times(ROWS, fields),
    target: 3,
  },
  'csv-objects': {
    actual: () => times(ROWS, (id) => named(numbers(id))),
    expected: () => times(ROWS, (id) => named(fields(id))),
    target: 3,
  },
  'string-ids': { ...editedRecords((row) => (row.id = String(row.id))), target: 4 },
  'one-list-of-strings': {
    actual: () => times(1_000_000, (id) => id),
    expected: () => viaJson(times(1_000_000, String)),
    change: (list) => list.with(500_000, '-1'),
    target: 1,
  },
  'flags-and-nulls': {
    actual: () => times(ROWS, (id) => ({ id, active: id % 2 === 0, note: null })),
    expected: () => times(ROWS, (id) => ({ id, active: 1 - (id % 2), note: undefined })),
    change: (rows) => rows.with(ROWS / 2, { ...rows[ROWS / 2], id: -1 }),
    target: 4,
  },
  bigints: {
    actual: () => times(ROWS, (id) => ({ id: BigInt(id) << 40n, count: BigInt(id) })),
    expected: () => times(ROWS, (id) => ({ id: String(BigInt(id) << 40n), count: id })),
    change: (rows) => rows.with(ROWS / 2, { ...rows[ROWS / 2], id: '-1' }),
    target: 3,
  },
  'small-sets': {
    actual: () => times(ROWS, (id) => new Set([id, id + 1, id + 2])),
    expected: () => times(ROWS, (id) => new Set([id + 2, id + 1, id].map(String))),
    change: (sets) => sets.with(ROWS / 2, new Set(['-1', '-2', '-3'])),
    target: 1,
  },
  'map-values': {
    actual: () => new Map(times(ROWS, (id) => [`key${id}`, id])),
    expected: () => new Map(times(ROWS, (id) => [`key${id}`, String(id)])),
    target: 1,
  },
};

class Customer {}

/** @type {Record<string, Pair>} */
const classic = {
  mdn: { actual: documents.mdn },
  countries: { actual: documents.countries },
  records: { actual: records },
  instances: {
    actual: () => records().map((/** @type {object} */ row) => Object.assign(new Customer(), row)),
    expected: records,
  },
};

/** @type {Record<string, Pair>} */
const partial = {
  'fewer-keys': editedRecords((row) => {
    row.email = row.note = row.addr.zip = undefined;
  }),
  'fewer-elements': editedRecords((row) => row.tags.shift()),
  'fewer-numbers': {
    actual: () => times(1_000_000, (id) => id),
    expected: () => times(500_000, (id) => 2 * id),
    target: 1,
  },
  'one-object': {
    actual: () => ({ id: 1, name: 'a', tags: ['b'] }),
    expected: () => ({ id: 1 }),
    target: 1,
  },
  'fewer-records': {
    actual: records,
    expected: () => records().filter((/** @type {any} */ row) => row.id % 2),
  },
};

const doubles = () => times(1_000_000, random());
const nearDoubles = () => doubles().map((number) => number + 1e-11);
/** @param {any} list */
const changeElement = (list) => list.with(list.length / 2, -1);

/** @type {Record<string, Pair>} */
const options = {
  'tolerance-records': {
    ...editedRecords((row) => (row.balance += 1e-11)),
    options: TOLERANCE,
    target: 8,
  },
  'tolerance-array': {
    actual: doubles,
    expected: nearDoubles,
    change: changeElement,
    options: TOLERANCE,
    target: 4,
  },
  'tolerance-float64array': {
    actual: () => Float64Array.from(doubles()),
    expected: () => Float64Array.from(nearDoubles()),
    change: changeElement,
    options: TOLERANCE,
    target: 0.7,
  },
  'tolerance-points': {
    actual: () => times(ROWS, (id) => [id + 0.5, id / 3]),
    expected: () => times(ROWS, (id) => [id + 0.5 + 1e-11, id / 3]),
    options: TOLERANCE,
  },
  'ignored-key': {
    ...editedRecords((row) => (row.email = 'hidden')),
    options: { ignoreKeys: ['email'] },
  },
  'ignored-index': {
    ...editedRecords((row) => (row.tags[0] = 'hidden')),
    options: { ignoreKeys: ['0'] },
  },
  'undefined-property': {
    actual: records,
    expected: () => records().map((/** @type {object} */ row) => ({ ...row, extra: undefined })),
    options: { ignoreUndefined: true },
  },
  'reordered-tags': {
    ...editedRecords((row) => row.tags.reverse()),
    options: { ignoreOrder: true },
  },
  'reordered-records': {
    actual: records,
    expected: () => shuffled(records()),
    options: { ignoreOrder: true },
    target: 1,
  },
  'other-prototypes': { ...classic.instances, options: { skipPrototype: true } },
  comparators: {
    actual: () => times(10_000, (id) => ({ id, seen: new Date(id) })),
    expected: () => times(10_000, (id) => ({ id, seen: new Date(id + 1) })),
    change: (rows) => rows.with(5000, { id: -1, seen: new Date(0) }),
    options: { comparators: [[Date, (/** @type {any} */ a, /** @type {any} */ b) => b - a < 5]] },
    // The built-in calls no function for each pair, so its time is no goal here.
    target: undefined,
  },
};

/**
 * @param {string} group
 * @param {Record<string, Pair>} pairs
 * @param {Partial<Workload>} shared
 * @returns {Workload[]}
 */
const rows = (group, pairs, shared) =>
  Object.entries(pairs).map(([name, pair]) => ({
    name: `rules/${group}-${name}`,
    ...shared,
    ...pair,
  }));

const ruleWorkloads = [
  ...rows('loose', loose, { mode: 'loose' }),
  ...rows('classic', classic, { mode: 'loose', options: { rules: 'classic' }, target: 7 }),
  ...rows('partial', partial, { mode: 'partial', target: 4 }),
  ...rows('option', options, { mode: 'strict', builtInGetsCopy: true, target: 4 }),
];

module.exports = { ruleWorkloads };
