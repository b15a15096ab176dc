//! The engine's view of the V8 heap while nothing in it moves.

use std::marker::PhantomData;

use super::Extras;
use super::context::Context;
use super::layout::*;
use super::live::{InPlace, integer_hash, snapshot_bytes, typed_array_bytes};
use super::memory::{Object, Tagged};
use super::properties::Ordinary;
use super::recognition::Recognizer;
use super::roots::Roots;
use super::strings::{Str, name_hash, padded_units, sequential_latin1, stored_hash};
use crate::reader::host::Item;
use crate::reader::{Class, Heap, Id, Peek, Plain, Requests, Shape, Sight, Ticket, View, Word};
use crate::text::Text;

/// It borrows the reader, without which no JavaScript can be run.
pub struct DirectHeap<'h, 's> {
    pub(super) context: &'h Context<'h>,
    pub(super) kept: &'h mut Roots<'s>,
    pub(super) extras: &'h mut Option<Box<Extras<'s>>>,
    pub(super) recognizer: Recognizer<'h>,
}

impl<'h, 's> DirectHeap<'h, 's> {
    fn extras(&mut self) -> &mut Extras<'s> {
        self.extras.get_or_insert_default()
    }

    #[inline(always)]
    fn string(&self, word: Tagged<'h>) -> Option<Str<'h>> {
        Str::new(self.context.object(word)?)
    }

    #[inline(always)]
    fn assume_shaped(&self, object: Object<'h>) -> (Shape<'h>, InPlace<'h>) {
        // SAFETY: the trait has callers wait until `plain`, or `shaped` and `live`, have accepted an
        // object with this map, which is then a fast one.
        let ordinary = unsafe { Ordinary::assume(object) };
        (
            Shape(object.map().object().tagged().bits(), PhantomData),
            InPlace { context: self.context, ordinary },
        )
    }

    #[inline(never)]
    fn view_rare(&self, value: Tagged<'h>) -> View {
        let context = self.context;
        let Some(object) = context.object(value) else {
            return match (value.as_boxed(), &*self.extras) {
                (Some(position), Some(extras)) => View::Number(extras.boxed[position as usize]),
                _ if value == context.hole => View::Absent,
                _ => View::Unread,
            };
        };
        match object.instance_type() {
            SYMBOL_TYPE => View::Symbol,
            BIGINT_TYPE => View::BigInt,
            _ => context.give_up(View::Undefined),
        }
    }

    #[inline(always)]
    fn view_oddball(&self, value: Tagged<'h>) -> View {
        let is = |item| value == self.context.item(item);
        if is(Item::True) || is(Item::False) {
            View::Boolean(is(Item::True))
        } else if is(Item::Null) {
            View::Null
        } else if is(Item::Undefined) {
            View::Undefined
        } else {
            self.context.give_up(View::Undefined)
        }
    }
}

impl<'h> Heap<'h> for DirectHeap<'h, '_> {
    type Value = Tagged<'h>;
    type Live = InPlace<'h>;

    #[inline(always)]
    fn view(&self, value: Tagged<'h>) -> View {
        let Some(object) = self.context.object(value) else {
            return value
                .as_integer()
                .map_or_else(|| self.view_rare(value), |integer| View::Number(integer.into()));
        };
        match object.instance_type() {
            ..FIRST_NONSTRING_TYPE => View::String,
            found if found >= self.context.v8.first_receiver => {
                if object.map().has_any(IS_CALLABLE) { View::Function } else { View::Object }
            }
            ODDBALL_TYPE => self.view_oddball(value),
            _ => object.as_number().map_or_else(|| self.view_rare(value), View::Number),
        }
    }

    #[inline(always)]
    fn peek(&self, a: Tagged<'h>, b: Tagged<'h>) -> Peek<'h> {
        let (Some(x), Some(y)) = (self.context.object(a), self.context.object(b)) else {
            return Peek::Unknown;
        };
        match x.instance_type() {
            ..FIRST_NONSTRING_TYPE => match (sequential_latin1(x), sequential_latin1(y)) {
                (Some(x), Some(y)) => Peek::Latin1(x, y),
                _ => Peek::Unknown,
            },
            HEAP_NUMBER_TYPE => {
                x.as_number().zip(y.as_number()).map_or(Peek::Unknown, |(x, y)| Peek::Numbers(x, y))
            }
            found if found > ODDBALL_TYPE => Peek::Receivers,
            _ => Peek::Unknown,
        }
    }

    #[inline(always)]
    fn is_object(&self, value: Tagged<'h>) -> bool {
        self.context.object(value).is_some_and(|object| {
            object.instance_type() >= self.context.v8.first_receiver
                && !object.map().has_any(IS_CALLABLE)
        })
    }

    #[inline(always)]
    fn is_receiver(&self, value: Tagged<'h>) -> bool {
        self.context.object(value).is_some_and(|object| object.instance_type() > ODDBALL_TYPE)
    }

    #[inline(always)]
    fn prefetch(&self, value: Tagged<'h>, offset: isize) {
        value.prefetch(offset);
    }

    #[inline(always)]
    fn prefetch_keys(&self, value: Tagged<'h>) {
        let Some(object) = self.context.object(value) else { return };
        // SAFETY: every map has a descriptor array.
        let descriptors = unsafe { object.map().object().follow(MAP_DESCRIPTORS) };
        for offset in [0, 64, 128, 192] {
            descriptors.tagged().prefetch(offset);
        }
    }

    #[inline(always)]
    fn is_interned(&self, string: Tagged<'h>) -> bool {
        self.string(string).is_some_and(Str::is_interned)
    }

    fn interned_key(&self, key: Tagged<'h>) -> Tagged<'h> {
        self.string(key)
            .map_or(Some(key), Str::interned)
            .unwrap_or_else(|| self.context.give_up(key))
    }

    #[inline(always)]
    fn flat_text(&self, string: Tagged<'h>) -> Option<Text<'h>> {
        self.string(string)?.flat_text(self.context)
    }

    fn join_text(&self, rope: Tagged<'h>, out: &mut Vec<u16>) {
        let rope = self.string(rope).expect("only a string has text");
        out.resize(rope.len(), 0);
        rope.write(self.context, out);
    }

    fn rope_len(&self, string: Tagged<'h>) -> usize {
        self.string(string)
            .filter(|string| string.flat_text(self.context).is_none())
            .map_or(0, Str::len)
    }

    fn bigint(&self, bigint: Tagged<'h>) -> (bool, &'h [u64]) {
        let bigint =
            self.context.object(bigint).filter(|bigint| bigint.instance_type() == BIGINT_TYPE);
        let bigint = bigint.expect("only a BigInt has digits");
        // SAFETY: a BigInt has these bits, and as many words as they say.
        unsafe {
            let bits: u32 = bigint.read(BIGINT_BITS);
            (bits & 1 != 0, bigint.slice(BIGINT_WORDS, bits as usize >> 1))
        }
    }

    fn bytes(&self, array: Tagged<'h>) -> &'h [u8] {
        let context = self.context;
        let bytes = context.object(array).and_then(|array| snapshot_bytes(context, array));
        bytes.unwrap_or_else(|| context.give_up(&[]))
    }

    #[inline]
    fn key_hash(&self, key: Tagged<'h>) -> u64 {
        name_hash(self.context, key).into()
    }

    #[inline(always)]
    fn table_hash(&self, key: Tagged<'h>) -> Option<u32> {
        key.as_integer().map(integer_hash).or_else(|| stored_hash(self.context, key))
    }

    fn is_ignored(&self, key: Tagged<'h>) -> bool {
        let ignored = self.context.list(self.context.item(Item::IgnoredKeys));
        ignored.iter().any(|&ignored| self.interned_key(ignored) == key)
    }

    #[inline(always)]
    fn absent(&self) -> Tagged<'h> {
        self.context.hole
    }

    #[inline]
    fn number(&mut self, number: f64) -> Tagged<'h> {
        let integer = number as i32;
        if f64::from(integer).to_bits() == number.to_bits() {
            return Tagged::integer(integer);
        }
        let boxed = &mut self.extras().boxed;
        boxed.push(number);
        Tagged::boxed(u32::try_from(boxed.len() - 1).expect("boxed numbers fit in memory"))
    }

    fn unpack(&mut self, bits: u64) -> Tagged<'h> {
        match bits {
            HOLE_NAN => self.context.hole,
            UNDEFINED_NAN => self.context.item(Item::Undefined),
            _ => self.number(f64::from_bits(bits)),
        }
    }

    #[inline(always)]
    fn shaped(&self, value: Tagged<'h>) -> Option<(Shape<'h>, InPlace<'h>)> {
        let object = self.context.object(value)?;
        let map = object.map();
        // Whether dictionaries and buffers can be read is not a matter of the map alone.
        let is_shaped = !map.is_dictionary()
            && (map.elements_kind() <= LAST_FROZEN_ELEMENTS
                || typed_array_bytes(self.context, object).is_some());
        is_shaped.then(|| self.assume_shaped(object))
    }

    #[inline(always)]
    fn sight(&self, a: Tagged<'h>, b: Tagged<'h>) -> Sight<'h, InPlace<'h>> {
        let (Some(x), Some(y)) = (self.context.object(a), self.context.object(b)) else {
            return Sight::Unknown;
        };
        match x.instance_type() {
            found if found > HEAP_NUMBER_TYPE => {
                let (x, y) = (self.assume_shaped(x), self.assume_shaped(y));
                Sight::Shapes([x.0, y.0], [x.1, y.1])
            }
            HEAP_NUMBER_TYPE if y.instance_type() == HEAP_NUMBER_TYPE => {
                // SAFETY: both are boxed numbers.
                unsafe { Sight::Raw(x.slice(NUMBER_VALUE, 1), y.slice(NUMBER_VALUE, 1)) }
            }
            _ => padded_units(x, y).map_or(Sight::Unknown, |[x, y]| Sight::Raw(x, y)),
        }
    }

    #[inline(always)]
    fn plain(&mut self, object: Tagged<'h>, with_symbols: bool) -> Option<Plain> {
        self.recognizer.plain(self.context, object, with_symbols)
    }

    #[inline]
    fn live(&mut self, object: Tagged<'h>) -> Option<(Class<Tagged<'h>>, InPlace<'h>)> {
        self.recognizer.recognize(self.context, object)
    }

    fn snapshot(&self, object: Id) -> Option<&'h [Tagged<'h>]> {
        let &snapshot = self.extras.as_ref()?.snapshots.get(&object)?;
        // SAFETY: the calibration vouches for handles, and nothing moves while the heap lasts.
        let words = self.context.list(unsafe { Tagged::in_handle(snapshot) });
        // Without its words it is asked for again, and the reader then sees that it has given up.
        (!words.is_empty()).then_some(words)
    }

    fn requests(&mut self) -> &mut Requests {
        &mut self.extras().requests
    }

    #[inline]
    fn identify(&mut self, object: Tagged<'h>) -> Id {
        let context = self.context;
        self.extras().identities.identify(context, object)
    }

    #[inline]
    fn known_id(&self, object: Tagged<'h>) -> Option<Id> {
        self.extras.as_ref()?.identities.find(self.context, object)
    }

    fn retain(&mut self, value: Tagged<'h>) -> Ticket {
        // A field's box is rewritten in place, so it must not be handed out, nor read later.
        let number = self.context.object(value).and_then(Object::as_number);
        let value = number.map_or(value, |number| self.number(number));
        let retained = &mut self.extras().retained;
        retained.push(value);
        retained.len() as Ticket - 1
    }

    #[inline(always)]
    fn keep(&mut self, value: Tagged<'h>) {
        self.kept.push(value);
    }

    #[inline(always)]
    fn kept(&self, position: u32) -> Tagged<'h> {
        // SAFETY: the reader roots its lists before JavaScript runs, and none runs in `'h`.
        unsafe { self.kept.get(position as usize) }
    }

    #[inline(always)]
    fn kept_len(&self) -> u32 {
        self.kept.len() as u32
    }

    #[inline(always)]
    fn truncate_kept(&mut self, len: u32) {
        self.kept.truncate(len as usize);
    }
}
