import { chai, expect } from 'vitest';

// Vitest transforms a setup file and what it imports, so a plugin or a mock may stand in for `process`
// and for Node's modules. What Node's own `require` loads is left as it is.
const id = 'node:module';
const { createRequire } =
  globalThis.process.getBuiltinModule?.(id) ?? (await import(/* @vite-ignore */ id));

createRequire(import.meta.url)('../lib/load').installInVitest(chai, expect, globalThis);
