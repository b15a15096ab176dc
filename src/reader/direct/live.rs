//! The content of the objects that are read in place.

use super::context::Context;
use super::layout::*;
use super::memory::{Object, Tagged};
use super::properties::{Details, Ordinary, Property, dictionary_entries};
use crate::reader::host::Item;
use crate::reader::{Elements, Entries, Live, Packing, Slot};

/// Slots and packings are taken on trust; see [`Live`]. Otherwise each method checks the object's
/// type for itself, and finds nothing in an object of another.
#[derive(Clone, Copy)]
pub struct InPlace<'h> {
    pub context: &'h Context<'h>,
    pub ordinary: Ordinary<'h>,
}

#[inline(always)]
fn holds_doubles(elements_kind: u8) -> bool {
    elements_kind > LAST_TAGGED_ELEMENTS && elements_kind <= LAST_DOUBLE_ELEMENTS
}

/// The bits that say what has become of a typed array's buffer.
#[inline(always)]
fn buffer_bits(context: &Context, array: Object) -> Option<u32> {
    let layout = &context.v8.layout;
    // SAFETY: a typed array points to its buffer, which has these bits.
    (array.instance_type() == context.v8.typed_array).then(|| unsafe {
        array.follow(layout.view_buffer).read(layout.buffer_backing_store + BUFFER_BITS_AFTER_STORE)
    })
}

/// The bytes of a typed array, unless its buffer is detached, resizable, shared or otherwise odd.
#[inline(always)]
pub fn typed_array_bytes<'h>(context: &Context<'h>, array: Object<'h>) -> Option<&'h [u8]> {
    let is_plain = buffer_bits(context, array)? & !HARMLESS_BUFFER_BITS == 0;
    // SAFETY: the bits show that it is a typed array on such a buffer.
    is_plain.then(|| unsafe { bytes_of(context, array) })
}

/// The bytes of the typed array in a snapshot, whose buffer JavaScript has found to be unshared.
pub fn snapshot_bytes<'h>(context: &Context<'h>, array: Object<'h>) -> Option<&'h [u8]> {
    if buffer_bits(context, array)? & WAS_DETACHED != 0 {
        return Some(&[]);
    }
    // Arrays on resizable buffers have elements kinds of their own.
    let element = context.v8.typed_elements[usize::from(array.map().elements_kind())];
    // SAFETY: it is a typed array, and its buffer was just seen to be attached and of fixed length.
    element.map(|_| unsafe { bytes_of(context, array) })
}

/// # Safety
///
/// It is a typed array on an attached, unshared buffer of fixed length.
#[inline(always)]
unsafe fn bytes_of<'h>(context: &Context<'h>, array: Object<'h>) -> &'h [u8] {
    let layout = &context.v8.layout;
    // SAFETY: its byte length is then right, and its bytes are at the sum of the two pointers,
    // whether in the V8 heap or not. A program that has I/O in flight into them races with this
    // read as it does with the built-in's; the bytes are only compared, never used as a length.
    unsafe {
        let len: usize = array.read(layout.view_byte_length);
        let address = array
            .read::<usize>(layout.view_external_pointer)
            .wrapping_add(array.read(layout.view_base_pointer));
        if len == 0 {
            &[]
        } else {
            std::slice::from_raw_parts(std::ptr::with_exposed_provenance(address), len)
        }
    }
}

#[derive(Default)]
struct Table<'h> {
    size: usize,
    buckets: &'h [Tagged<'h>],
    entries: &'h [Tagged<'h>],
}

/// A Set's or Map's table: the counts of entries, deleted entries and buckets, then the buckets,
/// then the entries in insertion order.
#[inline(always)]
fn table<'h>(collection: Object<'h>, table_type: u16, stride: usize) -> Option<Table<'h>> {
    // SAFETY: callers pass a Set or a Map, which points to its table.
    let table = unsafe { collection.follow(COLLECTION_TABLE) };
    if table.instance_type() != table_type {
        return None;
    }
    // SAFETY: a table of that type is a FixedArray.
    let ([size, deleted, buckets], rest) =
        unsafe { table.items::<Tagged>() }.split_first_chunk()?;
    let (buckets, rest) = rest.split_at_checked(buckets.count())?;
    let entries = rest.get(..(size.count() + deleted.count()) * stride)?;
    Some(Table { size: size.count(), buckets, entries })
}

/// A table files a small integer under Thomas Wang's 32-bit hash, of which the low bits count.
#[inline(always)]
pub fn integer_hash(integer: i32) -> u32 {
    let fold = |hash: u32, bits: u32| hash ^ (hash >> bits);
    let spread = (integer as u32).wrapping_mul(32_767).wrapping_sub(1);
    fold(fold(fold(spread, 12).wrapping_mul(5), 4).wrapping_mul(2057), 16)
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
        // SAFETY: every ordinary object has one.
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
            Some([self.backing().items().get(used)?, other.backing().items().get(used)?])
        }
    }

    /// The index, value and details of each element, if they are in a dictionary.
    pub fn scattered(self) -> Option<impl Iterator<Item = (u32, Tagged<'h>, Details)>> {
        if self.backing().instance_type() != self.context.v8.number_dictionary {
            return None;
        }
        // SAFETY: the type was just checked.
        let entries = unsafe { dictionary_entries(self.backing(), NUMBER_DICTIONARY_PREFIX_SIZE) };
        let unused = [self.context.hole, self.context.item(Item::Undefined)];
        let used = entries.iter().filter(move |entry| !unused.contains(&entry[0]));
        Some(used.map(move |&[key, value, details]| {
            (self.number(key) as u32, value, Details::new(details))
        }))
    }

    /// The enumerable properties, each with its rank in the order of `Reflect.ownKeys`.
    fn ordered_fields(self) -> Vec<(u32, Slot, Tagged<'h>)> {
        let is_dictionary = self.object().map().is_dictionary();
        let mut fields = Vec::with_capacity(self.ordinary.count(self.context));
        self.ordinary.for_each(self.context, |Property { key, details, slot }| {
            if let Some(slot) = slot.filter(|_| details.is_enumerable()) {
                let is_symbol =
                    self.context.object(key).is_some_and(|key| key.instance_type() == SYMBOL_TYPE);
                let order =
                    if is_dictionary { details.creation_order() } else { fields.len() as u32 };
                fields.push(((u32::from(is_symbol) << 31) | order, slot, key));
            }
        });
        fields.sort_unstable_by_key(|&(rank, ..)| rank);
        fields
    }

    /// What marks a deleted entry, as seen in a Set whose first member was deleted.
    #[cold]
    fn gap(self) -> Option<Tagged<'h>> {
        let v8 = self.context.v8;
        let set = self.context.object(self.context.item(Item::SetWithGap))?;
        let Table { size, entries, .. } =
            (set.instance_type() == v8.set).then(|| table(set, v8.set_table, 2))??;
        (entries.len() > size * 2).then(|| entries[0])
    }
}

impl<'h> Live<'h, Tagged<'h>> for InPlace<'h> {
    #[inline(always)]
    fn for_each_field(self, ordered: bool, mut visit: impl FnMut(Tagged<'h>, Slot)) {
        if ordered {
            return self.ordered_fields().into_iter().for_each(|(_, slot, key)| visit(key, slot));
        }
        self.ordinary.for_each(self.context, |property| match property.slot {
            Some(slot) if property.details.is_enumerable() => visit(property.key, slot),
            _ => {}
        });
    }

    #[inline(always)]
    fn field(self, slot: Slot) -> Tagged<'h> {
        self.ordinary.value(slot)
    }

    #[inline(always)]
    fn fields(self, first: Slot, count: u32) -> &'h [Tagged<'h>] {
        self.ordinary.values(first, count as usize)
    }

    fn key(self, slot: Slot) -> Tagged<'h> {
        self.ordinary.key(self.context, slot)
    }

    #[inline(always)]
    fn run_key(self, position: u8) -> Tagged<'h> {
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
        // SAFETY: every store of elements starts with a length.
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
            let doubles: &[u64] = unsafe { backing.items() };
            return Elements::Doubles(&doubles[..most.min(doubles.len())]);
        }
        // SAFETY: the other kinds up to the frozen ones have a FixedArray.
        let values: &[Tagged] = unsafe { backing.items() };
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
        (map.instance_type() == self.context.v8.array && kind <= LAST_FROZEN_ELEMENTS)
            .then_some(if holds_doubles(kind) { Packing::Doubles } else { Packing::Values })
    }

    #[inline(always)]
    fn values_beside(self, other: Self) -> Option<[&'h [Tagged<'h>]; 2]> {
        // SAFETY: the trait has callers know the packing, with which arrays have a FixedArray.
        unsafe { self.items_beside(other) }
    }

    #[inline(always)]
    fn doubles_beside(self, other: Self) -> Option<[&'h [u64]; 2]> {
        // SAFETY: likewise, with a FixedDoubleArray or an empty FixedArray.
        unsafe { self.items_beside(other) }
    }

    fn for_each_scattered(self, mut visit: impl FnMut(u32, Tagged<'h>)) {
        self.scattered().into_iter().flatten().for_each(|(index, value, _)| visit(index, value));
    }

    #[inline(always)]
    fn entries(self) -> Entries<'h, Tagged<'h>> {
        let (v8, collection) = (self.context.v8, self.object());
        // An entry ends in a link to the next one of its bucket.
        let (found, stride) = match collection.instance_type() {
            found if found == v8.set => (table(collection, v8.set_table, 2), 2),
            found if found == v8.map => (table(collection, v8.map_table, 3), 3),
            _ => (Some(Table::default()), 2),
        };
        let hole = self.context.hole;
        let with_gap = found.and_then(|table| {
            let has_gaps = table.entries.len() > table.size * stride;
            Some((table, if has_gaps { self.gap()? } else { hole }))
        });
        let (Table { size, buckets, entries }, gap) =
            with_gap.unwrap_or_else(|| self.context.give_up((Table::default(), hole)));
        Entries { words: entries, buckets, stride, value_offset: stride - 2, gap, size }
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

    #[inline(always)]
    fn bytes(self) -> &'h [u8] {
        typed_array_bytes(self.context, self.object()).unwrap_or_else(|| self.context.give_up(&[]))
    }
}
