function orders(zip) {
  return Array.from({ length: 2000 }, (_, id) => ({
    id,
    placed: new Date(id),
    tags: new Set(['new', { rank: id }]),
    totals: new Map([['net', id]]),
    addr: { zip: id === 1500 ? zip : '10001' },
  }));
}

/** The project's tests by name. The environment picks the passing ones or the failing ones. */
module.exports = function cases(assert) {
  if (process.env.CASES === 'failing') {
    return {
      'a small difference': () => assert.deepStrictEqual({ fruit: 'apple' }, { fruit: 'pear' }),
      'a large difference': () => assert.deepStrictEqual(orders('99999'), orders('10001')),
    };
  }
  return {
    'equal values': () => {
      assert(true);
      assert.deepStrictEqual(orders('10001'), orders('10001'));
      assert.deepEqual({ id: 1, bytes: Buffer.from('a') }, { id: '1', bytes: Buffer.from('a') });
      assert.partialDeepStrictEqual(orders('10001')[3], { id: 3, tags: new Set([{ rank: 3 }]) });
    },
    'unequal values': () => {
      assert.notDeepStrictEqual(orders('99999'), orders('10001'));
      assert.notDeepEqual(new Error('a'), new Error('b'));
      assert.deepEqual(assert.diff(orders('99999'), orders('10001'))[0].path, [
        1500,
        'addr',
        'zip',
      ]);
    },
    'errors of assertions': () => {
      assert.throws(() => assert.deepEqual([1], [2]), assert.AssertionError);
      const mine = new Error('mine');
      assert.throws(
        () => assert.deepEqual([1], [2], mine),
        (error) => error === mine,
      );
    },
    "values made by Node's own modules": () => {
      const { deepStrictEqual } = assert.configure({ skipPrototype: true });
      deepStrictEqual(structuredClone({ list: [new Date(0)] }), { list: [new Date(0)] });
    },
  };
};
