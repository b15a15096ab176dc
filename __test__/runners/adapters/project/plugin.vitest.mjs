// Plugins that came before the adapter keep their say.

import assert from 'node:assert';
import { chai, expect, test, vi } from 'vitest';

const { Assertion } = chai;
const forbidding = (original) =>
  function (expected) {
    if (expected.isForbidden) throw new Error('the plugin objects');
    return original.call(this, expected);
  };

Assertion.overwriteMethod('toEqual', forbidding);
Assertion.addMethod('toMatchObject', forbidding(Assertion.prototype.toMatchObject));
const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
await import('native-deep-equal/vitest');

test('a wrapped matcher is left alone, and the others are taken over', () => {
  const make = (last = 0) => ({ isForbidden: true, list: [...Array(2000).keys(), last] });
  for (const name of ['toEqual', 'toMatchObject']) {
    assert.throws(() => expect(make())[name](make()), /the plugin objects/);
    assert.throws(() => expect({ isForbidden: 1 })[name]({ isForbidden: 1 }), /the plugin objects/);
    assert.match(warn.mock.calls.join('\n'), new RegExp(`a plugin has wrapped ${name} already`));
  }
  assert.throws(() => expect(make(1)).toStrictEqual(make()), /at list\[2000\]/);
});
