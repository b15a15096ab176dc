//! What is worked out once for each pair of shapes.

use std::marker::PhantomData;

use crate::reader::{Kind, Shape, Slot};

const CACHE_SIZE: usize = 1024;
/// Beyond this many pairs of slots, the cache starts afresh.
const MOST_SLOT_PAIRS: usize = 1 << 14;

/// The slot of a property that the object lacks.
pub(super) const NO_SLOT: Slot = Slot::MAX;

/// How to compare two objects whose classes agree.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    pub kind: Kind,
    /// Some property that counts is on one side only.
    pub has_unpaired: bool,
    /// A range of [`Plans::slots`].
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    shapes: [u64; 2],
    epoch: u64,
    plan: Plan,
}

/// The memory behind [`Plans`], which is reused because clearing it would outweigh a small
/// comparison.
pub(super) struct PlanStore {
    entries: Box<[Entry; CACHE_SIZE]>,
    slots: Vec<[Slot; 2]>,
    /// How much of `slots` belongs to cached plans.
    cached_slots: usize,
    epoch: u64,
}

impl Default for PlanStore {
    fn default() -> Self {
        let entries = Box::new([Entry::default(); CACHE_SIZE]);
        Self { entries, slots: Vec::new(), cached_slots: 0, epoch: 0 }
    }
}

impl PlanStore {
    pub fn capacity(&self) -> usize {
        self.slots.capacity()
    }

    #[inline(always)]
    fn forget(&mut self) {
        self.epoch += 1;
        self.cached_slots = 0;
    }
}

/// The plans for one heap. Shapes are addresses, so it starts empty and ends with the heap.
pub(super) struct Plans<'w, 'h>(&'w mut PlanStore, PhantomData<Shape<'h>>);

impl<'w, 'h> Plans<'w, 'h> {
    #[inline(always)]
    pub fn new(store: &'w mut PlanStore) -> Self {
        store.forget();
        Self(store, PhantomData)
    }

    #[inline(always)]
    fn place([a, b]: [u64; 2]) -> usize {
        let mixed = (a ^ b.rotate_left(21)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> (u64::BITS - CACHE_SIZE.ilog2())) as usize
    }

    #[inline(always)]
    pub fn find(&self, a: Shape<'h>, b: Shape<'h>) -> Option<Plan> {
        let shapes = [a.bits(), b.bits()];
        let entry = &self.0.entries[Self::place(shapes)];
        let differences = (entry.shapes[0] ^ shapes[0])
            | (entry.shapes[1] ^ shapes[1])
            | (entry.epoch ^ self.0.epoch);
        (differences == 0).then_some(entry.plan)
    }

    /// The list to which a new plan appends its slots. Plans from before may no longer be used.
    #[inline(always)]
    pub fn draft(&mut self) -> &mut Vec<[Slot; 2]> {
        if self.0.cached_slots > MOST_SLOT_PAIRS {
            self.0.forget();
        }
        self.0.slots.truncate(self.0.cached_slots);
        &mut self.0.slots
    }

    /// Caches the plan that was drafted last.
    #[inline(always)]
    pub fn remember(&mut self, a: Shape<'h>, b: Shape<'h>, plan: Plan) {
        let shapes = [a.bits(), b.bits()];
        self.0.entries[Self::place(shapes)] = Entry { shapes, epoch: self.0.epoch, plan };
        self.0.cached_slots = plan.end as usize;
    }

    #[inline(always)]
    pub fn slots(&self, position: u32) -> [Slot; 2] {
        self.0.slots[position as usize]
    }
}
