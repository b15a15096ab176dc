import assert from '../index.js';

export default assert;

// Assert and CallTracker are undefined where the running Node lacks them.
export const {
  Assert,
  AssertionError,
  CallTracker,
  configure,
  deepEqual,
  deepStrictEqual,
  diff,
  doesNotMatch,
  doesNotReject,
  doesNotThrow,
  equal,
  explainLooseEqual,
  fail,
  ifError,
  isDeepEqual,
  isDeepStrictEqual,
  isPartialDeepStrictEqual,
  looseEqual,
  match,
  notDeepEqual,
  notDeepStrictEqual,
  notEqual,
  notStrictEqual,
  ok,
  partialDeepStrictEqual,
  reader,
  rejects,
  strict,
  strictEqual,
  throws,
} = assert;
