//! How the walk uses the JavaScript walk of `lib/reader/walk/index.js`: when it asks, and what it keeps of the
//! answers. They are kept by id, so that no getter runs again when the walk starts anew.
//!
//! A call costs as much as comparing dozens of values in JavaScript, which is itself many times slower
//! than reading in place. So JavaScript gets little fuel at first, and twice as much each time that it
//! is needed again at once. From the second time on, it gets whole runs of children.

use hashbrown::{HashMap, HashSet};

use super::{Sides, Walk};
use crate::engine::primitives::Shallow;
use crate::engine::visited::{Pair, identify};
use crate::engine::worklist::{Step, Stop};
use crate::protocol::{Answer, Code, Kind, Role, TrailItem};
use crate::reader::{Decoded, Elements, Id, Question, Session, View};

/// Each question lists the open pairs.
const MAX_OPEN_PAIRS: usize = 64;
/// And the pairs in question, all as arguments.
const MAX_SIBLINGS: u32 = 400;
const MIN_FUEL: u32 = 32;
const MAX_FUEL: u32 = 1 << 24;
/// With no more work than this between two questions, JavaScript might as well have done that too.
const MAX_WORK_IN_BETWEEN: u64 = 96;

/// More than this after a doubt shows that JavaScript was reading what can be read in place.
const MAX_WORK_AFTER_DOUBT: u64 = 48;
/// After each question in vain, twice as many pairs go straight to snapshots, up to 2 to this power.
const MAX_DOUBLINGS_OF_PAUSE: u32 = 8;

/// The children of a pair that are known to be the same.
#[derive(Clone, Copy, Default)]
pub(super) struct Same {
    /// Those below this index.
    pub elements: u32,
    /// That many of the first named properties.
    pub fields: u32,
}

impl Same {
    /// Adds what the fast path's trail says, which counts elements wherever there are any.
    #[inline(always)]
    pub fn or<'h, V: View<'h>>(self, children: u32, sides: &Sides<'h, V>) -> Self {
        match sides.bodies[0].may_have_elements() {
            true => Self { elements: self.elements.max(children), ..self },
            false => Self { fields: self.fields.max(children), ..self },
        }
    }
}

#[derive(Clone, Copy)]
enum Finding {
    Same,
    /// With whether the doubt lies in a difference that makes the pair differ.
    Doubt(Same, bool),
}

/// What a question is about.
enum Subject {
    /// Children of the top frame, in order.
    Pairs(Vec<Pair>),
    /// The elements of the top frame's arrays, from an index on.
    Run(Pair, u32),
}

#[derive(Default)]
pub(in crate::engine) struct JsWalk {
    pairs: HashMap<Pair, Finding>,
    /// By two arrays and an index, how many elements from there on are the same.
    runs: HashMap<(Pair, u32), u32>,
    /// Objects that meet many partners are better read once, into snapshots.
    doubted: HashSet<Id>,
    /// Its answer is due.
    asked: Option<Subject>,
    fuel: u32,
    work_at_answer: u64,
    /// JavaScript's work, if the last answer was a doubt and has not been judged yet.
    work_before_doubt: Option<u32>,
    /// Questions in a row.
    in_vain: u32,
    /// How many more pairs are not asked about.
    pause: u32,
    /// Where the last question was about a run. The next element shows whether it is worth another.
    depth_of_run: Option<usize>,
}

impl JsWalk {
    pub fn capacity(&self) -> usize {
        self.pairs.capacity() | self.runs.capacity()
    }

    /// Whether to let a pair go straight to snapshots, as the last questions were in vain.
    fn pauses(&mut self, work: u64) -> bool {
        let work_since = work.wrapping_sub(self.work_at_answer);
        let was_in_vain = |before| before < MIN_FUEL || work_since > MAX_WORK_AFTER_DOUBT;
        if self.work_before_doubt.take().is_some_and(was_in_vain) {
            self.pause = (1 << self.in_vain.min(MAX_DOUBLINGS_OF_PAUSE)) - 1;
            (self.in_vain, self.fuel) = (self.in_vain + 1, 0);
        }
        self.pause.checked_sub(1).map(|rest| self.pause = rest).is_some()
    }

    /// Whether it is worth asking about a pair. A snapshot holds what its getters gave, and they are
    /// not to run again.
    fn is_new<'h>(&self, session: &impl Session<'h>, pair @ (a, b): Pair) -> bool {
        [a, b].iter().all(|&id| session.snapshot(id).is_none())
            && !self.pairs.contains_key(&pair)
            && ![a, b].iter().all(|id| self.doubted.contains(id))
    }

    /// Whether the last two answers were of use, and the next question comes at once.
    fn is_in_demand(&self, work: u64) -> bool {
        self.fuel > MIN_FUEL && self.work_before_doubt.is_none() && self.is_needed_again(work)
    }

    fn is_needed_again(&self, work: u64) -> bool {
        self.fuel > 0 && work.wrapping_sub(self.work_at_answer) <= MAX_WORK_IN_BETWEEN
    }
}

impl<'h, S: Session<'h>> Walk<'h, S> {
    /// What JavaScript has found the same in a pair; `None` if that settles it as equal.
    #[inline(always)]
    pub(super) fn recall_walk(&mut self, pair: [S::Value; 2]) -> Result<Option<Same>, Stop> {
        if self.js_walk.is_none() { Ok(Some(Same::default())) } else { self.recall(pair) }
    }

    #[inline(never)]
    fn recall(&mut self, pair: [S::Value; 2]) -> Result<Option<Same>, Stop> {
        let finding = self.known_ids(pair).and_then(|ids| self.js_walk.as_ref()?.pairs.get(&ids));
        let Some(&finding) = finding else { return Ok(Some(Same::default())) };
        if let Finding::Doubt(_, true) = finding
            && !self.list.is_reporting()
        {
            return Err(Stop::Differ);
        }
        // JavaScript may have gone round a cycle, so the walk would not notice it by itself.
        if self.closes_in_step(pair)? {
            return Ok(None);
        }
        // Going over the pairs of the last answer is no work that JavaScript could have spared.
        let work = self.list.stack.work;
        if let (Finding::Same, Some(walk)) = (finding, self.js_walk.as_mut())
            && walk.is_needed_again(work)
        {
            walk.work_at_answer = work;
        }
        match finding {
            Finding::Doubt(same, _) => Ok(Some(same)),
            Finding::Same if self.visited.tracks_cycles() => {
                self.visited.look_up(&mut self.list, pair).map(|_| None)
            }
            Finding::Same => Ok(None),
        }
    }

    fn known_ids(&self, [a, b]: [S::Value; 2]) -> Option<Pair> {
        self.list.session.known_id(a).zip(self.list.session.known_id(b))
    }

    /// The number of pairs on the path, open or to come, that fail the comparison if they differ.
    fn certain_count(&self) -> usize {
        self.list.stack.speculations.first().map_or(usize::MAX, |frames| frames - 1)
    }

    /// Whether a pair is open already, and may be assumed equal. Any other way in which a side has
    /// come round a cycle needs the walk that tracks them.
    fn closes_in_step(&mut self, pair: [S::Value; 2]) -> Result<bool, Stop> {
        let depth = self.list.depth();
        if depth == 0 || depth > MAX_OPEN_PAIRS || self.visited.tracks_cycles() {
            return Ok(false);
        }
        let path: Vec<_> = (1..=depth).map(|at| self.list.pair_at(at)).chain([pair]).collect();
        for (at, &[a, b]) in path.iter().enumerate() {
            match path[..at].iter().position(|&[x, y]| x == a || y == b) {
                Some(open) if at == depth && path[open] == pair && open < self.certain_count() => {
                    return Ok(true);
                }
                Some(_) => return Err(Stop::Cycle),
                None => {}
            }
        }
        Ok(false)
    }

    fn may_ask(&self) -> bool {
        self.list.depth() < MAX_OPEN_PAIRS
            && !self.visited.tracks_cycles()
            && !self.list.rules.reads_only_covered
    }

    /// For a pair whose snapshots have been requested: asks the JavaScript walk instead, if it may.
    #[inline(never)]
    pub(super) fn walk_pair(&mut self, pair: [S::Value; 2]) -> Step {
        if !self.may_ask() {
            return Err(Stop::Pending);
        }
        let ids = identify(&mut self.list.session, pair);
        if !self.js_walk.get_or_insert_default().is_new(&self.list.session, ids) {
            return Err(Stop::Pending);
        }
        let closes = self.closes_in_step(pair);
        if closes != Ok(false) {
            self.list.session.requests().withdraw();
            return closes.map(drop);
        }
        if self.js_walk.as_mut().is_some_and(|walk| walk.pauses(self.list.stack.work)) {
            return Err(Stop::Pending);
        }
        let pairs = self.with_siblings(ids);
        Err(self.ask(Subject::Pairs(pairs)))
    }

    /// A pair, and if JavaScript is in demand, those that wait after it and are new to it.
    fn with_siblings(&mut self, first: Pair) -> Vec<Pair> {
        let (mut pairs, list) = (vec![first], &mut self.list);
        let Some(walk) = self.js_walk.as_deref().filter(|walk| walk.is_in_demand(list.stack.work))
        else {
            return pairs;
        };
        let open: Vec<_> = (1..=list.depth()).map(|depth| list.pair_at(depth)[0]).collect();
        let waiting =
            (list.frame().next..list.session.root_count()).step_by(list.stride() as usize);
        for position in waiting.take((walk.fuel / 2).min(MAX_SIBLINGS) as usize) {
            let pair @ [a, b] = [position, position + 1].map(|at| list.session.root(at));
            // An open pair would only be assumed to be the same.
            if a == b || open.contains(&a) || !pair.iter().all(|&x| list.session.is_object(x)) {
                break;
            }
            let ids = identify(&mut list.session, pair);
            if !walk.is_new(&list.session, ids) {
                break;
            }
            pairs.push(ids);
        }
        pairs
    }

    /// The index to go on from in the top frame's pair, past any run of elements from `start` on.
    #[inline(always)]
    pub(super) fn walk_elements(
        &mut self,
        pair: [S::Value; 2],
        sides: &Sides<'h, S::View>,
        start: u32,
    ) -> Result<u32, Stop> {
        if self.js_walk.is_none() || sides.kind != Kind::Array {
            return Ok(start);
        }
        self.walk_run(pair, sides, start)
    }

    #[inline(never)]
    fn walk_run(
        &mut self,
        pair: [S::Value; 2],
        sides: &Sides<'h, S::View>,
        start: u32,
    ) -> Result<u32, Stop> {
        let Some(walk) = self.js_walk.as_deref() else { return Ok(start) };
        if !walk.runs.is_empty()
            && let Some(count) = self.known_ids(pair).and_then(|ids| walk.runs.get(&(ids, start)))
        {
            return Ok(start + count);
        }
        let has_more = sides.bodies.iter().all(|body| {
            matches!(body.elements(), Elements::Values(values) if values.len() > start as usize)
        });
        if !(has_more
            && walk.is_in_demand(self.list.stack.work)
            && walk.depth_of_run != Some(self.list.depth())
            && self.may_ask())
        {
            return Ok(start);
        }
        self.closes_in_step([self.list.view().absent(); 2])?;
        let ids = identify(&mut self.list.session, pair);
        Err(self.ask(Subject::Run(ids, start)))
    }

    fn ask(&mut self, subject: Subject) -> Stop {
        let depth = self.list.depth();
        let mut objects = Vec::with_capacity(2 * depth + 2);
        for depth in 1..=depth {
            let open = self.list.pair_at(depth);
            objects.extend(open.map(|object| self.list.session.identify(object)));
        }
        let (pair_count, start) = match &subject {
            Subject::Pairs(pairs) => {
                objects.extend(pairs.iter().flat_map(|&(a, b)| [a, b]));
                (pairs.len() as u32, 0)
            }
            Subject::Run(_, start) => (0, *start),
        };
        let certain_count = self.certain_count().min(depth + 1) as u32;
        let walk = self.js_walk.get_or_insert_default();
        let is_dense = walk.is_needed_again(self.list.stack.work);
        walk.fuel = if is_dense { (2 * walk.fuel).min(MAX_FUEL) } else { MIN_FUEL };
        (walk.asked, walk.depth_of_run) = (Some(subject), (pair_count == 0).then_some(depth));
        self.list
            .session
            .ask_js_walk(Question { objects, pair_count, start, certain_count, fuel: walk.fuel })
            .into()
    }

    /// Comes first in each session.
    #[inline(always)]
    pub(super) fn file_answer(&mut self) {
        if let Some(asked) = self.js_walk.as_mut().and_then(|walk| walk.asked.take()) {
            self.file(asked);
        }
    }

    #[inline(never)]
    fn file(&mut self, subject: Subject) {
        let (list, walk) = (&mut self.list, self.js_walk.get_or_insert_default());
        let view = list.view();
        let count =
            |word| if let Decoded::Number(count) = view.decode(word) { count as u32 } else { 0 };
        let mut same_count = 0;
        if let Some((head, trail)) = list.session.answer().split_at_checked(Answer::Trail as usize)
        {
            let item = |position: Answer| head[position as usize];
            same_count = count(item(Answer::SameCount));
            let work = count(item(Answer::Work));
            list.stack.work += u64::from(work);
            match trail {
                [] => walk.in_vain = 0,
                _ => walk.work_before_doubt = Some(work),
            }
            let innermost = [Answer::Actual, Answer::Expected].map(item);
            let mut differs = !trail.is_empty() && list.compare(innermost) == Shallow::Different;
            for step in trail.chunks_exact(TrailItem::ALL.len()) {
                let item = |position: TrailItem| step[position as usize];
                let objects = [TrailItem::Actual, TrailItem::Expected].map(item);
                let ids @ (a, b) = identify(&mut list.session, objects);
                let role = count(item(TrailItem::Role));
                if role == Role::Same as u32 {
                    walk.pairs.insert(ids, Finding::Same);
                    continue;
                }
                differs &= role == Role::Positional as u32;
                // An older snapshot may have its keys in another order.
                let is_fresh = [a, b].iter().all(|&id| list.session.snapshot(id).is_none());
                let fields = if is_fresh { count(item(TrailItem::Fields)) } else { 0 };
                let same = Same { elements: count(item(TrailItem::Elements)), fields };
                walk.pairs.entry(ids).or_insert(Finding::Doubt(same, differs));
                walk.doubted.extend([a, b]);
            }
        }
        walk.work_at_answer = list.stack.work;
        match subject {
            Subject::Run(pair, start) => _ = walk.runs.insert((pair, start), same_count),
            Subject::Pairs(pairs) => {
                let same = pairs.iter().take(same_count as usize);
                walk.pairs.extend(same.map(|&pair| (pair, Finding::Same)));
                // So that it is not asked about again.
                walk.pairs.entry(pairs[0]).or_insert(Finding::Doubt(Same::default(), false));
            }
        }
    }
}
