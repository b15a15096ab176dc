//! The list of differences, with the path to each.

pub(super) mod alignment;
mod myers;
mod typed_arrays;

use hashbrown::{HashMap, HashSet};

use crate::engine::visited::{Pair, identify};
use crate::engine::worklist::{Step, Stop, Worklist};
use crate::protocol::StepKind;
use crate::reader::{Body, Session, Ticket, View};
use typed_arrays::differing_rows;

/// The last step of a path. Paths share their beginnings, as each can be a million steps long.
#[derive(Debug)]
pub struct PathStep {
    pub previous: Option<u32>,
    pub kind: StepKind,
    /// A [`Ticket`], or for [`StepKind::TypedIndex`] the index itself.
    pub key: u64,
}

#[derive(Debug)]
pub struct Difference {
    /// A position in [`Report::steps`]; `None` for the inputs themselves.
    pub path: Option<u32>,
    /// Actual and expected; `None` for a side that has nothing there.
    pub values: [Option<Ticket>; 2],
    /// For a changed element of aligned typed arrays, its expected index minus its actual index.
    pub shift: isize,
}

/// What the caller wants of a report.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReportOptions {
    pub limit: usize,
    /// Whether to align arrays; see [`crate::engine::report::alignment`].
    pub aligns: bool,
    /// Two typed arrays are one difference, however many of their elements differ.
    pub keeps_typed_arrays_whole: bool,
}

#[derive(Debug, Default)]
pub struct Report {
    pub steps: Vec<PathStep>,
    pub differences: Vec<Difference>,
    pub(super) options: ReportOptions,
    /// The pairs that were reported as a whole.
    different_objects: HashSet<Pair>,
    /// The path of each open pair, outermost first, down to the deepest that holds a difference.
    open_paths: Vec<Option<u32>>,
}

impl Report {
    pub(super) fn new(options: ReportOptions) -> Self {
        Self { options, ..Self::default() }
    }

    /// Closes the frame at `depth`, and tells whether a difference was found inside it.
    #[inline(always)]
    pub(super) fn leave(&mut self, depth: usize) -> bool {
        self.open_paths.len() >= depth && self.open_paths.pop().is_some()
    }

    /// Notes that two objects differ as a whole, and returns false if that was noted before.
    pub(super) fn is_new<'h, S: Session<'h>>(
        &mut self,
        session: &mut S,
        pair: [S::Value; 2],
    ) -> bool {
        self.different_objects.insert(identify(session, pair))
    }

    /// Records that a difference lies inside all open pairs.
    pub(super) fn mark_path<'h, S: Session<'h>>(&mut self, list: &mut Worklist<'h, S>) {
        // A long path has few different keys, and each one retained has to cross to JavaScript.
        let mut tickets = HashMap::new();
        for depth in self.open_paths.len() + 1..=list.depth() {
            let key = list.session.root(list.stack.frames[depth].pair + 2);
            let key = *tickets.entry(key).or_insert_with(|| list.session.retain(key));
            let path = self.path_to_child(depth - 1, list.stack.frames[depth - 1].step_kind, key);
            self.open_paths.push(path);
        }
    }

    fn path_to_child(&mut self, depth: usize, kind: StepKind, key: Ticket) -> Option<u32> {
        self.step(self.open_paths[depth.checked_sub(1)?], kind, key.into())
    }

    fn step(&mut self, previous: Option<u32>, kind: StepKind, key: u64) -> Option<u32> {
        self.steps.push(PathStep { previous, kind, key });
        Some(self.steps.len() as u32 - 1)
    }

    /// Builds the difference for two children of the top frame, or without a key for its own pair.
    fn locate<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        pair: [S::Value; 2],
        key: Option<S::Value>,
    ) -> Difference {
        self.mark_path(list);
        let path = match key {
            Some(key) => {
                self.path_to_child(list.depth(), list.frame().step_kind, list.session.retain(key))
            }
            None => self.open_paths.last().copied().flatten(),
        };
        let absent = list.view().absent();
        Difference {
            path,
            values: pair.map(|value| (value != absent).then(|| list.session.retain(value))),
            shift: 0,
        }
    }

    fn push(&mut self, difference: Difference) -> Step {
        self.differences.push(difference);
        if self.differences.len() < self.options.limit { Ok(()) } else { Err(Stop::Finished) }
    }

    /// Reports two children of the top frame, or without a key its own pair.
    pub(super) fn add<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        pair: [S::Value; 2],
        key: Option<S::Value>,
    ) -> Step {
        let difference = self.locate(list, pair, key);
        self.push(difference)
    }

    /// Like [`Report::add`] for two typed arrays, but by their differing elements where possible.
    pub(super) fn add_typed_arrays<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        (pair, key): ([S::Value; 2], S::Value),
        bodies: [Body<'h, S::View>; 2],
    ) -> Step {
        let (view, before) = (list.view(), self.differences.len());
        let whole @ Difference { path, values: [x, y], .. } = self.locate(list, pair, Some(key));
        let [(element, a), (other, b)] = bodies.map(|body| body.bytes(view));
        let is_whole = self.options.keeps_typed_arrays_whole
            || element != other
            || (list.rules.allows_extra && a.len() > b.len());
        if !is_whole {
            for [i, j] in differing_rows(list.rules, element, [a, b], self.options.aligns) {
                let path = self.step(path, StepKind::TypedIndex, i.or(j).unwrap_or(0) as u64);
                let shift = i.zip(j).map_or(0, |(i, j)| j as isize - i as isize);
                self.push(Difference { path, values: [i.and(x), j.and(y)], shift })?;
            }
        }
        if self.differences.len() > before { Ok(()) } else { self.push(whole) }
    }
}
