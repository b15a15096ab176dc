//! Comparing a small child on the spot, without a frame.
//!
//! Most objects are small, have a shape, and hold the very same data, so a frame would cost more
//! than their comparison. A skim recurses, but only to a fixed depth and for a fixed amount of
//! work. Beyond routes and glances it knows one rule: the same content is equal. Any other pair of
//! objects waits as if it were a child of the top frame, and so do all that come after it.

use super::bytes::compares_numbers;
use super::plans::Plan;
use super::primitives::Glance;
use super::routes::Route;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Heap, Kind, Live, Packing, Shape, Sight};
use crate::text::same_bytes;

const DEEPEST: u32 = 32;
/// Skims do not consult the memo, so they have to stay small once it is of use.
const FUEL_IN_A_TREE: isize = 1024;
const FUEL_WHEN_SHARED: isize = 24;
/// How many children go without a skim after a whole one that was of no use.
const PAUSE: u32 = 16;

/// A document lies in memory roughly in order, forwards or backwards, but too loosely for the
/// processor to notice. The walk will soon be about this many bytes away.
const NEIGHBOURHOOD: [isize; 6] = [128, 1024, 1088, -128, -1024, -1088];

pub(super) struct Skim {
    fuel: isize,
    /// What was left when the skim stopped opening objects.
    unused_fuel: isize,
    /// Nothing may be left waiting: any doubt ends the skim.
    is_whole: bool,
    /// Under the ring rule, an object that both sides share may close a cycle.
    opens_shared: bool,
    pause: u32,
}

impl Skim {
    #[inline(always)]
    pub fn new(opens_shared: bool) -> Self {
        Self { fuel: 0, unused_fuel: 0, is_whole: false, opens_shared, pause: 0 }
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
        if self.may_skim() {
            if self.skims_freely() {
                return self.skim_all(&[a], &[b]);
            }
            let is_shared = self.state.memo.is_consulted;
            // A report needs whole paths, and the memo needs frames. All that they can use is a skim
            // that finds the two equal.
            let fuel = if is_shared { FUEL_WHEN_SHARED } else { FUEL_IN_A_TREE };
            if self.skim.pause == 0 && self.start_skim(&[a], &[b], fuel, true) {
                return Ok(());
            }
            self.skim.pause = self.skim.pause.checked_sub(1).unwrap_or(PAUSE);
        }
        self.keep_child(a, b, key);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn may_skim(&mut self) -> bool {
        self.state.skims && !self.has_waiting_children()
    }

    /// Whether a skim may leave pairs waiting.
    #[inline(always)]
    pub(super) fn skims_freely(&self) -> bool {
        !REPORT && self.state.skims && !self.state.memo.is_consulted
    }

    /// Skims children side by side. It takes [`Walk::may_skim`] and [`Walk::skims_freely`].
    #[inline(always)]
    pub(super) fn skim_all(&mut self, a: &[H::Value], b: &[H::Value]) -> Step {
        let fuel = FUEL_IN_A_TREE * a.len() as isize;
        if self.start_skim(a, b, fuel, false) { Ok(()) } else { Err(Stop::Differ) }
    }

    #[inline(always)]
    fn start_skim(&mut self, a: &[H::Value], b: &[H::Value], fuel: isize, is_whole: bool) -> bool {
        (self.skim.fuel, self.skim.is_whole) = (fuel - a.len() as isize, is_whole);
        let may_go_on = self.skim_run(a, b, 0);
        self.state.work +=
            (fuel - self.skim.fuel - std::mem::take(&mut self.skim.unused_fuel)) as u64;
        may_go_on
    }

    #[inline(never)]
    fn skim_run(&mut self, a: &[H::Value], b: &[H::Value], depth: u32) -> bool {
        for (&a, &b) in a.iter().zip(b) {
            if !self.skim_values(a, b, depth) {
                return false;
            }
        }
        true
    }

    #[inline(never)]
    fn skim_slots(&mut self, shapes: [Shape<'h>; 2], [x, y]: [H::Live; 2], depth: u32) -> bool {
        let Plan { start, end, .. } =
            self.planner.entry_for(shapes).plan.expect("the route has slots");
        self.skim.fuel -= 1 + (end - start) as isize;
        for position in start..end {
            let [a_slot, b_slot] = self.planner.slots(position);
            if !self.skim_values(x.field(a_slot), y.field(b_slot), depth) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn skim_values(&mut self, a: H::Value, b: H::Value, depth: u32) -> bool {
        if a == b {
            return !(self.skim.opens_shared && self.heap.is_receiver(a))
                || self.skim_past(a, b, depth);
        }
        let (shapes, lives @ [x, y]) = match self.heap.sight(a, b) {
            Sight::Raw(x, y) if same_words(x, y) => return true,
            Sight::Shapes(shapes, lives) if depth < DEEPEST && self.skim.fuel > 0 => {
                (shapes, lives)
            }
            _ => return self.skim_past(a, b, depth),
        };
        if self.planner.find(shapes).is_none() && !self.find_route([a, b], shapes) {
            return self.skim_past(a, b, depth);
        }
        for offset in NEIGHBOURHOOD {
            self.heap.prefetch(a, offset);
            self.heap.prefetch(b, offset);
        }
        let has_only_fields = || !x.may_have_elements() && !y.may_have_elements();
        match self.planner.entry_for(shapes).route {
            Route::Run { first, count } if has_only_fields() => {
                let (first, count) = (first.into(), count.into());
                self.skim.fuel -= 1 + count as isize;
                self.skim_run(x.fields(first, count), y.fields(first, count), depth + 1)
            }
            Route::Slots if has_only_fields() => self.skim_slots(shapes, lives, depth + 1),
            Route::Elements(Packing::Values) => match x.values_beside(y) {
                Some([x, y]) if self.skim.spend(1 + x.len()) => self.skim_run(x, y, depth + 1),
                _ => self.skim_past(a, b, depth),
            },
            Route::Elements(Packing::Doubles) => {
                self.has_same_doubles(lives) || self.skim_past(a, b, depth)
            }
            Route::Content(kind) => self.skim_content([a, b], kind, lives, depth),
            _ => self.skim_past(a, b, depth),
        }
    }

    #[inline(always)]
    fn has_same_doubles(&mut self, [x, y]: [H::Live; 2]) -> bool {
        x.doubles_beside(y).is_some_and(|[a, b]| self.skim.spend(1 + a.len()) && same_words(a, b))
    }

    /// Settles a pair at a glance, or leaves it waiting. Then no later object is opened either: the
    /// pair may hold a getter that changes it.
    #[inline(never)]
    fn skim_past(&mut self, a: H::Value, b: H::Value, depth: u32) -> bool {
        match self.glance(a, b) {
            Glance::Same => return true,
            _ if self.skim.is_whole => return false,
            Glance::Different if !self.must_wait() => return false,
            _ => {}
        }
        (self.skim.unused_fuel, self.skim.fuel) = (self.skim.unused_fuel + self.skim.fuel, 0);
        self.state.has_skipped_frames |= depth > 0;
        self.keep_child(a, b, |heap| heap.absent());
        true
    }

    /// These match in more ways than one, so only a complete success tells anything.
    #[inline(never)]
    fn skim_content(
        &mut self,
        [a, b]: [H::Value; 2],
        kind: Kind,
        lives: [H::Live; 2],
        depth: u32,
    ) -> bool {
        self.skim.fuel -= 1;
        let was_whole = std::mem::replace(&mut self.skim.is_whole, true);
        let has_shapes = !matches!(kind, Kind::View(_))
            || self.heap.shaped(a).and(self.heap.shaped(b)).is_some();
        let is_same = has_shapes && self.has_same_content(kind, lives, depth);
        self.skim.is_whole = was_whole;
        is_same || self.skim_past(a, b, depth)
    }

    #[inline(always)]
    fn has_same_content(&mut self, kind: Kind, [x, y]: [H::Live; 2], depth: u32) -> bool {
        match kind {
            Kind::Array => match x.packing_beside(y) {
                Some(Packing::Values) => x.values_beside(y).is_some_and(|[a, b]| {
                    self.skim.spend(a.len()) && self.skim_run(a, b, depth + 1)
                }),
                Some(Packing::Doubles) => self.has_same_doubles([x, y]),
                None => false,
            },
            Kind::View(element) => {
                let (a, b) = (x.bytes(), y.bytes());
                !compares_numbers(self.rules, element)
                    && self.skim.spend(a.len() / 32)
                    && same_bytes(a, b)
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

/// For two lists of one length. Most are so short that a loop would cost more than the loads.
#[inline(always)]
fn same_words(a: &[u64], b: &[u64]) -> bool {
    let (last, b) = (a.len().wrapping_sub(1), &b[..a.len()]);
    let difference = |at: usize| a[at] ^ b[at];
    match last {
        0..2 => difference(0) | difference(last) == 0,
        2..4 => difference(0) | difference(1) | difference(2) | difference(last) == 0,
        _ => a == b,
    }
}
