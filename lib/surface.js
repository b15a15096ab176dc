'use strict';

const nodeAssert = require('node:assert');
const { createAssertions } = require('./assertions');
const { looseEqual, reader } = require('./engine');
const { assign, defineProperty, setPrototypeOf } = require('./intrinsics');
const { lazy } = require('./lazy');
const { rulesOfRuntime } = require('./release');

/** @import { Options } from './options' */

const explain = lazy(() => require('./explain'));
const validation = lazy(() => require('./options'));

/** @type {ReturnType<typeof explain>['explainLooseEqual']} */
const explainLooseEqual = (x, y) => explain().explainLooseEqual(x, y);

/**
 * A copy of one of Node's callable exports. A bound function adds no stack frame, so Node still
 * finds the caller's source text for the message of a failed `assert(value)`.
 *
 * @param {Function} original
 * @param {...object} overrides
 */
function copyCallable(original, ...overrides) {
  const copy = defineProperty(original.bind(undefined), 'name', { value: original.name });
  return assign(copy, original, ...overrides);
}

/**
 * Node's `Assert` with our assertions. It is not a `class`, so that a call without `new` gets
 * Node's own error.
 *
 * @param {any} NodeAssert
 * @param {object} assertions
 */
function extendAssert(NodeAssert, assertions) {
  /** @param {unknown} options */
  function Assert(options) {
    return new.target ? Reflect.construct(NodeAssert, [options], new.target) : NodeAssert(options);
  }
  assign(setPrototypeOf(Assert.prototype, NodeAssert.prototype), assertions);
  return Assert;
}

/**
 * Everything that the package exports, under one set of options.
 *
 * @param {import('./engine').Settings} defaults
 * @param {Partial<Options>} overrides
 * @returns {typeof import('../index')}
 */
function createSurface(defaults = { rules: rulesOfRuntime(process.versions) }, overrides = {}) {
  const { assertions, predicates, diff } = createAssertions(defaults, overrides);
  /** @param {unknown} [options] */
  const configure = (options) =>
    createSurface(defaults, { ...overrides, ...validation().readConfigureOptions(options) });

  const ours = { ...assertions, ...predicates, diff, looseEqual, explainLooseEqual, reader };
  if (nodeAssert.Assert) assign(ours, { Assert: extendAssert(nodeAssert.Assert, assertions) });

  const strict = copyCallable(nodeAssert.strict, ours, {
    equal: assertions.strictEqual,
    notEqual: assertions.notStrictEqual,
    deepEqual: assertions.deepStrictEqual,
    notDeepEqual: assertions.notDeepStrictEqual,
    isDeepEqual: predicates.isDeepStrictEqual,
    configure: (/** @type {unknown} */ options) => configure(options).strict,
  });
  strict.strict = strict;
  return copyCallable(nodeAssert, ours, { configure, strict });
}

module.exports = { createSurface };
