//! An inline cache: for each pair of shapes, where the matching children of two objects lie.
//!
//! Only this module reads by slots. Each method checks the shapes and reads by them in one
//! operation, so no caller can apply a slot to the wrong object. A hit costs one look-up in a
//! direct-mapped table, and a miss is linear in the number of keys.

mod content;
mod planner;
mod plans;
mod shapes;

pub use planner::Planner;
pub use plans::ShapeStore;
use plans::{Access, Plan};
pub use shapes::{Field, Headers, NO_SLOT, Object, Packing, Plain, Shapes, Slot};

use super::session::Opened;
use super::{Body, Scope, View};
use crate::protocol::Kind;

/// The most numbers or fields that may be compared without being counted as work.
const MAX_IN_PASSING: usize = 64;

/// All that two values of one class hold, side by side. Both sides have the same length.
#[derive(Clone, Copy)]
pub enum Children<'h, W> {
    /// Fields or elements, in document order.
    Values(&'h [W], &'h [W]),
    /// Fields, entries or hidden parts, which have been pushed onto the caller's list, last first.
    /// The number is their work, including that of the plainly same ones, which were left out.
    Gathered(usize, Order),
    /// Elements side by side, followed by gathered children. The number is the work.
    Mixed(&'h [W], &'h [W], usize),
    /// The values hold the very same bits, which took about this much work to see.
    Same(usize),
    /// The values are not alike, or cannot be read in place.
    Unknown,
}

impl<W> Children<'_, W> {
    #[inline(always)]
    fn of_fields(fields: usize, gathered: usize) -> Self {
        match gathered {
            0 => Self::Same(fields + 1),
            _ if gathered == fields => Self::Gathered(fields + 1, Order::Complete),
            _ => Self::Gathered(fields + 1, Order::Partial),
        }
    }
}

/// How the order of gathered children relates to document order.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Document order, and each child can match only in its own place.
    Complete,
    /// Like `Complete`, but the children that are plainly the same are left out.
    Partial,
    /// Any other order, or children that may match in other places, as a Set's members do.
    Unrelated,
}

/// The named properties of two objects, paired by key in document order.
pub struct FieldPairs<'c, 'h, V: View<'h>> {
    view: V,
    bodies: &'c [Body<'h, V>; 2],
    /// Each is a slot of the body on its side, or `NO_SLOT`.
    slots: &'c [[Slot; 2]],
    /// Some property that counts is on one side only.
    pub has_unpaired: bool,
}

impl<'h, V: View<'h>> FieldPairs<'_, 'h, V> {
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn values(&self, position: usize) -> [V::Value; 2] {
        let ([x, y], [i, j]) = (self.bodies, self.slots[position]);
        // SAFETY: each slot is that of the body on its side.
        unsafe {
            [
                if i == NO_SLOT { self.view.absent() } else { x.field(i) },
                if j == NO_SLOT { self.view.absent() } else { y.field(j) },
            ]
        }
    }

    pub fn key(&self, position: usize) -> V::Value {
        let side = usize::from(self.slots[position][0] == NO_SLOT);
        // SAFETY: at least one side has the key, and the slot is that body's.
        unsafe { self.bodies[side].key(self.slots[position][side]) }
    }
}

type InPlace<'h, V> = <V as Shapes<'h, <V as View<'h>>::Value>>::Object;

/// The work that [`ShapeCache::children_at_hand`] leaves. Borrowing the cache keeps the plan valid.
pub struct SecondStep<'c, 'h, V: View<'h>> {
    shapes: &'c mut ShapeCache<'h, V>,
    plan: Option<Plan>,
    pair: [V::Value; 2],
}

impl<'h, V: View<'h>> SecondStep<'_, 'h, V> {
    #[inline(always)]
    pub fn children(self, gathered: &mut Vec<[V::Value; 2]>) -> Children<'h, V::Value> {
        let Self { shapes, plan, pair: pair @ [a, b] } = self;
        match plan {
            // SAFETY: the plan is filed under their shapes.
            Some(plan) => unsafe { shapes.gather(&plan, pair, gathered) },
            None => shapes.children_without_plan(a, b, gathered),
        }
    }
}

/// Shapes are addresses, so a cache starts empty and ends with its view.
pub struct ShapeCache<'h, V: View<'h>> {
    planner: Planner<'h, V>,
    store: Box<ShapeStore>,
}

impl<'h, V: View<'h>> ShapeCache<'h, V> {
    #[inline(always)]
    pub fn new(view: V, scope: &'h Scope, mut store: Box<ShapeStore>) -> Self {
        store.clear();
        Self { planner: Planner::new(view, scope), store }
    }

    /// Ends the cache, and returns its memory for the next.
    #[inline(always)]
    pub fn into_store(self) -> Box<ShapeStore> {
        self.store
    }

    /// A number that changes whenever a plan with slots is cached.
    #[inline(always)]
    pub fn plans_made(&self) -> usize {
        self.store.cached_slots
    }

    pub fn scope(&self) -> &'h Scope {
        self.planner.scope
    }

    /// Opens an object that can be read in place.
    pub fn recognize(&mut self, value: V::Value) -> Option<Opened<'h, V>> {
        let (class, object) = self.planner.view.recognize(&mut self.planner.recognizer, value)?;
        (!class.needs_snapshot).then_some((class, Body::InPlace(object)))
    }

    /// The plan for two values, if they are objects of one class that can be read in place.
    #[inline(always)]
    fn plan(
        &mut self,
        pair: [V::Value; 2],
        shapes: [u64; 2],
    ) -> Option<(Plan, [InPlace<'h, V>; 2])> {
        let plan = match self.store.find(shapes) {
            Some(&plan) => plan,
            None => self.make_plan(pair)?,
        };
        // SAFETY: there is a plan only for recognised objects, and it is filed under their shapes.
        Some((plan, pair.map(|value| unsafe { self.planner.view.assume_recognized(value) })))
    }

    /// Opens two objects if they have the same class as far as the scope goes, and can be read in
    /// place. The last item is the prototype of `a`.
    #[inline(always)]
    pub fn open(&mut self, a: V::Value, b: V::Value) -> Option<(Kind, [Body<'h, V>; 2], V::Value)> {
        let (plan, objects @ [x, _]) = self.open_by_plan(a, b)?;
        Some((plan.kind, objects.map(Body::InPlace), x.prototype()))
    }

    /// [`ShapeCache::open`] for two objects that have no named property that counts.
    #[inline(always)]
    pub fn open_without_fields(
        &mut self,
        [a, b]: [V::Value; 2],
    ) -> Option<(Kind, [Body<'h, V>; 2])> {
        let (plan, objects) = self.open_by_plan(a, b)?;
        (plan.field_count() == 0).then(|| (plan.kind, objects.map(Body::InPlace)))
    }

    #[inline(always)]
    fn open_by_plan(&mut self, a: V::Value, b: V::Value) -> Option<(Plan, [InPlace<'h, V>; 2])> {
        let Headers::Shapes(shapes) = self.planner.view.headers(a, b) else { return None };
        let (plan, objects @ [x, y]) = self.plan([a, b], shapes)?;
        let has_bytes = matches!(plan.kind, Kind::ArrayBuffer | Kind::DataView | Kind::TypedArray);
        (!plan.needs_snapshot && (!has_bytes || x.bytes().and(y.bytes()).is_some()))
            .then_some((plan, objects))
    }

    /// Pairs the named properties of any two objects.
    #[inline(always)]
    pub fn pair_fields<'c>(&'c mut self, bodies: &'c [Body<'h, V>; 2]) -> FieldPairs<'c, 'h, V> {
        let cached = match bodies {
            [Body::InPlace(x), Body::InPlace(y)] => {
                x.shape().zip(y.shape()).and_then(|shapes| self.store.find(shapes.into()).copied())
            }
            _ => None,
        };
        let plan = cached.unwrap_or_else(|| self.pair_keys(Kind::Object, bodies));
        let slots = self.store.slots_of(plan);
        let has_unpaired = matches!(plan.access, Access::Unpaired | Access::Padded);
        FieldPairs { view: self.planner.view, bodies, slots, has_unpaired }
    }

    /// [`ShapeCache::children`] for the commonest values. Any others give [`Children::Unknown`].
    #[inline(always)]
    pub fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value> {
        match self.planner.view.headers(a, b) {
            Headers::Same => Children::Same(0),
            Headers::Shapes(shapes) => {
                let plan = self
                    .store
                    .find(shapes)
                    .copied()
                    .or_else(|| self.make_plain_plan([a, b], shapes));
                // SAFETY: the plan is filed under their shapes.
                plan.map_or(Children::Unknown, |plan| unsafe { self.planner.lists(&plan, [a, b]) })
            }
            Headers::Unknown => Children::Unknown,
        }
    }

    #[inline(always)]
    pub fn children(
        &mut self,
        a: V::Value,
        b: V::Value,
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> Children<'h, V::Value> {
        self.children_at_hand(a, b).unwrap_or_else(|rest| rest.children(gathered))
    }

    /// [`ShapeCache::children`] in two steps. The first makes no call for plain data, and so lets a
    /// loop keep its result in registers.
    #[inline(always)]
    pub fn children_at_hand(
        &mut self,
        a: V::Value,
        b: V::Value,
    ) -> Result<Children<'h, V::Value>, SecondStep<'_, 'h, V>> {
        let plan = match self.planner.view.headers(a, b) {
            Headers::Same => return Ok(Children::Same(0)),
            Headers::Shapes(shapes) => self.store.find(shapes),
            Headers::Unknown => return Ok(Children::Unknown),
        };
        // SAFETY: the plan is filed under their shapes.
        match plan.map(|plan| unsafe { self.planner.lists(plan, [a, b]) }) {
            None | Some(Children::Unknown) => {
                Err(SecondStep { plan: plan.copied(), shapes: self, pair: [a, b] })
            }
            Some(children) => Ok(children),
        }
    }

    #[cold]
    #[inline(never)]
    fn children_without_plan(
        &mut self,
        a: V::Value,
        b: V::Value,
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> Children<'h, V::Value> {
        let start = gathered.len();
        match self.planner.view.gather_dictionaries(
            &mut self.planner.recognizer,
            self.planner.scope,
            [a, b],
            gathered,
        ) {
            Some(fields) => Children::of_fields(fields, gathered.len() - start),
            None => self.make_plan([a, b]).map_or(Children::Unknown, |plan| {
                // SAFETY: the plan is for these very objects.
                unsafe {
                    match self.planner.lists(&plan, [a, b]) {
                        Children::Unknown => self.gather(&plan, [a, b], gathered),
                        children => children,
                    }
                }
            }),
        }
    }

    /// The children of two objects that [`Planner::lists`] does not give.
    ///
    /// # Safety
    ///
    /// As for [`Planner::lists`].
    #[inline(always)]
    unsafe fn gather(
        &self,
        plan: &Plan,
        pair @ [a, b]: [V::Value; 2],
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> Children<'h, V::Value> {
        // SAFETY: the caller vouches for the plan. Only `gather_padded` gets one with unpaired keys.
        unsafe {
            let [x, y] = pair.map(|value| self.planner.view.assume_recognized(value));
            let of_fields = |count| Children::of_fields(plan.field_count(), count);
            match (plan.access, x.may_have_elements() || y.may_have_elements()) {
                (Access::Slots, false) => of_fields(self.gather_fields(plan, a, b, gathered)),
                (Access::Padded, false) => of_fields(self.gather_padded(plan, a, b, gathered)),
                (Access::Unpaired | Access::Padded, _) => Children::Unknown,
                _ => self.content(plan, a, b, gathered),
            }
        }
    }

    /// Pushes the fields that are not plainly the same, last first, and returns how many it pushed.
    ///
    /// # Safety
    ///
    /// `plan` is the plan for these objects, and has no unpaired key.
    #[inline(never)]
    unsafe fn gather_fields(
        &self,
        plan: &Plan,
        a: V::Value,
        b: V::Value,
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> usize {
        let (view, start) = (self.planner.view, gathered.len());
        // SAFETY: objects with a plan have been recognised.
        let [x, y] = [a, b].map(|value| unsafe { view.assume_recognized(value) });
        for &[i, j] in self.store.slots_of(*plan).iter().rev() {
            // SAFETY: the slots of such a plan are those of the objects.
            let pair @ [a, b] = unsafe { [x.fields(i, 1)[0], y.fields(j, 1)[0]] };
            if !view.is_plainly_same(a, b) {
                gathered.push(pair);
            }
        }
        gathered.len() - start
    }

    /// [`ShapeCache::gather_fields`] where a key may be on one side only. Such a key is left out if
    /// its value is undefined.
    ///
    /// # Safety
    ///
    /// `plan` is the plan for these objects.
    #[inline(never)]
    unsafe fn gather_padded(
        &self,
        plan: &Plan,
        a: V::Value,
        b: V::Value,
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> usize {
        let (view, start) = (self.planner.view, gathered.len());
        // SAFETY: objects with a plan have been recognised.
        let bodies = &[a, b].map(|value| Body::InPlace(unsafe { view.assume_recognized(value) }));
        let fields =
            FieldPairs { view, bodies, slots: self.store.slots_of(*plan), has_unpaired: true };
        let blanks = [[view.absent(), view.undefined()], [view.undefined(), view.absent()]];
        let pairs = (0..fields.len()).rev().map(|position| fields.values(position));
        gathered.extend(
            pairs.filter(|pair| !blanks.contains(pair) && !view.is_plainly_same(pair[0], pair[1])),
        );
        gathered.len() - start
    }
}
