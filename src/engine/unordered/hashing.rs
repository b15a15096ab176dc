//! Hashes of primitives, alike for all that are equal under the rules in force.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::super::rules::Rules;
use crate::coerce::{bigint_from_words, bigint_to_number, may_be_numeric, string_to_number};
use crate::reader::{Heap, Peek, View};
use crate::text::Text;

#[derive(Clone, Copy, Default)]
pub(super) struct Digest {
    pub hash: u64,
    /// Numbers within a tolerance cannot share a hash, but their weighted sums lie close together.
    pub position: f64,
}

impl From<u64> for Digest {
    fn from(hash: u64) -> Self {
        Self { hash, position: 0.0 }
    }
}

/// Keeps apart things that would otherwise hash alike.
#[derive(Clone, Copy, Hash)]
#[repr(u8)]
pub(super) enum Salt {
    Undefined,
    Null,
    Boolean,
    Number,
    Identity,
    Index,
    Member,
    MapValue,
    Unknown,
}

/// The same for a text in either width.
#[inline]
pub(super) fn hash_string<'h, H: Heap<'h>>(
    heap: &H,
    seed: &RandomState,
    string: H::Value,
    scratch: &mut Vec<u16>,
) -> u64 {
    match heap.text(string, scratch) {
        Text::Latin1(units) => seed.hash_one(units),
        Text::Utf16(units) if units.iter().any(|&unit| unit > 0xff) => seed.hash_one(units),
        Text::Utf16(units) => {
            seed.hash_one(&*units.iter().map(|&unit| unit as u8).collect::<Vec<_>>())
        }
    }
}

#[derive(Default)]
pub(super) struct Outliner {
    seed: RandomState,
    scratch: Vec<u16>,
    /// Something was hashed that may equal a value with another hash.
    pub is_inexact: bool,
}

impl Outliner {
    #[inline(always)]
    pub fn hash(&self, item: impl std::hash::Hash) -> u64 {
        self.seed.hash_one(item)
    }

    /// Adds a child to a sum that does not depend on their order.
    #[inline(always)]
    pub fn add(&self, sum: &mut Digest, label: u64, child: Digest) {
        sum.hash = sum.hash.wrapping_add(self.hash((label, child.hash)));
        if child.position != 0.0 {
            sum.position += child.position * (1.0 + f64::from(self.hash(label) as u16) / 65536.0);
        }
    }

    /// The digest of anything but an object or an unread property.
    #[inline(always)]
    pub fn leaf<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        value: H::Value,
    ) -> Option<Digest> {
        match heap.peek(value, value) {
            Peek::Latin1(text, _) if !(rules.is_loose() && may_be_numeric(text)) => {
                Some(self.hash(text).into())
            }
            Peek::Numbers(number, _) => Some(self.number(rules, number)),
            Peek::Receivers if heap.is_object(value) => None,
            _ => self.any_leaf(heap, rules, value),
        }
    }

    #[inline(never)]
    fn any_leaf<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        value: H::Value,
    ) -> Option<Digest> {
        let is_loose = rules.is_loose();
        let hash = match heap.view(value) {
            View::Object | View::Unread => return None,
            View::Number(number) => return Some(self.number(rules, number)),
            View::Boolean(flag) if is_loose => {
                return Some(self.number(rules, u8::from(flag).into()));
            }
            View::Boolean(flag) => self.hash((Salt::Boolean, flag)),
            View::Null if !is_loose => self.hash(Salt::Null),
            View::Null | View::Undefined | View::Absent => self.hash(Salt::Undefined),
            View::String => {
                if is_loose {
                    let number = string_to_number(heap.text(value, &mut self.scratch));
                    if !number.is_nan() {
                        return Some(self.number(rules, number));
                    }
                }
                hash_string(heap, &self.seed, value, &mut self.scratch)
            }
            View::BigInt if is_loose => {
                let (negative, words) = heap.bigint(value);
                return Some(
                    self.number(rules, bigint_to_number(&bigint_from_words(negative, words))),
                );
            }
            View::BigInt => self.hash(heap.bigint(value)),
            View::Symbol => self.hash(heap.key_hash(value)),
            View::Function => {
                self.is_inexact |= is_loose;
                self.hash((Salt::Identity, heap.identify(value)))
            }
        };
        Some(hash.into())
    }

    #[inline]
    pub fn number(&self, rules: &Rules, number: f64) -> Digest {
        if let Some(tolerance) = rules.tolerance.filter(|_| number.is_finite()) {
            return Digest { hash: self.hash(Salt::Number), position: tolerance.evened(number) };
        }
        // Adding zero turns -0 into 0.
        let bits = if number.is_nan() { u64::MAX } else { (number + 0.0).to_bits() };
        self.hash((Salt::Number, bits)).into()
    }

    pub fn identity<'h, H: Heap<'h>>(&mut self, heap: &mut H, value: H::Value) -> u64 {
        match heap.view(value) {
            View::Object | View::Function => self.hash((Salt::Identity, heap.identify(value))),
            View::String => hash_string(heap, &self.seed, value, &mut self.scratch),
            _ => 0,
        }
    }
}
