'use strict';

// Jest runs this file in each test file's sandbox. Node's own loader keeps one copy of the package for
// the worker, out of the reach of the sandbox's mocks and transforms.

const vm = process.getBuiltinModule?.('node:vm') ?? require('node:vm');
const { createRequire } =
  vm.runInThisContext('process').getBuiltinModule?.('node:module') ??
  // Before Node 20.16. The sandbox's class inherits this from Node's.
  Reflect.get(require('node:module'), '_load')('node:module');

createRequire(__filename)('../lib/load').installInJest(globalThis, require);
