//! The fields of two plain objects in dictionary mode, paired in one pass over their tables.
//!
//! A dictionary has no shape, so no plan can be cached for it. Two that were filled alike have each
//! key in the same place. Any other key is looked up in V8's hash table.

use super::layout::*;
use super::memory::Tagged;
use super::properties::{Details, Ordinary};
use super::view::DirectView;
use crate::protocol::Item;
use crate::reader::View;

/// Half of a table is empty, in no order that a processor could predict. So the entries in use are
/// found without a branch, this many at a time, while their values are prefetched.
const BLOCK: usize = u64::BITS as usize;

/// Appends the pairs of values that are not plainly the same, last first, and returns the number of
/// keys. Both objects need the same keys, all of them enumerable data properties. On `None`, the
/// caller has to discard whatever was appended.
#[inline(never)]
pub fn gather<'h>(
    view: DirectView<'h>,
    [x, y]: [Ordinary<'h>; 2],
    gathered: &mut Vec<[Tagged<'h>; 2]>,
) -> Option<usize> {
    let context = view.context;
    let (count, start, entries, others) =
        (x.count(context), gathered.len(), x.dictionary(context)?, y.dictionary(context)?);
    if count != y.count(context) {
        return None;
    }
    let [empty, constructor, tag] =
        [Item::Undefined, Item::ConstructorKey, Item::TagKey].map(|item| context.item(item));
    let (unused, mut placed) = ([context.hole; 2], 0);
    // Tables of different sizes place their keys differently, so each key is looked up.
    let has_one_size = others.len() == entries.len();
    let beside = if has_one_size { others } else { entries };
    for (block, other_block) in entries.chunks(BLOCK).zip(beside.chunks(BLOCK)) {
        let other_block = &other_block[..block.len()];
        let mut in_use = 0u64;
        for (&[key, value, _], &[_, other, _]) in block.iter().zip(other_block) {
            value.prefetch(0);
            other.prefetch(0);
            value.prefetch(32);
            other.prefetch(32);
            in_use = 2 * in_use + u64::from(key != empty);
        }
        in_use = in_use.reverse_bits() >> (BLOCK - block.len());
        while in_use != 0 {
            let position = in_use.trailing_zeros() as usize;
            in_use &= in_use - 1;
            let [key, value, details] = block[position];
            let [_, other, other_details] = match other_block[position] {
                _ if key == context.hole => continue,
                entry if entry[0] == key && has_one_size => entry,
                _ => y.entry(context, key)?,
            };
            if key == constructor
                || key == tag
                || !(Details::new(details).is_field() & Details::new(other_details).is_field())
            {
                return None;
            }
            if view.is_plainly_same(value, other) {
                continue;
            }
            // Creation orders are distinct and count from 1, so each up to `count` gives a place.
            // Symbols sort after strings whatever their order, so a symbol key ends the attempt.
            let place = count.checked_sub(Details::new(details).creation_order() as usize);
            let is_name = context.object(key)?.instance_type() != SYMBOL_TYPE;
            if placed == 0 {
                gathered.resize(start + count, unused);
            }
            *gathered[start..].get_mut(place.filter(|_| is_name)?)? = [value, other];
            placed += 1;
        }
    }
    if placed < count {
        gathered.extract_if(start.., |pair| *pair == unused).for_each(drop);
    }
    Some(count)
}
