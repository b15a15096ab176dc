'use strict';

const [major, minor] = process.versions.node.split('.').map(Number);

/** The default of the `rules` setting. */
const runningRelease = { major, minor };

module.exports = { runningRelease };
