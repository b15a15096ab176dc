'use strict';

// Types beyond those in options.test.js whose state is in no enumerable property.

const assert = require('node:assert');
const { it } = require('node:test');
const { DIFFERENT, EQUAL, assertVerdicts, isNode } = require('../support/readers');

const SETTINGS = { hiddenState: true };
const { DisposableStack, Iterator, SuppressedError, URLPattern } = globalThis;

/** Checks a pair by itself, and among other members of Sets in opposite orders. */
function check(makePair, verdicts) {
  assertVerdicts(makePair, verdicts, SETTINGS);
  const others = () => Array.from('abcdefgh', (name) => ({ name }));
  const inSets = ([a, b]) => [new Set([a, ...others()]), new Set([b, ...others()].reverse())];
  assertVerdicts(() => inSets(makePair()), verdicts, SETTINGS);
}

const READABLE = {
  'Intl.NumberFormat': (n) => new Intl.NumberFormat(n ? 'en' : 'de'),
  'Intl.DateTimeFormat': (n) => new Intl.DateTimeFormat('en', { hour: 'numeric', hour12: !n }),
  'Intl.Collator': (n) => new Intl.Collator('en', { numeric: !n }),
  'Intl.Locale': (n) => new Intl.Locale(n ? 'en-GB' : 'en-US'),
  ...(isNode && { TextDecoder: (n) => new TextDecoder(n ? 'utf-8' : 'utf-16le') }),
  ...(isNode && URLPattern && { URLPattern: (n) => new URLPattern({ pathname: `/${n}` }) }),
};
for (const [name, make] of Object.entries(READABLE)) {
  it(`compares ${name} by content`, () => {
    check(() => [make(0), make(0)], EQUAL);
    check(() => [make(0), make(1)], DIFFERENT);
  });
}

const UNREADABLE = {
  'Map iterator': () => new Map([[1, 2]]).entries(),
  'Set iterator': () => new Set([1]).values(),
  'array iterator': () => [1].values(),
  'iterator of matches': () => 'a'.matchAll(/a/g),
  generator: () => (function* () {})(),
  'async generator': () => (async function* () {})(),
  AbortController: () => new AbortController(),
  'WebAssembly.Memory': () => new WebAssembly.Memory({ initial: 0 }),
  ...(Iterator && { 'iterator helper': () => [1].values().map(String) }),
  ...(DisposableStack && { DisposableStack: () => new DisposableStack() }),
};
for (const [name, make] of Object.entries(UNREADABLE)) {
  it(`lets each ${name} equal only itself`, () => {
    const one = make();
    check(() => [[one], [one]], EQUAL);
    check(() => [one, make()], DIFFERENT);
  });
}

/** As Vue's `reactive` does, it binds a collection's methods to the real one. */
const reactive = (collection) =>
  new Proxy(collection, {
    get: (target, key) =>
      key !== 'constructor' && typeof target[key] === 'function'
        ? target[key].bind(target)
        : target[key],
  });

it('compares a reactive Set or Map by its entries', () => {
  check(() => [new Set([{ a: 1 }, 2]), new Set([2, { a: 1 }])].map(reactive), EQUAL);
  check(() => [new Set([1]), new Set([2])].map(reactive), DIFFERENT);
  check(() => [reactive(new Map([[1, [2]]])), new Map([[1, [2]]])], EQUAL);
  check(() => [new Map([[1, [2]]]), new Map([[1, [3]]])].map(reactive), DIFFERENT);
  check(() => [new Proxy(new Set([1]), {}), new Proxy(new Set([2]), {})], DIFFERENT);
});

it('compares what a SuppressedError holds', { skip: !SuppressedError }, () => {
  const make = (error, suppressed) => new SuppressedError(new Error(error), { suppressed });
  check(() => [make('a', 1), make('a', 1)], EQUAL);
  check(() => [make('a', 1), make('b', 1)], DIFFERENT);
  check(() => [make('a', 1), make('a', 2)], DIFFERENT);
});

it('leaves an iterator unused', () => {
  const iterator = new Set([1]).values();
  check(() => [iterator, new Set([1]).values()], DIFFERENT);
  assert.deepStrictEqual([...iterator], [1]);
});

it("compares DOM nodes as the DOM's isEqualNode does", { skip: !isNode }, () => {
  const { JSDOM } = require('jsdom');
  const sources = [
    '<p>one',
    '<p>two',
    '<p>one<!---->',
    '<p><b></b><i></i>',
    '<p><b><i></i></b>',
    '<p id=a class=b>',
    '<p class=b id=a>',
    '<p id=b class=a>',
    '<p><a></a>',
    '<p><svg></svg>',
  ];
  const parse = (source) => JSDOM.fragment(source).firstChild;
  const copies = sources.map(parse);
  for (const a of sources.map(parse)) {
    for (const b of copies) check(() => [a, b], a.isEqualNode(b) ? EQUAL : DIFFERENT);
  }
  check(() => ['<template>one', '<template>two'].map(parse), DIFFERENT);
});
