'use strict';

// Prints the milliseconds that requiring one module adds to a fresh process.

const start = process.hrtime.bigint();
require(process.argv[2]);
const elapsed = process.hrtime.bigint() - start;
console.log(String(Number(elapsed) / 1e6));
