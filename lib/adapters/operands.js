'use strict';

// What the spy matchers, `toContainEqual` and `toHaveProperty` compare. Each looks for a candidate that
// equals the expected value. Whatever is unusual about an assertion, such as a bad argument or a getter
// on the way, leaves it to the runner.

const { arrayFrom, assign, getOwnPropertyDescriptor, hasOwn, is } = require('../intrinsics');
const { isArray, isObject, isProxy, types } = require('../intrinsics');

/** @import { Realm } from './realm' */
/** @import { Path } from './reasons/search' */

/**
 * @typedef {object} Operands
 * @property {any} holder A value that holds the candidates, by which their size is measured.
 * @property {any} expected
 * @property {() => Candidates} list Lists the candidates, which may run the test's code.
 * @property {boolean} [areCalls] The expected value and each candidate are lists of arguments.
 * @property {string} claim The words after "expected value to" in a message.
 * @property {string} [mockName]
 *
 * @typedef {object} Candidates
 * @property {any[]} values
 * @property {(position: number) => Path} pathTo
 * @property {string} [summary] The last lines of a failure's message.
 *
 * @typedef {object} Form How one matcher is called.
 * @property {(received: any, args: any[], realm: Realm) => Operands | undefined} operandsOf
 * @property {(actual: object, expected: object) => unknown[]} example The received value and the arguments
 *   for which it compares just those two.
 */

/** A step of a property path that Jest and Vitest both treat as a plain key. */
const PLAIN_STEP = /^(?!(__proto__|constructor|prototype)$)[\w$-]+$/;
const INDEX_STEP = /(?<=[\w$\]-])\[(0|[1-9]\d*)\](?=[.[]|$)/g;

/** For each log of a mock: the message's claim, and the `type` of the entries that count. */
const LOGS = {
  calls: ['be called with the given arguments', undefined],
  results: ['return the given value', 'return'],
  settledResults: ['resolve with the given value', 'fulfilled'],
};

/** @type {(log: keyof typeof LOGS, which: 'any' | 'last' | 'nth' | 'only') => Form} */
function spyForm(log, which) {
  const [claim = '', type] = LOGS[log];
  /** @type {Form['operandsOf']} */
  function operandsOf(spy, args, realm) {
    // A function with its own `calls` may be a Jasmine spy.
    if (typeof spy !== 'function' || spy._isMockFunction !== true || spy.calls) return undefined;
    const entries = spy.mock?.[log];
    if (!isArray(entries)) return undefined;
    const [nth, wanted] = which === 'nth' ? [args[0], args.slice(1)] : [entries.length, args];
    if (typeof nth !== 'number' || nth >>> 0 !== nth || (which === 'nth' && nth === 0))
      return undefined;
    const start = which === 'any' || nth === 0 ? 0 : nth - 1;
    const isWhole = which === 'any' || (which === 'only' && nth === 1);
    const chosen = isWhole ? entries : entries.slice(start, which === 'only' ? 0 : nth);
    // Leave identical values to the runner, which accepts them at once however large they are.
    /** @param {any} entry */
    const isIdentical = (entry) =>
      type ? is(entry.value, wanted[0]) : wanted.every((value, at) => is(value, entry[at]));
    if (chosen.length === 1 && isIdentical(chosen[0])) return undefined;

    /** @type {Operands['list']} */
    function list() {
      const summary = `Number of calls: ${spy.mock.calls.length}`;
      if (!type) return { values: chosen, pathTo: (at) => ['mock', log, start + at], summary };
      const counted = [...chosen.keys()].filter((at) => chosen[at].type === type);
      const others = chosen.length - counted.length;
      return {
        values: counted.map((at) => chosen[at].value),
        pathTo: (at) => ['mock', log, start + counted[at], 'value'],
        summary:
          others > 0 ? `${summary}\nCalls that gave no value to compare: ${others}` : summary,
      };
    }
    return {
      holder: chosen,
      expected: type ? wanted[0] : realm.slice(wanted),
      list,
      areCalls: !type,
      claim: `${claim}${{ any: '', last: ' last', nth: ` in call ${nth}`, only: ' exactly once' }[which]}`,
      mockName: spy.getMockName(),
    };
  }
  /** @type {Form['example']} */
  function example(value, expected) {
    const mock = { calls: [[value]], [log]: [type ? { type, value } : [value]] };
    const spy = assign(() => {}, { _isMockFunction: true, getMockName: () => '', mock });
    return which === 'nth' ? [spy, 1, expected] : [spy, expected];
  }
  return { operandsOf, example };
}

/**
 * For a search among the elements of an array, the members of a Set or the values of a Map.
 * @type {(holder: any, expected: unknown) => Operands | undefined}
 */
function searchIn(holder, expected) {
  const isMap = types.isMap(holder);
  if (isProxy(holder) || !(isArray(holder) || types.isSet(holder) || isMap)) return undefined;
  /** @type {Operands['list']} */
  function list() {
    const values = [...(isMap ? holder.values() : holder)];
    /** @param {number} at */
    const stepTo = (at) =>
      isMap ? { mapKey: arrayFrom(holder.keys())[at] } : { setMember: values[at] };
    return {
      values,
      pathTo: (at) => [isArray(holder) ? at : stepTo(at)],
      summary: `Number of elements: ${values.length}`,
    };
  }
  return { holder, expected, list, claim: 'contain the given one' };
}

/** @type {Form} */
const CONTAINING = {
  // `toContainEqual` searches a Map's entries, whereas `searchIn` would search its values.
  operandsOf: (holder, [expected]) =>
    types.isMap(holder) ? undefined : searchIn(holder, expected),
  example: (actual, expected) => [[actual], expected],
};

/** @type {Form} */
const PROPERTY = {
  operandsOf(received, args) {
    const [name, expected] = args;
    const steps = typeof name === 'string' ? name.replace(INDEX_STEP, '.$1').split('.') : name;
    if (args.length !== 2 || !isArray(steps) || steps.length === 0) return undefined;
    /** @type {Path} */
    const path = [];
    let value = received;
    for (const step of steps) {
      const isPlain = ['string', 'number'].includes(typeof step) && PLAIN_STEP.test(step);
      if (!isPlain || !isObject(value) || isProxy(value)) return undefined;
      const descriptor = getOwnPropertyDescriptor(value, step);
      if (descriptor === undefined || !hasOwn(descriptor, 'value')) return undefined;
      path.push(isArray(value) && step !== 'length' && step >= 0 ? Number(step) : step);
      value = descriptor.value;
    }
    // Vitest first tries the whole path as one key.
    if (steps.length > 1 && hasOwn(received, isArray(name) ? name.join('.') : name))
      return undefined;
    if (is(value, expected)) return undefined;
    const list = () => ({ values: [value], pathTo: () => path });
    return { holder: value, expected, list, claim: 'have the given property' };
  },
  example: (value, expected) => [{ value }, 'value', expected],
};

/** @type {Record<string, Form>} Each runner and release has only some of these names. */
const FORMS = {
  toContainEqual: CONTAINING,
  toHaveProperty: PROPERTY,
  toHaveBeenCalledWith: spyForm('calls', 'any'),
  toHaveBeenLastCalledWith: spyForm('calls', 'last'),
  toHaveBeenNthCalledWith: spyForm('calls', 'nth'),
  toHaveBeenCalledExactlyOnceWith: spyForm('calls', 'only'),
  toHaveReturnedWith: spyForm('results', 'any'),
  toHaveLastReturnedWith: spyForm('results', 'last'),
  toHaveNthReturnedWith: spyForm('results', 'nth'),
  toHaveResolvedWith: spyForm('settledResults', 'any'),
  toHaveLastResolvedWith: spyForm('settledResults', 'last'),
  toHaveNthResolvedWith: spyForm('settledResults', 'nth'),
  toBeCalledWith: spyForm('calls', 'any'),
  lastCalledWith: spyForm('calls', 'last'),
  nthCalledWith: spyForm('calls', 'nth'),
  toReturnWith: spyForm('results', 'any'),
  lastReturnedWith: spyForm('results', 'last'),
  nthReturnedWith: spyForm('results', 'nth'),
};

module.exports = { FORMS, searchIn };
