'use strict';

// The faults for which the built-in may be overruled. docs/compatibility.md lists them for users.

const { types } = require('node:util');
const { builtInVerdict } = require('./built-in');
const { Random } = require('./random');
const { RUNNING_RULES } = require('./readers');
const { Reference, isIndex, isObject, referenceVerdict } = require('./reference');
const { runsSince } = require('./releases');

const settings = { rules: RUNNING_RULES };
const line = RUNNING_RULES.major;

/** The rewrite that went to 22.16 and 24.0 brought several faults, which were mended one by one. */
const isRewritten = runsSince('22.16', '24');

const isCollection = (value) => types.isSet(value) || types.isMap(value);
const hasHoles = (array) => Object.keys(array).filter(isIndex).length < array.length;
const hasNamedKeys = (array) => !Object.keys(array).every(isIndex);
const countObjectKeys = (collection) => [...collection.keys()].filter(isObject).length;
const isInvalidDate = (value) => types.isDate(value) && Number.isNaN(value.getTime());
const areArrays = (a, b) => Array.isArray(a) && Array.isArray(b);

function childrenOf(object) {
  const keys = Reflect.ownKeys(object).filter((key) => key !== 'callee');
  const children = keys.map((key) => object[key]);
  if (isCollection(object)) children.push(...object.keys(), ...object.values());
  return [...new Set(children.filter(isObject))];
}

function reachableFrom(...roots) {
  const objects = new Set(roots);
  for (const object of objects) for (const child of childrenOf(object)) objects.add(child);
  return [...objects];
}

/** Ends the walk when both objects are on the path, whatever their partners there. */
class HastyReference extends Reference {
  closeCycle(a, b) {
    return this.closes(a, b) === 'both' || undefined;
  }
}

/** Reorders the members of every collection until the built-in changes its mind. */
function dependsOnOrder({ a, b, mode, said, isCyclic }) {
  const collections = reachableFrom(a, b).filter(isCollection);
  const random = new Random(1);
  for (let round = 0; round < 200 && collections.length > 0; round++) {
    for (const collection of collections) {
      const entries = random.shuffled(collection.entries());
      collection.clear();
      for (const entry of entries) (collection.set ?? collection.add).apply(collection, entry);
    }
    if (builtInVerdict(a, b, mode, isCyclic) === !said) return true;
  }
  return false;
}

function mistakesTrialForCycle({ a, mode, said }) {
  const hasTrials = (part) => isCollection(part) || (mode === 'partial' && Array.isArray(part));
  const isAffected = line >= 24 && !runsSince('24.24', '26.7');
  return isAffected && said === false && reachableFrom(a).some(hasTrials);
}

/** Each test sees a pair that the built-in gets wrong while it is right about their children. */
const FAULTS = {
  'overflows the stack or hangs on a cycle': ({ said, isCyclic }) =>
    isCyclic && (said instanceof RangeError || said.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'),

  'lets any element equal null': ({ a, b, mode, said }) =>
    runsSince('24.12', '25.6') &&
    mode === 'loose' &&
    said === true &&
    areArrays(a, b) &&
    b.includes(null),

  'tells a null element from an undefined one': ({ a, b, mode, said }) =>
    isRewritten &&
    !runsSince('24.14', '25.9') &&
    mode === 'loose' &&
    said === false &&
    areArrays(a, b) &&
    a.some((element, index) => element == null && element !== b[index]),

  'takes a primitive key for an object': ({ a, b, said }) =>
    isRewritten &&
    !runsSince('24.24', '26.7') &&
    said instanceof TypeError &&
    isCollection(a) &&
    isCollection(b),

  'lets an object stand for a primitive member or key': ({ a, b, said }) =>
    isRewritten &&
    !runsSince('22.24', '24.14', '25.5') &&
    said === true &&
    isCollection(a) &&
    isCollection(b) &&
    countObjectKeys(a) < countObjectKeys(b),

  'skips the properties of invalid Dates': ({ a, b, said }) =>
    line === 25 && !runsSince('25.4') && said === true && [a, b].every(isInvalidDate),

  'takes a buffer for a DataView': ({ a, b }) =>
    line >= 24 && types.isDataView(a) && !ArrayBuffer.isView(b),

  'mixes up elements and properties in a partial match': ({ a, b, mode }) =>
    mode === 'partial' &&
    areArrays(a, b) &&
    (types.isProxy(b) || ([a, b].some(hasHoles) && [a, b].some(hasNamedKeys))),

  'spends an element on an expected hole': ({ a, b, mode, said }) =>
    mode === 'partial' && said === false && areArrays(a, b) && hasHoles(b),

  'misses that a Map key on both sides is one object': ({ a, b, said }) => {
    if (!isRewritten || said !== false) return false;
    const [keysOfA, keysOfB] = [a, b].map((side) =>
      reachableFrom(side).flatMap((object) => (types.isMap(object) ? [...object.keys()] : [])),
    );
    return keysOfA.some((key) => isObject(key) && keysOfB.includes(key));
  },

  'passes a pair that failed when it tries it again': ({ a, mode, said }) =>
    !runsSince('24.24', '26.7') &&
    said === true &&
    (isCollection(a) || (mode === 'partial' && Array.isArray(a))),

  'misses a match of members that equal several others': ({ a, b, mode, said }) =>
    mode !== 'strict' && said === false && isCollection(a) && isCollection(b),

  'ends a cycle at objects that it met with other partners': ({ a, b, mode, said, isCyclic }) =>
    isCyclic && said === true && new HastyReference(settings, mode).equal(a, b),

  'refuses to follow a cycle for a finite partial match': ({ a, mode, said }) =>
    line >= 24 &&
    mode === 'partial' &&
    said === false &&
    reachableFrom(a).some((object) => reachableFrom(...childrenOf(object)).includes(object)),

  'takes an object of a failed trial match for a cycle': mistakesTrialForCycle,

  'answers by insertion order': dependsOnOrder,

  'keeps an object on the path after a trial match broke the ring rule': ({ a, said, isCyclic }) =>
    line >= 24 && isCyclic && said === true && reachableFrom(a).some(isCollection),
};

/** Names the known fault behind a verdict that is not the reference's, if there is one. */
function explainBuiltIn({ actual, expected, mode, builder: { isCyclic } }, verdict) {
  const visited = [];
  const nameFault = (pair) =>
    Object.keys(FAULTS).find((name) => FAULTS[name]({ ...pair, mode, isCyclic }));

  function explain(pair) {
    visited.push(pair);
    // An overflow or a hang is slow to repeat, and says enough.
    if (isCyclic && typeof pair.said !== 'boolean' && nameFault(pair)) return nameFault(pair);
    let hasWrongChild = false;
    for (const a of childrenOf(pair.a)) {
      for (const b of childrenOf(pair.b)) {
        if (visited.some((seen) => seen.a === a && seen.b === b)) continue;
        const said = builtInVerdict(a, b, mode, isCyclic);
        if (said === referenceVerdict(a, b, settings, mode)) continue;
        const fault = explain({ a, b, said });
        if (fault) return fault;
        hasWrongChild = true;
      }
    }
    // In a cycle every pair is its own descendant, so none is innermost.
    return hasWrongChild && !isCyclic ? undefined : nameFault(pair);
  }

  return explain({ a: actual, b: expected, said: verdict });
}

module.exports = { explainBuiltIn, mistakesTrialForCycle };
