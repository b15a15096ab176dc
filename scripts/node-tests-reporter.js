'use strict';

/**
 * A node:test reporter for node-tests.js: one line of JSON for each test that ran.
 *
 * @param {AsyncIterable<import('node:test/reporters').TestEvent>} events
 */
module.exports = async function* report(events) {
  for await (const event of events) {
    if (event.type !== 'test:pass' && event.type !== 'test:fail') continue;
    const { name, details, skip, todo } = event.data;
    if (details.type === 'suite' || skip || todo) continue;
    const error = event.type === 'test:fail' ? event.data.details.error : undefined;
    const failure = error && String(/** @type {any} */ (error.cause)?.stack ?? error.message);
    yield `${JSON.stringify({ name, failure })}\n`;
  }
};
