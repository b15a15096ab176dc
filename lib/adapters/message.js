'use strict';

// The message for a failed matcher on large values: each reason under its path.

const { createComparison } = require('../engine');
const { classReason, UNKNOWN_REASON } = require('../failure/alike');
const { bytesOf, compareTypedArrays } = require('../failure/bytes');
const { currentColors } = require('../failure/colors');
const { entriesOf } = require('../failure/entries');
const { ONE_SIDED } = require('../failure/path');
const { className, preview } = require('../failure/preview');
const { formatPlace, MAX_BYTES } = require('../failure/report');
const { itemCount } = require('../failure/size');
const { compareStrings } = require('../failure/strings');
const { byteLength, classes, isObject, typeString } = require('../intrinsics');
const { crop } = require('./crop');
const { findReasons } = require('./reasons/search');
const { countValues, MAX_SMALL } = require('./size');

/** @import { Context } from '../failure' */
/** @import { Failure } from './lazy-matcher' */
/** @import { Verdict } from './matcher' */
/** @import { Reason, Style } from './reasons/search' */
/** @typedef {import('../failure/entries').Entry & { diff?: string }} Entry */

/**
 * @typedef {object} Printing
 * @property {string} legend The key to the two sides, printed after the heading.
 * @property {(value: unknown) => string} print
 * @property {(actual: string | undefined, expected: string | undefined) => string} printSides
 * @property {(actual: unknown, expected: unknown, context: Context) => Entry[]} compare Prints a
 *   rejected pair that has no deeper reason.
 *
 * @typedef {Printing & Style} Printer
 */

/** Up to these sizes, strings and typed arrays are left to the runner's diff. */
const [MAX_SHORT_STRING, MAX_SHORT_LIST] = [1000, 16];
/** The most entries shown for one reason, and the most values in a list of unmatched ones. */
const MAX_ENTRIES = 10;
/** Byte limits: for one list of unmatched values, and for the message's last lines. */
const [MAX_LONE_BYTES, MAX_ENDING] = [2500, 300];

/**
 * Spots DOM nodes, React elements and libraries' collections, which only the runner prints well.
 * @param {object} object
 */
const hasSerializer = (object) =>
  'isEqualNode' in object ||
  ('$$typeof' in object && !('asymmetricMatch' in object)) ||
  (Symbol.iterator in object && itemCount(object) === undefined);

/**
 * Whether the runner would take long to print the values, of which little could be shown.
 * @type {(actual: unknown, expected?: unknown) => boolean}
 */
const areLarge = (actual, expected) => countValues(actual, expected, hasSerializer) > MAX_SMALL;

/**
 * A context for diffing strings and bytes, on which all rules agree.
 * @type {(realm: import('./realm').Realm) => Context}
 */
function strictContext({ tagGetters }) {
  /** @type {Context['settings']} */
  const settings = { rules: 'node24', tagGetters };
  const comparison = createComparison(settings, 'strict');
  return { comparison, mode: 'strict', settings, defaults: settings, overrides: {} };
}

/**
 * Jest's and Vitest's own ways to print, with their serializers and colours.
 *
 * @param {any} utils The utilities that the runner gives a custom matcher.
 * @param {(actual: unknown, expected: unknown) => string | undefined} diff
 * @returns {Printer}
 */
function runnerPrinter({ EXPECTED_COLOR, RECEIVED_COLOR, stringify }, diff) {
  /** @param {unknown} value */
  const print = (value) => (areLarge(value) ? preview(value) : stringify(value));
  return {
    isMirrored: false,
    hasSerializers: true,
    legend: '',
    print,
    printSides: (actual, expected) =>
      (expected === undefined ? '' : `Expected: ${EXPECTED_COLOR(expected)}\n`) +
      (actual === undefined ? '' : `Received: ${RECEIVED_COLOR(actual)}\n`),
    compare(actual, expected) {
      const areAlike =
        isObject(actual) && isObject(expected)
          ? typeString(actual) === typeString(expected) && !('asymmetricMatch' in expected)
          : typeof actual === 'string' && typeof expected === 'string';
      const text = areAlike && !areLarge(actual, expected) ? diff(actual, expected) : undefined;
      if (text) return [{ path: [], notes: [], diff: text }];
      return [{ path: [], notes: [], actual: print(actual), expected: print(expected) }];
    },
  };
}

/**
 * Chai has no diff of its own. The colours are those of Mocha's.
 * @param {boolean} isMirrored Whether the hook got the expected value first, as it mostly does.
 * @returns {Printer}
 */
function chaiPrinter(isMirrored) {
  const { green, red, reset } = currentColors();
  return {
    isMirrored,
    hasSerializers: false,
    legend: `${red}+ actual${reset} ${green}- expected${reset}\n`,
    print: preview,
    printSides: (actual, expected) =>
      (actual === undefined ? '' : `${red}+${reset} ${actual}\n`) +
      (expected === undefined ? '' : `${green}-${reset} ${expected}\n`),
    compare: (actual, expected, context) =>
      entriesOf(context, [{ path: [], kind: 'changed', actual, expected }]).map((entry) => ({
        ...entry,
        notes: entry.notes.map((note) =>
          note === UNKNOWN_REASON ? 'they differ in a part that is not shown' : note,
        ),
      })),
  };
}

/**
 * The bytes in which two buffers or views differ, if they are too long for the runner's diff.
 * @type {(context: Context, actual: any, expected: any) => Entry[]}
 */
function compareBytes(context, actual, expected) {
  if (!isObject(actual) || !isObject(expected)) return [];
  if (typeString(actual) !== typeString(expected)) return [];
  const [own, other] = [actual, expected].map((value) => bytesOf(value));
  if (!own || !other || (own.length <= MAX_SHORT_LIST && other.length <= MAX_SHORT_LIST)) return [];
  return compareTypedArrays(context.comparison, own, other, true);
}

/** @type {(context: Context, printer: Printer, reason: Reason) => Entry[]} */
function entriesFor(context, printer, { kind, actual, expected, note }) {
  const notes = [note ?? Reflect.get(ONE_SIDED, kind)];
  if (kind === 'extra') return [{ path: [], notes, actual: printer.print(actual) }];
  if (kind === 'missing') return [{ path: [], notes, expected: printer.print(expected) }];
  if (kind === 'class') {
    const [own, other] = [actual, expected].map((value) => preview(className(value)).slice(1, -1));
    const reason = classReason(context, actual, expected) ?? 'their prototypes differ';
    return [{ path: [], notes: [reason], actual: own, expected: other }];
  }
  if (note !== undefined) {
    return [{ path: [], notes, actual: printer.print(actual), expected: printer.print(expected) }];
  }
  const areStrings = typeof actual === 'string' && typeof expected === 'string';
  if (areStrings && actual.length + expected.length > MAX_SHORT_STRING) {
    return compareStrings(context, actual, expected).map((sides) => ({ ...sides, path: [] }));
  }
  const entries = compareBytes(context, actual, expected);
  return entries.length > 0 ? entries : printer.compare(actual, expected, context);
}

/** @type {(context: Context, printer: Printer, reason: Reason) => string} */
function printReason(context, printer, reason) {
  /** @type {Entry[]} */
  let entries;
  try {
    entries = entriesFor(context, printer, reason);
  } catch {
    // The runner's printer can throw: it runs the values' own code, and can overflow the stack.
    const actual = reason.kind === 'missing' ? undefined : preview(reason.actual);
    const expected = reason.kind === 'extra' ? undefined : preview(reason.expected);
    entries = [{ path: [], notes: [], actual, expected }];
  }
  const blocks = entries.slice(0, MAX_ENTRIES).map((entry) => {
    const place = formatPlace([...reason.path, ...entry.path], entry.notes, {});
    return `\n${place}\n${crop(entry.diff ?? printer.printSides(entry.actual, entry.expected))}\n`;
  });
  return blocks.join('') + (entries.length > MAX_ENTRIES ? '\n... More differences follow\n' : '');
}

/**
 * The reasons for one verdict, in about `room` bytes.
 * @type {(verdict: Verdict, printer: Printer, room: number) => string}
 */
function printVerdict({ judge, rejection, path = [] }, printer, room) {
  if (judge === undefined || rejection === undefined) return '';
  const search = findReasons(judge, rejection, printer);
  const reasons = search.reasons.map((reason) => ({ ...reason, path: [...path, ...reason.path] }));
  const context = strictContext(search.realm);

  // The reason that failed the test is shown whatever else fits.
  const cause = reasons.find(({ isCause }) => isCause) ?? reasons[0];
  const texts = new classes.Map([[cause, printReason(context, printer, cause)]]);
  let size = byteLength(texts.get(cause) ?? '');
  for (const reason of reasons.filter((other) => other !== cause)) {
    const text = printReason(context, printer, reason);
    size += byteLength(text);
    if (size > room) break;
    texts.set(reason, text);
  }
  const body = reasons.map((reason) => texts.get(reason) ?? '').join('');
  if (texts.size < reasons.length) return `${body}\n... More differences follow\n`;
  return search.isCutShort ? `${body}\n... More differences may follow\n` : body;
}

/** @type {(title: string, values: unknown[], print: (value: unknown) => string) => string} */
function printLone(title, values, print) {
  let text = '';
  for (const [at, value] of values.entries()) {
    const line = `${crop(print(value))}\n`;
    if (at > 0 && (at === MAX_ENTRIES || byteLength(text + line) > MAX_LONE_BYTES))
      return `\n${title}\n${text}... ${values.length - at} more\n`;
    text += line;
  }
  return text && `\n${title}\n${text}`;
}

/** @type {(heading: string, failure: Failure, printer: Printer) => string} */
function describeFailure(heading, failure, printer) {
  const { verdicts, value, path, sought = [], missing = [], extra = [], summary } = failure;
  const { print, printSides } = printer;
  const asExpected = (/** @type {unknown} */ each) => printSides(undefined, print(each));
  let body =
    printLone('Looked for:', sought, asExpected) +
    printLone('Missing:', missing, asExpected) +
    printLone('Extra:', extra, (each) => printSides(print(each), undefined));
  for (const [at, verdict] of verdicts.entries()) {
    const room = MAX_BYTES - MAX_ENDING - byteLength(heading + printer.legend + body);
    const text = printVerdict(verdict, printer, room / (verdicts.length - at));
    if (at === 0 || byteLength(text) <= room) body += text;
  }
  const place = path ? `${formatPlace(path, [], {})}\n` : '';
  if (body) body = printer.legend + body;
  else if ('value' in failure) body = `\n${place}${crop(print(value))}\n`;
  return `${heading}\n${body}${summary ? `\n${summary}\n` : ''}`;
}

module.exports = { chaiPrinter, describeFailure, runnerPrinter };
