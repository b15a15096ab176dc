import assert from 'native-deep-equal';
import { test } from 'vitest';
import cases from './cases.js';

for (const [name, run] of Object.entries(cases(assert))) test(name, run);
