'use strict';

// Prints the milliseconds from before the `require` to the end of the first passing assertion, in a
// fresh process. Usage: node bench/load-time.js MODULE [MODULE_TO_LOAD_FIRST]

const [id, setup] = process.argv.slice(2);
const start = process.hrtime.bigint();
if (setup) require(setup);
require(id).deepStrictEqual({ a: [1, 'two'] }, { a: [1, 'two'] });
const elapsed = process.hrtime.bigint() - start;
console.log(String(Number(elapsed) / 1e6));
