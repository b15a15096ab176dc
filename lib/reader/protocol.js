'use strict';

// The codes that `src/protocol.rs` defines, such as `Kind.Array`.

/** @type {import('./native').Native} */
const native = require('../binding');

/** @type {Record<string, Readonly<Record<string, number>>>} */
const protocol = {};
for (const line of native.protocol().trim().split('\n')) {
  const [name, ...variants] = line.split(' ');
  protocol[name] = Object.fromEntries(variants.map((variant, code) => [variant, code]));
}

const {
  Answer,
  Element,
  ErrorField,
  Flag,
  Header,
  Item,
  Kind,
  Role,
  Size,
  Sort,
  StepKind,
  TrailItem,
} = protocol;

module.exports = {
  Answer,
  Element,
  ErrorField,
  Flag,
  Header,
  Item,
  Kind,
  Role,
  Size,
  Sort,
  StepKind,
  TrailItem,
};
