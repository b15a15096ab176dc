//! Plans for the commonest objects, and reading by those plans. Neither needs a cache.

use super::plans::{Access, Plan, access_to_elements};
use super::{Children, Headers, InPlace, MAX_IN_PASSING, Object, Packing, Plain, Slot};
use crate::protocol::Kind;
use crate::reader::{Scope, View};
use crate::text::same_words;

/// The most keys to pair by linear search, which takes quadratic time.
const MAX_KEYS_TO_SEARCH: u8 = 16;

/// Two objects that have been recognised as plain, and have one class as far as the scope goes.
pub(super) struct PlainPair<'h, V: View<'h>> {
    pub forms: [Plain; 2],
    pub objects: [InPlace<'h, V>; 2],
    is_one_shape: bool,
}

impl<'h, V: View<'h>> PlainPair<'h, V> {
    /// The pair's plan, or `None` if the forms differ or the keys have to be paired first.
    #[inline(always)]
    pub fn plan(&self) -> Option<Plan> {
        Some(match self.forms {
            [Plain::List(x), Plain::List(y)] => {
                Plan::new(Kind::Array, access_to_elements(x, y), 0..0)
            }
            [Plain::Date, Plain::Date] => Plan::new(Kind::Date, Access::Time, 0..0),
            [Plain::Record { first, count }, _] if self.is_one_shape => {
                let (start, end) = (first.into(), u32::from(first) + u32::from(count));
                Plan::new(Kind::Object, Access::Run { first, count }, start..end)
            }
            _ => return None,
        })
    }
}

pub struct Planner<'h, V: View<'h>> {
    pub(super) view: V,
    pub(super) scope: &'h Scope,
    pub(super) recognizer: V::Recognizer,
}

impl<'h, V: View<'h>> Planner<'h, V> {
    #[inline(always)]
    pub fn new(view: V, scope: &'h Scope) -> Self {
        Self { view, scope, recognizer: Default::default() }
    }

    /// [`super::ShapeCache::plain_children`] for two values whose shapes are unlikely to recur.
    #[inline(always)]
    pub fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value> {
        match self.view.headers(a, b) {
            Headers::Same => Children::Same(0),
            Headers::Shapes(_) => {
                let Some(pair) = self.recognize_plain([a, b]) else { return Children::Unknown };
                match pair.plan() {
                    // SAFETY: the plan is for these very objects.
                    Some(plan) => unsafe { self.lists(&plan, [a, b]) },
                    None if self.have_same_primitives(pair) => Children::Same(1),
                    None => Children::Unknown,
                }
            }
            Headers::Unknown => Children::Unknown,
        }
    }

    /// Whether two small records of different shapes have the same primitive under each key that counts.
    #[inline(never)]
    fn have_same_primitives(
        &self,
        PlainPair { forms, objects: [x, y], .. }: PlainPair<'h, V>,
    ) -> bool {
        let [
            Plain::Record { first, count },
            Plain::Record { first: other_first, count: other_count },
        ] = forms
        else {
            return false;
        };
        let has_same_value = |place: u8| {
            let key = y.record_key(place);
            (0..count).find(|&at| x.record_key(at) == key).is_some_and(|at| {
                let slots = [(first, at), (other_first, place)]
                    .map(|(first, at)| Slot::from(first) + Slot::from(at));
                // SAFETY: a record's fields lie in that many slots from its first.
                let (a, b) = unsafe { (x.fields(slots[0], 1)[0], y.fields(slots[1], 1)[0]) };
                self.view.is_plainly_same(a, b)
            })
        };
        (count == other_count || !self.scope.extra_keys)
            && count <= MAX_KEYS_TO_SEARCH
            && !(x.may_have_elements() || y.may_have_elements())
            && (0..other_count).all(has_same_value)
    }

    #[inline(always)]
    pub(super) fn recognize_plain(&mut self, [a, b]: [V::Value; 2]) -> Option<PlainPair<'h, V>> {
        let view = self.view;
        let (form, x) = view.recognize_plain(&mut self.recognizer, a)?;
        let is_one_shape = matches!(view.headers(a, b), Headers::Shapes([a, b]) if a == b);
        let (other, y) = if is_one_shape {
            // SAFETY: `b` has the shape of `x`, which has been recognised.
            (form, unsafe { view.assume_recognized(b) })
        } else {
            view.recognize_plain(&mut self.recognizer, b)?
        };
        let is_one_class = is_one_shape || !self.scope.prototypes || x.prototype() == y.prototype();
        (is_one_class && !self.scope.ignores_keys).then_some(PlainPair {
            forms: [form, other],
            objects: [x, y],
            is_one_shape,
        })
    }

    /// # Safety
    ///
    /// The plan is for these very objects or for their shapes.
    #[inline(always)]
    pub(super) unsafe fn lists(&self, plan: &Plan, pair: [V::Value; 2]) -> Children<'h, V::Value> {
        // SAFETY: objects with a plan have been recognised, and its slots and packings are theirs.
        unsafe {
            let objects @ [x, y] = pair.map(|value| self.view.assume_recognized(value));
            let lists = match plan.access {
                Access::Run { .. } if x.may_have_elements() || y.may_have_elements() => None,
                Access::Run { first, count } => {
                    Some(objects.map(|object| object.fields(first.into(), count.into())))
                }
                Access::Elements(Packing::Values) => x.values_beside(y),
                Access::Elements(packing) => match x.words_beside(y) {
                    Some([x, _]) if x.len() > MAX_IN_PASSING => None,
                    Some([x, y]) if self.are_same_numbers(x, y) => return Children::Same(0),
                    // Hand the integers out as values, so that the caller finds the one that differs.
                    _ if packing == Packing::Integers => x.values_beside(y),
                    _ => None,
                },
                Access::Time if x.may_have_elements() || y.may_have_elements() => None,
                Access::Time if x.time() == y.time() => return Children::Same(1),
                _ => None,
            };
            lists.map_or(Children::Unknown, |[x, y]| Children::Values(x, y))
        }
    }

    /// Whether two lists of one length, of doubles or small integers, hold the same numbers.
    #[inline(always)]
    pub(super) fn are_same_numbers(&self, x: &[u64], y: &[u64]) -> bool {
        let has_nan = || x.iter().fold(false, |any, &bits| any | f64::from_bits(bits).is_nan());
        same_words(x, y) && (self.scope.nan_equals_nan || !has_nan())
    }
}
