'use strict';

// Holds the direct reader's layout table against the `v8dbg_*` constants in the running Node.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { namedLayout } = require('../lib/binding');

/** The lines that a tool from binutils prints about Node's binary, split into columns. */
function table(tool, ...flags) {
  const { stdout } = spawnSync(tool, [...flags, process.execPath], { maxBuffer: 1 << 28 });
  return `${stdout ?? ''}`.split('\n').map((line) => line.trim().split(/\s+/));
}

function debugConstants() {
  const segments = table('readelf', '-lW')
    .filter(([type]) => type === 'LOAD')
    .map((columns) => columns.slice(1, 5).map(Number));
  const binary = fs.openSync(process.execPath);
  const constants = new Map();
  for (const [hex, , name] of table('nm', '-D')) {
    if (!name?.startsWith('v8dbg_')) continue;
    const address = Number.parseInt(hex, 16);
    const segment = segments.find(
      ([, start, , size]) => address >= start && address < start + size,
    );
    // A constant that is zero takes no room in the file.
    const bytes = Buffer.alloc(4);
    if (segment) fs.readSync(binary, bytes, 0, 4, address - segment[1] + segment[0]);
    constants.set(name.slice('v8dbg_'.length), bytes.readInt32LE());
  }
  fs.closeSync(binary);
  return constants;
}

const version = process.versions.v8.split('.', 2).join('.');
const entries = namedLayout(version).map((line) => line.split(' '));
const isLinux = process.platform === 'linux';
const constants = isLinux ? debugConstants() : new Map();
const lacking = constants.size === 0 && 'needs Linux, binutils and a Node with v8dbg constants';
// CI on Linux has all of these, and must not pass by skipping.
const maySkip = !(process.env.CI && isLinux);
const skip = maySkip && (lacking || (entries.length === 0 && `V8 ${version} is unknown`));

test(`the layout table agrees with the constants of V8 ${version}`, { skip }, () => {
  assert.ok(entries.length > 50);
  for (const [name, value] of entries) {
    // The name of a field's constant ends in its type, which differs between versions.
    const found = [...constants].filter(
      ([other]) => other === name || other.startsWith(`${name}__`),
    );
    assert.notEqual(found.length, 0, `Node has no constant ${name}`);
    for (const [other, expected] of found) assert.equal(Number(value), expected, other);
  }
});
