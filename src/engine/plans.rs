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
    /// Where its pairs of slots are.
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Entry {
    shapes: [u64; 2],
    epoch: u32,
    plan: Plan,
}

/// The memory behind a [`Planner`], which is reused because clearing it would outweigh a small
/// comparison. Only the entries of the current epoch count.
pub(super) struct PlanStore {
    entries: Box<[Entry; CACHE_SIZE]>,
    slots: Vec<[Slot; 2]>,
    epoch: u32,
}

impl Default for PlanStore {
    fn default() -> Self {
        Self { entries: Box::new([Entry::default(); CACHE_SIZE]), slots: Vec::new(), epoch: 0 }
    }
}

impl PlanStore {
    pub fn capacity(&self) -> usize {
        self.slots.capacity()
    }
}

#[inline(always)]
fn place([a, b]: [u64; 2]) -> usize {
    let mixed = (a ^ b.rotate_left(21)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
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
        if self.store.epoch == u32::MAX {
            self.store.entries.fill(Entry::default());
            self.store.epoch = 0;
        }
        self.store.epoch += 1;
        self.store.slots.clear();
        self.cached_slots = 0;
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

    /// Caches the plan that was drafted last.
    #[inline(always)]
    pub fn remember(&mut self, a: Shape<'h>, b: Shape<'h>, plan: Plan) {
        let shapes = [a.bits(), b.bits()];
        self.store.entries[place(shapes)] = Entry { shapes, epoch: self.store.epoch, plan };
        self.cached_slots = plan.end as usize;
    }

    #[inline(always)]
    pub fn find(&self, a: Shape<'h>, b: Shape<'h>) -> Option<Plan> {
        let shapes = [a.bits(), b.bits()];
        let entry = &self.store.entries[place(shapes)];
        (entry.shapes[0] == shapes[0]
            && entry.epoch == self.store.epoch
            && entry.shapes[1] == shapes[1])
            .then_some(entry.plan)
    }

    #[inline(always)]
    pub fn slots(&self, position: u32) -> [Slot; 2] {
        self.store.slots[position as usize]
    }
}
