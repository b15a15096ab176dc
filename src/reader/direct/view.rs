//! The engine's view of the V8 heap while nothing in it moves.

use std::sync::{MutexGuard, PoisonError};

use super::buffers::snapshot_bytes;
use super::collections::{double_hash, integer_hash};
use super::context::Context;
use super::layout::*;
use super::memory::{Object, Tagged};
use super::object::InPlace;
use super::properties::Ordinary;
use super::recognition::Recognizer;
use super::strings::{Str, name_hash, padded_units, sequential_latin1, stored_hash};
use crate::protocol::Item;
use crate::reader::shape_cache::{Headers, Object as _, Plain, Shapes};
use crate::reader::{Class, Decoded, Elements, Scope, View, Word};
use crate::text::{Text, same_few_words, same_words};

#[derive(Clone, Copy)]
pub struct DirectView<'h> {
    pub(super) context: &'h Context<'h>,
}

impl<'h> DirectView<'h> {
    #[inline(always)]
    fn string(self, word: Tagged<'h>) -> Option<Str<'h>> {
        Str::new(self.context.object(word)?)
    }

    #[inline(always)]
    fn number_equals_itself(self, number: f64) -> bool {
        !number.is_nan() || self.context.item(Item::NanEqualsNan) == self.context.item(Item::True)
    }

    #[inline(always)]
    fn are_same_numbers(self, x: Object, y: Object) -> bool {
        let numbers = x.as_number().zip(y.as_number());
        numbers.is_some_and(|(x, y)| x.to_bits() == y.to_bits() && self.number_equals_itself(x))
    }

    /// Whether two heap objects are equal BigInts, or flat strings with the same text.
    #[inline(never)]
    fn are_same_rare(self, pair @ [x, y]: [Object<'h>; 2]) -> bool {
        if let (Some(x), Some(y)) = (Str::new(x), Str::new(y)) {
            if let Some([x, y]) = padded_units(x.unwrapped(), y.unwrapped()) {
                return same_words(x, y);
            }
            let texts = || x.flat_text(self.context).zip(y.flat_text(self.context));
            return x.len() == y.len() && texts().is_some_and(|(x, y)| x == y);
        }
        pair.map(Object::instance_type) == [BIGINT_TYPE; 2] && {
            let [(x_sign, x), (y_sign, y)] = pair.map(|bigint| self.bigint(bigint.tagged()));
            (x_sign, x.len()) == (y_sign, y.len()) && same_words(x, y)
        }
    }

    fn boxed(self) -> MutexGuard<'h, Vec<f64>> {
        self.context.shared.boxed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn number(self, number: f64) -> Tagged<'h> {
        let integer = number as i32;
        if f64::from(integer).to_bits() == number.to_bits() {
            return Tagged::integer(integer);
        }
        let mut boxed = self.boxed();
        boxed.push(number);
        Tagged::boxed(u32::try_from(boxed.len() - 1).expect("boxed numbers fit in memory"))
    }

    #[inline(never)]
    fn decode_rare(self, value: Tagged<'h>) -> Decoded {
        let context = self.context;
        let Some(object) = context.object(value) else {
            return match value.as_boxed() {
                Some(position) => Decoded::Number(self.boxed()[position as usize]),
                _ if value == context.hole => Decoded::Absent,
                _ => Decoded::Unread,
            };
        };
        match object.instance_type() {
            SYMBOL_TYPE => Decoded::Symbol,
            BIGINT_TYPE => Decoded::BigInt,
            _ => context.give_up(Decoded::Undefined),
        }
    }

    #[inline(always)]
    fn decode_oddball(self, value: Tagged<'h>) -> Decoded {
        let is = |item| value == self.context.item(item);
        if is(Item::True) || is(Item::False) {
            Decoded::Boolean(is(Item::True))
        } else if is(Item::Null) {
            Decoded::Null
        } else if is(Item::Undefined) {
            Decoded::Undefined
        } else {
            self.context.give_up(Decoded::Undefined)
        }
    }
}

impl<'h> View<'h> for DirectView<'h> {
    type Value = Tagged<'h>;

    #[inline(always)]
    fn decode(self, value: Tagged<'h>) -> Decoded {
        let Some(object) = self.context.object(value) else {
            return value.as_integer().map_or_else(
                || self.decode_rare(value),
                |integer| Decoded::Number(integer.into()),
            );
        };
        match object.instance_type() {
            ..FIRST_NONSTRING_TYPE => Decoded::String,
            found if found >= self.context.v8.first_receiver => {
                if object.map().has_any(IS_CALLABLE) { Decoded::Function } else { Decoded::Object }
            }
            ODDBALL_TYPE => self.decode_oddball(value),
            _ => object.as_number().map_or_else(|| self.decode_rare(value), Decoded::Number),
        }
    }

    #[inline(always)]
    fn is_object(self, value: Tagged<'h>) -> bool {
        self.context.object(value).is_some_and(|object| {
            object.instance_type() >= self.context.v8.first_receiver
                && !object.map().has_any(IS_CALLABLE)
        })
    }

    #[inline(always)]
    fn is_receiver(self, value: Tagged<'h>) -> bool {
        self.context.object(value).is_some_and(|object| object.instance_type() > ODDBALL_TYPE)
    }

    #[inline(always)]
    fn equals_itself(self, value: Tagged<'h>) -> bool {
        self.context.object(value).is_none_or(|object| {
            object.instance_type() <= ODDBALL_TYPE
                && object.as_number().is_none_or(|number| self.number_equals_itself(number))
        })
    }

    /// The loop makes no call, so that its state stays in registers.
    #[inline(always)]
    fn skip_same(self, x: &[Tagged<'h>], y: &[Tagged<'h>]) -> usize {
        let context = *self.context;
        let y = &y[..x.len()];
        let mut at = 0;
        while at < x.len() {
            let (a, b) = (x[at], y[at]);
            let is_same = match context.object(a) {
                None => a == b,
                Some(x) if x.instance_type() > ODDBALL_TYPE => false,
                Some(x) if a == b && x.instance_type() != HEAP_NUMBER_TYPE => true,
                Some(x) => match context.object(b) {
                    None => false,
                    Some(y) => match padded_units(x, y) {
                        Some([x, y]) => same_few_words(x, y),
                        None => self.are_same_numbers(x, y),
                    },
                },
            };
            if !is_same {
                break;
            }
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn small_integer(self, value: Tagged<'h>) -> Option<i32> {
        value.as_integer()
    }

    #[inline(always)]
    fn prefetch(self, value: Tagged<'h>, offset: isize) {
        value.prefetch(offset);
    }

    #[inline(always)]
    fn prefetch_keys(self, value: Tagged<'h>) {
        let Some(object) = self.context.object(value) else { return };
        // SAFETY: every map has a descriptor array.
        let descriptors = unsafe { object.map().object().follow(MAP_DESCRIPTORS) };
        for offset in [0, 64, 128, 192] {
            descriptors.tagged().prefetch(offset);
        }
    }

    #[inline(always)]
    fn is_interned(self, string: Tagged<'h>) -> bool {
        self.string(string).is_some_and(Str::is_interned)
    }

    fn interned_key(self, key: Tagged<'h>) -> Tagged<'h> {
        self.string(key)
            .map_or(Some(key), Str::interned)
            .unwrap_or_else(|| self.context.give_up(key))
    }

    #[inline(always)]
    fn flat_text(self, string: Tagged<'h>) -> Option<Text<'h>> {
        self.string(string)?.flat_text(self.context)
    }

    fn join_text(self, rope: Tagged<'h>, out: &mut Vec<u16>) {
        let rope = self.string(rope).expect("only a string has text");
        out.resize(rope.len(), 0);
        rope.write(self.context, out);
    }

    fn rope_len(self, string: Tagged<'h>) -> usize {
        self.string(string)
            .filter(|string| string.flat_text(self.context).is_none())
            .map_or(0, Str::len)
    }

    #[inline]
    fn bigint(self, bigint: Tagged<'h>) -> (bool, &'h [u64]) {
        let bigint =
            self.context.object(bigint).filter(|bigint| bigint.instance_type() == BIGINT_TYPE);
        let bigint = bigint.expect("only a BigInt has digits");
        // SAFETY: a BigInt has these bits, and as many words as they say.
        unsafe {
            let bits: u32 = bigint.read(BIGINT_BITS);
            let len = bits >> self.context.v8.layout.bigint_length_shift;
            (bits & 1 != 0, bigint.slice(BIGINT_WORDS, len as usize))
        }
    }

    fn bytes(self, array: Tagged<'h>) -> &'h [u8] {
        let context = self.context;
        let bytes = context.object(array).and_then(|array| snapshot_bytes(context, array));
        bytes.unwrap_or_else(|| context.give_up(&[]))
    }

    #[inline]
    fn key_hash(self, key: Tagged<'h>) -> u64 {
        name_hash(self.context, key).into()
    }

    #[inline(always)]
    fn table_hash(self, key: Tagged<'h>) -> Option<u32> {
        key.as_integer().map(integer_hash).or_else(|| stored_hash(self.context, key)).or_else(
            || {
                let number =
                    self.context.object(key)?.as_number().filter(|number| !number.is_nan())?;
                Some(if f64::from(number as i32) == number {
                    integer_hash(number as i32)
                } else {
                    double_hash(number)
                })
            },
        )
    }

    fn is_ignored(self, key: Tagged<'h>) -> bool {
        let ignored = self.context.list(self.context.item(Item::IgnoredKeys));
        ignored.iter().any(|&ignored| self.interned_key(ignored) == key)
    }

    fn count_properties(self, value: Tagged<'h>) -> usize {
        let context = self.context;
        let ordinary = context.object(value).and_then(|object| Ordinary::new(context, object));
        ordinary.map_or(0, |ordinary| {
            let object = InPlace { context, ordinary };
            let elements = match object.elements() {
                Elements::Scattered => object.scattered().map_or(0, Iterator::count),
                indexed => indexed.indexed_len(),
            };
            ordinary.count(context) + elements
        })
    }

    fn may_be_open(self, object: Tagged<'h>) -> bool {
        let open = self.context.item(Item::OpenObjects);
        open == self.context.item(Item::Null) || self.context.list(open).contains(&object)
    }

    #[inline(always)]
    fn absent(self) -> Tagged<'h> {
        self.context.hole
    }

    fn undefined(self) -> Tagged<'h> {
        self.context.item(Item::Undefined)
    }

    #[inline(always)]
    fn as_number(self, value: Tagged<'h>) -> Option<f64> {
        match value.as_integer() {
            Some(integer) => Some(integer.into()),
            None => self.context.object(value)?.as_number(),
        }
    }

    #[inline(always)]
    fn latin1(self, value: Tagged<'h>) -> Option<&'h [u8]> {
        sequential_latin1(self.context.object(value)?)
    }

    #[inline(always)]
    fn index(self, index: u32) -> Tagged<'h> {
        i32::try_from(index).map_or_else(|_| self.number(index.into()), Tagged::integer)
    }

    #[inline(always)]
    fn unpack_marker(self, bits: u64) -> Option<Tagged<'h>> {
        match bits {
            HOLE_NAN => Some(self.context.hole),
            UNDEFINED_NAN => Some(self.context.item(Item::Undefined)),
            _ => None,
        }
    }

    fn unpack(self, bits: u64) -> Tagged<'h> {
        self.unpack_marker(bits).unwrap_or_else(|| self.number(f64::from_bits(bits)))
    }
}

// SAFETY: a shape is the address of a fast map, which fixes an object's type, prototype, descriptors
// and elements kind. No map changes or moves while the view lasts.
unsafe impl<'h> Shapes<'h, Tagged<'h>> for DirectView<'h> {
    type Object = InPlace<'h>;
    type Recognizer = Recognizer<'h>;

    #[inline(always)]
    fn headers(self, a: Tagged<'h>, b: Tagged<'h>) -> Headers {
        let (Some(x), Some(y)) = (self.context.object(a), self.context.object(b)) else {
            return Headers::Unknown;
        };
        let is_same = match x.instance_type() {
            found if found > ODDBALL_TYPE => {
                return Headers::Shapes([x, y].map(|object| object.map().object().tagged().bits()));
            }
            HEAP_NUMBER_TYPE => self.are_same_numbers(x, y),
            _ => match padded_units(x, y) {
                Some([x, y]) => same_words(x, y),
                None => self.are_same_rare([x, y]),
            },
        };
        if is_same { Headers::Same } else { Headers::Unknown }
    }

    #[inline]
    fn recognize(
        self,
        with: &mut Recognizer<'h>,
        value: Tagged<'h>,
    ) -> Option<(Class<Tagged<'h>>, InPlace<'h>)> {
        with.recognize(self.context, value)
    }

    #[inline(always)]
    fn recognize_plain(
        self,
        with: &mut Recognizer<'h>,
        value: Tagged<'h>,
    ) -> Option<(Plain, InPlace<'h>)> {
        with.plain(self.context, value)
    }

    #[inline(always)]
    fn gather_dictionaries(
        self,
        with: &mut Recognizer<'h>,
        scope: &Scope,
        pair: [Tagged<'h>; 2],
        gathered: &mut Vec<[Tagged<'h>; 2]>,
    ) -> Option<usize> {
        let x = with.plain_dictionary(self.context, pair[0])?;
        let y = with.plain_dictionary(self.context, pair[1])?;
        let (start, [a, b]) = (gathered.len(), [x, y].map(|side| side.object().map().prototype()));
        if scope.ignores_keys || (a != b && scope.prototypes) {
            return None;
        }
        super::dictionaries::gather(self, [x, y], gathered).or_else(|| {
            gathered.truncate(start);
            None
        })
    }

    #[inline(always)]
    unsafe fn assume_recognized(self, value: Tagged<'h>) -> InPlace<'h> {
        // SAFETY: the caller vouches that the value, or an object with its fast map, is ordinary.
        let ordinary = unsafe { Ordinary::assume(value.as_object().unwrap_unchecked()) };
        InPlace { context: self.context, ordinary }
    }
}
