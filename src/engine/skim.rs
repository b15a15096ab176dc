//! Comparing a small child on the spot, without a frame.
//!
//! Most objects are small, have a shape, and hold the very same data, so a frame would cost more
//! than their comparison. A skim recurses, but only to a fixed depth and for a fixed amount of
//! work. Beyond plans and glances it knows one rule: the same content is equal. Any other pair of
//! objects waits as if it were a child of the top frame, still in document order.

use super::bytes::compares_numbers;
use super::plans::Plan;
use super::primitives::Glance;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Beside, Heap, Kind, Live, Peek};
use crate::text::same_bytes;

const DEEPEST: u32 = 16;
/// Skims do not consult the memo, so they have to stay small once it is of use.
const FUEL_IN_A_TREE: isize = 1024;
const FUEL_WHEN_SHARED: isize = 24;
/// How many children go without a skim after a whole one that was of no use.
const PAUSE: u32 = 16;

/// A document lies in memory roughly in order, forwards or backwards, but too loosely for the
/// processor to notice. This many bytes away is where the walk will soon be.
const NEIGHBOURHOOD: usize = 1024;

pub(super) struct Skim {
    fuel: isize,
    /// Nothing may be left waiting: any doubt ends the skim.
    is_whole: bool,
    /// Under the ring rule, an object that both sides share may close a cycle.
    opens_shared: bool,
    pause: u32,
}

impl Skim {
    #[inline(always)]
    pub fn new(opens_shared: bool) -> Self {
        Self { fuel: 0, is_whole: false, opens_shared, pause: 0 }
    }

    /// Takes `amount` of fuel if there is that much, and tells whether.
    #[inline(always)]
    fn spend(&mut self, amount: usize) -> bool {
        let has_enough = amount as isize <= self.fuel;
        self.fuel -= if has_enough { amount as isize } else { 0 };
        has_enough
    }
}

/// The methods that return a `bool` say whether the skim may go on.
impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Deals with two children that a glance does not settle.
    #[inline(always)]
    pub(super) fn skim(
        &mut self,
        a: H::Value,
        b: H::Value,
        key: impl FnOnce(&mut H) -> H::Value,
    ) -> Step {
        if H::HAS_SHAPES && self.state.skims {
            let is_shared = self.state.memo.is_consulted;
            if !REPORT && !is_shared {
                return if self.start_skim(a, b, FUEL_IN_A_TREE, false) {
                    Ok(())
                } else {
                    Err(Stop::Differ)
                };
            }
            // A report needs whole paths, and the memo needs frames. All that they can use is a skim
            // that finds the two equal.
            let fuel = if is_shared { FUEL_WHEN_SHARED } else { FUEL_IN_A_TREE };
            if self.skim.pause == 0 && self.start_skim(a, b, fuel, true) {
                return Ok(());
            }
            self.skim.pause = self.skim.pause.checked_sub(1).unwrap_or(PAUSE);
        }
        self.keep_child(a, b, key);
        Ok(())
    }

    #[inline(always)]
    fn start_skim(&mut self, a: H::Value, b: H::Value, fuel: isize, is_whole: bool) -> bool {
        (self.skim.fuel, self.skim.is_whole) = (fuel, is_whole);
        let may_go_on = self.skim_objects(a, b, 0);
        self.state.work += (fuel - self.skim.fuel) as u64;
        may_go_on
    }

    #[inline(always)]
    fn skim_values(&mut self, a: H::Value, b: H::Value, depth: u32) -> bool {
        if a == b && !(self.skim.opens_shared && self.heap.is_receiver(a)) {
            return true;
        }
        match self.heap.peek(a, b) {
            Peek::Latin1(x, y) if same_bytes(x, y) => true,
            Peek::Numbers(x, y) if x.to_bits() == y.to_bits() => true,
            Peek::Receivers => self.skim_objects(a, b, depth),
            _ => self.skim_past(a, b, depth),
        }
    }

    /// Settles a pair at a glance, or leaves it waiting. That halves the fuel, or a shared graph
    /// would leave the same few pairs waiting hundreds of times.
    #[inline(never)]
    fn skim_past(&mut self, a: H::Value, b: H::Value, depth: u32) -> bool {
        match self.glance(a, b) {
            Glance::Same => return true,
            _ if self.skim.is_whole => return false,
            Glance::Different if !self.must_wait() => return false,
            _ => {}
        }
        self.skim.fuel /= 2;
        self.state.has_skipped_frames |= depth > 0;
        self.keep_child(a, b, |heap| heap.absent());
        true
    }

    #[inline(never)]
    fn skim_objects(&mut self, a: H::Value, b: H::Value, depth: u32) -> bool {
        let shapes = self.heap.shapes(a, b).filter(|_| depth < DEEPEST && self.skim.fuel > 0);
        let Some(([a_shape, b_shape], lives @ [x, y])) = shapes else {
            return self.skim_past(a, b, depth);
        };
        let plan = match self.planner.find(a_shape, b_shape) {
            Some(plan) if !plan.has_unpaired => plan,
            None if self.plan_shapes(a, b) => return self.skim_objects(a, b, depth),
            _ => return self.skim_past(a, b, depth),
        };
        self.heap.prefetch_around(a, NEIGHBOURHOOD);
        self.heap.prefetch_around(b, NEIGHBOURHOOD);
        if plan.kind != Kind::Object || x.may_have_elements() || y.may_have_elements() {
            return self.skim_content([a, b], plan, lives, depth);
        }
        self.skim.fuel -= 1 + (plan.end - plan.start) as isize;
        for position in plan.start..plan.end {
            let [a_slot, b_slot] = self.planner.slots(position);
            if !self.skim_values(x.field(a_slot), y.field(b_slot), depth + 1) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn skim_content(
        &mut self,
        [a, b]: [H::Value; 2],
        plan: Plan,
        [x, y]: [H::Live; 2],
        depth: u32,
    ) -> bool {
        self.skim.fuel -= 1;
        let outcome = if plan.start != plan.end {
            None
        } else if plan.kind == Kind::Array && !self.rules.is_partial() {
            self.skim_elements(x, y, depth)
        } else {
            // These match in more ways than one, so only a complete success tells anything.
            let was_whole = std::mem::replace(&mut self.skim.is_whole, true);
            let is_same = self.has_same_content([a, b], plan.kind, [x, y], depth);
            self.skim.is_whole = was_whole;
            is_same.then_some(true)
        };
        outcome.unwrap_or_else(|| self.skim_past(a, b, depth))
    }

    /// `None` if it has not looked at them.
    #[inline(always)]
    fn skim_elements(&mut self, x: H::Live, y: H::Live, depth: u32) -> Option<bool> {
        match x.elements_beside(y)? {
            Beside::Doubles(a, b) => {
                (self.skim.spend(a.len()) && a.iter().zip(b).all(|(a, b)| a == b)).then_some(true)
            }
            Beside::Values(a, b) => self.skim.spend(a.len()).then(|| {
                for (&a, &b) in a.iter().zip(b) {
                    if !self.skim_values(a, b, depth + 1) {
                        return false;
                    }
                }
                true
            }),
        }
    }

    #[inline(never)]
    fn has_same_content(
        &mut self,
        [a, b]: [H::Value; 2],
        kind: Kind,
        [x, y]: [H::Live; 2],
        depth: u32,
    ) -> bool {
        match kind {
            Kind::Array => self.skim_elements(x, y, depth) == Some(true),
            Kind::View(element) => {
                self.heap.shaped(a).and(self.heap.shaped(b)).is_some()
                    && !compares_numbers(self.rules, element)
                    && self.skim.spend(x.bytes().len() / 32)
                    && same_bytes(x.bytes(), y.bytes())
            }
            _ if x.may_have_elements() || y.may_have_elements() => false,
            Kind::Date => x.time() == y.time(),
            Kind::Set | Kind::Map => {
                let (a, b) = (x.entries(), y.entries());
                if a.size != b.size || !self.skim.spend(a.size) {
                    return false;
                }
                for (a, b) in a.iter().zip(b.iter()) {
                    if !(self.skim_values(a[0], b[0], depth + 1)
                        && (kind == Kind::Set || self.skim_values(a[1], b[1], depth + 1)))
                    {
                        return false;
                    }
                }
                true
            }
            _ => false,
        }
    }
}
