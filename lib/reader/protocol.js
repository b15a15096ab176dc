'use strict';

// The codes that `src/protocol.rs` defines, such as `Kind.Array`.

/** @type {import('./native').Native} */
const native = require('../binding');

/** @type {Record<string, Readonly<Record<string, number>>>} */
const protocol = JSON.parse(native.protocol());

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

const TYPED_ARRAY_NAMES = Object.keys(Element).map((element) => `${element}Array`);
// Making them keys of an object interns them, like the keys that they are compared with.
const ERROR_FIELDS = Object.keys(
  Object.fromEntries(Object.keys(ErrorField).map((field) => [field.toLowerCase(), 0])),
);

module.exports = {
  ERROR_FIELDS,
  TYPED_ARRAY_NAMES,
  Answer,
  Element,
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
