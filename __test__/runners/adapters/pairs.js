'use strict';

// Pairs of values that are alike but for the things on which runners and Node disagree.

const vm = require('node:vm');

const FOREIGN = vm.runInNewContext('({ Array, Date, Error, Map, Object, Set, Uint8Array })');
const SYMBOL = Symbol('key');
const KEYS = ['a', 'b', 'c', 'd', '0', '7', 'total', 'size', 'length', 'message', 'nodeType'];
const RARE_KEYS = ['constructor', 'toString', 'valueOf', '__proto__', 'asymmetricMatch', SYMBOL];
/** Under the key `asymmetricMatch`, it is a matcher whose answer is no boolean. */
const truthy = () => 'yes';
const PRIMITIVES = [0, -0, 1, 2, 1.5, NaN, '', '1', 'a', true, null, undefined, 1n, SYMBOL, truthy];

const secrets = new WeakMap();
const withSecret = (object, secret) => {
  secrets.set(object, secret);
  return object;
};
function* iterateSecret() {
  yield secrets.get(this);
}
function matchSecret(other) {
  return secrets.get(this) === other;
}
function isEqualNode(other) {
  return secrets.get(this) === secrets.get(other);
}
const NODE = { nodeType: 1, nodeName: 'P', isEqualNode };

class Point {}
class Totalled {
  get total() {
    return 1;
  }
}
/** Its total is in no property, as an ORM keeps a column. */
class Model {
  #total;
  constructor(total) {
    this.#total = total;
  }
  get total() {
    return this.#total;
  }
}
class CachingModel extends Model {
  get total() {
    return define(this, 'total', super.total).total;
  }
}
/** It looks like an iterator, and can be read again. */
class Link {
  next = null;
  *[Symbol.iterator]() {
    yield* Object.values(this);
  }
}
class List extends Array {}
class Bag extends Set {}
class Iterable {}
Iterable.prototype[Symbol.iterator] = iterateSecret;
class Secretive {}
Object.defineProperty(Secretive.prototype, 'asymmetricMatch', { value: matchSecret });
function OldError() {}
OldError.prototype = Object.create(Error.prototype);
class Failure extends Error {}
class Coded extends Error {
  get code() {
    return secrets.get(this);
  }
}
const INHERITED = { a: 1 };

const define = (object, key, value, enumerable = true) =>
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });

/** An object whose getter replaces itself with its value. */
const caching = (total) => ({
  get total() {
    return define(this, 'total', total).total;
  },
});

const USUAL = {
  object: [() => ({})],
  array: [() => []],
  set: [() => new Set()],
  map: [() => new Map()],
};
const UNUSUAL = {
  object: [
    () => new Point(),
    () => new Point(),
    () => new Totalled(),
    () => Object.create(null),
    () => Object.create(INHERITED),
    () => new FOREIGN.Object(),
    () => new OldError(),
    () => new Error('failed'),
    () => new Failure('failed'),
    () => /a/,
    () => new Proxy({}, {}),
    () => withSecret(new Iterable(), 1),
    () => define({}, 'total', 1, false),
    () => define({}, SYMBOL, 1, false),
    () => define({}, SYMBOL, 2, false),
    () => new Link(),
    () => new Model(1),
    () => new CachingModel(1),
    () => caching(1),
    () => ({ [Symbol.toStringTag]: 'Tagged' }),
    () => {
      const dictionary = { first: 0, second: 0 };
      delete dictionary.first;
      delete dictionary.second;
      return dictionary;
    },
  ],
  array: [
    () => new List(),
    () => new FOREIGN.Array(),
    () => Object.assign([], { x: 1, y: 1 }),
    () => Object.assign([], { y: 1, x: 1 }),
    () => new Proxy([], {}),
  ],
  set: [() => new Bag(), () => new FOREIGN.Set(), () => Object.assign(new Set(), { x: 1 })],
  map: [() => new FOREIGN.Map(), () => define(new Map(), 'has', () => false, false)],
};

/** Each takes 0 or 1. The two sides mostly get the same maker and the same number. */
const LEAVES = [
  (n) => new Date(n),
  (n) => new Date(n),
  (n) => new Date(n ? NaN : 0),
  (n) => new FOREIGN.Date(n),
  (n) => define(new Date(0), Symbol.toPrimitive, () => n, false),
  (n) => Object.assign(new Date(0), { n }),
  (n) => Uint8Array.of(n),
  (n) => Buffer.of(n),
  (n) => FOREIGN.Uint8Array.of(n),
  (n) => Int8Array.of(n),
  (n) => Float64Array.of(n ? -0 : 0, NaN),
  (n) => Object.assign(Uint8Array.of(0), { n }),
  (n) => Uint8Array.of(n).buffer,
  (n) => new DataView(Uint8Array.of(n, 0).buffer, 1),
  (n) => new RegExp(`${n}`),
  (n) => Object(n),
  (n) => new Error('failed', { cause: n }),
  (n) => new (n ? Failure : Error)('failed'),
  (n) => new Error('failed', n ? { cause: undefined } : {}),
  (n) => new Error('failed', { cause: n ? { a: 1 } : { a: 1, b: 2 } }),
  (n) => new AggregateError([n], 'failed'),
  (n) => withSecret(new Coded('failed'), n),
  (n) => define(new Error('failed'), 'code', n, false),
  (n) => Object.assign(new Error('failed'), n ? {} : { name: 'Other' }),
  (n) => Object.assign(new Error('failed'), n ? {} : { code: undefined }),
  (n) => define(new Error(), 'message', `${n}`, n === 0),
  (n) => define(new Error(), 'message', n ? [] : NaN, false),
  () => new FOREIGN.Error('failed'),
  (n) => new RegExp('a', n ? 'g' : ''),
  (n) => Object.assign(/a/g, { lastIndex: n }),
  (n) => define(/a/, 'source', `${n}`, false),
  (n) => Buffer.alloc(70).fill(n, 69),
  (n) => Buffer.alloc(70 + n),
  (n) => new Uint8Array(70 * n),
  (n) => (n ? Buffer.alloc(70) : new Uint8Array(70)),
  (n) => new (n ? Int8Array : Uint8Array)(70),
  (n) => Object.assign(new Uint8Array(70), { n }),
  (n) => new Float32Array(new Int32Array(70).fill(-1 - n, 9, 10).buffer),
  (n) => new Float32Array(new Int32Array(70).fill(-1 - n, 9, 10).fill(n, 60).buffer),
  (n) => `${'line\n'.repeat(30)}${n}`,
  (n) => new FOREIGN.Error(`${n}`),
  (n) => define(new OldError(), 'message', `${n}`),
  (n) => new URL(`file:///${n}`),
  (n) => new URLSearchParams({ n }),
  (n) => new Headers({ n }),
  (n) => new WeakSet(n ? [NODE] : []),
  (n) => Promise.resolve(n),
  (n) => [n, 2].values(),
  (n) => withSecret(new Iterable(), n),
  (n) => withSecret({ [Symbol.iterator]: iterateSecret }, n),
  (n) => withSecret(define({}, Symbol.iterator, iterateSecret, false), n),
  (n) => withSecret(new Secretive(), n),
  (n) => withSecret({ asymmetricMatch: matchSecret }, n),
  (n) => withSecret(define([], 'asymmetricMatch', matchSecret, false), n),
  (n) => withSecret({ ...NODE }, n),
  (n) => withSecret(Object.create(NODE), n),
  (n) => Object.create(n ? Set.prototype : Date.prototype),
  (n) => define([0], 0, 0, n === 0),
  (n) => define({}, SYMBOL, n, false),
  (n) => define(Object.create(null), SYMBOL, n, false),
  (n) => define(new Set(), SYMBOL, n, false),
  (n) => define({}, 'hidden', n, false),
  (n) => new Model(n),
  caching,
  (n) => (n ? [,] : [undefined]),
  (n) => (n ? [] : [undefined]),
  (n) =>
    (function () {
      // biome-ignore lint/complexity/noArguments: it is the value under test
      return arguments;
    })(n),
  (n) => ({
    get n() {
      return n;
    },
  }),
  (n) => ({
    get n() {
      if (n) throw new EvalError('from a getter');
      return n;
    },
  }),
];

/** Large enough that no value with it is left to the runner, and quick for the runner all the same. */
const BALLAST = [0, 1].map(() => new Set(Array(1001).keys()));
const LONG_LISTS = BALLAST.map((set) => [...set]);

/** On both sides of the lengths at which the adapters change their ways. */
const LENGTHS = [15, 16, 17, 31, 32, 33, 63, 64, 65, 96, 97, 352, 353];
const DEPTHS = [17, 60, 63, 64, 65, 130];

/** Pairs that only the runner can settle, and that some or all of its matchers accept. */
const DOUBTS = [
  () => [Object(1), Object(1)],
  () => [caching(1), { total: 1 }],
  () => [new Model(1), { total: 1 }],
  () => [new CachingModel(1), { total: 1 }],
  () => [{ [SYMBOL]: [1] }, { [SYMBOL]: [1] }],
  () => [new Map([[0, Object(1)]]), new Map([[0, Object(1)]])],
];

class PairMaker {
  #random;
  #options;
  #matchers;
  #rate;
  #oddity;
  #cycles;
  #liveliness;
  #counters = [];
  #ancestors = [];
  #earlier = [];

  /** `matchers` make the runner's asymmetric matchers for a value. */
  constructor(random, options) {
    this.#random = random;
    this.#options = options;
    this.#matchers = options.matchers;
    this.#rate = random.pick([0, 0.01, 0.03, 0.1]);
    this.#oddity = random.pick([0, 0.05, 0.3]);
    this.#cycles = random.pick([0, 0, 0, 0.1, 0.3]);
    // On a cycle the runner starts over, and so may run the test's code a second time.
    this.#liveliness = this.#cycles > 0 ? 0 : random.pick([0, 0.05, 0.2]);
  }

  /** What the matchers with state have been asked, in order. */
  calls = [];

  /** Values whose code has a state, or changes another part of the values. */
  #lively() {
    const random = this.#random;
    const choice = random.below(4);
    if (choice === 0) return random.pick(DOUBTS)();
    if (choice === 1 && this.#matchers.length > 0) {
      const [id, answers] = [random.below(1000), [!this.#strays(), random.chance(0.3)]];
      const asymmetricMatch = () => this.calls.push(id) > 0 && (answers.shift() ?? false);
      return [random.pick([1, {}]), Object.create({ asymmetricMatch })];
    }
    // Each side has a counter, somewhere else in the values, that its getter sets.
    const counters = this.#counters.length > 0 && random.chance(0.6) && random.pick(this.#counters);
    if (!counters) {
      this.#counters.push([{ count: 0 }, { count: random.below(2) }]);
      return this.#counters.at(-1);
    }
    return counters.map((counter) => {
      const count = random.below(2);
      return {
        get touched() {
          counter.count = count;
          return true;
        },
      };
    });
  }

  /** Many plain children, with few or many pairs in doubt among them. */
  #wide() {
    const random = this.#random;
    const [length, density] = [random.pick(LENGTHS), random.pick([0, 0.005, 0.06, 0.5])];
    const doubt = random.pick(DOUBTS);
    const pairs = Array.from({ length }, (_, id) =>
      random.chance(density) ? doubt() : [0, 1].map(() => ({ id, tags: [id] })),
    );
    for (let count = random.below(3); count > 0; count--)
      pairs[random.below(length)] = this.pair(1);
    const sides = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    const form = random.below(6);
    if (form === 0) return sides.map((side) => ({ ...side }));
    // Iterators and matchers with state would show that a long Set is searched in another order.
    const isStill = this.#liveliness === 0 && this.#oddity === 0;
    return form === 1 && isStill && length < 70 ? sides.map((side) => new Set(side)) : sides;
  }

  /** Members in another order, some of them repeated, in doubt or without a partner. */
  #unordered() {
    const random = this.#random;
    const [length, density] = [random.pick([16, 17, 64, 70]), random.pick([0, 0.03, 1])];
    const [, , , any, arrayContaining, objectContaining] = this.#matchers;
    const doubts = [
      (id) => [0, 1].map(() => ({ id, box: Object(1) })),
      (id) => [0, 1].map(() => [[id], Object(1)]),
      (id) => [{ id, more: 1 }, objectContaining?.({ id }) ?? { id, more: 1 }],
      (id) => [0, 1].map((side) => ({ id, at: (side && any?.(1)) || 1 })),
    ];
    const plain = random.pick([(id) => ({ id }), (id) => [[id % 9]], (id) => id % 50]);
    const doubt = random.pick(doubts);
    const pairs = Array.from({ length }, (_, id) =>
      random.chance(density) ? doubt(id) : [plain(id), plain(id)],
    );
    const odd = [
      () => [plain(1), plain(2)],
      () => [plain(1), plain(-1)],
      () => [{ id: 1 }, { id: 1, absent: undefined }],
      () => [0, -0],
      () => [2, 3].map((last) => ({ steps: [1, last].values(), id: -1 })),
      () => this.#ancestors.at(-1) ?? [1, 1],
    ];
    if (random.chance(0.5)) pairs[random.below(length)] = this.#eitherWay(random.pick(odd)());
    const sides = [pairs.map(([own]) => own), random.shuffled(pairs.map(([, other]) => other))];
    if (random.chance(0.15)) {
      for (const side of sides) side.push(undefined);
      delete random.pick(sides)[length];
    }
    const form = this.#options.areMembers ? -1 : random.below(3);
    if (form === 0) return sides.map((side) => new Set(side));
    if (form === 1) return sides.map((side) => new Map(Array.from(side, (key) => [key, 1])));
    return form === 2 && arrayContaining ? [sides[0], arrayContaining(sides[1])] : sides;
  }

  /** Objects that link to one another, mostly in the same way on both sides. */
  #graph() {
    const random = this.#random;
    const nodes = Array.from({ length: random.between(2, 4) }, () => {
      const ids = this.#pickTwo(() => random.below(2));
      return ids.map((id) => ({ id }));
    });
    const collect = random.pick([
      (links) => links,
      (links) => new Set(links),
      (links) => ({ ...links }),
    ]);
    for (const pair of nodes) {
      const links = Array.from({ length: random.between(1, 2) }, () =>
        this.#pickTwo(() => random.pick(nodes)),
      );
      const [leaves, isShared] = [this.#leaf(), random.chance(0.1)];
      for (const side of [0, 1]) {
        pair[side].links = collect(links.map((targets) => targets[side][isShared ? 0 : side]));
        pair[side].leaf = leaves[side];
      }
    }
    return nodes[0];
  }

  #deep() {
    let pair = this.pair(1);
    const wrap = this.#random.pick([(next) => [next], (next) => ({ next })]);
    for (let depth = this.#random.pick(DEPTHS); depth > 0; depth--) pair = pair.map(wrap);
    return pair;
  }

  #strays = () => this.#random.chance(this.#rate);
  #isOdd = () => this.#random.chance(this.#oddity);

  #pickTwo(choose) {
    const first = choose();
    return [first, this.#strays() ? choose() : first];
  }

  #eitherWay(pair) {
    return this.#random.chance(0.5) ? pair : pair.toReversed();
  }

  #leaf() {
    const random = this.#random;
    if (!this.#isOdd()) return this.#pickTwo(() => random.pick(PRIMITIVES));
    const numbers = random.chance(0.2)
      ? this.#eitherWay([0, 1])
      : this.#pickTwo(() => random.below(2));
    return this.#pickTwo(() => random.pick(LEAVES)).map((make, side) => make(numbers[side]));
  }

  /** Back to ancestors: in step, at other depths, on one side only, or after one more round. */
  #cycle() {
    const random = this.#random;
    const [[actual], [, expected]] = this.#pickTwo(() => random.pick(this.#ancestors));
    const choice = random.below(8);
    if (choice === 0) return [actual, actual];
    if (choice > 2) return [actual, expected];
    const side = random.below(2);
    const original = [actual, expected][side];
    const copy = Array.isArray(original) ? [] : {};
    this.unfinished.push(() => {
      for (const key of Object.keys(original)) {
        const isMatcher = choice === 1 && this.#matchers.length > 0 && random.chance(0.7);
        define(copy, key, isMatcher ? this.#matchers[0]() : original[key]);
      }
    });
    return side === 0 ? [original, copy] : [copy, original];
  }

  unfinished = [];

  pair(depth) {
    const random = this.#random;
    if (this.#ancestors.length > 0 && random.chance(this.#cycles)) return this.#cycle();
    if (random.chance(this.#liveliness)) return this.#lively();
    if (this.#cycles > 0 && random.chance(0.1)) return this.#graph();
    // Searches are made in another order, which code with a state would show.
    if (this.#liveliness === 0 && random.chance(0.01)) return this.#unordered();
    if (depth > 1 && random.chance(0.02)) return random.chance(0.9) ? this.#wide() : this.#deep();
    if (this.#earlier.length > 0 && random.chance(0.04)) return random.pick(this.#earlier);
    const pair = depth === 0 || random.chance(0.3) ? this.#leaf() : this.container(depth);
    this.#earlier.push(pair);
    if (random.chance(0.04)) return [pair[0], pair[0]];
    if (this.#strays()) return this.#eitherWay([pair[0], this.#leaf()[0]]);
    if (this.#matchers.length === 0 || !this.#isOdd() || random.chance(0.5)) return pair;
    const matched = [pair[0], random.pick(this.#matchers)(pair[1])];
    return random.chance(0.9) ? matched : matched.reverse();
  }

  root() {
    const random = this.#random;
    return this.#options.areMembers ? this.#unordered() : this.container(random.between(1, 4));
  }

  container(depth) {
    const random = this.#random;
    const kind = random.pick(['object', 'object', 'object', 'array', 'array', 'set', 'map']);
    const choose = () => random.pick((this.#isOdd() ? UNUSUAL : USUAL)[kind]);
    const makers = random.chance(0.2) ? [choose(), choose()] : this.#pickTwo(choose);
    const pair = makers.map((make) => make());
    this.#ancestors.push(pair);
    const entries = [[], []];
    for (let count = random.below(5); count > 0; count--) {
      const name = random.pick(this.#isOdd() ? RARE_KEYS : KEYS);
      const keys = kind === 'map' && random.chance(0.3) ? this.pair(depth - 1) : [name, name];
      const isUndefined = random.chance(0.08);
      const values = isUndefined ? [undefined, undefined] : this.pair(depth - 1);
      const absent = this.#strays() || (isUndefined && random.chance(0.4)) ? random.below(2) : -1;
      for (const side of [0, 1]) {
        if (side !== absent) entries[side].push([keys[side], values[side]]);
        else if (kind === 'array' && random.chance(0.5)) entries[side].push(undefined);
      }
    }
    this.#ancestors.pop();
    if (kind === 'set' && entries[0].length > 1 && this.#strays()) {
      // Two members on one side with the same partner, which runners allow.
      entries[0][1] = [undefined, entries[1][0]?.[1]];
    }
    if (kind !== 'array' && random.chance(0.4)) entries[1] = random.shuffled(entries[1]);
    for (const side of [0, 1]) for (const entry of entries[side]) put(pair[side], kind, entry);
    return pair;
  }
}

function put(container, kind, entry) {
  if (entry === undefined) container.length++;
  else if (kind === 'array') container.push(entry[1]);
  else if (kind === 'set') container.add(entry[1]);
  else if (kind === 'map') container.set(...entry);
  else define(container, ...entry);
}

/** The same choices give the same pair anew, with its iterators unused and its `calls` empty. */
function makePair(random, options) {
  const maker = new PairMaker(random, options);
  return Object.assign(withBallast(random, maker, options), { calls: maker.calls });
}

function withBallast(random, maker, { isLarge, coversSets, areMembers }) {
  const pair = maker.root();
  for (const finish of maker.unfinished) finish();
  if (!isLarge) return pair;
  const ballast = coversSets ? BALLAST : LONG_LISTS;
  const place = random.below(3);
  if ((place === 0 || areMembers) && pair.every(Array.isArray)) {
    for (const side of [0, 1]) pair[side].unshift(ballast[side]);
    return pair;
  }
  return pair.map((value, side) =>
    place === 1 ? [value, ballast[side]] : { ballast: ballast[side], value },
  );
}

module.exports = { caching, makePair, Model };
