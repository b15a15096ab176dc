//! What a skim has to know about a pair of shapes.

use super::plans::Plan;
use super::walk::Walk;
use crate::reader::{Heap, Kind, Live, Packing, Plain, Shape};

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
        let may_be_plain = shapes[0].bits() == shapes[1].bits() && !self.rules.ignores_keys;
        let route = match may_be_plain.then(|| self.heap.plain(a, !self.rules.is_loose())).flatten()
        {
            Some(Plain::Record { first, count }) => Route::Run { first, count },
            Some(Plain::List(_)) if self.rules.is_partial() => Route::Content(Kind::Array),
            Some(Plain::List(packing)) => Route::Elements(packing),
            None => return self.plan_shapes(a, b),
        };
        self.planner.remember(shapes, route, None);
        true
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
            let packing =
                x.packing().filter(|_| x.packing() == y.packing() && !self.rules.is_partial());
            packing.map_or(Route::Content(plan.kind), Route::Elements)
        }
    }
}
