'use strict';

// A path as text, such as `rows[3].tags.has('sale')`.

const { isIdentifier, preview } = require('./preview');

/** @typedef {import('../engine').Difference['path']} Path */
/** @import { Style } from './preview' */

/** Steps kept at each end of a long path. */
const PATH_END = 8;
const MAX_STEP_WIDTH = 60;

/** The notes for a place where only one side has something. */
const ONE_SIDED = { missing: 'missing, only in expected', extra: 'extra, only in actual' };

/** @type {(step: Path[number], style: Style) => string} */
function formatStep(step, style) {
  if (typeof step === 'object') {
    return 'mapKey' in step
      ? `.get(${preview(step.mapKey, style)})`
      : `.has(${preview(step.setMember, style)})`;
  }
  return isIdentifier(step) ? `.${String(step)}` : `[${preview(step, style)}]`;
}

/** @type {(path: Path, style: Style) => string} */
function formatPath(path, style) {
  if (path.length === 0) return 'the top level';
  const inPath = { ...style, width: MAX_STEP_WIDTH };
  const join = (/** @type {Path} */ steps) =>
    steps.map((step) => formatStep(step, inPath)).join('');
  const skipped = path.length - 2 * PATH_END;
  const text =
    skipped > 1
      ? `${join(path.slice(0, PATH_END))} <${skipped} more steps> ${join(path.slice(-PATH_END))}`
      : join(path);
  return text.replace(/^\./, '');
}

module.exports = { formatPath, ONE_SIDED };
