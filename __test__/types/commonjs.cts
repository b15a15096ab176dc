import nodeAssert = require('node:assert');
import assert = require('native-deep-equal');
import strict = require('native-deep-equal/strict');

import { AssertionError, type Difference, deepStrictEqual } from 'native-deep-equal';
import { deepEqual, type Options } from 'native-deep-equal/strict';
import 'native-deep-equal/register';
import 'native-deep-equal/jest';

import chaiPlugin = require('native-deep-equal/chai');

export const plugin: (chai: object, utils: object) => void = chaiPlugin;

export const standsInForNode: typeof nodeAssert = assert;
export const standsInForStrict: typeof nodeAssert.strict = strict;

export function narrows(a: string | null, b: unknown, c: unknown, d: unknown, e: unknown) {
  assert(a);
  assert.deepStrictEqual(b, { id: 1 });
  assert.strict.deepEqual(c, [1]);
  deepStrictEqual(d, 'text');
  deepEqual(e, 1);
  return [a.length, b.id, c.length, d.length, e.toFixed()];
}

export function narrowsStrictly(a: string | null, b: unknown) {
  strict(a);
  strict.equal(b, 1);
  return [a.length, b.toFixed()];
}

export function looseDoesNotNarrow(value: unknown) {
  assert.deepEqual(value, { id: 1 });
  // @ts-expect-error: still unknown
  return value.id;
}

export function neverReturns(): string {
  assert.fail('unreachable');
}

export function pathOf(error: unknown): assert.Path | undefined {
  return error instanceof AssertionError ? error.path : undefined;
}

const options: Options = {
  rules: 'classic',
  skipPrototype: true,
  tolerance: { absolute: 0.1 },
  ignoreKeys: ['id', Symbol.iterator],
  comparators: [[URL, (a: URL, b: URL) => a.host === b.host]],
  hiddenState: true,
  ignoreUndefined: true,
  ignoreOrder: true,
  diff: 'full',
};

export function narrowsWhenConfigured(value: unknown) {
  const configured: assert.Surface = assert.configure(options);
  configured.deepStrictEqual(value, { id: 1 });
  return value.id;
}

export function narrowsThroughReturnType(c: ReturnType<typeof assert.configure>, value: unknown) {
  c.deepStrictEqual(value, { id: 1 });
  return value.id;
}

export function narrowsWhenConfiguredStrictly(a: unknown, b: unknown) {
  const configured: assert.StrictSurface = strict.configure(options);
  configured.deepEqual(a, { id: 1 });
  const { strictEqual }: assert.Surface = assert.configure(options);
  const equal: typeof assert.strictEqual = strictEqual;
  equal(b, 1);
  return [a.id, b.toFixed()];
}

export function needsNoAnnotation(a: unknown, b: unknown) {
  const c = assert.configure({});
  c(a);
  c.ok(a, 'message');
  c.ifError(a);
  c.strictEqual(a, b, new Error('mine'));
  c.deepStrictEqual(a, b);
  c.deepStrictEqual<number>(a, 1);
  c.strict(a);
  c.strict.equal(a, b);
  c.strict.strict.deepEqual(a, b);
  c.configure({}).deepStrictEqual(a, b);

  const { deepStrictEqual, ok } = assert.configure({});
  deepStrictEqual(a, b);
  ok(a);

  assert.configure({ skipPrototype: true }).deepStrictEqual(Object.create(null), {});
  strict.configure({}).deepEqual(a, b);
  strict.configure({})(a);
  // @ts-expect-error: a number is no message
  c.deepStrictEqual(a, b, 1);
}

export const configuredStandsIn: typeof nodeAssert = assert.configure();
export const aligned: Difference[] = assert.diff([], [], { align: true });
export const differences: Difference[] = assert.diff(1, 2, { mode: 'loose', limit: 1 });
export const lines: string[] = assert.explainLooseEqual(1, '1').steps.map((step) => step.text);
export const reader: 'direct' | 'portable' = strict.reader.name;
export const verdict: boolean = assert.isDeepStrictEqual(1, 2, true);

// @ts-expect-error: no such rules
assert.configure({ rules: 'node21' });
// @ts-expect-error: no such option
assert.configure({ tolerant: true });
// @ts-expect-error: no such mode
assert.diff(1, 2, { mode: 'fuzzy' });
// @ts-expect-error: not a boolean
assert.diff(1, 2, { align: 'yes' });
// @ts-expect-error: `expected` is missing
assert.partialDeepStrictEqual(1);

// By their paths, as a resolver finds them that ignores `exports`.
import strictByPath = require('../../strict.js');
import chaiByPath = require('../../chai.js');

export const byPath: [typeof strict, typeof chaiPlugin] = [strictByPath, chaiByPath];
export const optionsByPath: strictByPath.Options = { ignoreOrder: true };
