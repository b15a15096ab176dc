// What a project sees of the adapter, under Jest and Vitest alike.

const assert = require('node:assert');
const { internals } = require('./node_modules/native-deep-equal/__test__/support/internals');
const { failureOf } = require('./failure');
const describeReasons = require('./reasons');
const describeSearches = require('./searches');

const NAMES = ['toEqual', 'toStrictEqual', 'toMatchObject'];
const PATH_AND_VALUES = /at \[1500\]\.addr\.zip\nExpected: "10001"\nReceived: "99999"/;

function orders(zip = '10001') {
  return Array.from({ length: 2000 }, (_, id) => ({
    id,
    placed: new Date(id),
    tags: new Set(['new', { rank: id }]),
    addr: { zip: id === 1500 ? zip : '10001' },
  }));
}

module.exports = function describeBehaviour({ test, expect, fn }) {
  for (const name of NAMES) {
    test(`${name} reads equal values in place`, () => {
      const { counters, reader } = internals();
      const before = counters();
      expect(orders())[name](orders());
      const after = counters();
      assert.strictEqual(reader.name, 'direct');
      assert.ok(after.direct > before.direct && after.direct - before.direct < 100);
      assert.strictEqual(after.portable, before.portable);
      assert.ok(
        after.snapshots - before.snapshots < 20,
        `${after.snapshots - before.snapshots} snapshots`,
      );
    });

    test(`${name} asks an asymmetric matcher once`, () => {
      const seen = [];
      const expected = orders();
      expected[7].id = { asymmetricMatch: (id) => seen.push(id) > 0 };
      expected[8].id = expect.any(Number);
      expect(orders())[name](expected);
      assert.deepStrictEqual(seen, [7]);
    });

    test(`${name} shows only the real differences of large values`, async () => {
      const expected = orders();
      expected[8].id = expect.any(Number);
      const error = await failureOf(() => expect(orders('99999'))[name](expected));
      assert.match(error.text, PATH_AND_VALUES);
      assert.ok(error.text.length < 200, error.text);
      assert.strictEqual(error.actual ?? error.matcherResult?.actual, undefined);
    });

    test(`${name} works with not, resolves and rejects, and counts each once`, async () => {
      expect.assertions(6);
      expect(orders('99999')).not[name](orders());
      await expect(Promise.resolve(orders())).resolves[name](orders());
      await expect(Promise.reject(orders('99999'))).rejects.not[name](orders());
      const late = await failureOf(() =>
        expect(Promise.resolve(orders('99999'))).resolves[name](orders()),
      );
      assert.match(late.text, PATH_AND_VALUES);
      const negated = await failureOf(() => expect(orders()).not[name](orders()));
      assert.match(negated.text, /not\b.*\n\nArray\(2000\)/);
      await failureOf(() => expect({ id: 1 }).not[name]({ id: 1 }));
    });

    test(`${name} uses an iterator once`, async () => {
      const withIterator = (last) => ({ steps: [1, last].values(), orders: orders() });
      expect(withIterator(2))[name](withIterator(2));
      const error = await failureOf(() => expect(withIterator(2))[name](withIterator(3)));
      assert.match(error.text, /at steps/);
    });
  }

  test('a large Set names its members that have no match', async () => {
    const members = (zip) => new Set(orders(zip).map(({ id, addr }) => ({ id, addr })));
    const error = await failureOf(() =>
      expect(members('99999')).toEqual(new Set([...members()].reverse())),
    );
    assert.match(error.text, /99999/);
    assert.ok(error.text.length < 600, error.text);
  });

  test('an element that is missing from a long array is shown alone', async () => {
    const error = await failureOf(() => expect(orders().toSpliced(3, 1)).toEqual(orders()));
    assert.match(error.text, /at \[3\] \(missing/);
    assert.doesNotMatch(error.text, /\[4\]/);
  });

  test('a matcher in every field leaves the verdict as it is', async () => {
    const expected = Array.from({ length: 3000 }, () => ({ id: expect.any(Number) }));
    const actual = expected.map((_, id) => ({ id }));
    expect(actual).toEqual(expected);
    actual[2900].id = 'late';
    const error = await failureOf(() => expect(actual).toEqual(expected));
    assert.match(error.text, /at \[2900\]\.id\nExpected: Any<Number>\nReceived: "late"/);
  });

  describeReasons({ test, expect });
  describeSearches({ test, expect, fn });

  test('nothing is added to expect', () => {
    assert.ok(NAMES.every((name) => !(name in expect)));
  });

  // Last, as a tester cannot be removed.
  test('a custom tester decides wherever the runner would ask it', () => {
    expect.addEqualityTesters([
      (actual, expected) =>
        actual === '99999' ? true : actual === 1999 && expected === 1999 ? false : undefined,
    ]);
    for (const name of NAMES) {
      expect(orders('99999').slice(1400, 1900))[name](orders().slice(1400, 1900));
      expect(orders().slice(1500)).not[name](orders().slice(1500));
    }
    expect([orders()]).not.toContainEqual(orders());
    expect({ all: orders() }).not.toEqual(expect.objectContaining({ all: orders() }));
  });
};
