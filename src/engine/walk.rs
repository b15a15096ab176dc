//! The depth-first walk over two values, with its stack on the heap.
//!
//! Each open pair of objects has a [`Frame`]. Its children that a glance does not settle wait on
//! the reader's kept stack, in document order.

use super::objects::{Examined, Sides};
use super::plans::{PlanStore, Planner};
use super::primitives::Glance;
use super::recall::Recalled;
use super::rules::Rules;
use super::skim::Skim;
use super::state::{Frame, Stage, State};
use crate::reader::{Heap, Pending, View, resolve};

/// The most objects with getters, or Proxies, that may lie inside one another.
pub const MOST_NESTED_COMPUTED: u32 = 50_000;

/// Why the walk cannot simply go on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    Differ,
    Pending,
    /// A cycle was met before the walk kept track of cycles.
    Cycle,
    /// The ring rule needs a frame for every object on the path.
    GapInPath,
    /// Trials between look-alikes in a cyclic value lead far astray.
    Tangled,
    Endless,
    /// The walk is at its end, or the report is full.
    Finished,
}

impl From<Pending> for Stop {
    fn from(_: Pending) -> Self {
        Self::Pending
    }
}

pub(super) type Step = Result<(), Stop>;

/// The walk while one heap lasts. With `REPORT`, it goes on after a difference and notes where.
pub(super) struct Walk<'w, 'h, H: Heap<'h>, const REPORT: bool> {
    pub heap: H,
    pub rules: &'w Rules,
    pub state: &'w mut State,
    pub planner: Planner<'w, 'h>,
    pub skim: Skim,
}

impl<'w, 'h, H: Heap<'h>, const REPORT: bool> Walk<'w, 'h, H, REPORT> {
    /// The kept values for each child: actual, expected, and for a report its key.
    pub const STRIDE: u32 = if REPORT { 3 } else { 2 };

    #[inline(always)]
    pub fn new(heap: H, rules: &'w Rules, state: &'w mut State, plans: &'w mut PlanStore) -> Self {
        Self {
            heap,
            rules,
            state,
            planner: Planner::new(plans),
            skim: Skim::new(rules.rings_must_close_together()),
        }
    }

    #[inline(always)]
    pub fn frame(&mut self) -> &mut Frame {
        self.state.frames.last_mut().expect("the root frame stays")
    }

    #[inline(always)]
    pub fn is_in_trial(&self) -> bool {
        !self.state.trials.is_empty()
    }

    #[inline(always)]
    pub fn is_reporting(&self) -> bool {
        REPORT && !self.is_in_trial()
    }

    #[inline(always)]
    pub fn has_waiting_children(&mut self) -> bool {
        self.frame().next < self.heap.kept_len()
    }

    /// Compares the inputs if a skim can, and otherwise leaves the rest to [`Walk::run`].
    #[inline(always)]
    pub fn begin(&mut self) -> Stop {
        if !REPORT {
            self.frame().next = Self::STRIDE;
            if self.offer(self.heap.kept(0), self.heap.kept(1), |heap| heap.absent()).is_err() {
                return Stop::Differ;
            }
            if self.heap.kept_len() == Self::STRIDE {
                return Stop::Finished;
            }
        }
        self.run()
    }

    pub fn run(&mut self) -> Stop {
        loop {
            let kept_len = self.heap.kept_len();
            let frame = self.frame();
            let position = frame.next;
            let step = if position < kept_len {
                frame.next += Self::STRIDE;
                self.visit(position)
            } else if frame.stage == Stage::Done {
                self.leave(true);
                continue;
            } else {
                self.advance()
            };
            match step {
                Ok(()) => {}
                Err(Stop::Differ) if self.is_in_trial() => self.fail_trial(),
                Err(Stop::Differ) if REPORT => {
                    if let Err(stop) = self.report_child(position) {
                        return stop;
                    }
                }
                Err(Stop::Pending) if position < kept_len => {
                    self.frame().next = position;
                    return Stop::Pending;
                }
                Err(stop) => return stop,
            }
        }
    }

    /// Compares two children of the top frame, or leaves them waiting. A difference waits too if
    /// an earlier child does, whose getters and differences come first.
    #[inline(always)]
    pub fn offer(
        &mut self,
        a: H::Value,
        b: H::Value,
        key: impl FnOnce(&mut H) -> H::Value,
    ) -> Step {
        let glance = self.glance(a, b);
        self.offer_glanced(glance, a, b, key)
    }

    #[inline(always)]
    pub fn offer_glanced(
        &mut self,
        glance: Glance,
        a: H::Value,
        b: H::Value,
        key: impl FnOnce(&mut H) -> H::Value,
    ) -> Step {
        match glance {
            Glance::Same => {}
            Glance::Deeper => return self.skim(a, b, key),
            Glance::Different if self.must_wait() => self.keep_child(a, b, key),
            Glance::Different => return Err(Stop::Differ),
        }
        Ok(())
    }

    #[cold]
    pub fn must_wait(&mut self) -> bool {
        if REPORT {
            self.is_reporting()
        } else {
            !self.is_in_trial() && self.has_waiting_children()
        }
    }

    #[inline(always)]
    pub fn keep_child(&mut self, a: H::Value, b: H::Value, key: impl FnOnce(&mut H) -> H::Value) {
        self.heap.keep(a);
        self.heap.keep(b);
        if REPORT {
            let key = key(&mut self.heap);
            self.heap.keep(key);
        }
    }

    #[inline(always)]
    fn visit(&mut self, position: u32) -> Step {
        let (a, b) = (self.heap.kept(position), self.heap.kept(position + 1));
        match self.planned(a, b) {
            Some(sides) if a != b => self.enter(position, [a, b], &sides),
            _ => self.visit_unplanned(position, a, b),
        }
    }

    #[inline(never)]
    fn visit_unplanned(&mut self, position: u32, a: H::Value, b: H::Value) -> Step {
        let verdict = |is_equal| if is_equal { Ok(()) } else { Err(Stop::Differ) };
        if self.heap.view(a) != View::Object || self.heap.view(b) != View::Object {
            if a == self.heap.absent() || b == self.heap.absent() {
                return Err(Stop::Differ);
            }
            let (x, y) = (resolve(&mut self.heap, a), resolve(&mut self.heap, b));
            let (x, y) = (x?, y?);
            if (x, y) != (a, b) {
                return self.visit_unplanned(position, x, y);
            }
            return verdict(self.compare_primitives(a, b)?);
        }
        if a == b {
            return self.visit_shared(a);
        }
        match self.examine(a, b)? {
            Examined::Settled(is_equal) => verdict(is_equal),
            Examined::Open(sides) => self.enter(position, [a, b], &sides),
        }
    }

    /// The objects of an open frame.
    #[inline(always)]
    pub fn pair_at(&mut self, depth: usize) -> [H::Value; 2] {
        let position = self.state.frames[depth].pair;
        [position, position + 1].map(|position| {
            let value = self.heap.kept(position);
            resolve(&mut self.heap, value).expect("an open pair has been read")
        })
    }

    #[inline(always)]
    fn enter(&mut self, position: u32, [a, b]: [H::Value; 2], sides: &Sides<'h, H>) -> Step {
        let Recalled::Unknown(visit) = self.recall(a, b)? else { return Ok(()) };
        let uncovered_work = self.uncovered_work();
        self.state.work += 1;
        if !self.shells_agree(sides) {
            return Err(Stop::Differ);
        }
        self.watch_for_cycles([a, b], visit)?;
        if sides.is_computed {
            self.state.nested_computed += 1;
            if self.state.nested_computed > MOST_NESTED_COMPUTED {
                return Err(Stop::Endless);
            }
        }
        let frame = Frame::new(position, self.heap.kept_len(), uncovered_work);
        self.state.frames.push(Frame { is_computed: sides.is_computed, ..frame });
        self.list_children(sides)
    }

    /// Closes the top frame.
    #[inline(always)]
    pub fn leave(&mut self, is_equal: bool) {
        let Frame { floor, uncovered_work_before, is_computed, .. } = *self.frame();
        self.remember_top_pair(is_equal, uncovered_work_before);
        self.state.nested_computed -= u32::from(is_computed);
        self.state.frames.pop();
        self.heap.truncate_kept(floor);
    }

    /// Takes the top frame to its next children.
    #[inline(always)]
    fn advance(&mut self) -> Step {
        if self.frame().stage == Stage::Root {
            return Err(Stop::Finished);
        }
        if self.state.trials.last() == Some(&self.state.frames.len()) {
            self.end_trial(true);
        }
        if self.frame().stage == Stage::Search {
            return self.resume_search();
        }
        let floor = self.frame().floor;
        self.clear_children(floor);
        self.list_more()
    }

    /// Drops the kept values from `len` on; the top frame's next children go there.
    #[inline(always)]
    pub fn clear_children(&mut self, len: u32) {
        self.heap.truncate_kept(len);
        self.frame().next = len;
    }
}
