//! The hash tables behind Sets and Maps.

use super::context::Context;
use super::layout::*;
use super::memory::{Object, Tagged};
use crate::protocol::{Item, Kind};
use crate::reader::Entries;

/// A table holds the counts of entries, deleted entries and buckets, then the buckets, and then the
/// entries in insertion order.
struct Table<'h> {
    size: usize,
    /// The words of one entry: the key, in a Map the value, and a link to the next of its bucket.
    stride: usize,
    buckets: &'h [Tagged<'h>],
    entries: &'h [Tagged<'h>],
}

impl<'h> Table<'h> {
    /// `None` for anything but a Set or a Map.
    ///
    /// # Safety
    ///
    /// The words of a deleted entry are not valid as [`Tagged`]. They may only be compared.
    #[inline(always)]
    unsafe fn of(context: &Context<'h>, collection: Object<'h>) -> Option<Self> {
        let (table_type, stride) = match collection.instance_type() {
            found if found == context.v8.set => (context.v8.set_table, 2),
            found if found == context.v8.map => (context.v8.map_table, 3),
            _ => return None,
        };
        // SAFETY: a Set or a Map points to its table.
        let table = unsafe { collection.follow(COLLECTION_TABLE) };
        if table.instance_type() != table_type {
            return None;
        }
        // SAFETY: a table of that type is a FixedArray.
        let ([size, deleted, buckets], rest) =
            unsafe { table.items::<Tagged>(&context.v8.layout) }.split_first_chunk()?;
        let (buckets, rest) = rest.split_at_checked(buckets.count())?;
        let entries = rest.get(..(size.count() + deleted.count()) * stride)?;
        Some(Self { size: size.count(), stride, buckets, entries })
    }

    #[inline(always)]
    fn has_deleted_entries(&self) -> bool {
        self.entries.len() > self.size * self.stride
    }
}

#[inline(always)]
pub fn entries<'h>(context: &Context<'h>, collection: Object<'h>) -> Entries<'h, Tagged<'h>> {
    let read = || {
        // SAFETY: the words go only into `Entries`, with the marker by which it skips deleted ones.
        let table_of = |collection| unsafe { Table::of(context, collection) };
        let (table, mut marker) = (table_of(collection)?, context.hole);
        if table.has_deleted_entries() {
            // Take V8's marker for a deleted entry from the host's Set, whose first member is one.
            let sample = table_of(context.object(context.item(Item::SetWithGap))?)?;
            marker = sample.has_deleted_entries().then(|| sample.entries[0])?;
        }
        Some(Entries::in_table([table.buckets, table.entries], table.stride, table.size, marker))
    };
    read().unwrap_or_else(|| context.give_up(Entries::in_list(Kind::Set, &[], context.hole)))
}

/// V8's table hash of a small integer: Thomas Wang's 32-bit hash. Only the low bits count.
#[inline(always)]
pub fn integer_hash(integer: i32) -> u32 {
    let fold = |hash: u32, bits: u32| hash ^ (hash >> bits);
    let spread = (integer as u32).wrapping_mul(32_767).wrapping_sub(1);
    fold(fold(fold(spread, 12).wrapping_mul(5), 4).wrapping_mul(2057), 16)
}

/// V8's table hash of any other number: Thomas Wang's hash from 64 bits to 32.
pub fn double_hash(number: f64) -> u32 {
    let fold = |hash: u64, bits: u32| hash ^ (hash >> bits);
    let spread = number.to_bits().wrapping_mul((1 << 18) - 1).wrapping_sub(1);
    fold(fold(fold(spread, 31).wrapping_mul(21), 11).wrapping_mul(65), 22) as u32
}
