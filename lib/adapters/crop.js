'use strict';

// Shortens what a runner has printed for one pair, keeping the place where the two sides diverge.

const { commonPrefixLength } = require('../failure/strings');
const { max } = require('../intrinsics');

const [MAX_LINE_LENGTH, MAX_LENGTH] = [1000, 4000];
/** Characters kept of a long line: at each end, and on each side of the first difference. */
const MARGIN = 160;

// biome-ignore lint/suspicious/noControlCharactersInRegex: it finds colours
const COLOR = /\x1b\[[\d;]*m/g;
const RESET = '\x1b[0m';
/** The prefix that says which side a line shows. */
const LABEL = /^(Expected|Received)[^:]{0,12}: +|^[-+] /;

/** @type {(text: string, place: number) => string} */
function around(text, place) {
  const ranges = [
    [0, MARGIN],
    [place - MARGIN, place + MARGIN],
    [text.length - MARGIN, text.length],
  ];
  let [kept, done] = ['', 0];
  for (const [start, end] of ranges.filter(([, end]) => end > 0)) {
    if (end > done) kept += `${start > done ? ' ... ' : ''}${text.slice(max(start, done), end)}`;
    done = max(done, end);
  }
  return kept;
}

/** @param {string} text May contain ANSI colour codes. */
function crop(text) {
  const lines = text.trimEnd().split('\n', MAX_LENGTH);
  const long = lines.flatMap((line, at) => {
    const plain = line.length > MAX_LINE_LENGTH ? line.replace(COLOR, '') : '';
    const label = LABEL.exec(plain)?.[0] ?? '';
    return plain.length > MAX_LINE_LENGTH ? [{ at, label, body: plain.slice(label.length) }] : [];
  });
  const shown = long.slice(0, MAX_LENGTH / MARGIN);
  for (const { at, label, body } of shown) {
    const others = shown.filter((other) => other.label !== label && other.label !== '');
    const place = max(0, ...others.map((other) => commonPrefixLength(body, other.body)));
    const color = lines[at].match(COLOR)?.[0];
    lines[at] = color
      ? `${color}${label}${around(body, place)}${RESET}`
      : label + around(body, place);
  }
  let length = 0;
  const kept = lines.filter((line) => {
    length += line.length + 1;
    return length <= MAX_LENGTH;
  });
  if (kept.length === lines.length) return kept.join('\n');
  return `${kept.join('\n')}${text.includes('\x1b') ? RESET : ''}\n...`;
}

module.exports = { crop };
