//! Seeded hashes of primitives. Values that are equal under the rules in force hash alike.

use std::hash::BuildHasher;
use std::marker::PhantomData;

use foldhash::fast::RandomState;

use crate::coerce::{BigIntRef, may_be_numeric, string_to_number};
use crate::engine::rules::Rules;
use crate::reader::{Decoded, Session, View};
use crate::text::Text;

#[derive(Clone, Copy, Default)]
pub(in crate::engine) struct Hash {
    pub bits: u64,
    /// Under a tolerance all finite numbers share `bits`. This weighted sum is close for equal values.
    pub position: f64,
}

impl From<u64> for Hash {
    fn from(bits: u64) -> Self {
        Self { bits, position: 0.0 }
    }
}

/// The hash of `undefined` where that equals a missing property. [`Hasher::add`] skips it.
pub(in crate::engine) const BLANK: u64 = 1;

/// Keeps apart things that would otherwise hash alike.
#[derive(Clone, Copy, Hash)]
#[repr(u8)]
pub(in crate::engine) enum Salt {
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

/// Hashes a string's text, with the same result for one and for two bytes per unit.
#[inline]
pub(in crate::engine) fn hash_string<'h, V: View<'h>>(
    view: V,
    seed: &RandomState,
    string: V::Value,
    scratch: &mut Vec<u16>,
) -> u64 {
    match view.text(string, scratch) {
        Text::Latin1(units) => seed.hash_one(units),
        Text::Utf16(units) if units.iter().any(|&unit| unit > 0xff) => seed.hash_one(units),
        Text::Utf16(units) => {
            seed.hash_one(&*units.iter().map(|&unit| unit as u8).collect::<Vec<_>>())
        }
    }
}

/// The part of a [`Hasher`] that lasts for the comparison.
#[derive(Default)]
pub(in crate::engine) struct HashState {
    seed: RandomState,
    scratch: Vec<u16>,
    /// Something was hashed that may equal a value with another hash.
    pub is_inexact: bool,
    /// Roughly, the number of values hashed.
    pub work: u64,
}

pub(in crate::engine) struct Hasher<'a, 'h, S> {
    pub session: &'a mut S,
    pub rules: &'a Rules,
    pub state: &'a mut HashState,
    lifetime: PhantomData<&'h ()>,
}

impl<'a, 'h, S: Session<'h>> Hasher<'a, 'h, S> {
    pub fn new(session: &'a mut S, rules: &'a Rules, state: &'a mut HashState) -> Self {
        Self { session, rules, state, lifetime: PhantomData }
    }

    #[inline(always)]
    pub fn hash(&self, item: impl std::hash::Hash) -> u64 {
        self.state.seed.hash_one(item)
    }

    /// Adds a child's hash to a sum that does not depend on the order of the children.
    #[inline(always)]
    pub fn add(&self, sum: &mut Hash, label: u64, child: Hash) {
        if child.bits == BLANK {
            return;
        }
        sum.bits = sum.bits.wrapping_add(self.hash((label, child.bits)));
        if child.position != 0.0 {
            sum.position += child.position * (1.0 + f64::from(self.hash(label) as u16) / 65536.0);
        }
    }

    /// The hash of anything but an object or an unread property.
    #[inline(always)]
    pub fn leaf(&mut self, value: S::Value) -> Option<Hash> {
        let text = self.session.latin1(value);
        if let Some(text) = text.filter(|text| !(self.rules.coerces && may_be_numeric(text))) {
            return Some(self.hash(text).into());
        }
        match self.session.decode(value) {
            Decoded::Object | Decoded::Unread => None,
            Decoded::Number(number) => Some(self.number(number)),
            decoded => Some(self.rare_leaf(value, decoded)),
        }
    }

    #[inline(never)]
    fn rare_leaf(&mut self, value: S::Value, decoded: Decoded) -> Hash {
        let (view, coerces) = (**self.session, self.rules.coerces);
        let bits = match decoded {
            Decoded::Boolean(flag) if coerces => return self.number(u8::from(flag).into()),
            Decoded::Boolean(flag) => self.hash((Salt::Boolean, flag)),
            Decoded::Null if !coerces => self.hash(Salt::Null),
            Decoded::String => {
                let text = coerces.then(|| view.text(value, &mut self.state.scratch));
                match text.map(string_to_number) {
                    Some(number) if !number.is_nan() => return self.number(number),
                    _ => self.identity(value),
                }
            }
            Decoded::BigInt if coerces => {
                return self.number(BigIntRef::from(view.bigint(value)).to_number());
            }
            Decoded::BigInt => self.hash(view.bigint(value)),
            Decoded::Symbol => self.hash(view.key_hash(value)),
            Decoded::Function => {
                self.state.is_inexact |= coerces;
                self.identity(value)
            }
            _ if self.rules.ignores_undefined => BLANK,
            _ => self.hash(Salt::Undefined),
        };
        bits.into()
    }

    #[inline]
    pub fn number(&self, number: f64) -> Hash {
        if let Some(tolerance) = self.rules.tolerance.filter(|_| number.is_finite()) {
            return Hash { bits: self.hash(Salt::Number), position: tolerance.evened(number) };
        }
        // Adding zero turns -0 into 0. Some rules compare an Error's message with `===`.
        let zeros_differ = !self.rules.coerces && self.rules.deep_error_fields;
        let number = if zeros_differ { number } else { number + 0.0 };
        let bits = if number.is_nan() { u64::MAX } else { number.to_bits() };
        self.hash((Salt::Number, bits)).into()
    }

    /// A hash that identical values share. It tells apart only objects, functions and strings.
    pub fn identity(&mut self, value: S::Value) -> u64 {
        let HashState { seed, scratch, .. } = self.state;
        match self.session.decode(value) {
            Decoded::Object | Decoded::Function => {
                seed.hash_one((Salt::Identity, self.session.identify(value)))
            }
            Decoded::String => hash_string(**self.session, seed, value, scratch),
            _ => 0,
        }
    }
}
