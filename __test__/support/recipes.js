'use strict';

// A recipe says what a value is, and nothing of how V8 stores it. It is a primitive or a Part.

const { PRIMITIVES, STATES, TYPES, keysFor } = require('./palette');

const HOLE = Symbol('hole');

class Part {
  /** Properties, as [key, recipe]. */
  fields = [];
  /** Elements, members, a Map's keys and values in turn, or an Error's cause and errors. */
  items = [];
  /** Both sides of a pair get one and the same object. */
  isCommon = false;

  constructor(kind, type, state) {
    this.kind = kind;
    this.type = type;
    this.state = state;
  }

  /** A new part with the same children. */
  twin() {
    const twin = new Part(this.kind, this.type, this.state);
    twin.fields = this.fields.map(([key, child]) => [key, child]);
    twin.items = [...this.items];
    return twin;
  }
}

/** Copies a recipe with its sharing and cycles. `copies` ends up holding every new part. */
function copyRecipe(recipe, copies = new Map()) {
  if (!(recipe instanceof Part) || recipe.isCommon) return recipe;
  if (copies.has(recipe)) return copies.get(recipe);
  const copy = new Part(recipe.kind, recipe.type, recipe.state);
  copies.set(recipe, copy);
  copy.fields = recipe.fields.map(([key, child]) => [key, copyRecipe(child, copies)]);
  copy.items = recipe.items.map((child) => copyRecipe(child, copies));
  return copy;
}

const CONTAINERS = ['object', 'object', 'object', 'array', 'array', 'set', 'map'];
const HOLDERS = ['array', 'set', 'map'];
const EVERY_KIND = [...CONTAINERS, ...CONTAINERS, 'view', 'error', ...Object.keys(TYPES)];

/** Invents recipes of about `size` parts. */
class Author {
  #ancestors = [];
  #finished = [];

  constructor(random, size, { kinds = EVERY_KIND, primitives = 'any', shares = 0, loops = 0 }) {
    Object.assign(this, { random, size, kinds, shares, loops });
    this.primitives = PRIMITIVES[primitives];
  }

  value() {
    const { random } = this;
    if (this.#ancestors.length > 0 && random.chance(this.loops))
      return random.pick(this.#ancestors);
    if (this.#finished.length > 0 && random.chance(this.shares)) return random.pick(this.#finished);
    return this.size > 0 && random.chance(0.55) ? this.part() : random.pick(this.primitives);
  }

  blank(kind) {
    const { random } = this;
    const type = kind === 'view' || random.chance(0.25) ? random.pick(TYPES[kind]) : TYPES[kind][0];
    return new Part(kind, type, STATES[kind] && random.pick(STATES[kind]));
  }

  part(kind = this.random.pick(this.kinds)) {
    const { random } = this;
    const part = this.blank(kind);
    this.size--;
    this.#ancestors.push(part);
    part.items = this.#items(kind);
    const fieldCount = kind === 'object' ? random.below(5) : Number(random.chance(0.08));
    for (let count = 0; count < fieldCount; count++) {
      const key = random.pick(keysFor(kind));
      if (!part.fields.some(([taken]) => taken === key)) part.fields.push([key, this.value()]);
    }
    this.#ancestors.pop();
    this.#finished.push(part);
    part.isCommon = this.loops === 0 && this.#ancestors.length > 0 && random.chance(0.03);
    return part;
  }

  #items(kind) {
    const { random } = this;
    const list = (length, make) => {
      const items = [];
      while (items.length < length) items.push(make());
      return items;
    };
    const run = (name) =>
      list(random.below(random.chance(0.15) ? 40 : 5), () => random.pick(PRIMITIVES[name]));
    switch (kind) {
      case 'array':
        if (random.chance(0.2)) return run(random.pick(['integers', 'numbers', 'strings']));
        return list(random.below(5), () => (random.chance(0.06) ? HOLE : this.value()));
      case 'set':
      case 'arguments':
        return list(random.below(4), () => this.value());
      case 'map':
        return list(2 * random.below(4), () => this.value());
      case 'error':
        return list(random.below(3), () => this.value());
      case 'view':
      case 'buffer':
        return run(random.pick(['integers', 'numbers']));
      default:
        return [];
    }
  }
}

/** Copies of a few templates, each with some of its primitives drawn again. */
function lookAlikes(author, count) {
  const { random, primitives } = author;
  const templates = [author.part(), author.value(), author.value()].slice(0, random.between(1, 3));
  const redraw = (child) =>
    child instanceof Part || child === HOLE || random.chance(0.6) ? child : random.pick(primitives);
  return Array.from({ length: count }, () => {
    const copies = new Map();
    const member = redraw(copyRecipe(random.pick(templates), copies));
    for (const part of copies.values()) {
      for (const field of part.fields) field[1] = redraw(field[1]);
      if (part.kind !== 'view' && part.kind !== 'buffer') part.items = part.items.map(redraw);
    }
    return member;
  });
}

function collection(random, size, count, options) {
  const primitives = random.pick(['any', 'loose', 'loose', 'near', 'integers']);
  const kinds = random.chance(0.7) ? CONTAINERS : EVERY_KIND;
  const author = new Author(random, Math.min(size, 3), { primitives, kinds, ...options });
  const part = author.blank(random.pick(['set', 'set', 'map']));
  part.items = lookAlikes(author, part.kind === 'map' ? 2 * count : count);
  return part;
}

function nested(random, recipe, depth, kinds) {
  if (depth === 0) return recipe;
  const kind = random.pick(kinds);
  const outer = new Part(kind, TYPES[kind][0]);
  outer.items.push(nested(random, recipe, depth - 1, kinds));
  return outer;
}

/** Each gives a function that makes a part bigger, the same way every time. */
const PADDINGS = [
  function manyKeys(random) {
    const fields = Array.from({ length: random.pick([17, 70, 140]) }, (_, n) => [`key${n}`, n]);
    return (part) => part.fields.unshift(...fields.map((field) => [...field]));
  },
  function manyItems(random) {
    const items = Array.from({ length: random.pick([10, 66, 210]) }, (_, n) => 1000 + n);
    return (part) => HOLDERS.includes(part.kind) && part.items.unshift(...items);
  },
  function longList(random) {
    const items = Array(random.pick([40, 300, 2100])).fill('filler');
    return (part) =>
      part.fields.unshift(['list', Object.assign(new Part('array', Array), { items })]);
  },
  function deepChildren(random) {
    const depth = random.pick([2, 5, 18]);
    return (part) => {
      for (const field of part.fields) field[1] = nested(random, field[1], depth, ['array']);
      if (!HOLDERS.includes(part.kind)) return;
      part.items = part.items.map((item) => nested(random, item, depth, ['array']));
    };
  },
];

const FAMILIES = {
  trees: (random, size) => new Author(random, size, {}).part(),
  shared: (random, size) => new Author(random, size, { shares: 0.3 }).part(random.pick(CONTAINERS)),
  cyclic(random, size) {
    const options = { kinds: CONTAINERS, primitives: 'integers', shares: 0.1, loops: 0.25 };
    return new Author(random, Math.min(size, 6), options).part();
  },
  records(random, size) {
    const author = new Author(random, Math.min(size, 3), {});
    const part = author.blank('array');
    part.items = lookAlikes(author, random.between(2, size + 2));
    return part;
  },
  // Long enough for blocks of numbers and, in the soak, for threads.
  tables(random, size) {
    const primitives = PRIMITIVES[random.pick(['integers', 'near', 'numbers', 'loose'])];
    const kind = random.pick(['array', 'array', 'array', 'set', 'view']);
    const isFloats = kind === 'view';
    const type = isFloats ? random.pick([Float32Array, Float64Array]) : TYPES[kind][0];
    const [count, width] = random.pick([
      [8 * size, 3],
      [2, 60 * Math.min(size, 4)],
    ]);
    const table = new Part('array', Array);
    table.items = Array.from({ length: random.between(1, count) }, () => {
      const cell = () => random.pick(isFloats ? PRIMITIVES.near : primitives);
      const items = Array.from({ length: random.between(1, kind === 'set' ? 3 : width) }, cell);
      return Object.assign(new Part(kind, type), { items });
    });
    return table;
  },
  'small collections': (random, size) => collection(random, size, random.between(2, 4)),
  'medium collections': (random, size) => collection(random, size, random.between(5, 10)),
  'large collections': (random, size) => collection(random, size, random.between(33, 48)),
  'cyclic collections'(random, size) {
    const part = collection(random, size, random.between(2, 7), { loops: 0.15 });
    for (const member of part.items) {
      if (member instanceof Part && !member.isCommon) member.fields.push(['owner', part]);
    }
    return part;
  },
  // An engine may do less bookkeeping near the root, so the other families also start far from it.
  buried(random, size) {
    const core = FAMILIES[random.pick(['shared', 'cyclic', 'small collections'])](random, size);
    return nested(random, core, random.below(8 * size), ['array', 'array', 'array', 'set']);
  },
  // Past the sizes at which an engine works in batches, hashes keys or remembers pairs.
  padded(random, size) {
    const family = random.pick(['shared', 'cyclic', 'medium collections', 'cyclic collections']);
    const copies = new Map();
    const recipe = copyRecipe(FAMILIES[family](random, Math.min(size, 4)), copies);
    const pad = random.pick(PADDINGS)(random);
    const share = random.pick([0.3, 1]);
    for (const part of copies.values()) if (random.chance(share)) pad(part);
    return recipe;
  },
};

module.exports = { FAMILIES, HOLE, Part, copyRecipe };
