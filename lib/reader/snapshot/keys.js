'use strict';

// An object's own enumerable keys, without making a string of each index of a long list.

const { hasOwn, inspect, isEnumerable, newList, parse } = require('../../intrinsics');

/** Past this many elements, listing an object's keys costs more than asking for the named ones. */
const MAX_INDICES_TO_LIST = 100;

/**
 * The index that a key stands for, or -1.
 * @param {string} key
 */
function indexOf(key) {
  if (!(key.charCodeAt(0) <= 0x39)) return -1;
  const index = +key >>> 0;
  return index !== 0xffffffff && `${index}` === key ? index : -1;
}

/**
 * Whether `names` has every index. An ordinary array lists those first, so checking the last will do.
 * @param {string[]} names
 * @param {number} length
 */
function listsAllIndices(names, length) {
  return length === 0 || (length <= names.length && names[length - 1] === `${length - 1}`);
}

/**
 * Lists the named keys through `inspect`, which alone can leave out the indices. It passes each key
 * to `stylize`, bare or quoted. With `maxStringLength: 0`, string values are empty quotes.
 * @param {object} list
 * @returns {string[] | undefined}
 */
function inspectKeys(list) {
  // `inspect` prints these two keys in special ways.
  if (hasOwn(list, '__proto__') || hasOwn(list, '')) return undefined;
  const names = newList();
  const text = inspect(list, {
    maxArrayLength: 0,
    maxStringLength: 0,
    depth: 0,
    colors: false,
    customInspect: false,
    showHidden: false,
    showProxy: true,
    getters: false,
    sorted: false,
    // @ts-expect-error It is documented as an option that custom inspectors receive.
    stylize(/** @type {string} */ token, /** @type {string} */ style) {
      if (style === 'name') names[names.length] = token;
      if (style === 'string' && token.length > 2) {
        names[names.length] = parse(`"${token.slice(1, -1).replaceAll('"', '\\"')}"`);
      }
      return token;
    },
  });
  for (let at = 0; at < names.length; at++) if (!isEnumerable(list, names[at])) return undefined;
  return text.includes(' more items') ? names : undefined;
}

/** Whether this runtime's `inspect` behaves as `inspectKeys` expects. */
function canInspectKeys() {
  return [[1, 2], new Uint8Array(2)].every((probe) => {
    const names = inspectKeys(Object.assign(probe, { name: 'value', 'a-b': { inner: 1 } }));
    return names?.length === 2 && names[0] === 'name' && names[1] === 'a-b';
  });
}

/** @type {boolean | undefined} */
let inspectShowsKeys;

/**
 * The enumerable string keys of a long array or typed array, without its indices. Returns undefined
 * where only listing all keys can tell.
 * @param {object} list Must not be a Proxy.
 */
function namedKeysOf(list) {
  try {
    inspectShowsKeys ??= canInspectKeys();
    return inspectShowsKeys ? inspectKeys(list) : undefined;
  } catch {
    // A key has an escape that JSON lacks, or a value cannot be printed.
    return undefined;
  }
}

module.exports = { MAX_INDICES_TO_LIST, indexOf, listsAllIndices, namedKeysOf };
