'use strict';

// Turns the engine's report into a list of differences.

const { StepKind } = require('./reader/protocol');

const NOWHERE = -1;

/**
 * @param {import('./reader/native').NativeReport} report
 * @returns {import('./engine').Difference[]}
 */
function listDifferences([values, steps, differences]) {
  const list = [];
  for (let at = 0; at < differences.length; at += 4) {
    const last = differences[at];
    /** @type {any[]} */
    const path = [];
    for (let step = last; step !== NOWHERE; step = steps[3 * step]) {
      const kind = steps[3 * step + 1];
      const key = kind === StepKind.TypedIndex ? steps[3 * step + 2] : values[steps[3 * step + 2]];
      if (kind === StepKind.MapKey) path.push({ mapKey: key });
      else path.push(kind === StepKind.SetMember ? { setMember: key } : key);
    }
    const isElement = last !== NOWHERE && steps[3 * last + 1] === StepKind.TypedIndex;
    const tickets = [differences[at + 1], differences[at + 2]];
    const shift = differences[at + 3];
    const [actual, expected] = tickets.map((ticket, side) =>
      isElement && ticket !== NOWHERE
        ? Object(values[ticket])[path[0] + side * shift]
        : values[ticket],
    );
    /** @type {import('./engine').Difference['kind']} */
    let kind = 'changed';
    if (tickets[0] === NOWHERE) kind = 'missing';
    if (tickets[1] === NOWHERE) kind = 'extra';
    list.push({ path: path.reverse(), kind, actual, expected });
  }
  return list;
}

module.exports = { listDifferences };
