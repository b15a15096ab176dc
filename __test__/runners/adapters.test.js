'use strict';

// The adapters, from the packed tarball, inside the real runners.
// `node scripts/install-runners.js` installs the releases that
// are not devDependencies; Vitest 5 needs Node 22. SEED and CASES steer the generated cases.

const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const { before, describe, it } = require('node:test');
const { ROOT } = require('../package/tools');
const {
  createProject: createEmptyProject,
  developed,
  pinned,
  run,
  unpacked,
} = require('./projects');

/** The adapters do far less on this reader, so it gets fewer cases. */
const PORTABLE = { NATIVE_DEEP_EQUAL_READER: 'portable', CASES: (process.env.CASES ?? 600) / 2 };

const versionOf = (home) => require(path.join(home, 'package.json')).version;

before(() => {
  // Inside the package, so that they share its modules with the adapter.
  for (const name of ['__test__/runners/adapters', '__test__/support']) {
    fs.cpSync(path.join(ROOT, name), path.join(unpacked, name), { recursive: true });
  }
});

function createProject(runner, home) {
  const project = createEmptyProject({}, home && { [runner]: home });
  fs.cpSync(path.join(__dirname, 'adapters/project'), project, { recursive: true });
  return project;
}

const RUNNERS = [
  ['jest', pinned('jest29', 'jest')],
  ['jest', developed('jest')],
  ['vitest', developed('vitest')],
  ['vitest', pinned('vitest4', 'vitest')],
  ['vitest', pinned('vitest5', 'vitest')],
];
const COMMANDS = {
  jest: ['node_modules/jest/bin/jest.js', '--runInBand', '--no-cache'],
  vitest: ['node_modules/vitest/vitest.mjs', 'run', '--no-file-parallelism'],
};
const LIBRARIES = [
  ['jest', pinned('matchers', 'expect29'), ''],
  ['jest', pinned('matchers', 'expect30'), ''],
  ['vitest', pinned('matchers', '@vitest/expect'), 'dist/index.js'],
  ['chai', pinned('matchers', 'chai4'), 'index.js'],
  ['chai', developed('chai'), 'index.js'],
  ['chai', pinned('matchers', 'chai6'), 'index.js'],
];

describe('adapters', { concurrency: 2 }, () => {
  for (const [runner, home] of RUNNERS) {
    it(`inside ${runner} ${versionOf(home)}`, async () => {
      const project = createProject(runner, home);
      const output = await run(project, COMMANDS[runner], { FORCE_COLOR: '1' });
      assert.match(
        output,
        runner === 'jest' ? /Tests: +\d+ passed, \d+ total/ : /Tests +\d+ passed \(/,
      );
      const portable = await run(project, [...COMMANDS[runner], 'differential'], {
        ...PORTABLE,
        SEED: 2,
      });
      assert.match(portable, /Tests:? +1 passed/);
    });
  }

  it('has Jest print the report of a failed assert, in place of its own diff', async () => {
    const spec = `
      const assert = require('native-deep-equal').configure({ tolerance: { absolute: 0.1 } });
      const rows = (noise) => Array.from({ length: 3000 }, (_, id) => ({ id, price: id + noise }));
      test('report', () => assert.deepStrictEqual(rows(0.01), rows(0).with(7, { id: 7, price: 9 })));
      test('small', () => require('native-deep-equal').deepStrictEqual({ a: 1 }, { a: 2 }));`;
    const project = createEmptyProject({ 'a.test.js': spec }, { jest: developed('jest') });
    const args = [...COMMANDS.jest, '--setupFilesAfterEnv=native-deep-equal/jest'];
    const output = await run(project, [...args, '--testFailureExitCode=0']);
    assert.match(output, /at \[7\]\.price.*> 4 \|.*Difference:.*Tests: +2 failed/s);
    assert.ok(output.length < 5000, output);
  });

  for (const [library, home, entry] of LIBRARIES) {
    it(`against the matchers of ${library} ${versionOf(home)}`, async () => {
      const args = [
        path.join(__dirname, 'adapters/standalone.js'),
        library,
        path.join(home, entry),
      ];
      for (const env of [{}, PORTABLE]) assert.match(await run(ROOT, args, env), /^1 passed/);
    });
    if (library !== 'chai') continue;
    it(`as a plugin of chai ${versionOf(home)}`, async () => {
      const output = await run(createProject('chai', home), [
        '--test-reporter=tap',
        'behaviour.chai.mjs',
      ]);
      assert.match(output, /# pass 9/);
    });
  }

  for (const isEarlier of [true, false]) {
    it(`leaves its say to a util.eql that was replaced ${isEarlier ? 'before' : 'after'} it`, async () => {
      const steps = ["chai.use(require('native-deep-equal/chai'))", 'chai.util.eql = () => false'];
      const program = `
        const chai = require('chai');
        ${(isEarlier ? steps.reverse() : steps).join(';')};
        for (const length of [1, 2000]) chai.assert.notDeepEqual(Array(length).fill(0), Array(length).fill(0));`;
      const output = await run(createProject('chai', pinned('matchers', 'chai4')), ['-e', program]);
      assert.strictEqual(output.includes('util.eql has been replaced'), isEarlier);
    });
  }

  for (const [version, reason] of [
    ['29.3.1', /knows versions 29.4 to 30.x, and found 29.3.1/],
    ['31.0.0', /found 31.0.0/],
    [undefined, /cannot find the package/],
  ]) {
    it(`leaves the matchers of jest ${version ?? 'of no known version'} alone, and says why`, async () => {
      const project = createProject();
      if (version) {
        fs.mkdirSync(path.join(project, 'node_modules/jest'));
        fs.writeFileSync(
          path.join(project, 'node_modules/jest/package.json'),
          JSON.stringify({ version }),
        );
      }
      const program = `
        require(${JSON.stringify(developed('expect'))});
        const { matchers } = globalThis[Symbol.for('$$jest-matchers-object')];
        const { toEqual } = matchers;
        require('native-deep-equal/jest');
        assert.strictEqual(matchers.toEqual, toEqual);`;
      assert.match(await run(project, ['--eval', program]), reason);
    });
  }
});
