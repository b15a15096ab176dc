'use strict';

const { LOOSE_FAMILIES, PRIMITIVES, STATES, TYPES, keysFor } = require('./palette');
const { HOLE, Part, copyRecipe } = require('./recipes');

const holdsBytes = (part) => part.kind === 'view' || part.kind === 'buffer';
const itemWidth = (part) => (part.kind === 'map' ? 2 : 1);

/** Replaces one child with what `change` makes of it. Returns false if there is none. */
function changeChild(random, part, change) {
  const position = random.below(part.fields.length + part.items.length);
  if (position < part.fields.length) {
    part.fields[position][1] = change(part.fields[position][1]);
    return true;
  }
  if (part.items.length === 0) return false;
  const index = position - part.fields.length;
  const child = change(part.items[index] === HOLE ? undefined : part.items[index]);
  part.items[index] = holdsBytes(part) && typeof child !== 'number' ? random.below(4) : child;
  return true;
}

function looseTwin(random, value) {
  const family = LOOSE_FAMILIES.find((members) => members.includes(value));
  return family ? random.pick(family) : value;
}

const nudge = (random, value) =>
  typeof value === 'number' ? value + random.pick([-0.25, 0.25, 0.5, 1]) : value;

function dropField(random, part) {
  return part.fields.splice(random.below(part.fields.length), 1).length > 0;
}

function dropItem(random, part) {
  const width = itemWidth(part);
  return part.items.splice(width * random.below(part.items.length / width), width).length > 0;
}

function addField(random, part, child = random.pick(PRIMITIVES.loose)) {
  const key = random.pick(keysFor(part.kind));
  if (part.fields.some(([taken]) => taken === key)) return false;
  part.fields.push([key, child]);
  return true;
}

/** Each makes one small change to a part, or returns false. */
const EDITS = [
  (random, part) => changeChild(random, part, () => random.pick(PRIMITIVES.any)),
  (random, part) => changeChild(random, part, () => random.pick(PRIMITIVES.loose)),
  (random, part) => changeChild(random, part, (child) => looseTwin(random, child)),
  (random, part) => changeChild(random, part, (child) => nudge(random, child)),
  // Ends a sharing, or unrolls a cycle by one turn.
  (random, part) => changeChild(random, part, (c) => (c instanceof Part ? c.twin() : c)),
  (random, part, parts) => changeChild(random, part, () => random.pick(parts)),
  dropField,
  dropItem,
  (random, part) => addField(random, part),
  function renameField(random, part) {
    const field = part.fields.pop();
    return field !== undefined && addField(random, part, field[1]);
  },
  function repeatItem(random, { items }) {
    if (items.length < 2) return false;
    items[random.below(items.length)] = copyRecipe(random.pick(items));
    return true;
  },
  function swapItems(random, { items }) {
    if (items.length < 2) return false;
    const [i, j] = [random.below(items.length), random.below(items.length)];
    [items[i], items[j]] = [items[j], items[i]];
    return true;
  },
  function punchHole(random, { kind, items }) {
    if (kind === 'array') items[random.below(items.length + 1)] = HOLE;
    return kind === 'array';
  },
  function changeType(random, part) {
    part.type = random.pick(TYPES[part.kind]);
    return true;
  },
  function changeState(random, part) {
    if (part.kind in STATES) part.state = random.pick(STATES[part.kind]);
    return part.kind in STATES;
  },
  function changeKind(random, part) {
    if (!['array', 'set', 'arguments'].includes(part.kind) || part.items.includes(HOLE))
      return false;
    // A Set's integer keys would clash with an array's elements.
    if (part.fields.some(([key]) => key === '0' || key === '7')) return false;
    part.kind = random.pick(['array', 'set', 'arguments']);
    part.type = TYPES[part.kind][0];
    return true;
  },
];

/** Changes all over a recipe that the comparison is likely to forgive. */
function blur(random, part, settings, mode) {
  if (mode === 'partial' && random.chance(0.4)) random.pick([dropField, dropItem])(random, part);
  if (mode === 'loose') changeChild(random, part, (child) => looseTwin(random, child));
  if (settings.tolerance && random.chance(0.5)) changeChild(random, part, (c) => nudge(random, c));
  if (settings.skipPrototype && random.chance(0.3)) part.type = random.pick(TYPES[part.kind]);
  if (settings.ignoreKeys) part.fields = part.fields.filter(([key]) => key !== 'b');
  if (settings.ignoreUndefined && random.chance(0.4) && addField(random, part, 0)) {
    part.fields.at(-1)[1] = undefined;
  }
  if (settings.ignoreOrder && part.kind === 'array') part.items = random.shuffled(part.items);
  if (settings.comparators && random.chance(0.3)) dropField(random, part);
}

/** A copy of a recipe that is usually equal to it, or one change away. */
function nearCopy(random, recipe, settings, mode) {
  const copies = new Map();
  const copy = copyRecipe(recipe, copies);
  const parts = [...copies.values()];
  if (random.chance(0.4)) for (const part of parts) blur(random, part, settings, mode);
  let wanted = random.pick([0, 0, 0, 1, 1, 1, 1, 2]);
  while (wanted > 0) if (random.pick(EDITS)(random, random.pick(parts), parts)) wanted--;
  return copy;
}

module.exports = { nearCopy };
