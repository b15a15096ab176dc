'use strict';

// Throwaway projects that have installed the packed tarball.

const assert = require('node:assert');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after } = require('node:test');
const { stripVTControlCharacters } = require('node:util');
const { ROOT, run: runSync } = require('../package/tools');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'projects-')));
after(() => fs.rmSync(scratch, { recursive: true }));

const developed = (name) => path.join(ROOT, 'node_modules', name);
const pinned = (folder, name) => path.join(ROOT, '.runtimes', folder, 'node_modules', name);

const flags = ['--json', '--ignore-scripts', '--foreground-scripts=false'];
const packed = runSync(ROOT, 'npm', ['pack', ...flags, '--pack-destination', scratch]);
runSync(scratch, 'tar', ['-xzf', JSON.parse(packed)[0].filename]);
const unpacked = path.join(scratch, 'package');

/** `files` are by their paths, and `links` to other packages by their names. */
function createProject(files, links = {}) {
  const project = fs.mkdtempSync(path.join(scratch, 'project-'));
  const modules = path.join(project, 'node_modules');
  fs.cpSync(unpacked, path.join(modules, 'native-deep-equal'), { recursive: true });
  for (const [name, home] of Object.entries(links)) {
    fs.symlinkSync(home, path.join(modules, name), 'junction');
  }
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) {
    fs.writeFileSync(path.join(project, name), text);
  }
  return project;
}

/** The output of a Node process that has to succeed. */
async function run(cwd, args, moreEnv) {
  // Left set, NODE_TEST_CONTEXT would make an inner node:test report to this one.
  const { NODE_TEST_CONTEXT, NATIVE_DEEP_EQUAL_READER, FORCE_COLOR, ...env } = process.env;
  const [error, output] = await new Promise((resolve) => {
    const options = { cwd, env: { ...env, ...moreEnv }, maxBuffer: Infinity };
    execFile(process.execPath, args, options, (error, ...streams) =>
      resolve([error, streams.join('')]),
    );
  });
  assert.ok(error === null, output);
  return stripVTControlCharacters(output);
}

module.exports = { createProject, developed, pinned, run, unpacked };
