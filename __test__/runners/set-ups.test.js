'use strict';

// The packed tarball where a package manager, a loader hook, a transform or a mock stands in its way.
// `node scripts/install-runners.js` installs the other releases of the runners.

const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { installTools, run: runSync } = require('../package/tools');
const { createProject, developed, pinned, run } = require('./projects');

const tool = installTools('set-ups', {
  '@babel/core': '7.29.21',
  '@babel/preset-env': '7.29.20',
  '@yarnpkg/cli-dist': '4.18.1',
  memfs: '4.80.1',
  vite: '7',
  'vite-plugin-node-polyfills': '0.28.0',
});
const installed = (name) => pinned('set-ups', name);

const PACKAGE = 'node_modules/native-deep-equal';
const binaryIn = (folder) => fs.readdirSync(folder).find((file) => file.endsWith('.node'));

/** It needs the code that is compiled last: that for snapshots, options and failures. */
const USE = `
  const url = (page) => new URL('file:///' + page);
  ours.deepStrictEqual([url(1)], [url(1)]);
  ours.throws(() => ours.configure().deepStrictEqual([url(1)], [url(2)]), { path: [0] });`;
const PROGRAM = `import ours from 'native-deep-equal'; ${USE} console.log(ours.reader.name);`;

/** A failure that has a path only if the engine is behind the matcher. */
const LARGE_FAILURE = `
  const list = (last) => Array(2000).fill(0).concat(last);
  expect(() => expect(list(1)).toEqual(list(2))).toThrow('at [2000]');`;

describe('in plain Node', { concurrency: 2 }, () => {
  it('loads under a hook that supplies the source of CommonJS modules', async () => {
    const project = createProject({
      'hooks.mjs': `import { readFileSync } from 'node:fs';
        export async function load(url, context, nextLoad) {
          const result = await nextLoad(url, context);
          if (result.format === 'commonjs') result.source ??= readFileSync(new URL(url));
          return result;
        }`,
      'register.mjs': `(await import('node:module')).register('./hooks.mjs', import.meta.url);`,
      'main.mjs': `import 'native-deep-equal/register'; ${PROGRAM}`,
    });
    const output = await run(project, ['--no-warnings', '--import=./register.mjs', 'main.mjs']);
    assert.strictEqual(output, 'direct\n');
  });

  it("loads under Yarn's Plug'n'Play, with the binary in a package of its own", async () => {
    const project = createProject({ 'main.mjs': PROGRAM, 'yarn.lock': '' });
    const [main, platform] = ['main', 'platform'].map((name) =>
      path.join(project, name, 'package'),
    );
    for (const folder of [path.dirname(main), platform]) fs.mkdirSync(folder, { recursive: true });
    fs.renameSync(path.join(project, PACKAGE), main);
    fs.rmdirSync(path.join(project, 'node_modules'));
    const binary = binaryIn(main);
    const name = binary.replace('.', '-').replace('.node', '');
    fs.renameSync(path.join(main, binary), path.join(platform, binary));
    const { scripts, ...manifest } = require(path.join(main, 'package.json'));
    const { version } = manifest;
    for (const [folder, content] of [
      [main, { ...manifest, optionalDependencies: { [name]: version } }],
      [platform, { name, version, main: binary }],
      [
        project,
        {
          dependencies: { 'native-deep-equal': 'file:main.tgz' },
          resolutions: { [name]: 'file:platform.tgz' },
        },
      ],
    ]) {
      fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(content));
    }
    for (const folder of ['main', 'platform']) {
      runSync(project, 'tar', ['-czf', `${folder}.tgz`, '-C', folder, 'package']);
    }
    const yarn = tool.resolve('@yarnpkg/cli-dist/bin/yarn.js');
    const env = {
      YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
      YARN_ENABLE_NETWORK: '0',
      YARN_ENABLE_TELEMETRY: '0',
      YARN_GLOBAL_FOLDER: path.join(project, 'global'),
      YARN_PNP_ENABLE_ESM_LOADER: '1',
    };
    await run(project, [yarn, 'install'], env);
    assert.strictEqual(
      await run(project, [yarn, 'node', '--no-warnings', 'main.mjs'], env),
      'direct\n',
    );
  });

  for (const [title, disturb] of Object.entries({
    'path is mocked': `const path = require('node:path');
      for (const name of ['dirname', 'join', 'resolve']) path[name] = () => '/nowhere';`,
    'no file descriptor is left': `try { for (;;) require('node:fs').openSync('package.json'); } catch {}`,
    'node:util is mocked': `require('node:test').mock.module('node:util', { namedExports: { types: {} } });`,
  })) {
    it(`works when, after the load, ${title}`, () => {
      const project = createProject({
        'main.js': `const ours = require('native-deep-equal'), { writeSync } = require('node:fs');
          ${disturb} ${USE} writeSync(1, 'passed');`,
      });
      const command = 'ulimit -n 200; "$0" --no-warnings --experimental-test-module-mocks main.js';
      const output = execFileSync('sh', ['-c', command, process.execPath], { cwd: project });
      assert.match(String(output), /^passed/);
    });
  }

  it('says under NODE_DEBUG which reader runs and what it has taken over', async () => {
    const args = ['--require=native-deep-equal/register', '--eval=0'];
    const project = createProject({});
    assert.strictEqual(await run(project, args), '');
    const output = await run(project, args, { NODE_DEBUG: 'native-deep-equal' });
    assert.match(
      output,
      /the direct reader runs: V8 .*\n.*has taken over in node:assert: .*deepEqual/,
    );
  });
});

for (const home of [pinned('jest29', 'jest'), developed('jest')]) {
  const JEST = ['node_modules/jest/bin/jest.js', '--runInBand', '--no-cache'];
  const jestProject = (config, files) =>
    createProject(
      {
        'jest.config.json': JSON.stringify({
          setupFilesAfterEnv: ['native-deep-equal/jest'],
          transform: {},
          ...config,
        }),
        ...files,
      },
      { jest: home, memfs: installed('memfs') },
    );
  const BOTH = `const ours = require('native-deep-equal');
    test('', () => { ${USE} ${LARGE_FAILURE} expect(ours.reader.name).toBe('direct'); });`;

  describe(`in Jest ${require(path.join(home, 'package.json')).version}`, {
    concurrency: 2,
  }, () => {
    it("tells errors as the built-in does, and answers in the test's realm", async () => {
      const test = `const ours = require('native-deep-equal'), { isDeepStrictEqual } = require('node:util');
        const lookAlike = (message) => Object.create(Error.prototype, { message: { value: message }, [Symbol.toStringTag]: { value: 'Fake' } });
        test.each([(text) => new DOMException(text), lookAlike])('', (make) => {
          for (const other of ['one', 'two']) {
            expect(ours.isDeepStrictEqual(make('one'), make(other))).toBe(isDeepStrictEqual(make('one'), make(other)));
          }
          expect(ours.isDeepStrictEqual(new DOMException('one'), new DOMException('two'))).toBe(false);
          const found = ours.diff([1], [2]);
          expect([found instanceof Array, found[0] instanceof Object, found[0].path instanceof Array]).toEqual([true, true, true]);
          expect(() => ours.configure(1)).toThrow(TypeError);
        });`;
      await run(jestProject({}, { 'a.test.js': test }), JEST);
    });

    it('loads whatever a set-up file has mocked', async () => {
      const mocks = `jest.mock('fs', () => require('memfs').fs);
        require('fs');
        for (const name of ['path', 'util', 'vm', 'module', 'os']) jest.doMock(name, () => ({}));
        Object.defineProperty(process, 'platform', { value: 'win32' });`;
      await run(
        jestProject({ setupFiles: ['./mocks.js'] }, { 'mocks.js': mocks, 'a.test.js': BOTH }),
        JEST,
      );
    });

    it('works under automock', async () => {
      await run(
        jestProject({ automock: true }, { 'a.test.js': `test('', () => { ${LARGE_FAILURE} });` }),
        JEST,
      );
    });

    it("is not changed by Babel's loose mode", async () => {
      const transformer = `module.exports.process = (source) => require(${JSON.stringify(installed('@babel/core'))})
        .transformSync(source, { sourceType: 'script', presets: [[${JSON.stringify(installed('@babel/preset-env'))}, { loose: true }]] });`;
      const config = {
        transform: { 'native-deep-equal.*\\.js$': './babel.js' },
        transformIgnorePatterns: [],
      };
      const test = `${BOTH} test('', () => ours.notDeepStrictEqual(new Proxy([new Set([1])], {}), [new Set([2])]));`;
      await run(jestProject(config, { 'babel.js': transformer, 'a.test.js': test }), JEST);
    });

    const copiesOf = (test, count) =>
      Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}.test.js`, test]));

    it('loads the engine once for a worker, when it first pays', async () => {
      const test = `const outer = require('node:vm').runInThisContext('globalThis');
        const { cache } = outer.process.getBuiltinModule('node:module').createRequire(__filename);
        const isLoaded = () => Object.keys(cache).some((file) => /native-deep-equal.*\\.node$/.test(file));
        test('', () => {
          expect({ id: 1 }).toEqual({ id: 1 });
          expect(isLoaded()).toBe('hasRun' in outer);
          ${LARGE_FAILURE}
          expect(isLoaded()).toBe(true);
          outer.hasRun = true;
          expect(() => expect(new Uint16Array(2000)).toEqual(new Uint16Array(2001))).toThrow('length 2000, expected 2001');
        });`;
      await run(jestProject({}, copiesOf(test, 10)), JEST);
    });

    it('holds on to no sandbox, not even the one in which the engine loads', async () => {
      const test = `test('', () => {
        class Row { values = new Uint16Array(600); tags = new Set([[1]]); }
        expect([new Row()]).toStrictEqual([new Row()]);
        expect(() => expect([new Row(), new Row()]).toEqual([new Row(), {}])).toThrow();
      });`;
      await run(jestProject({ detectLeaks: true }, copiesOf(test, 4)), JEST);
    });

    it('leaves the verdicts to Jest if the engine cannot load, and says so once', async () => {
      const test = `test('', () => {
        expect(Array(2000).fill(0)).toEqual(Array(2000).fill(0));
        expect(() => expect(Array(2000).fill(0)).toStrictEqual([])).toThrow('- Expected');
      });`;
      const project = jestProject({}, { 'a.test.js': test, 'b.test.js': test });
      fs.rmSync(path.join(project, PACKAGE, binaryIn(path.join(project, PACKAGE))));
      const output = await run(project, JEST);
      assert.strictEqual(
        output.match(/leaves the comparisons to jest: .*\n.*no binary is/g).length,
        1,
      );
    });

    it('heeds a set-up file that asks for the portable reader, and says so under NODE_DEBUG', async () => {
      const files = {
        'env.js': "process.env.NATIVE_DEEP_EQUAL_READER = 'portable';",
        'a.test.js': "test('', () => {});",
      };
      const output = await run(jestProject({ setupFiles: ['./env.js'] }, files), JEST, {
        NODE_DEBUG: 'native-deep-equal',
      });
      assert.match(
        output,
        /the portable reader runs: .*\n(.*has taken over to\w+ of jest \d.*\n){3}/,
      );
    });
  });
}

describe('in Vitest', { concurrency: 2 }, () => {
  const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
  const vitestProject = (config, files) =>
    createProject(
      {
        'vitest.config.mjs': config,
        'a.test.mjs': `import { expect, test } from 'vitest'; test('', () => { ${LARGE_FAILURE} });`,
        ...files,
      },
      {
        vitest: developed('vitest'),
        'vite-plugin-node-polyfills': installed('vite-plugin-node-polyfills'),
      },
    );

  it('loads beside polyfills of the modules of Node', async () => {
    const config = `import { nodePolyfills } from 'vite-plugin-node-polyfills';
      export default { plugins: [nodePolyfills()], test: { setupFiles: ['native-deep-equal/vitest'] } };`;
    assert.match(await run(vitestProject(config), VITEST), /Tests +1 passed/);
  });

  for (const pool of ['forks', 'vmThreads']) {
    it(`loads after a mock of node:module and of the platform, in the pool ${pool}`, async () => {
      const config = `export default { test: { pool: '${pool}', sequence: { setupFiles: 'list' }, setupFiles: ['./mocks.mjs', 'native-deep-equal/vitest'] } };`;
      const mocks = `import { beforeEach, vi } from 'vitest';
        vi.mock('node:module', () => ({}));
        beforeEach(() => void Object.defineProperty(process, 'platform', { value: 'darwin' }));`;
      assert.match(
        await run(vitestProject(config, { 'mocks.mjs': mocks }), VITEST),
        /Tests +1 passed/,
      );
    });
  }
});

describe('in Mocha', { concurrency: 2 }, () => {
  for (const home of [
    pinned('matchers', 'chai4'),
    developed('chai'),
    pinned('matchers', 'chai6'),
  ]) {
    it(`one flag serves Chai ${require(path.join(home, 'package.json')).version}`, async () => {
      const test = `import { expect } from 'chai';
        const list = (last) => Array(2000).fill(0).concat(last);
        it('', () => expect(() => expect(list(1)).to.eql(list(2))).to.throw('at [2000]'));`;
      // Mocha looks for what it is to require from its own folder, so that is a copy.
      const others = fs.readdirSync(developed('')).filter((name) => name !== 'mocha');
      const links = Object.fromEntries(others.map((name) => [name, developed(name)]));
      const project = createProject({ 'a.spec.mjs': test }, { ...links, chai: home });
      fs.cpSync(developed('mocha'), path.join(project, 'node_modules/mocha'), { recursive: true });
      const mocha = ['node_modules/mocha/bin/mocha.js', 'a.spec.mjs'];
      const entry = 'native-deep-equal/chai/register';
      for (const args of [
        [...mocha, '--require', entry],
        ['--import', entry, ...mocha],
      ]) {
        assert.match(await run(project, args), /1 passing/);
      }
    });
  }
});
