'use strict';

// The ways in which V8 stores one text. Ropes and slices need 13 characters or more.

const flat = (text) => text.split('').join('');
const twoByte = (text) => Buffer.from(`€${text}`, 'utf16le').toString('utf16le').slice(1);

const STRING_FORMS = {
  flat,
  internalized: (text) => Object.keys({ [text]: 0 })[0],
  'two-byte': (text) => [twoByte(text.slice(0, 1)), twoByte(text.slice(1))].join(''),
  'two-byte and sliced': twoByte,
  rope: (text) => flat(text.slice(0, 5)) + flat(text.slice(5)),
  'rope of both widths': (text) => flat(text.slice(0, 14)) + twoByte(text.slice(14)),
  'rope of single characters': (text) => text.split('').reduce((rope, unit) => rope + unit, ''),
  'flattened rope'(text) {
    const rope = STRING_FORMS.rope(text);
    /never/.test(rope);
    return rope;
  },
  sliced: (text) => flat(`<<${text}>`).slice(2, -1),
  thin(text) {
    const copy = flat(text);
    // Using a copy as a key turns it into a pointer to the internalized string.
    Object.hasOwn({ [text]: 0 }, copy);
    return copy;
  },
};

module.exports = { STRING_FORMS };
