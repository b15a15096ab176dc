//! What a skim has to know about a pair of shapes.

use super::plans::{Plan, SPREAD};
use super::walk::Walk;
use crate::reader::{Heap, Kind, Live, Packing, Plain, Shape, Slot, Word};

/// Where a skim finds all the children of two objects.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Route {
    /// In consecutive slots, the same on both sides.
    Run {
        first: u8,
        count: u8,
    },
    /// In the slots of their plan.
    Slots,
    Elements(Packing),
    /// In elements, entries or bytes that can match in more ways than one.
    Content(Kind),
    #[default]
    Nowhere,
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Caches the route for two objects, if they have shapes and their classes agree.
    #[inline(never)]
    pub(super) fn find_route(&mut self, [a, b]: [H::Value; 2], shapes: [Shape<'h>; 2]) -> bool {
        let with_symbols = !self.rules.is_loose();
        let plain = if self.rules.ignores_keys { None } else { self.heap.plain(a, with_symbols) };
        let route = match plain {
            _ if shapes[0].bits() != shapes[1].bits() => {
                return plain.is_some_and(|plain| self.plan_reordered([a, b], plain).is_some())
                    || self.plan_shapes(a, b);
            }
            Some(Plain::Record { first, count }) => Route::Run { first, count },
            Some(Plain::List(_)) if self.rules.is_partial() => Route::Content(Kind::Array),
            Some(Plain::List(packing)) => Route::Elements(packing),
            None => return self.plan_shapes(a, b),
        };
        self.planner.remember(shapes, route, None);
        true
    }

    /// A quicker [`Walk::plan_shapes`] for two plain records with the same keys.
    #[inline(never)]
    fn plan_reordered(&mut self, [a, b]: [H::Value; 2], plain: Plain) -> Option<()> {
        // A report lists symbols last.
        let other = self.heap.plain(b, !REPORT && !self.rules.is_loose())?;
        let (
            Plain::Record { first, count },
            Plain::Record { first: other_first, count: other_count },
        ) = (plain, other)
        else {
            return None;
        };
        let ((a_shape, x), (b_shape, y)) = (self.heap.shaped(a)?, self.heap.shaped(b)?);
        if count != other_count || x.prototype() != y.prototype() || self.planner.is_full() {
            return None;
        }
        // By a hash of each key, where it most likely is.
        let mut places = [0; 256];
        let hash = |key: H::Value| (key.bits().wrapping_mul(SPREAD) >> 56) as usize;
        for at in 0..count {
            places[hash(y.run_key(at))] = at;
        }
        let slots = self.planner.draft();
        let start = slots.len() as u32;
        for at in 0..count {
            let key = x.run_key(at);
            let is_its_place = |&place: &u8| y.run_key(place) == key;
            let Some(place) = Some(places[hash(key)])
                .filter(is_its_place)
                .or_else(|| (0..count).find(is_its_place))
            else {
                slots.truncate(start as usize);
                return None;
            };
            slots.push([
                Slot::from(first) + Slot::from(at),
                Slot::from(other_first) + Slot::from(place),
            ]);
        }
        let plan = Plan { kind: Kind::Object, has_unpaired: false, start, end: slots.len() as u32 };
        self.planner.remember([a_shape, b_shape], self.route(plan, [x, y]), Some(plan));
        Some(())
    }

    /// How to skim the objects that have the shapes of these two.
    #[inline(always)]
    pub(super) fn route(&self, plan: Plan, [x, y]: [H::Live; 2]) -> Route {
        let slots = self.planner.all_slots(plan);
        if plan.has_unpaired {
            Route::Nowhere
        } else if plan.kind == Kind::Object {
            let first = slots.first().map_or(0, |slots| slots[0]);
            let is_run = slots.iter().zip(first..).all(|(&slots, next)| slots == [next; 2]);
            match (u8::try_from(first), u8::try_from(slots.len())) {
                (Ok(first), Ok(count)) if is_run => Route::Run { first, count },
                _ => Route::Slots,
            }
        } else if !slots.is_empty() {
            Route::Nowhere
        } else {
            let packing = x.packing_beside(y).filter(|_| !self.rules.is_partial());
            packing.map_or(Route::Content(plan.kind), Route::Elements)
        }
    }
}
