//! The fields of two plain objects in dictionary mode, paired in one pass over their tables.
//!
//! A dictionary has no shape, so nothing that is worked out for one serves another. Two that were
//! filled alike have each key in the same place, and for the others V8's table finds it.

use super::context::Context;
use super::layout::*;
use super::memory::Tagged;
use super::properties::{Details, Ordinary};
use crate::protocol::Item;

/// Appends the pairs of values, last first, if both objects have the same string keys, all are
/// enumerable data properties, and `x` has lost none. Otherwise it may leave anything there.
#[inline(never)]
pub fn gather<'h>(
    context: &Context<'h>,
    [x, y]: [Ordinary<'h>; 2],
    gathered: &mut Vec<[Tagged<'h>; 2]>,
) -> Option<()> {
    let (count, start, entries, others) =
        (x.count(context), gathered.len(), x.dictionary(context)?, y.dictionary(context)?);
    if count != y.count(context) {
        return None;
    }
    let [empty, constructor] =
        [Item::Undefined, Item::ConstructorKey].map(|item| context.item(item));
    gathered.resize(start + count, [empty; 2]);
    let is_field =
        |details| Details::new(details).is_enumerable() && !Details::new(details).is_accessor();
    for (position, &[key, value, details]) in entries.iter().enumerate() {
        if key == empty {
            continue;
        }
        let [_, other, other_details] = match others.get(position) {
            _ if key == constructor || context.object(key)?.instance_type() == SYMBOL_TYPE => {
                return None;
            }
            Some(&entry) if entry[0] == key => entry,
            _ => y.entry(context, key)?,
        };
        // Orders count from 1 and differ, so those that fit fill every place.
        let place = count.checked_sub(Details::new(details).creation_order() as usize)?;
        *gathered[start..]
            .get_mut(place)
            .filter(|_| is_field(details) && is_field(other_details))? = [value, other];
    }
    Some(())
}
