import type nodeAssert from 'node:assert';
import assert, {
  Assert,
  AssertionError,
  type AssertOptions,
  type AssertStrict,
  type Comparator,
  configure,
  deepEqual,
  deepStrictEqual,
  fail,
  ok,
  type Path,
  type StrictSurface,
  strict,
} from 'native-deep-equal';
import chaiPlugin from 'native-deep-equal/chai';
import 'native-deep-equal/vitest';
import strictDefault, { deepEqual as strictDeepEqual } from 'native-deep-equal/strict';
import 'native-deep-equal/register';

export const standsInForNode: typeof nodeAssert = assert;
export const standsInForStrict: typeof nodeAssert.strict = strictDefault;

export function narrows(a: string | null, b: unknown, c: unknown, d: unknown, e: string | null) {
  assert(a);
  deepStrictEqual(b, { id: 1 });
  strict.deepEqual(c, [1]);
  strictDeepEqual(d, 'text');
  ok(e);
  return [a.length, b.id, c.length, d.length, e.length];
}

export function narrowsByDefaultImports(a: unknown, b: unknown) {
  assert.strictEqual(a, 1);
  strictDefault.deepEqual(b, { id: 1 });
  return [a.toFixed(), b.id];
}

export function looseDoesNotNarrow(value: unknown) {
  deepEqual(value, { id: 1 });
  // @ts-expect-error: still unknown
  return value.id;
}

export function neverReturns(): string {
  fail('unreachable');
}

export function narrowsOnAnInstance(value: unknown) {
  const instance: AssertStrict = new Assert({ diff: 'full' });
  instance.deepEqual(value, { id: 1 });
  return value.id;
}

const looseOptions: AssertOptions = { strict: false };
export const looseInstance: Assert = new Assert(looseOptions);

export function pathOf(error: unknown): Path | undefined {
  return error instanceof AssertionError ? error.path : undefined;
}
export const error: AssertionError = new AssertionError({ message: 'text' });

const byTime: Comparator<Date> = [Date, (a, b) => a.getTime() === b.getTime()];
export const configured: StrictSurface = configure({ comparators: [byTime] }).strict;

export const inferred = configure({});
export const { strict: inferredStrict, strictEqual: inferredEqual } = inferred;
inferred.deepStrictEqual(1, 1, 'row %d', 3);
inferred.deepStrictEqual(1, 1, (actual, expected) => `${actual} is not ${expected}`);
inferredStrict.deepEqual(JSON.parse('1'), JSON.parse('1'), JSON.parse('""'));
configure({ ignoreKeys: ['id'] }).deepStrictEqual([{ id: 1 }], [{ id: 2 }]);

deepStrictEqual(1, 1, 'row %d', 3);
deepStrictEqual(1, 1, (actual, expected) => `${actual} is not ${expected}`);

// @ts-expect-error: a comparator answers at once
configure({ comparators: [[Date, async () => true]] });
// @ts-expect-error: a number is no message
deepEqual(1, 1, 1);

export const plugin: (chai: object, utils: object) => void = chaiPlugin;

// By its path, as a resolver finds it that ignores `exports`.
export { default as byPath, type Options as OptionsByPath } from '../../index.mjs';
