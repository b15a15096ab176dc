// Spies, containment, cycles, bytes and long strings: the engine takes the bulk, and a failure is short.

const assert = require('node:assert');
const { internals } = require('./node_modules/native-deep-equal/__test__/support/internals');
const { failureOf } = require('./failure');

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const rows = (zip = 'ok') => times(2000, (id) => ({ id, addr: { zip: id === 1500 ? zip : 'ok' } }));

function clique(lastId = 11) {
  const nodes = times(12, (id) => ({ id: id === 11 ? lastId : id }));
  for (const node of nodes) node.links = nodes.filter((other) => other !== node);
  return nodes[0];
}

/** How many pairs the runner compares in an assertion, as the judge counts them. */
function stepsOf(assertion) {
  const { prototype } = internals().Matcher;
  const { judge } = prototype;
  const judges = [];
  prototype.judge = function (...pair) {
    const verdict = judge.apply(this, pair);
    judges.push(verdict.judge);
    return verdict;
  };
  try {
    assertion();
  } finally {
    prototype.judge = judge;
  }
  assert.ok(judges.length > 0, `the runner was alone in ${assertion}`);
  return judges.reduce((sum, { steps }) => sum + steps, 0);
}

module.exports = function describeSearches({ test, expect, fn }) {
  function spyOn(...calls) {
    const spy = fn((value) => value);
    for (const args of calls) spy(...args);
    return spy;
  }
  const withOneAny = (list) => list.with(7, { ...list[7], id: expect.any(Number) });

  /** Each takes the actual rows, and has the place that its failure names. */
  const assertions = [
    [
      (x) => expect(spyOn([1, x])).toHaveBeenCalledWith(1, rows()),
      'mock.calls[0][1][1500].addr.zip',
    ],
    [
      (x) => expect(spyOn([1], [x])).toHaveBeenLastCalledWith(rows()),
      'mock.calls[1][0][1500].addr.zip',
    ],
    [
      (x) => expect(spyOn([x], [1])).toHaveBeenNthCalledWith(1, rows()),
      'mock.calls[0][0][1500].addr.zip',
    ],
    [(x) => expect({ a: [x] }).toHaveProperty('a[0]', rows()), 'a[0][1500].addr.zip'],
    [(x) => expect([x]).toContainEqual(rows()), '[0][1500].addr.zip'],
    [
      (x) => expect({ x, y: 1 }).toEqual(expect.objectContaining({ x: rows() })),
      'x[1500].addr.zip',
    ],
    [
      (x) => expect(spyOn([{ x }])).toHaveBeenCalledWith(expect.objectContaining({ x: rows() })),
      'mock.calls[0][0].x[1500].addr.zip',
    ],
    [
      (x) => expect({ x }).toEqual({ x: expect.arrayContaining(rows().reverse()) }),
      'x (no element matches)',
    ],
    [
      (x) =>
        expect({ x }).toEqual(
          expect.objectContaining({ x: expect.arrayContaining(rows().reverse()) }),
        ),
      'x (no element matches)',
    ],
    [
      (x) => expect(new Set(x)).toEqual(new Set(withOneAny(rows()).reverse())),
      "has({ id: 1500, addr: { zip: 'bad' } })",
    ],
  ];
  for (const [assertion, place] of assertions) {
    test(`the runner compares little in ${assertion}`, async () => {
      assert.ok(stepsOf(() => assertion(rows())) < 50);
      const { text, actual, matcherResult } = await failureOf(() => assertion(rows('bad')));
      assert.ok(text.includes(`\nat ${place}`) && text.length < 700, text);
      assert.strictEqual(actual ?? matcherResult?.actual, undefined);
    });
  }

  test('members with a matcher in each are tried with their likely partners', () => {
    const items = rows()
      .map(({ id }) => expect.objectContaining({ id }))
      .reverse();
    assert.ok(stepsOf(() => expect(rows()).toEqual(expect.arrayContaining(items))) < 10_000);
    assert.ok(stepsOf(() => expect(new Set(rows())).toEqual(new Set(items))) < 10_000);
  });

  test('a search uses up no iterator before its last question', async () => {
    const members = (last) =>
      new Set([...rows().slice(0, 300), { steps: [1, last].values(), id: -1 }]);
    await failureOf(() => expect(members(2)).toEqual(members(3)));
  });

  test('a search tells 0 from -0, and a hole from undefined', () => {
    const numbers = times(2000, (at) => at + 1);
    expect([0, ...numbers]).not.toEqual(expect.arrayContaining([-0, ...numbers]));
    expect([, ...numbers]).not.toEqual(expect.arrayContaining([undefined, ...numbers]));
    expect(numbers).toEqual(expect.arrayContaining([, ...numbers, 1]));
  });

  test('a search sees a change that a matcher makes to a member that was paired off', () => {
    const actual = rows();
    const spoiling = { asymmetricMatch: () => --actual[19].id < 19 };
    expect(actual).not.toEqual(expect.arrayContaining([spoiling, ...rows().slice(0, 20)]));
  });

  test('of many calls, a failure shows the closest', async () => {
    const spy = spyOn(...rows('bad').map((row) => [{ ...row, twice: 2 * row.id }]));
    const { text } = await failureOf(() =>
      expect(spy).toHaveBeenCalledWith({ ...rows()[1500], twice: 3000 }),
    );
    assert.deepStrictEqual([...text.match(/^at .*/gm)], ['at mock.calls[1500][0].addr.zip']);
    assert.match(text, /Number of calls: 2000/);
  });

  test('a call with other arguments, and none at all, are named', async () => {
    const longer = await failureOf(() =>
      expect(spyOn([rows(), undefined])).toHaveBeenCalledWith(rows()),
    );
    assert.match(longer.text, /at mock\.calls\[0\]\.length\nExpected: 1\nReceived: 2/);
    const none = await failureOf(() => expect(spyOn()).toHaveBeenLastCalledWith(rows()));
    assert.match(none.text, /\n\nNumber of calls: 0\n$/);
    const negated = await failureOf(() =>
      expect(spyOn([1], [rows()])).not.toHaveBeenCalledWith(rows()),
    );
    assert.match(negated.text, /not\b.*at mock\.calls\[1\]\n/s);
  });

  test('an assertion on a mocked built-in makes no call of it', () => {
    const { from } = Array;
    const spy = fn(from);
    const [actual, expected] = [rows(), rows()];
    Array.from = spy;
    try {
      Array.from(actual);
      expect(spy).toHaveBeenLastCalledWith(expected);
    } finally {
      Array.from = from;
    }
    assert.strictEqual(spy.mock.calls.length, 1);
  });

  test('bytes and long strings are shown where they part', async () => {
    const bytes = (value) => Buffer.alloc(2 ** 20).fill(value, 5000, 5001);
    assert.ok(stepsOf(() => expect(spyOn([bytes(1)])).not.toHaveBeenCalledWith(bytes(2))) < 20);
    const inBytes = await failureOf(() => expect(bytes(1)).toEqual(bytes(2)));
    assert.match(inBytes.text, /at \[5000\] .*\[02\].*\[01\]/s);
    const lines = (word) => times(10_000, (at) => `${word} ${at}`).join('\n');
    for (const [name, wrap] of [
      ['toBe', String],
      ['toEqual', String],
      ['toEqual', (code) => ({ code })],
    ]) {
      const { text } = await failureOf(() => expect(wrap(lines('old')))[name](wrap(lines('new'))));
      assert.ok(/line 1\b.*new 0.*old 0/s.test(text) && text.length < 2000, text);
    }
  });

  test('objects that all link to each other are compared once each', async () => {
    for (const name of ['toEqual', 'toStrictEqual', 'toMatchObject']) {
      assert.strictEqual(
        stepsOf(() => expect(clique())[name](clique())),
        0,
      );
      const { text } = await failureOf(() => expect(clique(-1))[name](clique()));
      assert.match(text, /^.*\n\nat .*\.id\nExpected: 11\nReceived: -1\n/);
    }
  });

  test('in a dense graph, no link is blamed for a difference elsewhere', async () => {
    const withMatcher = Object.assign(clique(), { id: expect.any(Number) });
    const { text } = await failureOf(() => expect(clique(-1)).toMatchObject(withMatcher));
    assert.doesNotMatch(text, /extra|missing/);
  });

  test('records with an Error and a RegExp are proved equal', () => {
    const make = () => rows().map((row) => ({ ...row, error: new TypeError('a'), pattern: /a/ }));
    assert.ok(stepsOf(() => expect(make()).toEqual(make())) < 5);
  });

  test('a message changes no Error, so that a retry fails too', async () => {
    const element = (error) => ({
      $$typeof: Symbol.for('react.element'),
      type: 'p',
      props: { error },
    });
    for (const wrap of [(error) => error, element]) {
      const error = new Error('a', { cause: 1 });
      await failureOf(() => expect([wrap(error), rows()]).toEqual([wrap(new Error('b')), rows()]));
      assert.strictEqual(error.cause, 1);
    }
  });

  test('a search stops near its items, and a cycle leads into no shared object', () => {
    const { counters } = internals();
    const callsIn = (assertion, { direct } = counters()) => {
      assertion();
      return counters().direct - direct;
    };
    assert.ok(
      callsIn(() => expect(rows()).toContainEqual(expect.objectContaining({ id: 1 }))) < 100,
    );
    // The engine would doubt this, were it to look into it.
    const shared = { rows: rows(), box: Object(1) };
    const item = (self = { shared }) => Object.assign(self, { self });
    assert.strictEqual(
      stepsOf(() => expect(item()).toEqual(item())),
      0,
    );
  });

  test('toBe says where large values differ, or that they do not', async () => {
    const different = await failureOf(() => expect(rows('bad')).toBe(rows()));
    assert.match(different.text, /at \[1500\]\.addr\.zip/);
    const equal = await failureOf(() => expect(clique()).toBe(clique()));
    assert.ok(/toStrictEqual accepts/.test(equal.text) && equal.text.length < 500, equal.text);
    const loose = await failureOf(() => expect({ a: rows(), b: undefined }).toBe({ a: rows() }));
    assert.match(loose.text, /but toEqual accepts/);
  });

  test("another package's matcher gains, unless it brings a tester of its own", () => {
    expect.extend({
      toPassPlugin(actual, expected, ...testers) {
        const pass = this.equals(actual, expected, [...this.customTesters, ...testers]);
        return { pass, message: () => '' };
      },
    });
    const { counters } = internals();
    const { direct } = counters();
    expect(rows()).toPassPlugin(rows());
    assert.strictEqual(counters().direct, direct + 1);
    expect(rows()).not.toPassPlugin(rows(), (actual) => (actual === 1999 ? false : undefined));
  });

  test("a small failure of a spy has the test's line on top of the stack", async () => {
    const { message, stack } = await failureOf(() => expect(spyOn([1])).toHaveBeenCalledWith(2));
    assert.match(stack.slice(stack.indexOf(message) + message.length), /^\s+at .*searches\.js/);
  });
};
