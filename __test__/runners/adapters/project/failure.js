const assert = require('node:assert');
const { stripVTControlCharacters } = require('node:util');

/** The error of an assertion, with its message as plain `text`. */
async function failureOf(assertion) {
  try {
    await assertion();
  } catch (error) {
    return Object.assign(error, { text: stripVTControlCharacters(error.message) });
  }
  assert.fail('it passed');
}

module.exports = { failureOf };
