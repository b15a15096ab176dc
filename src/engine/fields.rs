//! Named properties: pairing them by key, and comparing the pairs.

use hashbrown::HashMap;

use super::plans::{NO_SLOT, Plan};
use super::rules::Rules;
use super::walk::{Step, Walk};
use crate::reader::{Body, Heap, Kind, Slot, View, Word};

/// Up to this many keys are quicker to scan than to hash.
const MOST_KEYS_TO_SCAN: usize = 16;

/// The keys of the expected object, while they are being paired.
#[derive(Default)]
pub(super) struct KeyList {
    keys: Vec<(u64, Slot)>,
    positions: HashMap<u64, usize>,
    /// Where the next key is if both objects have the same order.
    next: usize,
    taken: usize,
}

impl KeyList {
    pub fn capacity(&self) -> usize {
        self.keys.capacity()
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.keys.clear();
        (self.next, self.taken) = (0, 0);
        if !self.positions.is_empty() {
            // Clearing takes time in proportion to the capacity.
            self.positions.shrink_to(self.positions.len());
            self.positions.clear();
        }
    }

    /// Removes a key and returns its slot.
    #[inline(always)]
    fn take(&mut self, key: u64) -> Slot {
        let position = match self.keys.get(self.next) {
            Some(&(next, _)) if next == key => Some(self.next),
            _ => self.find(key),
        };
        let Some(position) = position else { return NO_SLOT };
        self.next = position + 1;
        self.taken += 1;
        std::mem::replace(&mut self.keys[position].1, NO_SLOT)
    }

    fn find(&mut self, key: u64) -> Option<usize> {
        let near =
            if self.keys.len() <= MOST_KEYS_TO_SCAN { 0 } else { self.next.saturating_sub(4) };
        let mut nearby = self.keys.iter().enumerate().skip(near).take(MOST_KEYS_TO_SCAN);
        let found = nearby.find(|(_, other)| other.0 == key).map(|(position, _)| position);
        if found.is_some() || self.keys.len() <= MOST_KEYS_TO_SCAN {
            return found;
        }
        if self.positions.is_empty() {
            self.positions.extend(self.keys.iter().map(|&(key, _)| key).zip(0..));
        }
        self.positions.get(&key).copied()
    }
}

#[inline(always)]
pub(super) fn key_counts<'h, H: Heap<'h>>(heap: &H, rules: &Rules, key: H::Value) -> bool {
    !(rules.is_loose() && heap.view(key) == View::Symbol
        || rules.ignores_keys && heap.is_ignored(key))
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Pairs the properties in the order of `a`; those that it lacks come last.
    #[inline(always)]
    pub(super) fn pair_fields(
        &mut self,
        kind: Kind,
        [a, b]: &[Body<'h, H>; 2],
        is_one_shape: bool,
    ) -> Plan {
        let (heap, rules, slots) = (&self.heap, self.rules, self.planner.draft());
        let start = slots.len() as u32;
        let mut has_unpaired = false;
        if is_one_shape {
            a.for_each_field(heap, REPORT, |key, slot| {
                if key_counts(heap, rules, key) {
                    slots.push([slot, slot]);
                }
            });
        } else {
            let expected = &mut self.state.keys;
            expected.clear();
            b.for_each_field(heap, REPORT, |key, slot| {
                if key_counts(heap, rules, key) {
                    expected.keys.push((key.bits(), slot));
                }
            });
            a.for_each_field(heap, REPORT, |key, slot| match expected.take(key.bits()) {
                NO_SLOT if rules.is_partial() || !key_counts(heap, rules, key) => {}
                other => {
                    has_unpaired |= other == NO_SLOT;
                    slots.push([slot, other]);
                }
            });
            if expected.taken < expected.keys.len() {
                has_unpaired = true;
                let left = expected.keys.iter().filter(|(_, slot)| *slot != NO_SLOT);
                slots.extend(left.map(|&(_, slot)| [NO_SLOT, slot]));
            }
        }
        Plan { kind, has_unpaired, start, end: slots.len() as u32 }
    }

    #[inline(always)]
    pub(super) fn list_fields(&mut self, plan: Plan, [a, b]: &[Body<'h, H>; 2]) -> Step {
        self.state.work += u64::from(plan.end - plan.start);
        for position in plan.start..plan.end {
            let [a_slot, b_slot] = self.planner.slots(position);
            // Without a report, a plan with unpaired properties never gets this far.
            if REPORT && a_slot == NO_SLOT {
                self.offer(self.heap.absent(), b.field(b_slot), |_| b.key(b_slot))?;
            } else if REPORT && b_slot == NO_SLOT {
                self.offer(a.field(a_slot), self.heap.absent(), |_| a.key(a_slot))?;
            } else {
                self.offer(a.field(a_slot), b.field(b_slot), |_| a.key(a_slot))?;
            }
        }
        Ok(())
    }
}
