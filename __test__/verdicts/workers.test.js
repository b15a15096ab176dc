'use strict';

const assert = require('node:assert');
const { once } = require('node:events');
const { describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { Worker } = require('node:worker_threads');
const { EQUAL, READERS, assertVerdicts } = require('../support/readers');

/** Each compares for ever, and calls `ready` once it is under way. */
const WORK = {
  'plain data': `const make = () => Array.from({ length: 20000 }, (_, id) => ({ id, tags: new Set([[id]]) }));
    const [a, b] = [make(), make()];
    for (ready(); ; ) isEqual(a, b);`,
  'many getters': `const make = () => Array.from({ length: 5000 }, (_, id) => ({ get id() { return id; } }));
    const [a, b] = [new Set(make()), new Set(make().reverse())];
    for (ready(); ; ) differences(a, b, 9, true);`,
  'a getter that never returns': 'isEqual([{ get a() { for (ready(); ; ); } }], [{ a: 1 }]);',
  'a nested comparison': `const stuck = new Proxy({}, { ownKeys() { for (ready(); ; ); } });
    differences({ z: 1, get a() { return isEqual([stuck], [{}]); } }, { z: 2, a: true }, 9, true);`,
};

function start(reader, work) {
  const source = `const { parentPort, workerData } = require('node:worker_threads');
    const { createComparison } = require(workerData);
    const { isEqual, differences } = createComparison({ rules: 'node24' }, 'strict', '${reader}');
    const ready = () => parentPort.postMessage(isEqual(new Set([[1], [2]]), new Set([[2], [1]])));
    ${work}`;
  return new Worker(source, { eval: true, workerData: require.resolve('../../lib/engine') });
}

for (const reader of READERS) {
  describe(`terminating workers in mid-comparison harms nothing, ${reader} reader`, () => {
    for (const [name, work] of Object.entries(WORK)) {
      it(`in ${name}`, { timeout: 120_000 }, async () => {
        const stopAfter = async (milliseconds) => {
          const worker = start(reader, work);
          const [verdict] = await once(worker, 'message');
          await sleep(milliseconds);
          await Promise.all([once(worker, 'exit'), worker.terminate()]);
          assert.strictEqual(verdict, true);
        };
        await Promise.all([3, 20].map(stopAfter));
        assertVerdicts(() => [new Set([{ a: 1 }, [2]]), new Set([[2], { a: 1 }])], EQUAL);
      });
    }
  });
}
