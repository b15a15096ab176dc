'use strict';

const assert = require('node:assert');
const childProcess = require('node:child_process');
const { describe, it } = require('node:test');
const { promisify } = require('node:util');
const { isNode } = require('../support/readers');

const execFile = promisify(childProcess.execFile);

/** Each defines `pair`. Reaching the limit takes seconds, so the second covers much at once. */
const ENDLESS = {
  'a getter': `const make = () => ({ get next() { return make(); } });
    const pair = [make(), make()];`,
  'Proxies and Sets in turn, inside a shuffled Set': `
    const handler = { get: (_, key) => (key === 'next' ? new Set([make()]) : undefined) };
    const target = { next: 0 };
    const make = () => new Proxy(target, handler);
    const members = () => [make(), ...[1, 2, 3, 4, 5].map((next) => ({ next }))];
    const pair = [new Set(members()), new Set(members().reverse())];`,
};

describe('endless input gets a RangeError under 2 GB', { skip: !isNode, concurrency: true }, () => {
  for (const [name, source] of Object.entries(ENDLESS)) {
    it(`from ${name}`, async () => {
      const script = `${source}
        const { isEqual } = require(process.argv[1]).createComparison({ rules: 'node24' }, 'strict');
        try {
          isEqual(...pair);
        } catch ({ name, code, message }) {
          const kilobytes = process.resourceUsage().maxRSS;
          console.log(JSON.stringify({ name, code, message, kilobytes, next: isEqual([1], [1]) }));
        }`;
      const args = ['--max-old-space-size=2048', '-e', script, require.resolve('../../lib/engine')];
      const { stdout } = await execFile(process.execPath, args, { timeout: 180_000 });
      const { message, kilobytes, ...outcome } = JSON.parse(stdout);
      assert.deepStrictEqual(outcome, { name: 'RangeError', code: 'ERR_OUT_OF_RANGE', next: true });
      assert.match(message, /\b50000\b/);
      // The flag does not cap what Rust allocates.
      assert(kilobytes < 2 * 2 ** 20, `${kilobytes} kB`);
    });
  }
});
