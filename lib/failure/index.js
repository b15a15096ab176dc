'use strict';

// The one door to everything that only a failure needs.

const { createFailure } = require('./error');
const { adoptFailure, createMismatch, createUnwanted } = require('./exceptions');
const { resolveMessage } = require('./message');
const { preview } = require('./preview');

/** @import { Comparison, Difference, Mode, Settings } from '../engine' */

/**
 * @typedef {'==' | '!=' | 'strictEqual' | 'notStrictEqual' | 'deepEqual' | 'notDeepEqual'
 *   | 'deepStrictEqual' | 'notDeepStrictEqual' | 'partialDeepStrictEqual'} Operator
 */

/**
 * @template [Name=Operator]
 * @typedef {object} Failure The options of Node's AssertionError.
 * @property {unknown} actual
 * @property {unknown} expected
 * @property {Name} operator
 * @property {any} message
 * @property {Function} stackStartFn
 * @property {'simple' | 'full' | undefined} diff
 */

/**
 * @typedef {object} Context A comparison, and what it was made from.
 * @property {Comparison} comparison
 * @property {Mode} mode
 * @property {Settings} settings
 * @property {Settings} defaults The settings that Node's own assertions follow.
 * @property {Partial<Settings>} overrides What `configure` was given.
 */

module.exports = {
  adoptFailure,
  createFailure,
  createMismatch,
  createUnwanted,
  preview,
  resolveMessage,
};
