'use strict';

// What every list of differences has to satisfy, checked against the values themselves.

const assert = require('node:assert');
const { Reference, isIndex, isObject, kindOf } = require('./reference');

function childAt(parent, step) {
  assert(isObject(parent), 'the path leads through a primitive');
  if (!isObject(step)) {
    assert(typeof step === 'number' || !isIndex(step), 'an index in the path is not a number');
    return parent[step];
  }
  const key = 'mapKey' in step ? step.mapKey : step.setMember;
  assert.strictEqual(kindOf(parent), 'mapKey' in step ? 'map' : 'set');
  assert(parent.has(key), 'the path names an entry that is not there');
  return 'mapKey' in step ? parent.get(key) : key;
}

const valueAt = (root, path) => path.reduce(childAt, root);

function assertLeadsToItsValues(difference, { actual, expected, settings, mode, builder }) {
  const { path, kind } = difference;
  assert(['changed', 'missing', 'extra'].includes(kind), `unknown kind ${kind}`);
  assert(mode !== 'partial' || kind !== 'extra', 'a partial match allows extras');
  // Under this option a property that one side lacks is undefined there, whatever it inherits.
  const lacks = (root) =>
    settings.ignoreUndefined &&
    typeof path.at(-1) === 'string' &&
    path.at(-1) in Object.prototype &&
    !Object.hasOwn(valueAt(root, path.slice(0, -1)), path.at(-1));
  const left = kind === 'missing' || lacks(actual) ? undefined : valueAt(actual, path);
  const right = kind === 'extra' || lacks(expected) ? undefined : valueAt(expected, path);
  assert(Object.is(difference.actual, left), 'the path does not lead to `actual`');
  assert(Object.is(difference.expected, right), 'the path does not lead to `expected`');
  if (kind !== 'changed') return;
  if (typeof path.at(-1) === 'number' && ArrayBuffer.isView(valueAt(actual, path.slice(0, -1)))) {
    assert(!Object.is(left, right) || Number.isNaN(left), 'equal elements are reported');
  } else if (path.at(-1) === 'lastIndex') {
    assert.notStrictEqual(left, right);
  } else if (!builder.isCyclic) {
    // Under the ring rule a pair in a cycle can differ by its path alone.
    assert(!new Reference(settings, mode).equal(left, right), 'equal values are reported');
  }
}

/** The keys of two objects in document order: indices, then actual's names, then expected's. */
function documentOrder(aKeys, bKeys) {
  const keys = [...new Set([...aKeys, ...bKeys])];
  return [...keys.filter(isIndex).sort((x, y) => x - y), ...keys.filter((key) => !isIndex(key))];
}

/** Every property that comes before a step of the path has to be equal. */
function assertNothingComesEarlier({ path }, { actual, expected, settings, mode }) {
  const reference = new Reference(settings, mode);
  path.forEach((step, depth) => {
    const [a, b] = [actual, expected].map((root) => valueAt(root, path.slice(0, depth)));
    const [aKeys, bKeys] = [a, b].map((object) => reference.keysOf(object));
    const keys = documentOrder(aKeys, bKeys);
    const position = isObject(step)
      ? keys.length
      : keys.indexOf(typeof step === 'number' ? String(step) : step);
    for (const key of keys.slice(0, Math.max(0, position))) {
      const isElsewhere =
        isIndex(key) && (ArrayBuffer.isView(a) || mode === 'partial' || settings.ignoreOrder);
      if (isElsewhere || (mode === 'partial' && !bKeys.includes(key))) continue;
      assert(
        (settings.ignoreUndefined || (aKeys.includes(key) && bKeys.includes(key))) &&
          reference.equalAt(a, b, key),
        `the difference at key ${String(key)}, depth ${depth}, comes before the first one reported`,
      );
    }
  });
}

function assertSoundDifferences(differences, testCase) {
  for (const difference of differences) assertLeadsToItsValues(difference, testCase);
  if (differences.length > 0 && !testCase.builder.isCyclic) {
    assertNothingComesEarlier(differences[0], testCase);
  }
}

module.exports = { assertSoundDifferences };
