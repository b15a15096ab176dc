//! The children of objects that hold more than fields, or more than elements.

use super::{Access, Children, Headers, InPlace, MAX_IN_PASSING, Object, Order, Plan, ShapeCache};
use crate::protocol::{Element, Kind};
use crate::reader::{Body, Elements, Entries, View};
use crate::text::same_bytes;

/// Longer bytes or numbers are left to the walk, which would reread them to locate a difference.
const MAX_BYTES: usize = 1 << 16;
/// Larger collections are not gathered, which would take memory in proportion.
const MAX_ENTRIES: usize = u64::BITS as usize;
/// Up to this many entries, a key that is out of order is searched for linearly.
const MAX_ENTRIES_TO_SEARCH: usize = 16;

/// Whether some float has all the bits of its exponent set, as NaN does.
fn may_hold_nan(element: Element, bytes: &[u8]) -> bool {
    let exponent: u16 = match element {
        Element::Float16 => 0x7c00,
        Element::Float32 => 0x7f80,
        _ => 0x7ff0,
    };
    let high_bits = |float: &[u8]| float.last_chunk().map_or(0, |&last| u16::from_le_bytes(last));
    bytes.chunks_exact(element.width()).any(|float| high_bits(float) & exponent == exponent)
}

impl<'h, V: View<'h>> ShapeCache<'h, V> {
    /// # Safety
    ///
    /// As for [`ShapeCache::gather_fields`].
    #[inline(never)]
    pub(super) unsafe fn content(
        &self,
        plan: &Plan,
        a: V::Value,
        b: V::Value,
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> Children<'h, V::Value> {
        // SAFETY: objects with a plan have been recognised.
        let objects @ [x, y] =
            [a, b].map(|value| unsafe { self.planner.view.assume_recognized(value) });
        let (start, mut work) = (gathered.len(), 1 + plan.field_count());
        let is_alike = match plan.kind {
            Kind::Date => x.time() == y.time(),
            Kind::Set | Kind::Map => {
                let sides = [x.entries(), y.entries()];
                work += sides[0].size;
                self.gather_entries(plan.kind, sides, gathered)
            }
            Kind::ArrayBuffer | Kind::DataView | Kind::TypedArray => {
                x.bytes().zip(y.bytes()).is_some_and(|((element, x), (other, y))| {
                    work += x.len() / 32;
                    (element == other && x.len() <= MAX_BYTES && same_bytes(x, y))
                        && (self.planner.scope.float_bytes
                            || !element.is_float()
                            || !may_hold_nan(element, x))
                })
            }
            Kind::Array => x.length() == y.length(),
            // Whatever else these kinds hold is compared below, as hidden parts.
            Kind::Object | Kind::Arguments | Kind::Error | Kind::RegExp | Kind::Wrapper => true,
            Kind::Weak | Kind::Promise | Kind::Content | Kind::Opaque => false,
        };
        let is_alike = is_alike && (!plan.has_hidden_parts || x.gather_hidden_parts(y, gathered));
        if plan.field_count() > 0 {
            // SAFETY: the caller's duty.
            unsafe { self.gather_fields(plan, a, b, gathered) };
        }
        let has_elements =
            plan.kind != Kind::TypedArray && (x.may_have_elements() || y.may_have_elements());
        let lists = match is_alike {
            true if has_elements => self.elements(objects, gathered, &mut work),
            _ => is_alike.then_some([&[][..]; 2]),
        };
        match (lists, gathered.len() - start) {
            (Some([[], _]), 0) => Children::Same(work),
            (Some([a, b]), 0) if work <= MAX_IN_PASSING => Children::Values(a, b),
            (Some([[], _]), count) => Children::Gathered(work.max(count), Order::Unrelated),
            (Some([a, b]), count) => Children::Mixed(a, b, work.max(count)),
            (None, _) => {
                gathered.truncate(start);
                Children::Unknown
            }
        }
    }

    /// Returns the elements as two lists, which are empty if they were gathered or found the same.
    #[inline(never)]
    fn elements(
        &self,
        objects @ [x, y]: [InPlace<'h, V>; 2],
        gathered: &mut Vec<[V::Value; 2]>,
        work: &mut usize,
    ) -> Option<[&'h [V::Value]; 2]> {
        match (x.elements(), y.elements()) {
            // The walk compares such long lists as plain memory.
            (Elements::Integers(a), Elements::Integers(_)) if size_of_val(a) > MAX_BYTES => None,
            (Elements::Integers(a), Elements::Integers(b)) if a == b => {
                *work += a.len() / 4;
                Some([&[]; 2])
            }
            (
                Elements::Values(a) | Elements::Integers(a),
                Elements::Values(b) | Elements::Integers(b),
            ) => (a.len() == b.len()).then_some([a, b]),
            (Elements::Doubles(a), Elements::Doubles(b)) => {
                *work += a.len() / 4;
                (a.len() == b.len()
                    && size_of_val(a) <= MAX_BYTES
                    && self.planner.are_same_numbers(a, b))
                .then_some([&[]; 2])
            }
            (Elements::Scattered, Elements::Scattered) => {
                let [a, b] =
                    objects.map(|object| Body::InPlace(object).sorted_elements(self.planner.view));
                gathered.extend(a.iter().zip(&b).rev().map(|(a, b)| [a.1, b.1]));
                a.iter().map(|a| a.0).eq(b.iter().map(|b| b.0)).then_some([&[]; 2])
            }
            _ => None,
        }
    }

    /// Pairs the entries of two small collections one to one, and tells whether it could. Keys and
    /// values that are plainly the same are not gathered.
    #[inline(always)]
    fn gather_entries(
        &self,
        kind: Kind,
        [x, y]: [Entries<'h, V::Value>; 2],
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> bool {
        if x.size != y.size || x.size > MAX_ENTRIES || !self.planner.scope.entries_in_order {
            return false;
        }
        let (start, mut taken) = (gathered.len(), 0u64);
        for ([key, value], (mut place, mut other)) in x.iter().zip(y.iter().enumerate()) {
            if !self.planner.view.is_plainly_same(key, other[0]) {
                (place, other) = self.likely_partner(key, y, taken).unwrap_or((place, other));
                let is_same_key = self.planner.view.is_plainly_same(key, other[0]);
                gathered.extend((!is_same_key).then_some([key, other[0]]));
            }
            taken |= 1 << place;
            if kind == Kind::Map && !self.planner.view.is_plainly_same(value, other[1]) {
                gathered.push([value, other[1]]);
            }
        }
        gathered[start..].reverse();
        taken.trailing_ones() as usize == x.size
    }

    /// The first entry that is not `taken` and whose key looks like `key`. A wrong guess only ends
    /// in a doubt.
    #[inline(never)]
    fn likely_partner(
        &self,
        key: V::Value,
        entries: Entries<'h, V::Value>,
        taken: u64,
    ) -> Option<(usize, [V::Value; 2])> {
        if entries.size > MAX_ENTRIES_TO_SEARCH {
            return None;
        }
        let looks_alike = |other| match self.planner.view.headers(key, other) {
            _ if key == other => true,
            Headers::Same => true,
            Headers::Shapes(shapes) => self.store.find(shapes).is_some_and(|plan| {
                let is_alike = |(&a, &b)| {
                    self.planner.view.is_receiver(a) || self.planner.view.is_plainly_same(a, b)
                };
                // SAFETY: the plan is filed under their shapes.
                match unsafe { self.planner.lists(plan, [key, other]) } {
                    Children::Values(x, y) => {
                        x.iter().zip(y).take(MAX_ENTRIES_TO_SEARCH).all(is_alike)
                    }
                    Children::Same(_) => true,
                    _ => !matches!(
                        plan.access,
                        Access::Elements(_) | Access::Unpaired | Access::Padded
                    ),
                }
            }),
            Headers::Unknown => false,
        };
        let mut free = entries.iter().enumerate().filter(|(place, _)| taken & (1 << place) == 0);
        free.find(|(_, other)| looks_alike(other[0]))
    }
}
