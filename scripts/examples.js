'use strict';

// Runs every js and mjs block of the README and docs/ as a script of a project that has the package.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const CODE_BLOCK = /^( *)```(js|mjs)\r?\n(.*?)^\1```/gms;

const pages = fs
  .readdirSync(path.join(ROOT, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);

const examples = ['README.md', ...pages].flatMap((page) => {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  return [...text.matchAll(CODE_BLOCK)].map(({ 2: language, 3: code, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    file: language === 'mjs' ? 'example.mjs' : 'example.cjs',
    code,
  }));
});

const project = fs.mkdtempSync(path.join(os.tmpdir(), 'native-deep-equal-examples-'));
process.on('exit', () => fs.rmSync(project, { recursive: true }));
fs.mkdirSync(path.join(project, 'node_modules'));
fs.symlinkSync(ROOT, path.join(project, 'node_modules', 'native-deep-equal'), 'junction');

let failed = 0;
for (const { place, file, code } of examples) {
  fs.writeFileSync(path.join(project, file), code);
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [file], {
    cwd: project,
    encoding: 'utf8',
    timeout: 60_000,
  });
  if (status === 0) continue;
  failed++;
  console.error(`${place} failed on Node ${process.version}\n${stdout}${stderr}${error ?? ''}`);
}

console.log(`examples: ${examples.length - failed} passed, ${failed} failed`);
if (failed > 0 || examples.length === 0) process.exitCode = 1;
