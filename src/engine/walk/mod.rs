//! The depth-first walk over two values, with its stack on the heap, and with backtracking.
//!
//! Each step takes the next pair off the worklist, and opens it unless the fast path or the visited
//! pairs settle it. Speculations aside, the walk is linear in the number of distinct pairs.

mod aligned;
mod children;
mod scanner;
mod subsequence;
mod trees;

use crate::engine::fast_path::FastPathStore;
use crate::engine::js_walk::{self, JsWalk};
use crate::engine::kinds;
use crate::engine::primitives::{Shallow, is_same_value, loosely};
use crate::engine::report::Report;
use crate::engine::report::alignment::Alignment;
use crate::engine::rules::Rules;
use crate::engine::unordered::{self, Matcher, Unordered};
use crate::engine::visited::memo::Known;
use crate::engine::visited::{Budget, Lookup, Visited, identify};
use crate::engine::worklist::{
    EqualChildren, Frame, Limit, MAX_NESTED_COMPUTED, Stack, Stage, Step, Stop, Worklist, require,
};
use crate::protocol::Kind;
use crate::reader::{Body, Decoded, Pending, Session, ShapeCache, View};
use scanner::Scanner;
use subsequence::Subsequence;

/// The fuel charged for one step of the walk, which takes about as long as scanning this many values.
const WORK_OF_A_STEP: u64 = 8;

/// A search for the partners of a frame's children. It proposes speculations and is told each verdict.
enum Search {
    Subsequence(Subsequence),
    Matching(Box<Matcher>),
    /// Aligns two arrays for a report. Unlike the other searches, it lists children and never speculates.
    Alignment(Box<Alignment>),
}

/// The part of a walk that outlasts a session. It holds no JavaScript value, as those can move.
#[derive(Default)]
pub(super) struct State {
    pub stack: Stack,
    pub visited: Visited,
    pub report: Report,
    pub unordered: Unordered,
    /// The JavaScript walk's answers. They survive [`State::reset`], so that no getter runs twice.
    pub js_walk: Option<Box<JsWalk>>,
    pub fast_path: FastPathStore,
    /// One search for each frame in [`Stage::Search`], innermost last.
    searches: Vec<Search>,
    /// How many open pairs have a getter or a Proxy.
    nested_computed: u32,
    /// The runtime has already been asked to flatten the two strings that are being compared.
    has_flattened: bool,
    /// Under the ring rule: one object has been met on both sides, so scans need the list of open objects.
    has_shared_objects: bool,
}

impl State {
    /// Restarts at the two inputs, which are the first roots. Given a budget, the walk tracks cycles.
    #[inline(always)]
    pub fn reset(&mut self, in_cycles: Option<Budget>) {
        let stride = 2 + u32::from(self.stack.has_report);
        self.stack.frames.clear();
        self.stack.frames.push(Frame { floor: stride, stage: Stage::Root, ..Frame::new(0, 0) });
        self.stack.speculations.clear();
        if !self.searches.is_empty() {
            self.searches.clear();
        }
        self.visited.reset(in_cycles);
        (self.fast_path.wasted_starts, self.fast_path.lost_levels) = (0, 0);
        (self.stack.work, self.unordered, self.nested_computed) = Default::default();
        (self.has_flattened, self.has_shared_objects) = (false, false);
    }

    /// Whether searches, cycle tracking or hashing may hold memory in proportion to the work done.
    #[inline(always)]
    pub fn has_extras(&self) -> bool {
        !self.searches.is_empty() || self.visited.tracks_cycles() || self.unordered.has_hashed()
    }
}

/// Two open objects whose classes agree.
struct Sides<'h, V: View<'h>> {
    kind: Kind,
    bodies: [Body<'h, V>; 2],
    /// Either object has a getter or is a Proxy.
    is_computed: bool,
}

/// The walk during one session. For a report, it goes on after a difference and records where.
pub(super) struct Walk<'h, S: Session<'h>> {
    list: Worklist<'h, S>,
    pub shapes: ShapeCache<'h, S::View>,
    scanner: Scanner<'h, S::View>,
    visited: &'h mut Visited,
    report: &'h mut Report,
    unordered: &'h mut Unordered,
    js_walk: &'h mut Option<Box<JsWalk>>,
    searches: &'h mut Vec<Search>,
    nested_computed: &'h mut u32,
    has_flattened: &'h mut bool,
    has_shared_objects: &'h mut bool,
}

impl<'h, S: Session<'h>> Walk<'h, S> {
    #[inline(always)]
    pub fn new(
        session: S,
        rules: &'h Rules,
        state: &'h mut State,
        shapes: ShapeCache<'h, S::View>,
    ) -> Self {
        Self {
            shapes,
            scanner: Scanner::new(
                *session,
                rules,
                &mut state.fast_path,
                rules.allows_fast_path() && !state.visited.tracks_cycles(),
            ),
            list: Worklist { session, rules, stack: &mut state.stack },
            visited: &mut state.visited,
            report: &mut state.report,
            unordered: &mut state.unordered,
            js_walk: &mut state.js_walk,
            searches: &mut state.searches,
            nested_computed: &mut state.nested_computed,
            has_flattened: &mut state.has_flattened,
            has_shared_objects: &mut state.has_shared_objects,
        }
    }

    /// Settles the inputs at once if it can, and otherwise leaves them to [`Walk::run`].
    #[inline(always)]
    pub fn begin(&mut self) -> Stop {
        match self.decide([0, 1].map(|position| self.list.session.root(position))) {
            Shallow::Equal => Stop::Finished,
            Shallow::Different if !self.list.stack.has_report => Stop::Differ,
            _ => self.run(),
        }
    }

    /// Takes steps until the walk stops. After [`Stop::Pending`], the next session resumes here.
    #[inline(never)]
    pub fn run(&mut self) -> Stop {
        if let Some(js_walk) = self.js_walk {
            js_walk.file_answer(&mut self.list);
        }
        let stop = loop {
            self.list.stack.fuel = self.list.stack.fuel.saturating_sub(WORK_OF_A_STEP);
            if self.list.stack.work > self.list.stack.fuel {
                break Stop::Differ;
            }
            let Frame { next: position, stage, .. } = *self.list.frame();
            let is_child = position < self.list.session.root_count();
            let step = if is_child {
                self.list.frame().next += self.list.stride();
                self.visit(position)
            } else if stage == Stage::Done {
                self.leave(true);
                continue;
            } else {
                self.advance()
            };
            let step = match step {
                Err(Stop::Differ) if self.list.is_speculating() => {
                    self.backtrack();
                    continue;
                }
                Err(Stop::Differ) if self.list.stack.has_report => self.report_child(position),
                Err(Stop::Stalled) if self.list.stack.has_report => self.report_before_stall(),
                _ => step,
            };
            match step {
                Ok(()) => {}
                Err(Stop::Pending) if is_child => {
                    self.list.frame().next = position;
                    break Stop::Pending;
                }
                Err(stop) => break stop,
            }
        };
        // The fast path's memo ends with the session, so copy its pairs into the walk's memo, by id.
        for pair in self.scanner.fast_path.costly_pairs().filter(|_| stop == Stop::Pending) {
            self.visited.memo.record(identify(&mut self.list.session, pair), Known::Equal);
        }
        stop
    }

    /// Tries to settle a pair without giving it a frame: by a shallow comparison, then by the fast path.
    #[inline(always)]
    fn decide(&mut self, pair: [S::Value; 2]) -> Shallow {
        match self.list.compare(pair) {
            Shallow::Undecided => {
                let hints = (self.visited.memo.has_sharing(), *self.has_shared_objects);
                self.scanner.scan_pair(&mut self.list, &mut self.shapes, hints, pair)
            }
            verdict => verdict,
        }
    }

    /// Settles or enters the waiting pair at `position` in the root stack.
    #[inline(always)]
    fn visit(&mut self, position: u32) -> Step {
        let session = &mut self.list.session;
        let waiting = [position, position + 1].map(|position| session.root(position));
        if waiting.contains(&session.absent()) {
            return Err(Stop::Differ);
        }
        // Resolve both before returning `Pending` for either, so that one fetch serves the pair.
        let [a, b] = waiting.map(|value| session.resolve(value));
        let pair @ [a, b] = [a?, b?];
        if !(session.is_object(a) && session.is_object(b)) {
            return require(self.compare_primitives(pair)?);
        }
        if a == b && !self.list.rules.as_trees {
            *self.has_shared_objects = self.list.rules.ring_rule;
            return if self.list.rules.ring_rule {
                self.visited.look_up_shared(&mut self.list, a)
            } else {
                Ok(())
            };
        }
        match self.decide(pair) {
            Shallow::Equal => return Ok(()),
            Shallow::Different => return Err(Stop::Differ),
            Shallow::Undecided => {}
        }
        if self.list.rules.as_trees {
            return self.visit_in_tree(position, pair);
        }
        let scanned = self.scanner.fast_path.follow_trail(pair).unwrap_or(0) as u32;
        let recalled = match self.js_walk {
            Some(js_walk) => js_walk.recall(&mut self.list, self.visited, pair)?,
            None => Some(EqualChildren::default()),
        };
        let Some(equal) = recalled else { return Ok(()) };
        match self.open(pair) {
            Ok(Ok(sides)) => {
                self.enter(position, pair, &sides, equal.with_scanned(scanned, &sides.bodies[0]))
            }
            Ok(Err(verdict)) => require(verdict),
            Err(Pending) if js_walk::may_ask(&self.list, self.visited) => {
                let js_walk = self.js_walk.get_or_insert_default();
                js_walk.ask_about_pair(&mut self.list, self.visited, pair)
            }
            Err(Pending) => Err(Stop::Pending),
        }
    }

    /// Compares values that are not both objects, running whatever JavaScript that takes.
    #[inline(never)]
    fn compare_primitives(&mut self, mut pair: [S::Value; 2]) -> Result<bool, Pending> {
        let (shallow, has_flattened) =
            (self.list.compare(pair), std::mem::take(self.has_flattened));
        let Worklist { session, stack, .. } = &mut self.list;
        if shallow != Shallow::Undecided {
            return Ok(shallow == Shallow::Equal);
        }
        if pair.map(|value| session.decode(value)) == [Decoded::String; 2] {
            if has_flattened {
                return Ok(is_same_value(**session, pair[0], pair[1], &mut stack.texts));
            }
            *self.has_flattened = true;
            return Err(session.flatten(pair));
        }
        loop {
            match loosely(**session, pair, &mut stack.texts) {
                Ok(verdict) => return Ok(verdict),
                Err(side) => pair[side] = session.open(&mut self.shapes, pair[side])?.1.part(0),
            }
        }
    }

    /// Opens two objects, unless their classes or a comparator give the verdict.
    #[inline(always)]
    fn open(
        &mut self,
        pair @ [a, b]: [S::Value; 2],
    ) -> Result<Result<Sides<'h, S::View>, bool>, Pending> {
        if let Some((kind, bodies, _)) = self.shapes.open(a, b) {
            return Ok(Ok(Sides { kind, bodies, is_computed: false }));
        }
        let Worklist { session, rules, stack, .. } = &mut self.list;
        let [x, y] = pair.map(|object| session.open(&mut self.shapes, object));
        let ((x, x_body), (y, y_body)) = (x?, y?);
        if x.has_comparator
            && y.has_comparator
            && let Some(verdict) = session.judge(pair)?
        {
            return Ok(Err(verdict));
        }
        let sides = Sides {
            kind: x.kind,
            bodies: [x_body, y_body],
            is_computed: x.is_computed || y.is_computed,
        };
        Ok(if kinds::classes_agree(**session, rules, [&x, &y], &mut stack.texts) {
            Ok(sides)
        } else {
            Err(false)
        })
    }

    /// Pushes a frame for two open objects and lists their children, unless the pair is settled first.
    #[inline(always)]
    fn enter(
        &mut self,
        position: u32,
        pair: [S::Value; 2],
        sides: &Sides<'h, S::View>,
        equal: EqualChildren,
    ) -> Step {
        let visit = match self.visited.look_up(&mut self.list, pair)? {
            Lookup::Equal => return Ok(()),
            Lookup::Reported => {
                self.report.mark_path(&mut self.list);
                return Ok(());
            }
            Lookup::Unknown(visit) => visit,
        };
        let memo_mark = self.visited.memo.mark(self.list.stack.work);
        self.list.stack.work += 1;
        let fields = self.shapes.pair_fields(&sides.bodies);
        require(
            !fields.has_unpaired || self.list.is_reporting() || self.list.rules.ignores_undefined,
        )?;
        require(kinds::equal(&mut self.list, sides.kind, &sides.bodies))?;
        self.visited.enter(&mut self.list, pair, visit)?;
        *self.nested_computed += u32::from(sides.is_computed);
        if *self.nested_computed > MAX_NESTED_COMPUTED {
            return Err(Stop::Exceeded(Limit::NestedComputed));
        }
        let frame = Frame::new(position, self.list.session.root_count());
        let (is_computed, same_fields) = (sides.is_computed, equal.fields);
        self.list.stack.frames.push(Frame { memo_mark, is_computed, same_fields, ..frame });
        if sides.kind == Kind::Object && !sides.bodies.iter().any(Body::may_have_elements) {
            return children::list_fields(&mut self.list, &fields, same_fields as usize);
        }
        // Each batch of elements reopens the objects, at a cost per property, so size batches to match.
        let batch = fields.len() as u32;
        self.list_children(sides, equal.elements as usize, batch)
    }

    /// Closes the top frame.
    #[inline(always)]
    fn leave(&mut self, is_equal: bool) {
        let was_reported = self.list.stack.has_report && self.report.leave(self.list.depth());
        self.visited.leave(&mut self.list, is_equal, was_reported);
        let frame = self.list.stack.frames.pop().expect("a pair is open");
        *self.nested_computed -= u32::from(frame.is_computed);
        self.list.session.truncate_roots(frame.floor);
    }

    /// Moves the top frame on to its next children, now that none is waiting.
    #[inline(always)]
    fn advance(&mut self) -> Step {
        if self.list.stack.speculations.last() == Some(&self.list.stack.frames.len()) {
            self.end_speculation(true);
        }
        match self.list.frame().stage {
            Stage::Root => Err(Stop::Finished),
            Stage::Search => self.resume_search(),
            _ => self.list_more(),
        }
    }

    fn start_search(&mut self, search: Search) {
        self.searches.push(search);
        self.list.frame().stage = Stage::Search;
        self.list.clear_children(self.list.session.root_count());
    }

    /// Splits the walk's borrows into the context that a search works with, and the stack of searches.
    #[inline(always)]
    fn lend(&mut self) -> (unordered::Context<'_, 'h, S>, &mut [Search]) {
        let context = unordered::Context {
            list: &mut self.list,
            shapes: &mut self.shapes,
            visited: self.visited,
            state: self.unordered,
            report_limit: self.report.options.limit,
        };
        (context, self.searches)
    }

    /// Tries the pairs that the top frame's search proposes, until one needs frames of its own.
    #[inline(never)]
    fn resume_search(&mut self) -> Step {
        loop {
            let (mut context, searches) = self.lend();
            let next = match searches.last_mut().expect("the stage has its search") {
                Search::Subsequence(search) => {
                    search.next(context.list).map(|next| next.map(|pair| (pair, None)))
                }
                Search::Matching(matcher) => matcher.next(&mut context),
                Search::Alignment(alignment) => alignment.resume(&mut context).map(|()| None),
            };
            let Ok(Some((first, second))) = next else {
                self.searches.pop_if(|_| self.list.frame().stage != Stage::Search);
                return next.map(drop);
            };
            self.list.stack.work += 1;
            self.list.stack.speculations.push(self.list.stack.frames.len());
            let differs = [Some(first), second].into_iter().flatten().any(|pair| {
                let must_wait = self.list.has_waiting_children();
                let shallow = if must_wait { self.list.compare(pair) } else { self.decide(pair) };
                if shallow == Shallow::Undecided {
                    self.list.push(pair, || pair[0]);
                }
                shallow == Shallow::Different
            });
            if !differs && self.list.has_waiting_children() {
                return Ok(());
            }
            self.end_speculation(!differs);
        }
    }

    /// Fails the innermost speculation, and closes the frames that it opened.
    #[inline(never)]
    fn backtrack(&mut self) {
        let frames = *self.list.stack.speculations.last().expect("a speculation is open");
        while self.list.stack.frames.len() > frames {
            self.searches.pop_if(|_| self.list.frame().stage == Stage::Search);
            self.leave(false);
        }
        self.list.frame().next = self.list.session.root_count();
        self.end_speculation(false);
    }

    #[inline(always)]
    fn end_speculation(&mut self, is_equal: bool) {
        self.list.stack.speculations.pop();
        match self.searches.last_mut().expect("a speculation has its search") {
            Search::Subsequence(subsequence) => subsequence.settle(is_equal),
            Search::Matching(matcher) => matcher.settle(is_equal, self.list.stack.work),
            Search::Alignment(_) => unreachable!("it does not speculate"),
        }
    }

    /// Reports the child at `position` in the root stack, which has just failed.
    #[cold]
    fn report_child(&mut self, position: u32) -> Step {
        let session = &mut self.list.session;
        // A getter whose key the other side lacks has not run yet, but the report needs its value.
        let [a, b, key] = [0, 1, 2].map(|offset| session.resolve(session.root(position + offset)));
        let (pair @ [a, b], key) = ([a?, b?], key?);
        if session.is_object(a) && session.is_object(b) {
            let sides = if a == b { Err(false) } else { self.open(pair)? };
            if !self.list.rules.as_trees && !self.report.is_new(&mut self.list.session, pair) {
                self.report.mark_path(&mut self.list);
                return Ok(());
            }
            if let Ok(Sides { kind: Kind::TypedArray, bodies, .. }) = sides {
                self.visited.mark_top_reported(&mut self.list);
                return self.report.add_typed_arrays(&mut self.list, (pair, key), bodies);
            }
        }
        self.report_pair(pair, Some(key))
    }

    /// On a stall, reports the two collections being matched as a whole if they are known to differ.
    /// Members are reported only when a search ends, and the next walk may drop the ring rule.
    #[cold]
    fn report_before_stall(&mut self) -> Step {
        while self.list.is_speculating() {
            self.backtrack();
        }
        if self.list.frame().stage == Stage::Search
            && matches!(self.searches.last(), Some(Search::Matching(matcher)) if matcher.has_failed())
        {
            let pair = self.list.pair_at(self.list.depth());
            // Ignore a full report: the stall must still be returned, as a later walk may be more precise.
            self.report_pair(pair, None).ok();
        }
        Err(Stop::Stalled)
    }

    fn report_pair(&mut self, pair: [S::Value; 2], key: Option<S::Value>) -> Step {
        self.visited.mark_top_reported(&mut self.list);
        self.report.add(&mut self.list, pair, key)
    }
}
