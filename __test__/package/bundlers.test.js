'use strict';

// Bundles a program with each bundler's default settings for Node, and runs it in several places.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { promisify } = require('node:util');
const { copyPackage, installTools } = require('./tools');

const NAME = 'native-deep-equal';
const tool = installTools('bundlers', {
  '@vercel/ncc': '0.45.0',
  esbuild: '0.28.2',
  webpack: '5.114.1',
});

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `${NAME}-bundlers-`)));
after(() => fs.rmSync(scratch, { recursive: true }));
const project = path.join(scratch, 'project');
copyPackage(path.join(project, 'node_modules', NAME));

// A failure reaches the code that is loaded last.
const USE = `
  assert(true);
  assert.deepStrictEqual(new Set([{ a: 1 }]), new Set([{ a: 1 }]));
  const paths = [assert.deepStrictEqual, strict.deepEqual, builtIn.deepStrictEqual].map((compare) => {
    try {
      compare({ a: [1] }, { a: ['1'] });
    } catch (error) {
      return error.path.join('.');
    }
  });
  console.log(reader.name, ...paths);`;
const EXPECTED = { status: 0, stdout: `${require('../..').reader.name} a.0 a.0 a.0\n`, stderr: '' };
const PROGRAMS = {
  'required.cjs': `const assert = require('${NAME}'), strict = require('${NAME}/strict');
    require('${NAME}/register');
    const builtIn = process.getBuiltinModule('node:assert'), { reader } = assert; ${USE}`,
  'imported.mjs': `import assert, { reader } from '${NAME}';
    import strict from '${NAME}/strict';
    import '${NAME}/register';
    import builtIn from 'node:assert'; ${USE}`,
};
for (const [file, text] of Object.entries(PROGRAMS)) {
  fs.writeFileSync(path.join(project, file), text);
}

// Each of these writes `outfile`, and returns its warnings and errors.

const esbuild = (format) => async (entry, outfile, isExternal) => {
  const { warnings } = await tool('esbuild').build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format,
    external: isExternal ? [NAME] : [],
  });
  return warnings.map(({ text }) => text);
};

const webpack = (mode) => async (entry, outfile, isExternal) => {
  const { compilation } = await promisify(tool('webpack'))({
    context: project,
    entry,
    output: { path: path.dirname(outfile), filename: path.basename(outfile) },
    target: 'node',
    mode,
    externals: isExternal ? { [NAME]: `commonjs ${NAME}` } : {},
  });
  return [...compilation.errors, ...compilation.warnings].map(({ message }) => message);
};

function ncc(entry, outfile, isExternal) {
  const folder = path.dirname(outfile);
  const flags = ['--out', folder, '--no-cache', ...(isExternal ? ['--external', NAME] : [])];
  const command = [tool.resolve('@vercel/ncc/dist/ncc/cli.js'), 'build', entry, ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: project });
  fs.renameSync(path.join(folder, `index${path.extname(entry)}`), outfile);
  return `${stdout}${stderr}`.split('\n').filter((line) => /warning|error/i.test(line));
}

const BUNDLERS = [
  ['esbuild to CommonJS', esbuild('cjs'), () => '.cjs'],
  ['esbuild to an ES module', esbuild('esm'), () => '.mjs'],
  ['webpack for production', webpack('production'), () => '.cjs'],
  ['webpack for development', webpack('development'), () => '.cjs'],
  ['ncc', ncc, path.extname],
];

/** Runs a bundle from another folder, so that only its own place can lead to the package. */
function execute(bundle, NODE_PATH = '') {
  const options = { cwd: scratch, env: { ...process.env, NODE_PATH }, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [bundle], options);
  return { status, stdout, stderr };
}

/** Copies a bundle's folder out of the project. */
function deploy(bundle) {
  const folder = fs.mkdtempSync(path.join(scratch, 'deployed-'));
  fs.cpSync(path.dirname(bundle), folder, { recursive: true });
  return path.join(folder, path.basename(bundle));
}

for (const [name, bundler, extensionFor] of BUNDLERS) {
  const build = async (program, isExternal = false) => {
    const folder = fs.mkdtempSync(path.join(project, 'dist-'));
    const bundle = path.join(folder, `bundle${extensionFor(program)}`);
    assert.deepEqual(await bundler(path.join(project, program), bundle, isExternal), []);
    return bundle;
  };

  describe(name, () => {
    let bundle;
    before(async () => {
      bundle = await build('imported.mjs');
    });

    test('runs beside node_modules', async () => {
      assert.deepEqual(execute(bundle), EXPECTED);
      assert.deepEqual(execute(await build('required.cjs')), EXPECTED);
    });

    test('elsewhere it blames bundling, and the fixes that it gives work', () => {
      const deployed = deploy(bundle);
      const { status, stderr } = execute(deployed);
      assert.equal(status, 1);
      assert.match(stderr, /^Cause: it was bundled into \S+deployed-\w+.bundle\.[cm]js, and no /m);
      assert.match(stderr, /^Fix: install native-deep-equal@\d.* NODE_PATH .* --external:/m);
      assert.deepEqual(execute(deployed, path.join(project, 'node_modules')), EXPECTED);
      copyPackage(path.join(deployed, '..', 'node_modules', NAME));
      assert.deepEqual(execute(deployed), EXPECTED);
    });

    test('refuses the binary of another release', () => {
      const deployed = deploy(bundle);
      const installed = path.join(deployed, '..', 'node_modules', NAME);
      copyPackage(installed);
      fs.writeFileSync(path.join(installed, 'package.json'), '{ "version": "0.0.1" }');
      assert.match(execute(deployed).stderr, /^Cause: .*package\.json is version 0\.0\.1\.$/m);
    });

    test('runs with the package marked external', async () => {
      assert.deepEqual(execute(await build('imported.mjs', true)), EXPECTED);
    });
  });
}
