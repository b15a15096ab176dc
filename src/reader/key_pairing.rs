//! Pairing the named properties of two objects by key: a merge while both have one order, and a
//! hash join once they do not. Linear, but for sorting the keys of a dictionary that has lost some.

use hashbrown::HashMap;

use super::shape_cache::{Field, NO_SLOT, Slot};
use super::{Body, Scope, View, Word};

/// Up to this many keys are quicker to scan than to hash.
const MAX_KEYS_TO_SCAN: usize = 16;

/// Scratch space for [`KeyPairing::pair`]. Only its allocations carry over between calls.
#[derive(Default)]
pub struct KeyPairing {
    /// The keys of the expected object. A slot is `NO_SLOT` once it has been taken.
    expected: Vec<Field<u64>>,
    positions: HashMap<u64, usize>,
    /// The position in `expected` of the next key, if both objects have the same order.
    next: usize,
    ranked: Vec<(u32, [Slot; 2])>,
}

impl KeyPairing {
    pub fn capacity(&self) -> usize {
        self.expected.capacity() | self.ranked.capacity()
    }

    /// Appends each key's two slots to `out`, in the order of `a`, with the keys that `a` lacks
    /// last. Returns whether some key that counts is on one side only.
    #[inline]
    pub fn pair<'h, V: View<'h>>(
        &mut self,
        (view, scope): (V, &Scope),
        [a, b]: &[Body<'h, V>; 2],
        out: &mut Vec<[Slot; 2]>,
    ) -> bool {
        self.expected.clear();
        self.next = 0;
        if !self.positions.is_empty() {
            // Clearing takes time in proportion to the capacity.
            self.positions.shrink_to(self.positions.len());
            self.positions.clear();
        }
        b.for_each_slot(view, |Field { key, slot, rank }| {
            if scope.covers_key(view, key) {
                self.expected.push(Field { key: key.bits(), slot, rank });
            }
        });
        let mut extra = 0;
        a.for_each_slot(view, |Field { key, slot, rank }| match self.take(key.bits()) {
            NO_SLOT if !(scope.extra_keys && scope.covers_key(view, key)) => {}
            other => {
                extra += usize::from(other == NO_SLOT);
                self.ranked.push((rank, [slot, other]));
            }
        });
        let is_missing_some = self.ranked.len() - extra < self.expected.len();
        self.drain_by_rank(out);
        if is_missing_some {
            let missing = self.expected.iter().filter(|field| field.slot != NO_SLOT);
            self.ranked.extend(missing.map(|field| (field.rank, [NO_SLOT, field.slot])));
            self.drain_by_rank(out);
        }
        is_missing_some || extra > 0
    }

    #[inline(always)]
    fn drain_by_rank(&mut self, out: &mut Vec<[Slot; 2]>) {
        let ranks = self.ranked.iter().map(|&(rank, _)| rank);
        let (least, most) = ranks.fold((u32::MAX, 0), |(low, high), r| (r.min(low), r.max(high)));
        let start = out.len();
        if most.wrapping_sub(least) as usize + 1 == self.ranked.len() {
            out.resize(start + self.ranked.len(), [NO_SLOT; 2]);
            for (rank, slots) in self.ranked.drain(..) {
                out[start + (rank - least) as usize] = slots;
            }
        } else {
            self.ranked.sort_unstable_by_key(|&(rank, _)| rank);
            out.extend(self.ranked.drain(..).map(|(_, slots)| slots));
        }
    }

    /// Removes an expected key and returns its slot.
    #[inline(always)]
    fn take(&mut self, key: u64) -> Slot {
        let is_next = self.expected.get(self.next).is_some_and(|next| next.key == key);
        let Some(position) = (if is_next { Some(self.next) } else { self.find(key) }) else {
            return NO_SLOT;
        };
        self.next = position + 1;
        std::mem::replace(&mut self.expected[position].slot, NO_SLOT)
    }

    fn find(&mut self, key: u64) -> Option<usize> {
        let is_short = self.expected.len() <= MAX_KEYS_TO_SCAN;
        let near = if is_short { 0 } else { self.next.saturating_sub(4) };
        let mut nearby = self.expected.iter().enumerate().skip(near).take(MAX_KEYS_TO_SCAN);
        let found = nearby.find(|(_, other)| other.key == key).map(|(position, _)| position);
        if found.is_some() || is_short {
            return found;
        }
        if self.positions.is_empty() {
            self.positions.extend(self.expected.iter().map(|field| field.key).zip(0..));
        }
        self.positions.get(&key).copied()
    }
}
