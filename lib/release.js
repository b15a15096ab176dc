'use strict';

const { compile } = require('./reader/host');

/** @typedef {import('./engine').Settings['rules']} Rules */

/** @param {Rules} rules */
const idOf = (rules) => compile({ rules }, 'strict', false);

/**
 * The default of the `rules` setting: the release line's name, such as 'node22', if the running
 * release has the same rules, so that naming the line changes nothing; otherwise the exact release.
 * Bun and Deno always get the line, since they report a release whose `assert` they lack.
 *
 * @param {{ node: string, bun?: string, deno?: string }} versions
 * @returns {Rules}
 */
function rulesOfRuntime({ node, bun, deno }) {
  const [major, minor, patch] = node.split('.').map((part) => Number.parseInt(part, 10));
  const release = { major, minor, patch };
  const line = /** @type {Rules} */ (`node${Math.min(26, major - (major % 2))}`);
  return bun || deno || idOf(release) === idOf(line) ? line : release;
}

module.exports = { rulesOfRuntime };
