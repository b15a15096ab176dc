//! A pair of objects: what has to agree before their children count, and which children those are.

use super::bytes::contents_agree;
use super::classes::classes_agree;
use super::fields::key_counts;
use super::plans::Plan;
use super::primitives::is_same_value;
use super::state::Stage;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Body, Element, Heap, Kind, Pending, View, open};

/// How many children of an array or collection wait on the kept stack at a time.
pub(super) const BATCH: u32 = 64;

/// In the first part of an Error, bit `n` says that field `n` is enumerable, and this one that
/// `cause` is an own property.
const OWN_CAUSE: usize = 1 << 4;
const CAUSE: usize = 2;

/// Two open objects whose classes agree.
pub(super) struct Sides<'h, H: Heap<'h>> {
    pub plan: Plan,
    pub bodies: [Body<'h, H>; 2],
    pub is_computed: bool,
}

pub(super) enum Examined<'h, H: Heap<'h>> {
    Settled(bool),
    Open(Sides<'h, H>),
}

/// The key and the value of an Error's field: `message`, `name`, `cause` or `errors`.
pub(super) fn error_field<'h, H: Heap<'h>>(error: &Body<'h, H>, field: usize) -> [H::Value; 2] {
    [error.part(1 + 2 * field), error.part(2 + 2 * field)]
}

/// Whether a partial match asks nothing of an Error's field that has this value.
pub(super) fn is_blank<'h, H: Heap<'h>>(heap: &H, field: usize, value: H::Value) -> bool {
    match heap.view(value) {
        View::Undefined => true,
        View::String => field == 0 && heap.flat_text(value).is_some_and(|text| text.len() == 0),
        _ => false,
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Opens two values if a pair of their shapes was examined before.
    #[inline(always)]
    pub(super) fn planned(&self, a: H::Value, b: H::Value) -> Option<Sides<'h, H>> {
        let ((a_shape, a), (b_shape, b)) = (self.heap.shaped(a)?, self.heap.shaped(b)?);
        let plan = self.planner.find([a_shape, b_shape])?.plan?;
        Some(Sides { plan, bodies: [Body::Live(a), Body::Live(b)], is_computed: false })
    }

    /// Makes and caches the plan for two objects, if they have shapes and their classes agree.
    #[inline(never)]
    pub(super) fn plan_shapes(&mut self, a: H::Value, b: H::Value) -> bool {
        let heap = &mut self.heap;
        let (Some((a_shape, x)), Some((b_shape, y))) = (heap.shaped(a), heap.shaped(b)) else {
            return false;
        };
        let Some((class, _)) = heap.live(a).filter(|_| !self.planner.is_full()) else {
            return false;
        };
        let is_one_shape = a_shape.bits() == b_shape.bits();
        let other = if is_one_shape { None } else { heap.live(b) };
        let agrees =
            |(other, _)| classes_agree(heap, self.rules, [&class, &other], &mut self.state.texts);
        if !is_one_shape && !other.is_some_and(agrees) {
            return false;
        }
        let plan = self.pair_fields(class.kind, &[Body::Live(x), Body::Live(y)], is_one_shape);
        self.planner.remember([a_shape, b_shape], self.route(plan, [x, y]), Some(plan));
        true
    }

    /// Opens any two objects. No plan from before may be used afterwards.
    #[inline(always)]
    pub(super) fn examine(&mut self, a: H::Value, b: H::Value) -> Result<Examined<'h, H>, Pending> {
        self.planner.tidy();
        if self.plan_shapes(a, b)
            && let Some(sides) = self.planned(a, b)
        {
            return Ok(Examined::Open(sides));
        }
        let heap = &mut self.heap;
        // Both are asked for before either is missed, so that one fetch serves the pair.
        let (a_opened, b_opened) = (open(heap, a), open(heap, b));
        let ((a_class, a_body), (b_class, b_body)) = (a_opened?, b_opened?);
        if a_class.has_comparator && b_class.has_comparator {
            let ids = (heap.identify(a), heap.identify(b));
            if let Some(verdict) = heap.requests().judgement(ids.0, ids.1)? {
                return Ok(Examined::Settled(verdict));
            }
        }
        if !classes_agree(heap, self.rules, [&a_class, &b_class], &mut self.state.texts) {
            return Ok(Examined::Settled(false));
        }
        let bodies = [a_body, b_body];
        let plan = self.pair_fields(a_class.kind, &bodies, false);
        let is_computed = a_class.is_computed || b_class.is_computed;
        Ok(Examined::Open(Sides { plan, bodies, is_computed }))
    }

    /// Compares all that two objects hold apart from their children. A difference that a report
    /// can pin on a child is let through.
    #[inline(always)]
    pub(super) fn shells_agree(&mut self, sides: &Sides<'h, H>) -> bool {
        let (kind, [a, b]) = (sides.plan.kind, &sides.bodies);
        if sides.plan.has_unpaired && !self.is_reporting() {
            return false;
        }
        match kind {
            Kind::Object | Kind::Arguments => true,
            Kind::Array => {
                self.sizes_agree(a.length() as usize, b.length() as usize)
                    || self.is_reporting()
                        && self.is_filled(if a.length() > b.length() { *a } else { *b })
            }
            Kind::Set | Kind::Map => {
                let [a, b] = [a.entries(&self.heap, kind), b.entries(&self.heap, kind)];
                self.sizes_agree(a.size, b.size) || self.is_reporting()
            }
            Kind::Date => {
                let (x, y) = (a.time(&self.heap), b.time(&self.heap));
                x == y || (x.is_nan() && y.is_nan() && self.rules.invalid_dates_are_equal())
            }
            Kind::View(element) => self.bytes_agree(element, a, b),
            Kind::ArrayBuffer => self.bytes_agree(Element::None, a, b),
            _ => self.parts_agree(kind, a.parts(), b.parts()),
        }
    }

    #[inline(always)]
    fn sizes_agree(&self, a: usize, b: usize) -> bool {
        a == b || (a > b && self.rules.is_partial())
    }

    #[inline(always)]
    fn bytes_agree(&mut self, element: Element, a: &Body<'h, H>, b: &Body<'h, H>) -> bool {
        let (a, b) = (a.bytes(&self.heap), b.bytes(&self.heap));
        self.state.work += a.len() as u64 / 32;
        contents_agree(self.rules, element, a, b)
    }

    #[inline(never)]
    fn parts_agree(&mut self, kind: Kind, a: &[H::Value], b: &[H::Value]) -> bool {
        let (heap, rules, texts) = (&self.heap, self.rules, &mut self.state.texts);
        let mut all_same = |a: &[H::Value], b: &[H::Value]| {
            a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| is_same_value(heap, a, b, texts))
        };
        match kind {
            Kind::RegExp => all_same(&a[..2], &b[..2]),
            Kind::Content => all_same(a, b),
            Kind::Wrapper => match (heap.view(a[0]), heap.view(b[0])) {
                // Unlike the numbers in them, wrappers of 0 and -0 differ in loose mode.
                (View::Number(x), View::Number(y)) if rules.nan_equals_nan() => {
                    all_same(a, b)
                        || rules.tolerance.is_some_and(|tolerance| tolerance.covers(x, y))
                }
                (View::Number(x), View::Number(y)) => rules.same_number(x, y),
                _ => all_same(a, b),
            },
            Kind::Weak => !rules.weak_collections_differ(),
            Kind::Promise => !rules.promises_differ(),
            Kind::Opaque => false,
            _ => true,
        }
    }

    /// Lists the first children of the pair in the top frame, and notes what is left for later.
    #[inline(always)]
    pub(super) fn list_children(&mut self, sides: &Sides<'h, H>) -> Step {
        let Sides { plan, bodies, .. } = sides;
        if plan.kind == Kind::Array && self.needs_subsequence(bodies) {
            self.start_subsequence(*bodies);
            return Ok(());
        }
        // Each batch opens the objects anew, which can take as long as listing their properties.
        // But no child is skimmed while another waits.
        let batch = (plan.end - plan.start).max(if self.skims_freely() { 1 } else { BATCH });
        self.list_from_elements(sides, 0, batch)
    }

    #[inline(always)]
    fn list_from_elements(&mut self, sides: &Sides<'h, H>, start: usize, batch: u32) -> Step {
        let full = self.heap.kept_len().saturating_add(batch.saturating_mul(Self::STRIDE));
        if let Some(next) = self.list_elements(&sides.bodies, start, full)? {
            let frame = self.frame();
            frame.stage = Stage::Elements;
            frame.cursors = [next as u32, batch];
            return Ok(());
        }
        self.list_from_fields(sides)
    }

    #[inline(always)]
    fn list_from_fields(&mut self, sides: &Sides<'h, H>) -> Step {
        let Sides { plan, bodies, .. } = sides;
        if matches!(plan.kind, Kind::Error | Kind::RegExp) {
            self.list_hidden_fields(plan.kind, *bodies)?;
        }
        self.list_fields(*plan, bodies)?;
        if matches!(plan.kind, Kind::Set | Kind::Map) {
            return self.list_entries(plan.kind, *bodies);
        }
        Ok(())
    }

    /// Lists more children of the pair in the top frame, whose earlier ones are done.
    #[inline(never)]
    pub(super) fn list_more(&mut self) -> Step {
        let frame = *self.frame();
        let [a, b] = self.pair_at(self.state.frames.len() - 1);
        let sides = match self.planned(a, b) {
            Some(sides) => sides,
            None => match self.examine(a, b)? {
                Examined::Open(sides) => sides,
                Examined::Settled(verdict) => return self.end_changed_pair(verdict),
            },
        };
        if sides.plan.has_unpaired && !self.is_reporting() {
            return Err(Stop::Differ);
        }
        self.frame().stage = Stage::Done;
        match frame.stage {
            Stage::Elements => {
                self.list_from_elements(&sides, frame.cursors[0] as usize, frame.cursors[1])
            }
            Stage::Entries => self.list_entries(sides.plan.kind, sides.bodies),
            _ => self.list_from_fields(&sides),
        }
    }

    /// A getter has changed the class of an object that was half compared.
    #[cold]
    fn end_changed_pair(&mut self, verdict: bool) -> Step {
        self.frame().stage = Stage::Done;
        if !verdict && self.is_reporting() {
            return self.report_open_pair();
        }
        if verdict { Ok(()) } else { Err(Stop::Differ) }
    }

    /// Lists the properties that count although they are not enumerable.
    #[inline(never)]
    fn list_hidden_fields(&mut self, kind: Kind, [a, b]: [Body<'h, H>; 2]) -> Step {
        let rules = self.rules;
        if kind == Kind::RegExp {
            let key = a.part(2);
            if rules.compares_last_index() && key_counts(&self.heap, rules, key) {
                self.offer_for_identity(a.part(3), b.part(3), key)?;
            }
            return Ok(());
        }
        let [a_flags, b_flags] = [&a, &b].map(|error| match self.heap.view(error.part(0)) {
            View::Number(flags) => flags as usize,
            _ => 0,
        });
        for field in 0..rules.error_field_count() {
            let ([key, mut x], [_, mut y]) = (error_field(&a, field), error_field(&b, field));
            let enumerable = if rules.is_partial() { b_flags } else { a_flags | b_flags };
            if enumerable & (1 << field) != 0 || !key_counts(&self.heap, rules, key) {
                continue;
            }
            if field < CAUSE && !rules.compares_errors_in_depth() {
                self.offer_for_identity(x, y, key)?;
                continue;
            }
            let one_has_cause = field == CAUSE && (a_flags ^ b_flags) & OWN_CAUSE != 0;
            if one_has_cause && b_flags & OWN_CAUSE != 0 && rules.compares_errors_in_depth() {
                x = self.heap.absent();
            } else if rules.is_partial() {
                if is_blank(&self.heap, field, y) {
                    continue;
                }
            } else if one_has_cause && rules.compares_errors_in_depth() {
                y = self.heap.absent();
            }
            self.offer(x, y, |_| key)?;
        }
        Ok(())
    }

    /// Compares with `===`, whatever the mode.
    fn offer_for_identity(&mut self, a: H::Value, b: H::Value, key: H::Value) -> Step {
        let is_identical = match (self.heap.view(a), self.heap.view(b)) {
            (View::Number(x), View::Number(y)) => x == y,
            _ => is_same_value(&self.heap, a, b, &mut self.state.texts),
        };
        match (is_identical, self.is_reporting()) {
            (true, _) => Ok(()),
            (false, true) => self.report(a, b, key),
            (false, false) => Err(Stop::Differ),
        }
    }
}
