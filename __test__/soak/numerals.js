'use strict';

const { checkNumerals } = require('../support/numerals');

const { seed } = JSON.parse(process.argv[2]);
console.log(JSON.stringify(checkNumerals(seed, 10_000_000)));
