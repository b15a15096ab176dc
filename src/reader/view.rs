//! What any thread may read while no JavaScript runs.

use super::shape_cache::{Headers, Shapes};
use super::{Decoded, Id};
use crate::text::Text;

/// One JavaScript value. Equal words are the same value. For objects, symbols and property keys
/// the converse holds too.
pub trait Word: Copy + Eq + std::hash::Hash + Send + Sync {
    fn bits(self) -> u64;
    /// The word for an unread property at `position` in the snapshot of `owner`.
    fn unread(owner: Id, position: u32) -> Self;
    fn as_unread(self) -> Option<(Id, u32)>;
}

/// A read-only view of the values. It is as cheap to copy as a reference.
pub trait View<'h>: Shapes<'h, Self::Value> + Copy + Send + Sync {
    type Value: Word + 'h;
    /// Whether other threads may read through this view. If false, doing so panics.
    const ALLOWS_THREADS: bool = true;

    fn decode(self, value: Self::Value) -> Decoded;
    fn is_object(self, value: Self::Value) -> bool {
        self.decode(value) == Decoded::Object
    }
    /// Whether the value is an object or a function.
    fn is_receiver(self, value: Self::Value) -> bool {
        matches!(self.decode(value), Decoded::Object | Decoded::Function)
    }
    /// Whether a value surely equals itself wherever it occurs. An object may not, as it may close
    /// a cycle, and under some rules NaN equals nothing.
    #[inline(always)]
    fn equals_itself(self, value: Self::Value) -> bool {
        match self.decode(value) {
            Decoded::Number(number) => !number.is_nan(),
            decoded => !matches!(decoded, Decoded::Object | Decoded::Function),
        }
    }
    /// A quick test, true only of two primitives that have the same content and equal themselves.
    #[inline(always)]
    fn is_plainly_same(self, a: Self::Value, b: Self::Value) -> bool {
        if a == b { self.equals_itself(a) } else { self.headers(a, b) == Headers::Same }
    }
    /// Counts leading pairs of two lists that are plainly the same. It may stop early.
    fn skip_same(self, _x: &[Self::Value], _y: &[Self::Value]) -> usize {
        0
    }
    /// The number in a word of [`super::Elements::Integers`], unless it is a hole.
    fn small_integer(self, _value: Self::Value) -> Option<i32> {
        unreachable!("this reader has no array of integers")
    }
    /// Hints that the memory `offset` bytes from the value will soon be read.
    fn prefetch(self, _value: Self::Value, _offset: isize) {}
    /// A hint that the value's keys will soon be looked at.
    fn prefetch_keys(self, _value: Self::Value) {}

    /// Roughly how many own properties and elements an object has; 0 if that is not quick to tell.
    fn count_properties(self, _value: Self::Value) -> usize {
        0
    }

    /// A shortcut to the commonest numbers.
    fn as_number(self, _value: Self::Value) -> Option<f64> {
        None
    }
    /// A shortcut to the text of the commonest strings.
    fn latin1(self, _value: Self::Value) -> Option<&'h [u8]> {
        None
    }
    /// A string's text; `None` for a rope or any other value.
    fn flat_text(self, string: Self::Value) -> Option<Text<'h>>;
    /// Replaces the content of `out` with the text of a rope.
    fn join_text(self, _rope: Self::Value, _out: &mut Vec<u16>) {}
    /// The length of a rope; 0 for any other string.
    fn rope_len(self, _string: Self::Value) -> usize {
        0
    }
    /// A string's text, joined in `scratch` if it is a rope.
    #[inline(always)]
    fn text<'a>(self, string: Self::Value, scratch: &'a mut Vec<u16>) -> Text<'a>
    where
        'h: 'a,
    {
        self.flat_text(string).unwrap_or_else(|| {
            self.join_text(string, scratch);
            Text::Utf16(scratch)
        })
    }
    /// Whether a string is interned. No two interned strings have the same text.
    fn is_interned(self, string: Self::Value) -> bool;
    /// Whether a BigInt is negative, and its words, least significant first.
    fn bigint(self, bigint: Self::Value) -> (bool, &'h [u64]);
    /// The content of the Uint8Array in a snapshot.
    fn bytes(self, array: Self::Value) -> &'h [u8];

    /// The interned form of a property key in a snapshot.
    fn interned_key(self, key: Self::Value) -> Self::Value {
        key
    }
    /// A hash of a property key or symbol that lasts for the comparison.
    fn key_hash(self, key: Self::Value) -> u64 {
        key.bits()
    }
    /// The hash under which the runtime files a Set member or Map key, if that is at hand.
    /// NaN has none, as it need not equal itself.
    fn table_hash(self, _key: Self::Value) -> Option<u32> {
        None
    }
    /// Whether a property key is in the `ignoreKeys` option, or in a runner's list of inherited keys.
    fn is_ignored(self, key: Self::Value) -> bool;

    /// Whether a runner may be in the middle of comparing this object, above the inputs.
    fn may_be_open(self, _object: Self::Value) -> bool {
        false
    }

    /// Stands for a hole, and for a property that only the other side has.
    fn absent(self) -> Self::Value;
    fn undefined(self) -> Self::Value;
    fn index(self, index: u32) -> Self::Value;
    /// The hole or undefined that a NaN among [`super::Elements::Doubles`] stands for, if it does.
    fn unpack_marker(self, _bits: u64) -> Option<Self::Value> {
        None
    }
    /// The value of one of [`super::Elements::Doubles`].
    fn unpack(self, _bits: u64) -> Self::Value {
        unreachable!("this reader has no array of doubles")
    }
}
