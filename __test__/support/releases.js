'use strict';

// Which rules each release of Node has, written apart from the engine's own table.

const isNode = !process.versions.bun && !process.versions.deno;

/** By rule, the first release that has it on each line. All later lines have it throughout. */
const SINCE = {
  causes: ['20.15.0', '22.2.0'],
  urls: ['20.20.1', '22.12.0', '23.1.0'],
  ownCause: ['22.12.0', '23.3.0'],
  deepMessages: ['22.15.0', '23.11.0'],
  weakCollectionsDiffer: ['22.16.0'],
  constructors: ['22.16.0', '24.0.0'],
  ringRule: ['24.0.0'],
  promisesDiffer: ['24.15.0'],
  invalidDatesAreEqual: ['24.15.0'],
  rawTags: ['24.15.0', '25.4.0'],
  stablePartial: ['22.17.0', '24.0.0'],
};

function parseRelease(version) {
  const [major, minor = 0, patch = 0] = version.split('.').map((part) => Number.parseInt(part, 10));
  return { major, minor, patch };
}

const newestOf = (major) => ({ major, minor: 999, patch: 0 });

function isSince(release, versions) {
  const firsts = versions.map(parseRelease);
  const first = firsts.find(({ major }) => major === release.major);
  if (!first) return release.major > firsts.at(-1).major;
  return release.minor === first.minor ? release.patch >= first.patch : release.minor > first.minor;
}

/** The rules in force for a `rules` setting, as a flag for each name in `SINCE`. */
function rulesOf(setting, mode) {
  if (setting === 'classic') {
    const isPartial = mode === 'partial';
    return { isClassic: true, urls: true, ownCause: isPartial, deepMessages: isPartial };
  }
  const release = typeof setting === 'string' ? newestOf(Number(setting.slice(4))) : setting;
  const flags = Object.entries(SINCE).map(([name, since]) => [name, isSince(release, since)]);
  const always = mode === 'partial' && { ownCause: true, deepMessages: true };
  return { ...Object.fromEntries(flags), ...always };
}

const reported = parseRelease(process.versions.node);
const RUNNING_RELEASE = isNode ? reported : newestOf(reported.major - (reported.major % 2));

/** Whether the running Node is one of `versions` or later on its line, or on a line after them. */
const runsSince = (...versions) => isSince(RUNNING_RELEASE, versions);

module.exports = { RUNNING_RELEASE, SINCE, isNode, parseRelease, rulesOf, runsSince };
