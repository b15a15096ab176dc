'use strict';

const fs = require('node:fs');

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Collects garbage, then waits until the collector's threads stop giving pages back. */
function settle() {
  globalThis.gc?.();
  let before;
  do {
    before = process.memoryUsage.rss();
    Atomics.wait(sleeper, 0, 0, 10);
  } while (process.memoryUsage.rss() < before);
}

/** The bytes that live values take, on and off the heap. */
function liveBytes() {
  settle();
  settle(); // Buffers leave the count one collection late.
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The peak resident bytes, less those of files: code that is paged in is not working memory. */
function residentPeak() {
  const status = fs.readFileSync('/proc/self/status', 'latin1');
  /** @param {string} field */
  const bytes = (field) => Number(status.match(new RegExp(`${field}:\\s*(\\d+)`))?.[1]) * 1024;
  return bytes('VmHWM') - bytes('RssFile');
}

/**
 * How far resident memory rises during a call, which covers Rust's heap as well as V8's.
 * Linux only.
 * @param {() => unknown} call
 */
function peakDuring(call) {
  settle();
  fs.writeFileSync('/proc/self/clear_refs', '5'); // Resets the peak to the present size.
  const before = residentPeak();
  call();
  return Math.max(0, residentPeak() - before);
}

module.exports = { liveBytes, peakDuring };
