//! What the shape cache works out for a pair of shapes, and the table that holds it.

use std::ops::Range;

use super::{Headers, InPlace, Object, Packing, Plain, ShapeCache, Slot};
use crate::protocol::Kind;
use crate::reader::key_pairing::KeyPairing;
use crate::reader::{Body, View, Word};

const CACHE_SIZE: usize = 1024;
/// Beyond this many pairs of slots, the cache starts afresh.
const MAX_SLOT_PAIRS: usize = 1 << 14;
/// Multiplying by this spreads a word over the high bits.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// Where all the children of two objects lie.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Access {
    /// In consecutive slots, the same on both sides.
    Run {
        first: u8,
        count: u8,
    },
    /// In the slots of the plan.
    Slots,
    Elements(Packing),
    /// The objects are Dates that hold nothing but their times.
    Time,
    /// In entries, bytes or other parts, or in more than one of these.
    Content,
    /// Some key is on one side only.
    Unpaired,
    /// Some key is on one side only, in two records where a missing key equals an undefined value.
    Padded,
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub kind: Kind,
    pub access: Access,
    pub has_hidden_parts: bool,
    pub needs_snapshot: bool,
    /// `start..end` is where the plan's pairs of slots are in the store.
    start: u32,
    end: u32,
}

impl Plan {
    #[inline(always)]
    pub fn field_count(self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline(always)]
    pub fn new(kind: Kind, access: Access, Range { start, end }: Range<u32>) -> Self {
        Self { kind, access, has_hidden_parts: false, needs_snapshot: false, start, end }
    }
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Entry([u64; 2], Plan);

/// The memory behind a [`ShapeCache`], which is reused because making it would outweigh a small comparison.
pub struct ShapeStore {
    entries: [Entry; CACHE_SIZE],
    /// The places of the entries that are in use.
    used: Vec<u16>,
    /// Starts with `[n, n]` for each `n` of 8 bits, where any [`Access::Run`] finds its slots.
    slots: Vec<[Slot; 2]>,
    /// How many of `slots` are in use by the cache. Any others belong to the last uncached plan.
    pub(super) cached_slots: usize,
    pairing: KeyPairing,
}

const RUN_SLOTS: usize = 1 << u8::BITS;

impl Default for ShapeStore {
    fn default() -> Self {
        let none = Plan::new(Kind::Opaque, Access::Content, 0..0);
        Self {
            entries: [Entry([0; 2], none); CACHE_SIZE],
            used: Vec::new(),
            slots: (0..RUN_SLOTS as Slot).map(|slot| [slot; 2]).collect(),
            cached_slots: RUN_SLOTS,
            pairing: KeyPairing::default(),
        }
    }
}

#[inline(always)]
fn place([a, b]: [u64; 2]) -> usize {
    let mixed = (a ^ b.rotate_left(21)).wrapping_mul(SPREAD);
    (mixed >> (u64::BITS - CACHE_SIZE.ilog2())) as usize
}

impl ShapeStore {
    pub fn capacity(&self) -> usize {
        self.slots.capacity() | self.pairing.capacity()
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        while let Some(place) = self.used.pop() {
            self.entries[usize::from(place) % CACHE_SIZE].0 = [0; 2];
        }
        self.cached_slots = RUN_SLOTS;
    }

    #[inline(always)]
    pub(super) fn find(&self, shapes: [u64; 2]) -> Option<&Plan> {
        let Entry([a, b], plan) = &self.entries[place(shapes)];
        (*a == shapes[0] && *b == shapes[1]).then_some(plan)
    }

    /// The slots of a plan that was found or made since the last [`ShapeStore::start_plan`].
    #[inline(always)]
    pub(super) fn slots_of(&self, plan: Plan) -> &[[Slot; 2]] {
        &self.slots[plan.start as usize..plan.end as usize]
    }

    /// Makes room, and returns where the slots of a new plan go.
    #[inline(always)]
    fn start_plan(&mut self) -> u32 {
        if self.cached_slots > MAX_SLOT_PAIRS {
            self.clear();
        }
        self.slots.truncate(self.cached_slots);
        self.cached_slots as u32
    }

    #[inline(always)]
    fn insert(&mut self, shapes: [u64; 2], plan: Plan) {
        let entry = &mut self.entries[place(shapes)];
        if entry.0[0] == 0 {
            self.used.push(place(shapes) as u16);
        }
        *entry = Entry(shapes, plan);
        self.cached_slots = self.cached_slots.max(plan.end as usize);
    }
}

/// An [`Access::Run`], if the slots are consecutive and the same on both sides.
fn as_run(slots: &[[Slot; 2]]) -> Option<Access> {
    let (first, count) = (u8::try_from(slots.first()?[0]).ok()?, u8::try_from(slots.len()).ok()?);
    let is_run = slots.iter().zip(Slot::from(first)..).all(|(&pair, slot)| pair == [slot; 2]);
    is_run.then_some(Access::Run { first, count })
}

/// How to read the elements of two arrays side by side.
pub(super) fn access_to_elements(x: Packing, y: Packing) -> Access {
    match (x == y, x == Packing::Doubles || y == Packing::Doubles) {
        (true, _) => Access::Elements(x),
        (false, false) => Access::Elements(Packing::Values),
        (false, true) => Access::Content,
    }
}

impl<'h, V: View<'h>> ShapeCache<'h, V> {
    /// Recognises two values, and caches their plan if they have shapes.
    #[inline(never)]
    pub(super) fn make_plan(&mut self, pair: [V::Value; 2]) -> Option<Plan> {
        let (plan, [x, y]) = self.plan_plain(pair).or_else(|| self.plan_any(pair))?;
        if let Some(shapes) = x.shape().zip(y.shape()) {
            self.store.insert(shapes.into(), plan);
        }
        Some(plan)
    }

    #[inline(always)]
    pub(super) fn make_plain_plan(
        &mut self,
        pair: [V::Value; 2],
        shapes: [u64; 2],
    ) -> Option<Plan> {
        let (plan, _) = self.plan_plain(pair)?;
        self.store.insert(shapes, plan);
        Some(plan)
    }

    #[inline(never)]
    fn plan_any(&mut self, [a, b]: [V::Value; 2]) -> Option<(Plan, [InPlace<'h, V>; 2])> {
        let (class, x) = self.planner.view.recognize(&mut self.planner.recognizer, a)?;
        let (other, y) = match self.planner.view.headers(a, b) {
            Headers::Shapes([shape, other]) if shape == other && x.shape().is_some() => {
                // SAFETY: `b` has the shape of `x`, which has been recognised.
                (class, unsafe { self.planner.view.assume_recognized(b) })
            }
            _ => self.planner.view.recognize(&mut self.planner.recognizer, b)?,
        };
        // A plan vouches for both classes, and some rules compare prototypes for Errors only.
        let needs_prototype = self.planner.scope.prototypes || class.kind == Kind::Error;
        if (class.kind, class.tag) != (other.kind, other.tag)
            || (needs_prototype && class.prototype != other.prototype)
        {
            return None;
        }
        let bodies = &[x, y].map(Body::InPlace);
        let mut plan = self.pair_keys(class.kind, bodies);
        plan.needs_snapshot = class.needs_snapshot || other.needs_snapshot;
        plan.has_hidden_parts =
            plan.needs_snapshot || matches!(class.kind, Kind::Error | Kind::Wrapper);
        plan.access = match (plan.access, class.kind, x.packing().zip(y.packing())) {
            (Access::Unpaired, Kind::Object, _) if self.may_pad(plan, bodies) => Access::Padded,
            (Access::Unpaired, ..) => plan.access,
            _ if plan.has_hidden_parts => Access::Content,
            (_, Kind::Object, _) => as_run(self.store.slots_of(plan)).unwrap_or(plan.access),
            _ if plan.field_count() > 0 => Access::Content,
            (_, Kind::Date, _) => Access::Time,
            (_, _, Some((x, y))) => access_to_elements(x, y),
            _ => Access::Content,
        };
        Some((plan, [x, y]))
    }

    /// Whether each key that only one of two objects has may be taken for undefined in the other.
    fn may_pad(&self, plan: Plan, bodies: &[Body<'h, V>; 2]) -> bool {
        let mut may_pad = self.planner.scope.missing_is_undefined && !plan.has_hidden_parts;
        if may_pad && self.planner.scope.minds_inherited_keys {
            for body in bodies {
                body.for_each_slot(self.planner.view, |field| {
                    may_pad &= !self.planner.view.is_ignored(field.key)
                });
            }
        }
        may_pad
    }

    pub(super) fn pair_keys(&mut self, kind: Kind, bodies: &[Body<'h, V>; 2]) -> Plan {
        let start = self.store.start_plan();
        let ShapeStore { pairing, slots, .. } = &mut *self.store;
        let has_unpaired = pairing.pair((self.planner.view, self.planner.scope), bodies, slots);
        let access = if has_unpaired { Access::Unpaired } else { Access::Slots };
        Plan::new(kind, access, start..u32::try_from(slots.len()).expect("keys fit in memory"))
    }

    /// A quicker [`ShapeCache::plan_any`] for the commonest objects.
    #[inline(always)]
    fn plan_plain(&mut self, pair: [V::Value; 2]) -> Option<(Plan, [InPlace<'h, V>; 2])> {
        let plain = self.planner.recognize_plain(pair)?;
        let plan = plain.plan().or_else(|| match plain.forms {
            [
                Plain::Record { first, count },
                Plain::Record { first: other, count: other_count },
            ] if count == other_count => self.plan_reordered(plain.objects, [first, other], count),
            _ => None,
        });
        Some((plan?, plain.objects))
    }

    /// The plan for two records of `count` fields, if they have the same keys in any order.
    #[inline(never)]
    fn plan_reordered(
        &mut self,
        [x, y]: [InPlace<'h, V>; 2],
        firsts: [u8; 2],
        count: u8,
    ) -> Option<Plan> {
        // By a key's hash, its likely position in `y`. A collision falls back on a linear search.
        let mut places = [0; 256];
        let hash = |key: V::Value| (key.bits().wrapping_mul(SPREAD) >> 56) as usize;
        (0..count).for_each(|at| places[hash(y.record_key(at))] = at);
        let (start, [first, other_first]) = (self.store.start_plan(), firsts.map(Slot::from));
        for at in 0..count {
            let key = x.record_key(at);
            let is_its_place = |&place: &u8| y.record_key(place) == key;
            let likely = Some(places[hash(key)]).filter(is_its_place);
            let place = likely.or_else(|| (0..count).find(is_its_place))?;
            self.store.slots.push([first + Slot::from(at), other_first + Slot::from(place)]);
        }
        Some(Plan::new(Kind::Object, Access::Slots, start..start + u32::from(count)))
    }
}
