//! The pairs that are open, and those that wait to be compared.
//!
//! Each open pair of objects has a [`Frame`]. Those of its children that a shallow comparison does
//! not settle wait on the session's root stack, in document order.

pub(super) mod elements;
pub(super) mod properties;

use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::protocol::StepKind;
use crate::reader::{Body, Pending, Session, View};

/// How many elements, or members that a matcher hands back, are put on the root stack at a time.
pub(super) const BATCH: u32 = 64;

/// The most objects with getters, or Proxies, that may lie inside one another.
pub const MAX_NESTED_COMPUTED: u32 = 50_000;

/// A bound that keeps a comparison from running without end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    /// See [`MAX_NESTED_COMPUTED`].
    NestedComputed,
    /// The walk through a cyclic value has compared, or withdrawn, too many pairs.
    PairsInCycles,
}

/// Why a step, or the whole walk, cannot go on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    /// The pair differs, or the fuel has run out.
    Differ,
    /// JavaScript has to run before the step is taken again.
    Pending,
    /// A cycle was met before the walk kept track of cycles.
    Cycle,
    /// A walk through a cyclic value has spent its budget; see `stall.rs`.
    Stalled,
    Exceeded(Limit),
    /// The walk is at its end, or the report is full.
    Finished,
}

impl From<Pending> for Stop {
    fn from(_: Pending) -> Self {
        Self::Pending
    }
}

pub(super) type Step = Result<(), Stop>;

#[inline(always)]
pub(super) fn require(is_equal: bool) -> Step {
    if is_equal { Ok(()) } else { Err(Stop::Differ) }
}

/// How many of a pair's leading children the fast path or the JavaScript walk has found equal.
#[derive(Clone, Copy, Default)]
pub(super) struct EqualChildren {
    /// The elements below this index are equal.
    pub elements: u32,
    /// This many of the first named properties are equal.
    pub fields: u32,
}

impl EqualChildren {
    /// Merges in the count from a scan's trail: of elements if the object may have any, else of fields.
    #[inline(always)]
    pub fn with_scanned<'h, V: View<'h>>(self, count: u32, actual: &Body<'h, V>) -> Self {
        match actual.may_have_elements() {
            true => Self { elements: self.elements.max(count), ..self },
            false => Self { fields: self.fields.max(count), ..self },
        }
    }
}

/// What a frame does when its waiting children are done.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Done,
    Elements,
    Fields,
    Entries,
    /// Resume the walk's innermost search, which belongs to this frame.
    Search,
    /// End the walk. Only the bottom frame, whose one child is the pair of inputs, has this stage.
    Root,
}

/// An open pair of objects, and how far the walk has got through its children.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Positions in the root stack: of the pair, of its first child, and of the next child to visit.
    pub pair: u32,
    pub floor: u32,
    pub next: u32,
    /// In [`Stage::Elements`], the index to go on from and the size of a batch.
    pub next_index: u32,
    pub batch_size: u32,
    /// The memo's mark when the pair was opened, which measures the work beneath the pair.
    pub memo_mark: u32,
    /// How many of the first named properties are known to be equal.
    pub same_fields: u32,
    pub stage: Stage,
    /// What kind of step the waiting children's keys make in a report's path.
    pub step_kind: StepKind,
    /// Either object has a getter or is a Proxy.
    pub is_computed: bool,
}

impl Frame {
    #[inline(always)]
    pub fn new(pair: u32, floor: u32) -> Self {
        Self {
            pair,
            floor,
            next: floor,
            next_index: 0,
            batch_size: 0,
            memo_mark: 0,
            same_fields: 0,
            stage: Stage::Done,
            step_kind: StepKind::Key,
            is_computed: false,
        }
    }
}

/// The part of a worklist that outlasts a session. It holds no JavaScript value, as those can move.
#[derive(Default)]
pub(super) struct Stack {
    /// A report is being made, so each child waits with its key, and differences wait to keep their order.
    pub has_report: bool,
    pub frames: Vec<Frame>,
    /// For each speculation in progress, outermost first, the number of frames when it began.
    pub speculations: Vec<usize>,
    /// Roughly, the number of values looked at.
    pub work: u64,
    /// The walk gives up, as if the values differed, once `work` exceeds this. Steps and fetches lower it.
    pub fuel: u64,
    pub texts: Texts,
}

impl Stack {
    /// Whether there is fuel for a step that cannot stop halfway.
    #[inline(always)]
    pub fn can_afford(&self, work: usize) -> bool {
        self.work + work as u64 <= self.fuel
    }
}

pub(super) struct Worklist<'h, S> {
    pub session: S,
    pub rules: &'h Rules,
    pub stack: &'h mut Stack,
}

impl<'h, S: Session<'h>> Worklist<'h, S> {
    /// How many roots each waiting child takes: actual, expected, and for a report its key.
    #[inline(always)]
    pub fn stride(&self) -> u32 {
        2 + u32::from(self.stack.has_report)
    }

    #[inline(always)]
    pub fn view(&self) -> S::View {
        *self.session
    }

    #[inline(always)]
    pub fn frame(&mut self) -> &mut Frame {
        self.stack.frames.last_mut().expect("the root frame stays")
    }

    /// The number of open pairs.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.stack.frames.len() - 1
    }

    /// The objects of the open pair at `depth`, where the inputs have depth 1.
    #[inline(always)]
    pub fn pair_at(&mut self, depth: usize) -> [S::Value; 2] {
        let position = self.stack.frames[depth].pair;
        [position, position + 1].map(|position| {
            self.session.resolve(self.session.root(position)).expect("an open pair has been read")
        })
    }

    /// The open pairs, outermost first.
    #[inline(always)]
    pub fn path(&mut self) -> impl DoubleEndedIterator<Item = [S::Value; 2]> {
        (1..self.depth() + 1).map(|depth| self.pair_at(depth))
    }

    #[inline(always)]
    pub fn is_speculating(&self) -> bool {
        !self.stack.speculations.is_empty()
    }

    /// How many pairs on the path, from the inputs down, lie outside any speculation and so fail the
    /// comparison if they differ. `usize::MAX` if there is no speculation.
    pub fn certain_count(&self) -> usize {
        self.stack.speculations.first().map_or(usize::MAX, |frames| frames - 1)
    }

    /// Whether a difference found now goes into the report. One inside a speculation does not.
    #[inline(always)]
    pub fn is_reporting(&self) -> bool {
        self.stack.has_report && !self.is_speculating()
    }

    #[inline(always)]
    pub fn has_waiting_children(&mut self) -> bool {
        self.frame().next < self.session.root_count()
    }

    /// The size that the root stack will have once `children` more children wait.
    #[inline(always)]
    pub fn size_with(&self, children: u32) -> u32 {
        self.session.root_count().saturating_add(children.saturating_mul(self.stride()))
    }

    #[inline(always)]
    pub fn compare(&mut self, pair: [S::Value; 2]) -> Shallow {
        primitives::compare(*self.session, self.rules, pair, &mut self.stack.texts)
    }

    /// Settles a pair of children of the top frame, or leaves it waiting. A difference also waits if
    /// it is to be reported, or if an earlier child waits, whose getters have to run first.
    #[inline(always)]
    pub fn offer(&mut self, pair: [S::Value; 2], key: impl FnOnce() -> S::Value) -> Step {
        match self.compare(pair) {
            Shallow::Equal => {}
            Shallow::Different if !self.must_wait() => return Err(Stop::Differ),
            _ => self.push(pair, key),
        }
        Ok(())
    }

    #[cold]
    fn must_wait(&mut self) -> bool {
        !self.is_speculating() && (self.stack.has_report || self.has_waiting_children())
    }

    #[inline(always)]
    pub fn push(&mut self, [a, b]: [S::Value; 2], key: impl FnOnce() -> S::Value) {
        self.session.push_root(a);
        self.session.push_root(b);
        if self.stack.has_report {
            self.session.push_root(key());
        }
    }

    /// Drops the roots from `len` on; the top frame's next children go there.
    #[inline(always)]
    pub fn clear_children(&mut self, len: u32) {
        self.session.truncate_roots(len);
        self.frame().next = len;
    }
}
