'use strict';

const { looseSteps } = require('./engine');
const { preview } = require('./failure');

/** @param {unknown} value */
function describe(value) {
  return `the ${typeof value === 'bigint' ? 'BigInt' : typeof value} ${preview(value)}`;
}

/**
 * The engine's record of how `x == y` is decided, with a readable line for each coercion.
 *
 * @param {unknown} x
 * @param {unknown} y
 */
function explainLooseEqual(x, y) {
  const { result, steps } = looseSteps(x, y);
  return {
    result,
    steps: steps.map(({ operation, operands, side, to }) => {
      const from = operands[side];
      const failed = operation === 'StringToBigInt' && to === undefined;
      const outcome = failed ? 'is not an integer' : `becomes ${preview(to)}`;
      const text = `${preview(operands[0])} == ${preview(operands[1])}: ${describe(from)} ${outcome}`;
      return { operation, operands, from, to, text };
    }),
  };
}

module.exports = { explainLooseEqual };
