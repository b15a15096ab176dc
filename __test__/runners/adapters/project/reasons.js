// No failing test passes, and each failure gives its true reason.

const assert = require('node:assert');
const { Model } = require('./node_modules/native-deep-equal/__test__/runners/adapters/pairs');
const { failureOf } = require('./failure');

const NAMES = ['toEqual', 'toStrictEqual', 'toMatchObject'];
const pad = Array(1001).fill(0);
const both = (make) => [1, 2].map(make);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const placesIn = ({ text }) => text.match(/^at .*/gm).join('\n');

module.exports = function describeReasons({ test, expect }) {
  const failure = ([actual, expected], name = 'toEqual') =>
    failureOf(() => expect({ v: actual, pad })[name]({ v: expected, pad }));

  for (const name of NAMES) {
    test(`${name} is not misled by a getter that caches itself`, async () => {
      const lazy = () => ({
        get total() {
          return Object.defineProperty(this, 'total', { value: 1, enumerable: true }).total;
        },
      });
      for (const order of [(entries) => entries, (entries) => entries.reverse()]) {
        const make = (a, status) => Object.fromEntries(order(Object.entries({ a, status })));
        const error = await failure([make(lazy(), 'BROKEN'), make({ total: 1 }, 'ok')], name);
        assert.strictEqual(placesIn(error), 'at v.status');
      }
    });

    test(`${name} sees a change that a getter makes further on`, async () => {
      const rows = times(100, (id) => ({ id }));
      const change = () => rows[0].id++ + rows[99].id++;
      rows[50] = Object.defineProperty({}, 'id', { get: () => change() && 50, enumerable: true });
      const error = await failure([rows, times(100, (id) => ({ id }))], name);
      assert.match(placesIn(error), /^at v\[(0|99)\]\.id$/);
    });

    test(`${name} has the test's line on top of the stack`, async () => {
      for (const more of [{}, { pad }]) {
        const { message, stack } = await failureOf(() =>
          expect({ id: 1, ...more })[name]({ id: 2, ...more }),
        );
        assert.match(stack.slice(stack.indexOf(message) + message.length), /^\s+at .*reasons\.js/);
      }
    });

    test(`${name} passes on what a getter throws`, async () => {
      const thrown = new RangeError('from a getter');
      const get = () => {
        throw thrown;
      };
      const error = await failure(
        [Object.defineProperty({}, 'a', { get, enumerable: true }), { a: 1 }],
        name,
      );
      assert.strictEqual(error, thrown);
    });
  }

  test('one wrong instance among many with prototype getters is named alone', async () => {
    const actual = times(1000, (id) => new Model(id === 700 ? -1 : id));
    const error = await failure([actual, times(1000, (total) => ({ total }))], 'toMatchObject');
    assert.strictEqual(placesIn(error), 'at v[700].total');
    assert.match(error.text, /Expected: 700\nReceived: -1/);
  });

  test('a difference is followed into what only the runner can read', async () => {
    const key = Symbol('key');
    for (const [pair, places] of [
      [[{ rows: [...pad, 1] }, expect.objectContaining({ rows: [...pad, 2] })], 'at v.rows[1001]'],
      [[{}, expect.objectContaining({ id: 1 })], 'at v.id (missing, only in expected)'],
      [[[1, 2], expect.arrayContaining([2, 3])], 'at v (no element matches)'],
      [both((n) => ({ [key]: 0, rows: [...pad, n] })), 'at v.rows[1001]'],
      [both((n) => ({ [key]: { n } })), 'at v[Symbol(key)].n'],
      [both((n) => Object.assign([...pad], { named: n })), 'at v.named'],
      [both((n) => new Map(times(5000, (id) => [id, id === 77 ? n : 0]))), 'at v.get(77)'],
      [both((n) => new Set([{ pad, n }])), /^at v\.has\(.*\)\.n$/],
      [both((n) => `${'line\n'.repeat(500)}${n}`), 'at v (line 501)'],
    ]) {
      const found = placesIn(await failure(pair));
      if (typeof places === 'string') assert.strictEqual(found, places);
      else assert.match(found, places);
    }
  });

  test('a dropped row is one difference, also among matchers', async () => {
    const expected = times(2000, (id) => ({ id, at: expect.any(Number) }));
    const actual = times(2000, (id) => ({ id, at: 0 })).toSpliced(40, 1);
    assert.strictEqual(
      placesIn(await failure([actual, expected])),
      'at v[40] (missing, only in expected)',
    );
    actual.splice(900, 0, { id: -1 });
    assert.strictEqual(
      placesIn(await failure([actual, expected])),
      'at v[40] (missing, only in expected)\nat v[900] (extra, only in actual)',
    );
  });

  test('the difference that failed the test is shown however many come before it', async () => {
    const { text } = await failure(both((n) => times(3000, (id) => ({ id, n }))));
    assert.match(text, /at v\[0\]\.n\n.*at v\[2999\]\.n\n.*More differences/s);
    assert.ok(text.length < 10_000);
  });

  test('two classes are named as the reason', async () => {
    const error = await failure([new Model(1), {}], 'toStrictEqual');
    assert.match(error.text, /at v \(their classes differ\)\nExpected: Object\nReceived: Model\n$/);
  });

  test("a small pair is printed with the runner's serializers and colours", async () => {
    const element = (title) => ({
      $$typeof: Symbol.for('react.element'),
      type: 'button',
      key: null,
      props: { title },
    });
    const { message, text } = await failure([element('Save'), element('Send')]);
    assert.match(text, /at v\n.*<button\n- +title="Send"\n\+ +title="Save"/s);
    const bytes = await failure(both((n) => Buffer.alloc(100, n)));
    const isColoured = (colour, line) => message.includes(`\x1b[${colour}m${line}`);
    assert.ok(isColoured(32, '- Expected') && isColoured(31, '+ Received'), message);
    assert.ok(bytes.message.includes('\x1b[32m[02') && bytes.message.includes('\x1b[31m[01'));
  });

  test('a byte dropped from a Buffer is shown with both lengths', async () => {
    const bytes = times(70_000, (index) => index % 251);
    const error = await failure([Buffer.from(bytes.toSpliced(300, 1)), Buffer.from(bytes)]);
    assert.strictEqual(placesIn(error), 'at v[300] (length 69999, expected 70000)');
    assert.match(error.text, /Expected: .* 30 \[31\] 32 .*\nReceived: .* 30 \[\] 32 /);
  });

  test('the place where two long lines part is kept', async () => {
    const long = 'word '.repeat(600);
    for (const make of [
      (mark) => new Error(long + mark + long),
      (mark) => new Set([{ long, mark }]),
      (mark) => new Set([long + mark + long]),
      (mark) => ({
        $$typeof: Symbol.for('react.element'),
        type: 'p',
        props: { children: long + mark + long },
      }),
    ]) {
      const { text } = await failure(['AAA', 'BBB'].map(make));
      assert.ok(text.includes('AAA') && text.includes('BBB') && text.length < 2500, text);
    }
  });

  test('a link to the wrong parent is named', async () => {
    const pair = both((n) => {
      const root = { children: times(300, (id) => ({ id })) };
      for (const child of root.children) child.parent = root;
      if (n === 1) root.children[70].parent = root.children[70];
      return root;
    });
    assert.strictEqual(
      placesIn(await failure(pair)),
      'at v.children[70].parent (they lead back to different places)',
    );
  });

  test('a change far down a doubly linked list is found', async () => {
    const pair = both((n) => {
      const nodes = times(300, (id) => ({ id: id === 250 ? -n : id }));
      for (const [at, node] of nodes.entries())
        Object.assign(node, { prev: nodes[at - 1] ?? null, next: nodes[at + 1] ?? null });
      return nodes[0];
    });
    assert.match(placesIn(await failure(pair)), /^at v\.next.*\.next\.id$/);
  });

  test('an iterable that leads back to the top keeps its verdict', async () => {
    class Queue {
      next = null;
      constructor(...items) {
        this.items = items;
      }
      *[Symbol.iterator]() {
        while (this.items.length > 0) yield this.items.shift();
      }
    }
    const [actual, expected] = both((n) => {
      const top = { pad };
      return Object.assign(top, { queue: new Queue(top, n) });
    });
    await failureOf(() => expect(actual).toEqual(expected));
    const top = { name: 'top', pad };
    top.queue = Object.assign(new Queue(), { owner: top });
    expect(top).toMatchObject({ pad, queue: { owner: { name: 'top' } } });
  });

  test('an iterator that leads one side back to the top is read once', async () => {
    for (const name of NAMES) {
      const [actual, expected] = both(() => ({ pad }));
      actual.steps = [expected, 1].values();
      expected.steps = [expected, 2].values();
      await failureOf(() => expect(actual)[name](expected));
    }
    const top = { pad };
    top.steps = [top].values();
    await failureOf(() => expect(top).toEqual({ pad, steps: [{}].values() }));
  });

  test('nothing runs past a cycle at which the runner stops', () => {
    let calls = 0;
    const [actual, expected] = [{ pad }, { pad }];
    const linkTo = (link) => ({
      get unseen() {
        return calls++;
      },
      link,
    });
    actual.inner = linkTo(actual);
    expected.inner = linkTo({ pad, inner: null });
    expect(actual).not.toStrictEqual(expected);
    assert.strictEqual(calls, 0);
  });

  test('an exception past a cycle reaches the caller', () => {
    const thrown = new EvalError('from a matcher');
    const [actual, expected] = both(() => {
      const top = { pad };
      top.inner = new Map([
        [1, top],
        [
          2,
          {
            asymmetricMatch() {
              throw thrown;
            },
          },
        ],
      ]);
      return top;
    });
    actual.inner.set(2, 0);
    assert.throws(
      () => expect(actual).toEqual(expected),
      (error) => error === thrown,
    );
  });

  test('a value under a look-alike key is not blamed', async () => {
    const key = {};
    const pair = both(
      (n) =>
        new Map([
          [key, n],
          [{}, 3 - n],
          [5, n],
        ]),
    );
    assert.strictEqual(placesIn(await failure(pair)), 'at v.get(5)');
  });

  test('a difference in a cyclic value is shown where it is first met', async () => {
    const pair = both((n) => {
      const parent = { rows: times(50, (id) => ({ id: id === 7 ? -n : id })) };
      for (const row of parent.rows) row.parent = parent;
      return parent;
    });
    for (const name of NAMES)
      assert.strictEqual(placesIn(await failure(pair, name)), 'at v.rows[7].id');
  });
};
