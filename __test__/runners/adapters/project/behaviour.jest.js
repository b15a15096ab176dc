// None of this may reach the adapter, which was loaded before.
const describeBehaviour = require('./behaviour');

jest.doMock('node:fs');
jest.doMock('node:util');
jest.resetModules();

describeBehaviour({ test, expect, fn: jest.fn });
