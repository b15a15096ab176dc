'use strict';

// V8's own test hooks, with which a test proves that a value has the representation it is after.

const v8 = require('node:v8');
const vm = require('node:vm');
const { isNode } = require('./readers');

if (isNode) {
  v8.setFlagsFromString('--allow-natives-syntax');
  v8.setFlagsFromString('--expose-externalize-string');
  v8.setFlagsFromString('--expose-gc');
}

// Deno takes the flags only at its start, from scripts/deno.sh.
const hasHooks = isNode || 'externalizeString' in globalThis;

/** Passes `value` through, after checking it with a function such as `HasFastProperties`. */
function confirmed(native, value, wanted = true) {
  if (hasHooks && new Function('value', `return %${native}(value)`)(value) !== wanted) {
    throw new Error(`%${native} is not ${wanted} for this test's value`);
  }
  return value;
}

const externalized = hasHooks
  ? vm.runInNewContext(`(text) => {
      const copy = globalThis.createExternalizableString?.(text) ?? text;
      gc();
      gc();
      externalizeString(copy);
      return copy;
    }`)
  : (text) => text;

// Otherwise every later context would get these functions as globals.
if (isNode) {
  v8.setFlagsFromString('--no-expose-externalize-string');
  v8.setFlagsFromString('--no-expose-gc');
}

module.exports = { confirmed, externalized };
