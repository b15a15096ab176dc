//! The list of differences, with the path to each.

use hashbrown::{HashMap, HashSet};

use super::bytes::differing_indices;
use super::memo::{Known, Pair};
use super::objects::Examined;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Element, Heap, Kind, Ticket, View, Word, resolve};

/// What a step in a path is. `lib/reader/differences.js` has the same numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Key,
    MapKey,
    SetMember,
    /// An index of a typed array. The difference holds the arrays, and not their elements.
    ViewIndex,
}

/// The last step of a path. Paths share their beginnings, as each can be a million steps long.
#[derive(Debug)]
pub struct PathStep {
    pub previous: Option<u32>,
    pub form: Form,
    pub key: Ticket,
}

#[derive(Debug)]
pub struct Difference {
    /// A position in [`Report::steps`]; `None` for the inputs themselves.
    pub path: Option<u32>,
    /// Actual and expected; `None` for a side that has nothing there.
    pub values: [Option<Ticket>; 2],
}

#[derive(Debug, Default)]
pub struct Report {
    pub steps: Vec<PathStep>,
    pub differences: Vec<Difference>,
    limit: usize,
    /// The pairs that were reported as a whole.
    different_objects: HashSet<Pair>,
    /// The paths of the outermost open pairs, as far as a difference was found inside them.
    open_paths: Vec<Option<u32>>,
}

impl Report {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    pub(super) fn limit(&self) -> usize {
        self.limit
    }

    /// Closes the frame at `depth`, and tells whether a difference was found inside it.
    #[inline(always)]
    pub(super) fn leave(&mut self, depth: usize) -> bool {
        self.open_paths.len() >= depth && self.open_paths.pop().is_some()
    }

    fn step(&mut self, previous: Option<u32>, form: Form, key: Ticket) -> Option<u32> {
        self.steps.push(PathStep { previous, form, key });
        Some(self.steps.len() as u32 - 1)
    }

    fn add(&mut self, path: Option<u32>, values: [Option<Ticket>; 2]) -> Step {
        self.differences.push(Difference { path, values });
        if self.differences.len() < self.limit { Ok(()) } else { Err(Stop::Finished) }
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Notes that a difference lies inside all open pairs.
    pub(super) fn mark_path_as_reported(&mut self) {
        // A long path has few different keys, and each one retained has to cross to JavaScript.
        let mut tickets = HashMap::new();
        for depth in self.state.report.open_paths.len() + 1..self.state.frames.len() {
            let key = self.heap.kept(self.state.frames[depth].pair + 2);
            let key = *tickets.entry(key.bits()).or_insert_with(|| self.heap.retain(key));
            let path = self.path_to_child(depth - 1, key);
            self.state.report.open_paths.push(path);
        }
    }

    /// The same, where the innermost pair holds the difference itself: no other path may lead there.
    fn mark_top_as_reported(&mut self) {
        self.mark_path_as_reported();
        // With cycles kept, no path leads into an open pair anyway.
        if let (depth @ 1.., None) = (self.state.frames.len() - 1, &self.state.cycles) {
            let pair = self.ids_at(depth);
            self.state.memo.pairs.insert(pair, Known::Reported);
            self.state.memo.is_consulted = true;
        }
    }

    fn path_to_child(&mut self, depth: usize, key: Ticket) -> Option<u32> {
        let previous = self.state.report.open_paths[depth.checked_sub(1)?];
        self.state.report.step(previous, self.state.frames[depth].form, key)
    }

    fn tickets(&mut self, values: [H::Value; 2]) -> [Option<Ticket>; 2] {
        values.map(|value| (value != self.heap.absent()).then(|| self.heap.retain(value)))
    }

    /// Reports two children of the top frame as different.
    pub(super) fn report(&mut self, a: H::Value, b: H::Value, key: H::Value) -> Step {
        self.mark_top_as_reported();
        let key = self.heap.retain(key);
        let path = self.path_to_child(self.state.frames.len() - 1, key);
        let values = self.tickets([a, b]);
        self.state.report.add(path, values)
    }

    /// Reports the pair in the top frame as different.
    pub(super) fn report_open_pair(&mut self) -> Step {
        self.mark_top_as_reported();
        let values = self.pair_at(self.state.frames.len() - 1);
        let values = self.tickets(values);
        let report = &mut self.state.report;
        report.add(report.open_paths.last().copied().flatten(), values)
    }

    /// Reports the child at `position` in the kept stack, which has just failed.
    #[cold]
    pub(super) fn report_child(&mut self, position: u32) -> Step {
        let [a, b, key] = [0, 1, 2].map(|offset| self.heap.kept(position + offset));
        // A getter on one side only has not been needed so far.
        let (Ok(a), Ok(b)) = (resolve(&mut self.heap, a), resolve(&mut self.heap, b)) else {
            self.frame().next = position;
            return Err(Stop::Pending);
        };
        if self.heap.is_object(a) && self.heap.is_object(b) {
            let pair = (self.heap.identify(a), self.heap.identify(b));
            if !self.state.report.different_objects.insert(pair) {
                self.mark_path_as_reported();
                return Ok(());
            }
        }
        if self.report_typed_arrays(a, b, key)? { Ok(()) } else { self.report(a, b, key) }
    }

    /// Reports the elements in which two typed arrays differ, and tells whether there were any.
    fn report_typed_arrays(
        &mut self,
        a: H::Value,
        b: H::Value,
        key: H::Value,
    ) -> Result<bool, Stop> {
        if a == b || self.heap.view(a) != View::Object || self.heap.view(b) != View::Object {
            return Ok(false);
        }
        let Examined::Open(sides) = self.examine(a, b)? else { return Ok(false) };
        let Kind::View(element) = sides.plan.kind else { return Ok(false) };
        let [a_bytes, b_bytes] = sides.bodies.map(|body| body.bytes(&self.heap));
        if element == Element::None || (self.rules.is_partial() && a_bytes.len() > b_bytes.len()) {
            return Ok(false);
        }
        self.mark_top_as_reported();
        let key = self.heap.retain(key);
        let arrays = self.path_to_child(self.state.frames.len() - 1, key);
        let [a, b] = self.tickets([a, b]);
        let before = self.state.report.differences.len();
        for (index, [in_a, in_b]) in differing_indices(self.rules, element, a_bytes, b_bytes) {
            let index = self.heap.number(index as f64);
            let path = self.state.report.step(arrays, Form::ViewIndex, self.heap.retain(index));
            self.state.report.add(path, [a.filter(|_| in_a), b.filter(|_| in_b)])?;
        }
        Ok(self.state.report.differences.len() > before)
    }
}
