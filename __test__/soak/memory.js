'use strict';

// Memory has to stay flat over a million calls on each reader, whichever way they end.

const assert = require('node:assert');
const { deepStrictEqual } = require('../..');
const { createComparison, looseEqual } = require('../../lib/engine');
const { READERS, RUNNING_RULES } = require('../support/readers');

const CALLS = 1_000_000;
const WARM_UP_CALLS = 200_000;
/** The smallest allocation, leaked by one call in four, comes to twice this. */
const ALLOWED_GROWTH = 4 * 2 ** 20;

const FAILURE = new Error('from user code');
function fail() {
  throw FAILURE;
}

class Money {}

const record = (id) => ({ id, name: `row ${id}`, tags: new Set([[id], [-1], 'x']) });
const reordered = (id) => ({ tags: new Set(['x', [-1], [id]]), name: `row ${id}`, id });
const throwing = (id) => Object.defineProperty(record(id), 'id', { get: fail });

function ring(id) {
  const node = { id };
  node.next = node;
  return node;
}

function assertThrows(call, isExpected) {
  try {
    call();
  } catch (error) {
    if (isExpected(error)) return;
    throw error;
  }
  assert.fail('nothing was thrown');
}

function callsOn(reader) {
  const settings = { rules: RUNNING_RULES };
  const { isEqual, differences } = createComparison(settings, 'strict', reader);
  const configure = () =>
    createComparison(
      { ...settings, ignoreKeys: ['id'], comparators: [[Money, fail]] },
      'loose',
      reader,
    );
  const isFailure = (error) => error === FAILURE;
  const cheap = [
    (id) => assert(isEqual(record(id), reordered(id))),
    (id) => assert(!isEqual(record(id), reordered(id + 1))),
    (id) => assert(differences(record(id), reordered(id + 1), 9).length > 0),
    (id) => assertThrows(() => isEqual(throwing(id), record(id)), isFailure),
    (id) => assertThrows(() => differences(record(id), throwing(id), 9), isFailure),
    (id) => assertThrows(() => looseEqual({ valueOf: fail }, id), isFailure),
    (id) => assert(isEqual(new Proxy(record(id), {}), record(id))),
  ];
  const costly = [
    (id) => assert(isEqual(ring(id), ring(id))),
    () => assertThrows(() => configure().isEqual([new Money()], [new Money()]), isFailure),
    (id) =>
      assertThrows(
        () => deepStrictEqual({ id }, { id: -1 }),
        (error) => error.code === 'ERR_ASSERTION',
      ),
  ];
  return [...cheap, ...cheap, ...cheap, ...costly];
}

/** Makes the calls, and returns the least that the process held during their last tenth. */
async function memoryAfter(calls, total) {
  let least = Infinity;
  for (let id = 1; id <= total; id++) {
    calls[id % calls.length](id);
    if (id % 5000 !== 0) continue;
    globalThis.gc();
    // Finalizers run from the event loop.
    await new Promise(setImmediate);
    if (id > 0.9 * total) least = Math.min(least, process.memoryUsage.rss());
  }
  return least;
}

async function main() {
  const tally = {};
  for (const reader of READERS) {
    const calls = callsOn(reader);
    const before = await memoryAfter(calls, WARM_UP_CALLS);
    const growth = (await memoryAfter(calls, CALLS)) - before;
    assert(growth < ALLOWED_GROWTH, `the ${reader} reader grew by ${growth} bytes`);
    tally[`kB more after ${CALLS} calls on the ${reader} reader`] = Math.round(growth / 1024);
  }
  console.log(JSON.stringify(tally));
}

main();
