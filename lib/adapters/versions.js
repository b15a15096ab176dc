'use strict';

/** The releases whose equality the presets are tested against: the oldest, and the newest major. */
const KNOWN = {
  jest: { oldest: [29, 4], newest: 30 },
  vitest: { oldest: [3, 0], newest: 5 },
  chai: { oldest: [4, 4], newest: 6 },
};

/** @typedef {keyof typeof KNOWN} Runner */

/**
 * Returns a function that says why the adapter leaves something to the runner.
 * @type {(runner: Runner, global: typeof globalThis) => (reason: string) => void}
 */
const standingBy = (runner, global) => (reason) =>
  global.console.warn(
    `native-deep-equal/${runner} leaves the comparisons to ${runner}: ${reason}.`,
  );

/**
 * @param {Runner} runner
 * @param {(id: string) => any} load
 * @returns {string | undefined}
 */
function installedVersion(runner, load = require) {
  try {
    return load(`${runner}/package.json`).version;
  } catch {
    return undefined;
  }
}

/**
 * Whether the adapter supports this version of the runner. If not, it warns through `standBy`.
 * @type {(runner: Runner, version: string | undefined, standBy: (reason: string) => void) => boolean}
 */
function checkVersion(runner, version, standBy) {
  const { oldest, newest } = KNOWN[runner];
  const [major, minor] = String(version).split('.').map(Number);
  if ((major === oldest[0] ? minor >= oldest[1] : major > oldest[0]) && major <= newest)
    return true;
  const found =
    version === undefined ? 'cannot find the package to read its version' : `found ${version}`;
  standBy(`it knows versions ${oldest.join('.')} to ${newest}.x, and ${found}`);
  return false;
}

module.exports = { checkVersion, installedVersion, standingBy };
