//! A Set's members or a Map's entries, in insertion order.
//!
//! In V8's table a deleted entry leaves a marker that is no value, and whose memory may be
//! unmapped. The table's words are private here, and no method returns that marker.

use super::Word;
use crate::protocol::Kind;

#[derive(Clone, Copy)]
pub struct Entries<'h, V> {
    words: &'h [V],
    /// Where each chain of the hash table starts; empty if the reader has no such table.
    buckets: &'h [V],
    /// The words per entry. In a hash table, the last one links to the next entry of the chain.
    stride: usize,
    /// Where an entry has its value: 0 in a Set, whose members are their own values.
    value_offset: usize,
    /// The key of every deleted entry.
    deleted: V,
    pub size: usize,
}

/// The position of the entry that a hash table's link, a small integer, points to.
#[inline(always)]
fn position_in(link: impl Word) -> usize {
    (link.bits() >> 32) as usize
}

impl<'h, V: Word> Entries<'h, V> {
    /// Wraps a plain list of members, or of keys and values. `absent` must not occur in the list.
    #[inline(always)]
    pub(super) fn in_list(kind: Kind, words: &'h [V], absent: V) -> Self {
        let stride = if kind == Kind::Map { 2 } else { 1 };
        let size = words.len() / stride;
        Self { words, buckets: &[], stride, value_offset: stride - 1, deleted: absent, size }
    }

    /// Wraps a chained hash table of `size` entries, not counting those whose key is `deleted`.
    #[inline(always)]
    pub(super) fn in_table(
        [buckets, words]: [&'h [V]; 2],
        stride: usize,
        size: usize,
        deleted: V,
    ) -> Self {
        Self { words, buckets, stride, value_offset: stride - 2, deleted, size }
    }

    /// The position at which to start looking for a key with this [`super::View::table_hash`].
    #[inline(always)]
    pub fn first_with_hash(&self, hash: u32) -> Option<usize> {
        self.buckets
            .get(hash as usize & self.buckets.len().wrapping_sub(1))
            .map(|head| position_in(*head))
    }

    /// The entry at a position unless it was deleted, and the next position in its chain. `None`
    /// past the last entry.
    #[inline(always)]
    pub fn link(&self, position: usize) -> Option<(Option<[V; 2]>, usize)> {
        let entry = self.words.get(position.checked_mul(self.stride)?..)?.get(..self.stride)?;
        let present = (entry[0] != self.deleted).then(|| [entry[0], entry[self.value_offset]]);
        Some((present, position_in(*entry.last()?)))
    }

    /// Each key and its value.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = [V; 2]> + 'h {
        let Self { mut words, stride, value_offset, deleted, .. } = self;
        std::iter::from_fn(move || {
            loop {
                let entry = words.split_off(..stride)?;
                if entry[0] != deleted {
                    return Some([entry[0], entry[value_offset]]);
                }
            }
        })
    }
}
