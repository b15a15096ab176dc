//! The engine's side of the JavaScript walk (`lib/reader/walk/`), which does the fast path's job for
//! objects that cannot be read in place. It finds the very same content, and holds no rule: about
//! two primitives that are not the same, it asks the engine.
//!
//! ```text
//! the walk cannot open a pair   ─ ask_about_pair ─┐                      ┌─ recall: skip a pair,
//!                                                 ├─▶ JavaScript ─▶ file_answer    or its equal children
//! the walk is between elements  ─ skip_run ───────┘                      └─ skip_run: skip elements
//! ```
//!
//! A question ends the session. The next one files the answer and takes the same step again, which now
//! finds it. Answers are kept by id for the whole comparison, so no getter runs again if the walk
//! starts anew. [`schedule`] decides when to ask.
//!
//! A question lists the open pairs, and then the pairs to compare. An answer is one flat list:
//!
//! ```text
//! same count, work,      how many of the pairs or elements were the same, and what that took
//! actual, expected,      the doubt that ended the answer, if any
//! step, step, …          the trail, innermost first: a pair, its Role, and its equal elements and fields
//! ```
//!
//! JavaScript assumes an open pair to be the same when it meets it again, unless the pair belongs to a
//! speculation. That is sound only while every cycle closes on both sides at once. So before asking, and before
//! skipping a pair, [`Visited::is_assumed_on_path`] checks that, and otherwise has the walk track cycles.

mod schedule;
#[cfg(test)]
mod tests;

use hashbrown::HashMap;

use crate::engine::primitives::Shallow;
use crate::engine::visited::{MAX_PATH_TO_SEARCH, Pair, Visited, identify, known_ids};
use crate::engine::worklist::{EqualChildren, Step, Stop, Worklist};
use crate::protocol::{Answer, Code, Role, TrailItem};
use crate::reader::{Body, Decoded, Elements, Question, Session, View};
use schedule::Schedule;

/// The pairs in question are passed as the arguments of one call.
const MAX_PAIRS_IN_QUESTION: u32 = 400;

/// What JavaScript has found out about a pair.
#[derive(Clone, Copy)]
enum Finding {
    Same,
    /// The pair lies on the trail to a doubt.
    Doubt {
        equal: EqualChildren,
        /// The doubt is a difference, and only fields and elements lead there.
        differs: bool,
    },
}

/// What a question is about.
enum Subject {
    /// Children of the top frame, in order.
    Pairs(Vec<Pair>),
    /// The elements of the top frame's arrays, from an index on.
    Run(Pair, u32),
}

#[derive(Default)]
pub(super) struct JsWalk {
    findings: HashMap<Pair, Finding>,
    /// By two arrays and an index, how many elements from there on are the same.
    runs: HashMap<(Pair, u32), u32>,
    /// The question whose answer the next session has to file.
    unanswered: Option<Subject>,
    /// The depth of the arrays, if the last question was about a run of their elements. Another run is
    /// asked for there only after an element has needed JavaScript.
    depth_of_run: Option<usize>,
    schedule: Schedule,
}

/// Whether a question may be asked. The path has to be short, as each question lists it. JavaScript cannot
/// take part in tracking cycles, or keep to a runner's policy.
pub(super) fn may_ask<'h, S: Session<'h>>(list: &Worklist<'h, S>, visited: &Visited) -> bool {
    list.depth() < MAX_PATH_TO_SEARCH && !visited.tracks_cycles() && !list.rules.reads_only_covered
}

impl JsWalk {
    pub fn capacity(&self) -> usize {
        self.findings.capacity() | self.runs.capacity()
    }

    /// The children of a pair that JavaScript has found the same; `None` if the whole pair is equal.
    #[inline(never)]
    pub fn recall<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        visited: &mut Visited,
        pair: [S::Value; 2],
    ) -> Result<Option<EqualChildren>, Stop> {
        let finding = known_ids(&list.session, pair).and_then(|ids| self.findings.get(&ids));
        let Some(&finding) = finding else { return Ok(Some(EqualChildren::default())) };
        if matches!(finding, Finding::Doubt { differs: true, .. }) && !list.is_reporting() {
            return Err(Stop::Differ);
        }
        // JavaScript may have gone round a cycle, which the walk would then never meet.
        if visited.is_assumed_on_path(list, pair)? {
            return Ok(None);
        }
        if let Finding::Doubt { equal, .. } = finding {
            return Ok(Some(equal));
        }
        self.schedule.record_use_of_answer(list.stack.work);
        if visited.tracks_cycles() {
            visited.look_up(list, pair)?;
        }
        Ok(None)
    }

    /// For a pair whose snapshots have just been requested: asks about it instead, if that is due.
    /// `Ok` means that the pair is open already, and may be assumed equal.
    #[inline(never)]
    pub fn ask_about_pair<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        visited: &Visited,
        pair: [S::Value; 2],
    ) -> Step {
        let ids = identify(&mut list.session, pair);
        if !self.is_unread(&list.session, ids) {
            return Err(Stop::Pending);
        }
        let is_assumed = visited.is_assumed_on_path(list, pair);
        if is_assumed != Ok(false) {
            list.session.requests().withdraw();
            return is_assumed.map(drop);
        }
        if self.schedule.skips_pair() {
            return Err(Stop::Pending);
        }
        let (fuel, mut pairs) = (self.schedule.next_fuel(list.stack.work), vec![ids]);
        if self.schedule.is_galloping(list.stack.work) {
            self.add_siblings(list, &mut pairs, (fuel / 2).min(MAX_PAIRS_IN_QUESTION));
        }
        Err(self.ask(list, Subject::Pairs(pairs), fuel))
    }

    /// The index from which the walk has to go on in the top frame's arrays, whose elements below
    /// `start` are done. It asks about the rest, if that is due.
    #[inline(never)]
    pub fn skip_run<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        visited: &Visited,
        arrays: &[Body<'h, S::View>; 2],
        start: u32,
    ) -> Result<u32, Stop> {
        let pair = list.pair_at(list.depth());
        if !self.runs.is_empty()
            && let Some(ids) = known_ids(&list.session, pair)
            && let Some(count) = self.runs.get(&(ids, start))
        {
            return Ok(start + count);
        }
        let has_more = arrays.iter().all(|array| {
            matches!(array.elements(), Elements::Values(values) if values.len() > start as usize)
        });
        let is_due =
            self.schedule.is_galloping(list.stack.work) && self.depth_of_run != Some(list.depth());
        if !(has_more && is_due && may_ask(list, visited)) {
            return Ok(start);
        }
        // With no pair of its own, this checks that the open pairs have not come round a cycle.
        visited.is_assumed_on_path(list, [list.view().absent(); 2])?;
        let (ids, fuel) =
            (identify(&mut list.session, pair), self.schedule.next_fuel(list.stack.work));
        Err(self.ask(list, Subject::Run(ids, start), fuel))
    }

    /// Whether no getter of the pair has run for it, in a snapshot or in an earlier answer.
    fn is_unread<'h>(&self, session: &impl Session<'h>, pair: Pair) -> bool {
        has_no_snapshot(session, pair) && !self.findings.contains_key(&pair)
    }

    /// Adds up to `count` of the top frame's waiting children, for as long as they are unread objects.
    fn add_siblings<'h, S: Session<'h>>(
        &self,
        list: &mut Worklist<'h, S>,
        pairs: &mut Vec<Pair>,
        count: u32,
    ) {
        let open: Vec<_> = list.path().map(|[actual, _]| actual).collect();
        // The waiting children lie on the root stack, from the frame's `next` to the top.
        let waiting =
            (list.frame().next..list.session.root_count()).step_by(list.stride() as usize);
        for position in waiting.take(count as usize) {
            let pair @ [a, b] = [position, position + 1].map(|at| list.session.root(at));
            // JavaScript would only assume an open pair to be the same, so that is no finding to keep.
            if a == b || open.contains(&a) || !pair.iter().all(|&x| list.session.is_object(x)) {
                break;
            }
            let ids = identify(&mut list.session, pair);
            if !self.is_unread(&list.session, ids) {
                break;
            }
            pairs.push(ids);
        }
    }

    fn ask<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        subject: Subject,
        fuel: u32,
    ) -> Stop {
        debug_assert!(self.unanswered.is_none(), "each session files the last one's answer");
        let depth = list.depth();
        let mut objects = Vec::with_capacity(2 * depth + 2);
        for depth in 1..=depth {
            let open = list.pair_at(depth);
            objects.extend(open.map(|object| list.session.identify(object)));
        }
        let (pair_count, start) = match &subject {
            Subject::Pairs(pairs) => {
                objects.extend(pairs.iter().flat_map(|&(a, b)| [a, b]));
                (pairs.len() as u32, 0)
            }
            Subject::Run(_, start) => (0, *start),
        };
        let certain_count = list.certain_count().min(depth + 1) as u32;
        (self.unanswered, self.depth_of_run) = (Some(subject), (pair_count == 0).then_some(depth));
        let question = Question { objects, pair_count, start, certain_count, fuel };
        list.session.ask_js_walk(question).into()
    }

    /// Turns the answer to the last question into findings. Has to be called first in each session.
    #[inline(never)]
    pub fn file_answer<'h, S: Session<'h>>(&mut self, list: &mut Worklist<'h, S>) {
        let Some(subject) = self.unanswered.take() else { return };
        // An answer is too short only if the reader has given up, which ends the comparison at the next fetch.
        let Some((head, trail)) = list.session.answer().split_at_checked(Answer::Trail as usize)
        else {
            return;
        };
        let [same_count, work] =
            [Answer::SameCount, Answer::Work].map(|at| as_count(list.view(), head[at as usize]));
        list.stack.work += u64::from(work);
        self.schedule.record_answer(list.stack.work, work, !trail.is_empty());
        if !trail.is_empty() {
            let doubt = [Answer::Actual, Answer::Expected].map(|at| head[at as usize]);
            let differs = list.compare(doubt) == Shallow::Different;
            self.file_trail(&mut list.session, trail, differs);
        }
        match subject {
            Subject::Run(pair, start) => _ = self.runs.insert((pair, start), same_count),
            Subject::Pairs(pairs) => {
                let same = pairs.iter().take(same_count as usize);
                self.findings.extend(same.map(|&pair| (pair, Finding::Same)));
                // Without a finding, the first pair would be asked about for ever.
                let unknown = Finding::Doubt { equal: EqualChildren::default(), differs: false };
                self.findings.entry(pairs[0]).or_insert(unknown);
            }
        }
    }

    /// Files the pairs on the way to a doubt, innermost first. `differs` says that the doubt is a difference.
    fn file_trail<'h, S: Session<'h>>(
        &mut self,
        session: &mut S,
        trail: &[S::Value],
        mut differs: bool,
    ) {
        for step in trail.chunks_exact(TrailItem::ALL.len()) {
            let [role, elements, fields] =
                [TrailItem::Role, TrailItem::Elements, TrailItem::Fields]
                    .map(|at| as_count(**session, step[at as usize]));
            let pair = [TrailItem::Actual, TrailItem::Expected].map(|at| step[at as usize]);
            let ids = identify(session, pair);
            if role == Role::Same as u32 {
                self.findings.insert(ids, Finding::Same);
                continue;
            }
            differs &= role == Role::Positional as u32;
            // An older snapshot may have its keys in another order.
            let fields = if has_no_snapshot(session, ids) { fields } else { 0 };
            let equal = EqualChildren { elements, fields };
            self.findings.entry(ids).or_insert(Finding::Doubt { equal, differs });
        }
    }
}

fn has_no_snapshot<'h>(session: &impl Session<'h>, (a, b): Pair) -> bool {
    session.snapshot(a).is_none() && session.snapshot(b).is_none()
}

fn as_count<'h, V: View<'h>>(view: V, value: V::Value) -> u32 {
    if let Decoded::Number(count) = view.decode(value) { count as u32 } else { 0 }
}
