//! The depth-first walk over two values, with its stack on the heap.
//!
//! Each open pair of objects has a [`Frame`]. Its children that a glance does not settle wait on
//! the reader's kept stack, in document order. A *trial* is a child whose failure only tells an
//! unordered search to try another pairing.

use super::cycles::{Cycles, Rings};
use super::fields::KeyList;
use super::memo::{Known, Memo, Pair};
use super::objects::{Examined, Sides};
use super::plans::{PlanStore, Planner};
use super::primitives::{Glance, Texts};
use super::report::{Form, Report};
use super::rules::Rules;
use super::skim::Skim;
use super::subsequence::Subsequence;
use super::unordered::{Digester, Matcher};
use crate::reader::{Heap, Pending, View, resolve};

/// The most objects with getters, or Proxies, that may lie inside one another.
pub const MOST_NESTED_COMPUTED: u32 = 50_000;
/// Most data is shallower than this, and is spared the search for a cycle.
const DEPTH_OF_SUSPICION: usize = 16;
/// The longest path that is searched for an object which both sides share.
const LONGEST_PATH_TO_SCAN: usize = 64;

/// Why the walk cannot simply go on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    Differ,
    Pending,
    /// A cycle was met without [`Cycles`].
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

/// What a frame does when its waiting children are done.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Done,
    Elements,
    Fields,
    Entries,
    /// The innermost [`Search`] is this frame's.
    Search,
    /// The frame whose one child is the two inputs.
    Root,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Positions in the kept stack: of the pair, of its first child, and of the next one.
    pub pair: u32,
    pub floor: u32,
    pub next: u32,
    /// In [`Stage::Elements`], the index to go on from and the size of a batch.
    pub cursors: [u32; 2],
    uncovered_work_before: u32,
    pub stage: Stage,
    /// What the keys of the waiting children are.
    pub form: Form,
    is_computed: bool,
}

pub(super) enum Search {
    Subsequence(Subsequence),
    Matching(Box<Matcher>),
}

/// All of a walk that outlasts a heap. It holds no value.
#[derive(Default)]
pub(super) struct State {
    pub frames: Vec<Frame>,
    pub searches: Vec<Search>,
    /// How often the walk has stopped as [`Stop::Tangled`].
    pub tangles: u32,
    /// Members out of order are taken to match, so only a difference is conclusive.
    pub skips_searches: bool,
    /// For each open trial, the number of frames when it began.
    trials: Vec<usize>,
    nested_computed: u32,
    /// Roughly, the number of values looked at.
    pub work: u64,
    pub skims: bool,
    /// Some pair waited that is not a child of its frame, but lies deeper.
    pub has_skipped_frames: bool,
    pub memo: Memo,
    pub cycles: Option<Box<Cycles>>,
    pub digester: Option<Box<Digester>>,
    pub report: Report,
    pub keys: KeyList,
    pub texts: Texts,
    /// The runtime has been asked to join the strings that are being compared.
    pub has_flattened: bool,
}

impl State {
    /// Goes back to the two inputs.
    #[inline(always)]
    pub fn start(&mut self, stride: u32, skims: bool) {
        (self.skims, self.has_skipped_frames) = (skims, false);
        (self.tangles, self.skips_searches) = (0, false);
        self.frames.clear();
        self.trials.clear();
        if !self.searches.is_empty() {
            self.searches.clear();
        }
        if !self.memo.is_blank() {
            self.memo = Memo::default();
        }
        (self.nested_computed, self.work, self.cycles, self.digester) = (0, 0, None, None);
        self.frames.push(Frame { floor: stride, stage: Stage::Root, ..Frame::new(0, 0, 0) });
    }
}

impl Frame {
    #[inline(always)]
    fn new(pair: u32, floor: u32, uncovered_work_before: u32) -> Self {
        Self {
            pair,
            floor,
            next: floor,
            cursors: [0; 2],
            uncovered_work_before,
            stage: Stage::Done,
            form: Form::Key,
            is_computed: false,
        }
    }
}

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

    /// Whether all the pairs are equal, if that shows at once. If not, they become a trial of the top
    /// frame, which has no waiting children.
    #[inline(always)]
    pub fn attempt(&mut self, pairs: &[[H::Value; 2]]) -> Option<bool> {
        self.state.work += 1;
        let start = self.heap.kept_len();
        self.state.trials.push(self.state.frames.len());
        let step = pairs.iter().try_for_each(|&[a, b]| self.offer(a, b, |heap| heap.absent()));
        if step.is_ok() && self.heap.kept_len() > start {
            return None;
        }
        self.state.trials.pop();
        self.heap.truncate_kept(start);
        Some(step.is_ok())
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

    /// An object equals itself, but meeting it on the path shows a cycle that the walk would miss.
    fn visit_shared(&mut self, object: H::Value) -> Step {
        if !self.rules.rings_must_close_together() {
            return Ok(());
        }
        if self.state.cycles.is_some() {
            return self.recall(object, object).map(drop);
        }
        if self.state.has_skipped_frames {
            return Err(Stop::GapInPath);
        }
        let depth = self.state.frames.len();
        if depth > LONGEST_PATH_TO_SCAN || (1..depth).any(|at| self.pair_at(at).contains(&object)) {
            return Err(Stop::Cycle);
        }
        Ok(())
    }

    fn is_near_top_of_path(&mut self, actual: H::Value) -> bool {
        (1..self.state.frames.len())
            .rev()
            .take(DEPTH_OF_SUSPICION)
            .any(|at| self.pair_at(at)[0] == actual)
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
        // Here a trial that comes back to an open pair would fail by that pair's other differences.
        if REPORT
            && self.is_in_trial()
            && self.state.cycles.is_none()
            && self.is_near_top_of_path(a)
        {
            return Err(Stop::Cycle);
        }
        let mut visit = None;
        if self.state.memo.is_consulted {
            match self.recall(a, b)? {
                Recalled::Done => return Ok(()),
                Recalled::Unknown(in_cycles) => visit = in_cycles,
            }
        }
        let uncovered_work = self.uncovered_work();
        self.state.work += 1;
        if !self.shells_agree(sides) {
            return Err(Stop::Differ);
        }
        if let Some((pair, rings)) = visit {
            let is_in_trial = self.is_in_trial();
            let State { cycles, memo, .. } = self.state;
            cycles.as_mut().expect("a visit is part of cycles").enter(
                memo,
                pair,
                rings,
                is_in_trial,
            );
        } else if self.state.frames.len() > DEPTH_OF_SUSPICION {
            // Brent's method: a cycle meets again whatever lies at the last power of two.
            let [x, y] = self.pair_at(1 << (self.state.frames.len() - 1).ilog2());
            if x == a || y == b {
                return Err(Stop::Cycle);
            }
        }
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

    #[inline(never)]
    fn recall(&mut self, a: H::Value, b: H::Value) -> Result<Recalled, Stop> {
        let State { cycles, memo, .. } = self.state;
        let (known, visit) = if let Some(cycles) = cycles {
            let pair = (self.heap.identify(a), self.heap.identify(b));
            match cycles.meet(memo, self.rules, pair) {
                // Only a trial knows that they differ; the report has yet to say how.
                Ok(Known::Differ) if REPORT && memo.pairs.get(&pair) == Some(&Known::Differ) => {
                    (Some(Known::Differ), Some((pair, Rings::InStep)))
                }
                Ok(Known::Differ) => return Err(Stop::Differ),
                Ok(known) => (Some(known), None),
                Err(rings) => (None, Some((pair, rings))),
            }
        } else {
            let pair = self.heap.known_id(a).and_then(|a| Some((a, self.heap.known_id(b)?)));
            (pair.and_then(|pair| memo.recall(pair)), None)
        };
        match known {
            Some(Known::Equal | Known::Assumed(_)) => Ok(Recalled::Done),
            Some(Known::Reported) if self.is_reporting() => {
                self.mark_path_as_reported();
                Ok(Recalled::Done)
            }
            Some(_) if !self.is_reporting() => Err(Stop::Differ),
            _ => Ok(Recalled::Unknown(visit)),
        }
    }

    #[inline(always)]
    fn uncovered_work(&self) -> u32 {
        (self.state.work as u32).wrapping_sub(self.state.memo.covered)
    }

    /// Closes the top frame.
    #[inline(always)]
    fn leave(&mut self, is_equal: bool) {
        let Frame { floor, uncovered_work_before, is_computed, .. } = *self.frame();
        let work = self.uncovered_work().wrapping_sub(uncovered_work_before);
        let was_reported = REPORT && self.state.report.leave(self.state.frames.len() - 1);
        let State { cycles, memo, .. } = self.state;
        if let Some(cycles) = cycles {
            let pair = cycles.leave(memo, is_equal);
            if was_reported {
                memo.note(pair, Known::Reported);
            }
        } else if work >= memo.threshold {
            let known = if is_equal { Known::Equal } else { Known::Differ };
            self.note_top_pair(work, if was_reported { Known::Reported } else { known });
        }
        self.state.nested_computed -= u32::from(is_computed);
        self.state.frames.pop();
        self.heap.truncate_kept(floor);
    }

    #[inline(never)]
    fn note_top_pair(&mut self, work: u32, known: Known) {
        let pair = self.ids_at(self.state.frames.len() - 1);
        let memo = &mut self.state.memo;
        memo.note(pair, known);
        memo.covered = memo.covered.wrapping_add(work);
    }

    pub fn ids_at(&mut self, depth: usize) -> Pair {
        let [a, b] = self.pair_at(depth);
        (self.heap.identify(a), self.heap.identify(b))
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

    #[inline(never)]
    fn resume_search(&mut self) -> Step {
        let mut search = self.state.searches.pop().expect("the stage has its search");
        let step = match &mut search {
            Search::Subsequence(subsequence) => self.resume_subsequence(subsequence),
            Search::Matching(matcher) => self.resume_matching(matcher),
        };
        if self.frame().stage == Stage::Search {
            self.state.searches.push(search);
        }
        step
    }

    #[inline(never)]
    fn fail_trial(&mut self) {
        let depth = *self.state.trials.last().expect("a trial is open");
        while self.state.frames.len() > depth {
            if self.frame().stage == Stage::Search {
                self.state.searches.pop();
            }
            self.leave(false);
        }
        self.frame().next = self.heap.kept_len();
        self.end_trial(false);
    }

    #[inline(always)]
    fn end_trial(&mut self, is_equal: bool) {
        self.state.trials.pop();
        match self.state.searches.last_mut().expect("a trial has its search") {
            Search::Subsequence(subsequence) => subsequence.settle(is_equal),
            Search::Matching(matcher) => matcher.settle(is_equal, self.state.work),
        }
    }
}

enum Recalled {
    /// There is nothing to compare or to report.
    Done,
    /// With how to enter the pair in [`Cycles`], if they are kept.
    Unknown(Option<(Pair, Rings)>),
}
