//! What is worked out once for each pair of shapes.

use std::marker::PhantomData;

use super::routes::Route;
use crate::reader::{Kind, Shape, Slot};

const CACHE_SIZE: usize = 1024;
/// Beyond this many pairs of slots, the cache starts afresh.
const MOST_SLOT_PAIRS: usize = 1 << 14;

/// Multiplying by this spreads a word over the high bits.
pub(super) const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// The slot of a property that the object lacks.
pub(super) const NO_SLOT: Slot = Slot::MAX;

/// How to compare two objects whose classes agree.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    pub kind: Kind,
    /// Some property that counts is on one side only.
    pub has_unpaired: bool,
    /// Where its pairs of slots are.
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Entry {
    shapes: [u64; 2],
    pub route: Route,
    /// A skim along the commonest routes does without.
    pub plan: Option<Plan>,
}

/// The memory behind a [`Planner`], which is reused because making it would outweigh a small
/// comparison.
pub(super) struct PlanStore {
    entries: [Entry; CACHE_SIZE],
    /// The places of the entries that are in use.
    used: Vec<u16>,
    slots: Vec<[Slot; 2]>,
}

impl Default for PlanStore {
    fn default() -> Self {
        Self { entries: [Entry::default(); CACHE_SIZE], used: Vec::new(), slots: Vec::new() }
    }
}

impl PlanStore {
    pub fn capacity(&self) -> usize {
        self.slots.capacity()
    }
}

#[inline(always)]
fn place([a, b]: [u64; 2]) -> usize {
    let mixed = (a ^ b.rotate_left(21)).wrapping_mul(SPREAD);
    (mixed >> (u64::BITS - CACHE_SIZE.ilog2())) as usize
}

/// The plans for one heap. Shapes are addresses, so it starts empty and ends with the heap.
pub(super) struct Planner<'w, 'h> {
    store: &'w mut PlanStore,
    /// How many of the slots belong to cached plans, or lie before those.
    cached_slots: usize,
    heap: PhantomData<Shape<'h>>,
}

impl<'w, 'h> Planner<'w, 'h> {
    #[inline(always)]
    pub fn new(store: &'w mut PlanStore) -> Self {
        let mut planner = Self { store, cached_slots: 0, heap: PhantomData };
        planner.forget();
        planner
    }

    #[inline(always)]
    fn forget(&mut self) {
        while let Some(place) = self.store.used.pop() {
            self.store.entries[usize::from(place) % CACHE_SIZE].shapes = [0; 2];
        }
        self.store.slots.clear();
        self.cached_slots = 0;
    }

    /// It changes when plans are made.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.cached_slots
    }

    pub fn is_full(&self) -> bool {
        self.cached_slots > MOST_SLOT_PAIRS
    }

    /// Frees what memory it can. No plan from before may be used afterwards.
    #[inline(always)]
    pub fn tidy(&mut self) {
        if self.is_full() {
            self.forget();
        }
        self.store.slots.truncate(self.cached_slots);
    }

    /// The list to which a new plan appends its slots.
    #[inline(always)]
    pub fn draft(&mut self) -> &mut Vec<[Slot; 2]> {
        &mut self.store.slots
    }

    /// Caches a route, along with the plan that was drafted last if it has one.
    #[inline(always)]
    pub fn remember(&mut self, [a, b]: [Shape<'h>; 2], route: Route, plan: Option<Plan>) {
        let shapes = [a.bits(), b.bits()];
        let entry = &mut self.store.entries[place(shapes)];
        if entry.shapes[0] == 0 {
            self.store.used.push(place(shapes) as u16);
        }
        *entry = Entry { shapes, plan, route };
        self.cached_slots = plan.map_or(self.cached_slots, |plan| plan.end as usize);
    }

    /// Whichever entry lies in the place of these shapes.
    #[inline(always)]
    pub fn entry_for(&self, [a, b]: [Shape<'h>; 2]) -> &Entry {
        &self.store.entries[place([a.bits(), b.bits()])]
    }

    #[inline(always)]
    pub fn find(&self, [a, b]: [Shape<'h>; 2]) -> Option<&Entry> {
        let entry = self.entry_for([a, b]);
        (entry.shapes[0] == a.bits() && entry.shapes[1] == b.bits()).then_some(entry)
    }

    #[inline(always)]
    pub fn all_slots(&self, plan: Plan) -> &[[Slot; 2]] {
        &self.store.slots[plan.start as usize..plan.end as usize]
    }

    #[inline(always)]
    pub fn slots(&self, position: u32) -> [Slot; 2] {
        self.store.slots[position as usize]
    }
}
