'use strict';

// Turns the engine's report into a list of differences.

// `src/engine/report.rs` has the same numbers.
const MAP_KEY = 1;
const SET_MEMBER = 2;
const VIEW_INDEX = 3;
const NOWHERE = 0xffffffff;

/**
 * @param {import('./native').NativeReport} report
 * @returns {import('../engine').Difference[]}
 */
function listDifferences([values, steps, differences]) {
  const list = [];
  for (let at = 0; at < differences.length; at += 3) {
    const last = differences[at];
    /** @type {any[]} */
    const path = [];
    for (let step = last; step !== NOWHERE; step = steps[3 * step]) {
      const form = steps[3 * step + 1];
      const key = values[steps[3 * step + 2]];
      if (form === MAP_KEY) path.push({ mapKey: key });
      else path.push(form === SET_MEMBER ? { setMember: key } : key);
    }
    const isElement = last !== NOWHERE && steps[3 * last + 1] === VIEW_INDEX;
    const tickets = [differences[at + 1], differences[at + 2]];
    const [actual, expected] = tickets.map((ticket) =>
      isElement && ticket !== NOWHERE ? Object(values[ticket])[path[0]] : values[ticket],
    );
    /** @type {import('../engine').Difference['kind']} */
    let kind = 'changed';
    if (tickets[0] === NOWHERE) kind = 'missing';
    if (tickets[1] === NOWHERE) kind = 'extra';
    list.push({ path: path.reverse(), kind, actual, expected });
  }
  return list;
}

module.exports = { listDifferences };
