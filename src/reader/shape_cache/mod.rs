//! An inline cache: for each pair of shapes, where the matching children of two objects lie.
//!
//! It is the one owner of slots. Each method checks the shapes and reads by them in one operation,
//! so no caller can apply a slot to the wrong object. A hit costs one look-up in a direct-mapped
//! table, and a miss is linear in the number of keys.

mod plans;
mod shapes;

pub use plans::ShapeStore;
use plans::{Access, Plan};
pub use shapes::{Field, Headers, NO_SLOT, Object, Packing, Plain, Shapes, Slot};

use super::session::Opened;
use super::{Body, Scope, View};
use crate::protocol::Kind;

/// Longer lists of integers are handed out as plain memory.
const MOST_INTEGERS_AS_VALUES: usize = 64;
/// Larger collections are not gathered, which would take memory in proportion.
const MOST_ENTRIES_TO_GATHER: usize = 64;

/// All that two values of one class hold, side by side. Both sides have the same length.
#[derive(Clone, Copy)]
pub enum Children<'h, W> {
    /// Fields or elements, in document order.
    Values(&'h [W], &'h [W]),
    /// Fields, which have been pushed onto the caller's list, last first.
    Fields,
    /// The keys and values of entries, likewise.
    Entries,
    /// Plain memory. Other bits may yet stand for the same content.
    Words(&'h [u64], &'h [u64]),
    Bytes(&'h [u8], &'h [u8]),
    Times(f64, f64),
    /// They are not alike, or cannot be read in place.
    Unknown,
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
        [0, 1].map(|side| match self.slots[position][side] {
            NO_SLOT => self.view.absent(),
            // SAFETY: the slot is this body's.
            slot => unsafe { self.bodies[side].field(slot) },
        })
    }

    pub fn key(&self, position: usize) -> V::Value {
        let side = usize::from(self.slots[position][0] == NO_SLOT);
        // SAFETY: at least one side has the key, and the slot is that body's.
        unsafe { self.bodies[side].key(self.slots[position][side]) }
    }
}

type InPlace<'h, V> = <V as Shapes<'h, <V as View<'h>>::Value>>::Object;

/// Shapes are addresses, so a cache starts empty and ends with its view.
pub struct ShapeCache<'h, V: View<'h>> {
    view: V,
    scope: &'h Scope,
    store: &'h mut ShapeStore,
    recognizer: V::Recognizer,
}

impl<'h, V: View<'h>> ShapeCache<'h, V> {
    #[inline(always)]
    pub fn new(view: V, scope: &'h Scope, store: &'h mut ShapeStore) -> Self {
        store.clear();
        Self { view, scope, store, recognizer: Default::default() }
    }

    /// Opens an object that can be read in place.
    pub fn recognize(&mut self, value: V::Value) -> Option<Opened<'h, V>> {
        let (class, object) = self.view.recognize(&mut self.recognizer, value)?;
        Some((class, Body::InPlace(object)))
    }

    /// The plan for two values, if they are objects of one class that can be read in place.
    #[inline(always)]
    fn plan(
        &mut self,
        pair: [V::Value; 2],
        shapes: [u64; 2],
    ) -> Option<(Plan, [InPlace<'h, V>; 2])> {
        let plan = match self.store.find(shapes) {
            Some(plan) => plan,
            None => self.make_plan(pair)?,
        };
        // SAFETY: there is a plan only for recognised objects, and it is filed under their shapes.
        Some((plan, pair.map(|value| unsafe { self.view.assume_recognized(value) })))
    }

    /// Opens two objects if they have the same class as far as the scope goes, and can be read in
    /// place. The last item is the prototype of `a`.
    #[inline(always)]
    pub fn open(&mut self, a: V::Value, b: V::Value) -> Option<(Kind, [Body<'h, V>; 2], V::Value)> {
        let Headers::Shapes(shapes) = self.view.headers(a, b) else { return None };
        let (Plan { kind, .. }, objects @ [x, y]) = self.plan([a, b], shapes)?;
        (kind != Kind::TypedArray || x.bytes().and(y.bytes()).is_some())
            .then(|| (kind, objects.map(Body::InPlace), x.prototype()))
    }

    /// Pairs the named properties of any two objects.
    #[inline(always)]
    pub fn pair_fields<'c>(&'c mut self, bodies: &'c [Body<'h, V>; 2]) -> FieldPairs<'c, 'h, V> {
        let cached = match bodies {
            [Body::InPlace(x), Body::InPlace(y)] => {
                x.shape().zip(y.shape()).and_then(|shapes| self.store.find(shapes.into()))
            }
            _ => None,
        };
        let plan = cached.unwrap_or_else(|| self.pair_keys(Kind::Object, bodies));
        let slots = self.store.slots_of(plan);
        FieldPairs { view: self.view, bodies, slots, has_unpaired: plan.access == Access::Unpaired }
    }

    #[inline(always)]
    pub fn children(
        &mut self,
        a: V::Value,
        b: V::Value,
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> Children<'h, V::Value> {
        let shapes = match self.view.headers(a, b) {
            Headers::Words(x, y) => return Children::Words(x, y),
            Headers::Shapes(shapes) => shapes,
            Headers::Unknown => return Children::Unknown,
        };
        let Some((plan, [x, y])) = self.plan([a, b], shapes) else { return Children::Unknown };
        let has_only_fields = || !x.may_have_elements() && !y.may_have_elements();
        // SAFETY: the plan is for these very objects or for their shapes, so its slots and packings
        // are theirs. Only `Access::Unpaired` has `NO_SLOT`.
        let found = unsafe {
            match plan.access {
                Access::Run { first, count } if has_only_fields() => {
                    Some([x, y].map(|object| object.fields(first.into(), count.into())))
                }
                Access::Slots if has_only_fields() => {
                    let slots = self.store.slots_of(plan).iter().rev();
                    gathered.extend(slots.map(|&[i, j]| [x.fields(i, 1)[0], y.fields(j, 1)[0]]));
                    return Children::Fields;
                }
                Access::Elements(Packing::Values) => x.values_beside(y),
                Access::Elements(Packing::Integers)
                    if x.length() as usize <= MOST_INTEGERS_AS_VALUES =>
                {
                    x.values_beside(y)
                }
                Access::Elements(_) => {
                    return x
                        .words_beside(y)
                        .map_or(Children::Unknown, |[x, y]| Children::Words(x, y));
                }
                Access::Content => return self.content(plan.kind, [x, y], gathered),
                _ => None,
            }
        };
        found.map_or(Children::Unknown, |[x, y]| Children::Values(x, y))
    }

    /// The children of two objects without named properties.
    #[inline(never)]
    fn content(
        &self,
        kind: Kind,
        [x, y]: [InPlace<'h, V>; 2],
        gathered: &mut Vec<[V::Value; 2]>,
    ) -> Children<'h, V::Value> {
        match (kind, x.bytes().zip(y.bytes())) {
            (Kind::TypedArray, Some(((element, x), (other, y))))
                if (element, x.len()) == (other, y.len())
                    && (self.scope.float_bytes || !element.is_float()) =>
            {
                Children::Bytes(x, y)
            }
            _ if x.may_have_elements() || y.may_have_elements() => Children::Unknown,
            (Kind::Date, _) => Children::Times(x.time(), y.time()),
            (Kind::Set | Kind::Map, _) if self.scope.entries_in_order => {
                let (x, y, start) = (x.entries(), y.entries(), gathered.len());
                if x.size != y.size || x.size > MOST_ENTRIES_TO_GATHER {
                    return Children::Unknown;
                }
                for (x, y) in x.iter().zip(y.iter()) {
                    gathered.push([x[0], y[0]]);
                    gathered.extend((kind == Kind::Map).then_some([x[1], y[1]]));
                }
                gathered[start..].reverse();
                Children::Entries
            }
            _ => Children::Unknown,
        }
    }
}
