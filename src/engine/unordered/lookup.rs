//! Finding strings and small integers through the hash table that a collection already has.
//!
//! Every step of a look-up waits for memory, so a group of keys takes each step together, to overlap the
//! cache misses. Only a hit is conclusive: the table is not trusted to say that a key is missing.

use crate::engine::primitives::{Texts, is_same_value};
use crate::reader::{Entries, View};

/// How many keys are looked up together.
pub(super) const GROUP: usize = 64;

/// For each of up to [`GROUP`] entries, the value that `table` has for the same key; `None` if any key
/// is not found. `BY_WORD` matches keys by identity alone, which spares reading their content.
pub(super) fn look_up<'h, V: View<'h>, const BY_WORD: bool>(
    view: V,
    table: Entries<'h, V::Value>,
    group: &[[V::Value; 2]],
    texts: &mut Texts,
) -> Option<[V::Value; GROUP]> {
    let mut values = [view.absent(); GROUP];
    // For each key not yet found: its position in the group, and the position in the table to try next.
    let mut open = [(0, 0); GROUP];
    let mut open = &mut open[..group.len()];
    for (at, &[key, _]) in group.iter().enumerate() {
        open[at] = (at, table.first_with_hash(view.table_hash(key)?)?);
    }
    while !open.is_empty() {
        for &(_, position) in open.iter().filter(|_| !BY_WORD) {
            table.link(position)?.0.inspect(|&[key, _]| view.prefetch(key, 0));
        }
        let mut still_open = 0;
        for next in 0..open.len() {
            let (at, position) = open[next];
            let (entry, link) = table.link(position)?;
            let is_found = entry.is_some_and(|[key, value]| {
                values[at] = value;
                if BY_WORD {
                    group[at][0] == key
                } else {
                    is_same_value(view, group[at][0], key, texts)
                }
            });
            open[still_open] = (at, link);
            still_open += usize::from(!is_found);
        }
        open = &mut open[..still_open];
    }
    Some(values)
}
