'use strict';

// The generator behind the property tests and the soak.

const { Builder } = require('./build');
const { nearCopy } = require('./edits');
const { Pixel, Point, SYMBOLS } = require('./palette');
const { FAMILIES } = require('./recipes');

const hasKey = (object, key) => Object.hasOwn(object, key);

/** For each option of `configure`, values that matter to generated pairs. */
const OPTIONS = {
  skipPrototype: [true],
  tolerance: [
    { absolute: 0.25, relative: 0 },
    { absolute: 0, relative: 0.2 },
    { absolute: 1, relative: 0.01 },
  ],
  ignoreKeys: [['b'], ['b', 'a', SYMBOLS[0]], ['b', '1'], ['b', 'message', 'cause', 'lastIndex']],
  comparators: [
    [[Point, (a, b) => hasKey(a, 'a') === hasKey(b, 'a')]],
    [
      // Neither symmetric nor transitive, and hidden by no later entry.
      [Pixel, (a, b) => (Object.keys(a).length + 2 - Object.keys(b).length) % 3],
      [Point, () => true],
      [Date, (a, b) => !(Math.abs(a.getTime() - b.getTime()) > 1)],
    ],
    [[Set, (a, b) => a.size >= b.size]],
  ],
  hiddenState: [true],
  ignoreUndefined: [true],
  ignoreOrder: [true],
};

/** Makes a pair that is usually equal under `settings` and `mode`, or one change apart. */
function generatePair(random, { family, size, settings, mode, computed }) {
  const recipe = FAMILIES[family](random, size);
  const recipes = [recipe, nearCopy(random, recipe, settings, mode)];
  if (random.chance(mode === 'partial' ? 0.15 : 0.5)) recipes.reverse();
  const builder = new Builder(random, computed ?? random.pick([0, 0, 0, 0.15]));
  const [actual, expected] = recipes.map((side) => builder.build(side));
  return { actual, expected, settings, mode, builder };
}

module.exports = { FAMILY_NAMES: Object.keys(FAMILIES), OPTIONS, generatePair };
