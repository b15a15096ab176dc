/// <reference types="node" />

import nodeAssert = require('node:assert');

// Node's members take their types from the user's own @types/node, whichever line it describes.
type NodeAssert = typeof nodeAssert;
type NodeStrict = typeof nodeAssert.strict;
type Member<Name extends string, Otherwise = undefined> =
  NodeAssert extends Record<Name, infer Type> ? Type : Otherwise;

type AssertTypes =
  Member<'Assert'> extends {
    new (options?: never): infer Strict;
    new (options: infer Options): infer Loose;
  }
    ? { strict: Strict; loose: Loose; options: Options }
    : { strict: never; loose: never; options: never };

type NodeAssertionErrorClass = NodeAssert['AssertionError'];
interface AssertionErrorClass extends NodeAssertionErrorClass {
  new (options: assert.AssertionErrorOptions): assert.AssertionError;
  prototype: assert.AssertionError;
}

interface Additions {
  /** Passes when everything in `expected` is also in `actual`. Present on every Node line. */
  partialDeepStrictEqual: Member<'partialDeepStrictEqual', NodeAssert['notDeepStrictEqual']>;
  /** Undefined on Node 20. */
  Assert: Member<'Assert'>;
  /** Undefined from Node 25 on. */
  CallTracker: Member<'CallTracker'>;

  /** Whether `deepEqual` would pass. */
  isDeepEqual(actual: unknown, expected: unknown): boolean;
  /** Whether `deepStrictEqual` would pass. The third argument counts where Node's does. */
  isDeepStrictEqual(
    actual: unknown,
    expected: unknown,
    skipPrototype?: boolean | { skipPrototype?: boolean | undefined },
  ): boolean;
  /** Whether `partialDeepStrictEqual` would pass. */
  isPartialDeepStrictEqual(actual: unknown, expected: unknown): boolean;
  /** The places where two values differ, in document order. Empty exactly when they are equal. */
  diff(actual: unknown, expected: unknown, options?: assert.DiffOptions): assert.Difference[];
  /** `x == y`. */
  looseEqual(x: unknown, y: unknown): boolean;
  /** `x == y`, with each coercion that it takes. */
  explainLooseEqual(x: unknown, y: unknown): assert.Explanation;
  /** How values are read in this process, and why. */
  readonly reader: assert.Reader;
}

/** The arguments after the two values, in each of the (at most two) ways to give a message. */
type Messages = NodeAssert['notStrictEqual'] extends {
  (actual: unknown, expected: unknown, ...message: infer First): void;
  (actual: unknown, expected: unknown, ...message: infer Second): void;
}
  ? [First, Second]
  : // Older compilers infer nothing for a signature that Node's types lack.
    [[message?: string | Error], [message?: string | Error]];

interface Check {
  (value: unknown, ...message: Messages[0]): void;
  (value: unknown, ...message: Messages[1]): void;
}

interface EqualityCheck {
  <T>(actual: unknown, expected: T, ...message: Messages[0]): void;
  <T>(actual: unknown, expected: T, ...message: Messages[1]): void;
}

// TypeScript lets an assertion signature be called only through a name with a declared type, which
// the result of `configure` rarely has. These plain signatures come before Node's, and so hide them.
interface Checks extends Check {
  ok: Check;
  ifError(value: unknown): void;
  strictEqual: EqualityCheck;
  deepStrictEqual: EqualityCheck;
  strict: StrictChecks;
}

interface StrictChecks extends Checks {
  equal: EqualityCheck;
  deepEqual: EqualityCheck;
}

declare namespace assert {
  interface Surface extends NodeAssert, Additions {
    AssertionError: AssertionErrorClass;
    strict: StrictSurface;
    /** The same surface, with these options on top of its own. */
    configure(options?: Options): ConfiguredSurface;
    // No call gets here, but `ReturnType` does, and a name declared with it can narrow.
    configure(options?: Options): Surface;
  }

  interface StrictSurface extends NodeStrict, Additions {
    AssertionError: AssertionErrorClass;
    strict: StrictSurface;
    /** The same surface, with these options on top of its own. */
    configure(options?: Options): ConfiguredStrictSurface;
    configure(options?: Options): StrictSurface;
  }

  /** A surface whose assertions narrow no types. Declare it as a `Surface` to have them narrow. */
  type ConfiguredSurface = Checks & Surface;
  type ConfiguredStrictSurface = StrictChecks & StrictSurface;

  interface Options {
    /** Whose meaning of "equal" applies. Default: the running release of Node. */
    rules?: 'classic' | 'node20' | 'node22' | 'node24' | 'node26' | undefined;
    /** Compare neither prototypes nor constructors. */
    skipPrototype?: boolean | undefined;
    /** Numbers are equal within `absolute`, or within `relative` times the larger magnitude. */
    tolerance?: { absolute?: number | undefined; relative?: number | undefined } | undefined;
    /** Property names skipped at any depth. */
    ignoreKeys?: readonly (string | symbol)[] | undefined;
    /** A missing property reads as `undefined`. */
    ignoreUndefined?: boolean | undefined;
    /** Arrays match in any order, at any depth. Duplicates count. */
    ignoreOrder?: boolean | undefined;
    /** The first pair whose class both values are instances of decides for them. */
    comparators?: readonly Comparator[] | undefined;
    /** Compare the likes of URLSearchParams, Headers, DOM nodes and Temporal values by content. */
    hiddenState?: boolean | undefined;
    /** `'full'` gives Node's own message however large the values are. */
    diff?: 'simple' | 'full' | undefined;
  }

  // biome-ignore lint/suspicious/noExplicitAny: each pair in a list has a class of its own
  type Comparator<T = any> = readonly [
    Class: { prototype: T },
    compare: (actual: T, expected: T) => boolean,
  ];

  interface DiffOptions {
    /** Default: `'strict'`. */
    mode?: 'strict' | 'loose' | 'partial' | undefined;
    /** The most differences to return: a positive integer or `Infinity`. Default: 100. */
    limit?: number | undefined;
    /** Line arrays up, so that a dropped or added element is one difference. Default: `false`. */
    align?: boolean | undefined;
  }

  type Path = (string | number | symbol | { mapKey: unknown } | { setMember: unknown })[];

  interface Difference {
    path: Path;
    /** `'missing'` is only in `expected`, and `'extra'` only in `actual`. */
    kind: 'changed' | 'missing' | 'extra';
    actual: unknown;
    expected: unknown;
  }

  interface Explanation {
    result: boolean;
    steps: Coercion[];
  }

  interface Coercion {
    operation: 'ToNumber' | 'StringToBigInt' | 'ToPrimitive';
    /** Both sides of `==` before this step. */
    operands: [unknown, unknown];
    from: unknown;
    to: unknown;
    text: string;
  }

  interface Reader {
    readonly name: 'direct' | 'portable';
    readonly reason: string;
  }

  interface AssertionError extends nodeAssert.AssertionError {
    /** The way to the first difference, when a deep comparison failed. */
    path?: Path;
  }

  type Assert = AssertTypes['loose'];
  type AssertStrict = AssertTypes['strict'];
  type AssertOptions = AssertTypes['options'];
  type AssertionErrorOptions = NonNullable<ConstructorParameters<NodeAssertionErrorClass>[0]>;
  type AssertMessageFunction = (actual: unknown, expected: unknown) => string;
  type AssertPredicate = nodeAssert.AssertPredicate;
}

declare const assert: assert.Surface;
export = assert;
