import assert = require('../index.js');

declare namespace strict {
  export type Assert = assert.Assert;
  export type AssertionError = assert.AssertionError;
  export type AssertionErrorOptions = assert.AssertionErrorOptions;
  export type AssertMessageFunction = assert.AssertMessageFunction;
  export type AssertOptions = assert.AssertOptions;
  export type AssertPredicate = assert.AssertPredicate;
  export type AssertStrict = assert.AssertStrict;
  export type Coercion = assert.Coercion;
  // biome-ignore lint/suspicious/noExplicitAny: the same default as in index.d.ts
  export type Comparator<T = any> = assert.Comparator<T>;
  export type ConfiguredStrictSurface = assert.ConfiguredStrictSurface;
  export type ConfiguredSurface = assert.ConfiguredSurface;
  export type Difference = assert.Difference;
  export type DiffOptions = assert.DiffOptions;
  export type Explanation = assert.Explanation;
  export type Options = assert.Options;
  export type Path = assert.Path;
  export type Reader = assert.Reader;
  export type StrictSurface = assert.StrictSurface;
  export type Surface = assert.Surface;
}

declare const strict: assert.StrictSurface;
export = strict;
