//! The content of the objects that are read in place.

use super::buffers::{buffer_bytes, typed_array_bytes};
use super::collections;
use super::context::Context;
use super::layout::*;
use super::memory::{Object, Tagged};
use super::properties::{Details, Ordinary, Property, dictionary_entries};
use crate::protocol::Element;
use crate::protocol::Item;
use crate::reader::shape_cache::{self, Field, Packing, Slot};
use crate::reader::{Elements, Entries};

/// An object read in place. Each safe method checks its type, and finds nothing in the wrong one.
#[derive(Clone, Copy)]
pub struct InPlace<'h> {
    pub context: &'h Context<'h>,
    pub ordinary: Ordinary<'h>,
}

#[inline(always)]
fn holds_doubles(elements_kind: u8) -> bool {
    elements_kind > LAST_TAGGED_ELEMENTS && elements_kind <= LAST_DOUBLE_ELEMENTS
}

impl<'h> InPlace<'h> {
    #[inline(always)]
    fn object(self) -> Object<'h> {
        self.ordinary.object()
    }

    #[inline(always)]
    fn number(self, word: Tagged<'h>) -> f64 {
        let number =
            word.as_integer().map(f64::from).or_else(|| self.context.object(word)?.as_number());
        number.unwrap_or_else(|| self.context.give_up(0.0))
    }

    /// The object that holds the elements.
    #[inline(always)]
    fn backing(self) -> Object<'h> {
        // SAFETY: every ordinary object points to a store of elements.
        unsafe { self.object().follow(OBJECT_ELEMENTS) }
    }

    /// # Safety
    ///
    /// Both are arrays whose stores are lists of `T`.
    #[inline(always)]
    unsafe fn items_beside<T>(self, other: Self) -> Option<[&'h [T]; 2]> {
        // SAFETY: an array has a length, and the caller vouches for its store.
        unsafe {
            let length: Tagged = self.object().read(ARRAY_LENGTH);
            let used = (length == other.object().read(ARRAY_LENGTH)).then_some(..length.count())?;
            let layout = &self.context.v8.layout;
            Some([
                self.backing().items(layout).get(used)?,
                other.backing().items(layout).get(used)?,
            ])
        }
    }

    /// The index, value and details of each element, if they are in a dictionary.
    pub fn scattered(self) -> Option<impl Iterator<Item = (u32, Tagged<'h>, Details)>> {
        if self.backing().instance_type() != self.context.v8.number_dictionary {
            return None;
        }
        // SAFETY: the type was just checked.
        let entries = unsafe {
            dictionary_entries(self.context, self.backing(), NUMBER_DICTIONARY_PREFIX_SIZE)
        };
        let unused = [self.context.hole, self.context.item(Item::Undefined)];
        let used = entries.iter().filter(move |entry| !unused.contains(&entry[0]));
        Some(used.map(move |&[key, value, details]| {
            (self.number(key) as u32, value, Details::new(details))
        }))
    }
}

// SAFETY: slots come from the object's own descriptors or dictionary, and the packing from its map.
unsafe impl<'h> shape_cache::Object<'h, Tagged<'h>> for InPlace<'h> {
    #[inline(always)]
    fn shape(self) -> Option<u64> {
        // The map does not determine what a dictionary or a String object's store holds.
        let map = self.object().map();
        let has_plain_store = map.elements_kind() <= LAST_FROZEN_ELEMENTS
            || map.instance_type() == self.context.v8.typed_array;
        (!map.is_dictionary() && has_plain_store).then(|| map.object().tagged().raw() as u64)
    }

    #[inline(always)]
    fn for_each_slot(self, mut visit: impl FnMut(Field<Tagged<'h>>)) {
        let (is_dictionary, mut count) = (self.object().map().is_dictionary(), 0);
        self.ordinary.for_each(self.context, |Property { key, details, slot }| {
            let Some(slot) = slot.filter(|_| details.is_enumerable()) else { return };
            let is_symbol =
                self.context.object(key).is_some_and(|key| key.instance_type() == SYMBOL_TYPE);
            let order = if is_dictionary { details.creation_order() } else { count };
            visit(Field { key, slot, rank: (u32::from(is_symbol) << 31) | order });
            count += 1;
        });
    }

    #[inline(always)]
    unsafe fn fields(self, first: Slot, count: usize) -> &'h [Tagged<'h>] {
        // SAFETY: the caller vouches that the slots are this object's.
        unsafe { self.ordinary.values(first, count) }
    }

    unsafe fn key(self, slot: Slot) -> Tagged<'h> {
        // SAFETY: the caller vouches that the slot is this object's.
        unsafe { self.ordinary.key(self.context, slot) }
    }

    #[inline(always)]
    fn record_key(self, position: u8) -> Tagged<'h> {
        self.ordinary.described_key(self.context, position.into())
    }

    #[inline(always)]
    fn prototype(self) -> Tagged<'h> {
        self.object().map().prototype().tagged()
    }

    #[inline(always)]
    fn length(self) -> u32 {
        if self.object().instance_type() != self.context.v8.array {
            return 0;
        }
        // SAFETY: an array has a length.
        let length: Tagged = unsafe { self.object().read(ARRAY_LENGTH) };
        length.as_integer().map_or_else(|| self.number(length) as u32, |length| length as u32)
    }

    #[inline(always)]
    fn may_have_elements(self) -> bool {
        // SAFETY: every store of elements has its length in this word.
        unsafe { self.backing().read::<usize>(LIST_LENGTH) != 0 }
    }

    #[inline(always)]
    fn elements(self) -> Elements<'h, Tagged<'h>> {
        let (map, backing) = (self.object().map(), self.backing());
        let kind = map.elements_kind();
        if kind > LAST_FROZEN_ELEMENTS {
            return if kind == DICTIONARY_ELEMENTS {
                Elements::Scattered
            } else {
                Elements::Values(&[])
            };
        }
        // An array's store may have room to spare.
        let most = if map.instance_type() == self.context.v8.array {
            self.length() as usize
        } else {
            usize::MAX
        };
        if holds_doubles(kind) {
            // SAFETY: these kinds have a FixedDoubleArray, or an empty FixedArray.
            let doubles: &[u64] = unsafe { backing.items(&self.context.v8.layout) };
            return Elements::Doubles(&doubles[..most.min(doubles.len())]);
        }
        // SAFETY: the other kinds up to the frozen ones have a FixedArray.
        let values: &[Tagged] = unsafe { backing.items(&self.context.v8.layout) };
        let values = &values[..most.min(values.len())];
        if kind <= LAST_INTEGER_ELEMENTS {
            Elements::Integers(values)
        } else {
            Elements::Values(values)
        }
    }

    #[inline(always)]
    fn packing(self) -> Option<Packing> {
        let map = self.object().map();
        let kind = map.elements_kind();
        let is_list = map.instance_type() == self.context.v8.array && kind <= LAST_FROZEN_ELEMENTS;
        is_list.then_some(match kind {
            ..=LAST_INTEGER_ELEMENTS => Packing::Integers,
            _ if holds_doubles(kind) => Packing::Doubles,
            _ => Packing::Values,
        })
    }

    #[inline(always)]
    unsafe fn values_beside(self, other: Self) -> Option<[&'h [Tagged<'h>]; 2]> {
        // SAFETY: with the packings that the caller vouches for, arrays have a FixedArray.
        unsafe { self.items_beside(other) }
    }

    #[inline(always)]
    unsafe fn words_beside(self, other: Self) -> Option<[&'h [u64]; 2]> {
        // SAFETY: with any packing, arrays have a FixedArray or a FixedDoubleArray.
        unsafe { self.items_beside(other) }
    }

    fn for_each_scattered(self, mut visit: impl FnMut(u32, Tagged<'h>)) {
        self.scattered().into_iter().flatten().for_each(|(index, value, _)| visit(index, value));
    }

    #[inline(always)]
    fn entries(self) -> Entries<'h, Tagged<'h>> {
        collections::entries(self.context, self.object())
    }

    #[inline(always)]
    fn time(self) -> f64 {
        let (v8, date) = (self.context.v8, self.object());
        if date.instance_type() != v8.date {
            return f64::NAN;
        }
        // SAFETY: a Date has its time in the form that the calibration found.
        unsafe {
            if v8.has_raw_times {
                date.read(DATE_VALUE)
            } else {
                self.number(date.read(DATE_VALUE))
            }
        }
    }

    fn part(self, index: usize) -> Tagged<'h> {
        self.hidden_part(index)
    }

    fn gather_hidden_parts(self, other: Self, gathered: &mut Vec<[Tagged<'h>; 2]>) -> bool {
        self.gather_parts(other, gathered).is_some()
    }

    #[inline(always)]
    fn bytes(self) -> Option<(Element, &'h [u8])> {
        let element =
            self.context.v8.typed_elements[usize::from(self.object().map().elements_kind())];
        match element {
            Some(element) => Some((element, typed_array_bytes(self.context, self.object())?)),
            None => Some((Element::Uint8, buffer_bytes(self.context, self.object())?)),
        }
    }
}
