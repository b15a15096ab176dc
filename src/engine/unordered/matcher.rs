//! Matching the entries of two collections, by ever costlier means.
//!
//! First in order, for as long as that mostly works; then by hash joins on identical keys and on
//! fingerprints; and what is left, by a bipartite matching among the members that hash alike.

use std::ops::Range;

use hashbrown::HashSet;

use super::Context;
use super::bipartite::{Matching, Next};
use super::in_place::{Collections, is_unambiguous};
use super::index::{Index, NONE};
use super::indexing::{Depth, Indexing, MIN_CAUTIOUS_DEPTH, MIN_CAUTIOUS_PARTIAL_DEPTH};
use super::joins;
use super::members::{Members, Role};
use crate::engine::primitives::Shallow;
use crate::engine::worklist::elements;
use crate::engine::worklist::{BATCH, Stage, Step, Stop, Worklist};
use crate::protocol::Kind;
use crate::reader::{Body, Session, View};

/// How far each side skips ahead, in turn, to get back in step after a mismatch.
const SKIPS: [[u32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];
/// No index is built at first if either side has at most this many members left to match.
const MAX_WITHOUT_INDEX: usize = 4;
/// How many likely pairs ahead of the current one are prefetched into the CPU cache.
const LOOKAHEAD: usize = 4;
/// A failed speculation that took this much work is remembered, so that it is not repeated.
const MIN_WORK_TO_REMEMBER: u64 = 16;
/// What it costs to start and give up a speculation, as a number of values hashed.
const WORK_OF_A_SPECULATION: u64 = 24;
/// Past this much wasted hashing, plus twice the walk's work, the walk stalls, as colouring is cheaper.
const MAX_HASHING_BEFORE_STALL: u64 = 1 << 15;
/// A report may stop matching once this many members have each gone unmatched after this many tries.
const MAX_FUTILE_TRIES: usize = 100;

enum Phase {
    /// Pairing members in order. Holds the next member on each side, and the position in [`SKIPS`].
    InOrder([u32; 2], usize),
    /// Trying the pairs that a hash join found, from the end of the list.
    Likely(Vec<[u32; 2]>),
    Indexing(Box<Indexing>),
    Matching(Box<Matching>),
    /// Handing the walk the Map values to compare and the members to report, from this member on.
    Concluding(u32),
}

/// The keys of two members, and in Maps their values.
type Proposal<W> = ([W; 2], Option<[W; 2]>);

pub(in crate::engine) struct Matcher {
    members: Members,
    /// By actual member, the expected one with the identical key, where that key could also match others.
    same_keys: Vec<u32>,
    /// Whether members with the same unambiguous key have to match each other.
    pairs_by_key: bool,
    /// By member, its array index. Filled only when the members are elements and are being reported.
    indices: Vec<u32>,
    phase: Phase,
    depth: Depth,
    /// The pair that was proposed last, and the walk's work before that.
    proposed: ([u32; 2], u64),
    /// The pairs whose speculations failed and were too costly to repeat.
    refuted: HashSet<[u32; 2]>,
    /// The number of failed speculations since a member was last found unmatched.
    failures: usize,
    /// How many members went unmatched after more than [`MAX_FUTILE_TRIES`] tries.
    futile_searches: usize,
    /// Matching stopped early, so an actual member without a partner is not known to be extra.
    was_cut_short: bool,
}

impl Matcher {
    /// A matcher for the entries of two collections, without the first `settled` of each.
    pub(super) fn new<'h, S: Session<'h>>(
        context: &mut Context<'_, 'h, S>,
        mut collections: Collections<'h, S::View>,
        settled: usize,
    ) -> Box<Self> {
        let session = &mut context.list.session;
        let (floor, width) = (session.root_count(), 1 + u32::from(collections.kind == Kind::Map));
        let counts = collections.sides.map(|entries| {
            let push = |entry: [_; 2]| {
                entry[..width as usize].iter().for_each(|&value| session.push_root(value))
            };
            entries.iter().skip(settled).map(push).count()
        });
        let pairs_by_key =
            collections.pairs_by_key(context.list.view(), context.list.rules.coerces);
        Self::for_roots(context, (floor, width), counts, pairs_by_key)
    }

    /// A matcher for the elements of two arrays, without their holes.
    pub(super) fn for_elements<'h, S: Session<'h>>(
        context: &mut Context<'_, 'h, S>,
        bodies: &[Body<'h, S::View>; 2],
    ) -> Box<Self> {
        let list = &mut *context.list;
        let (floor, mut indices) = (list.session.root_count(), Vec::new());
        let counts = bodies.map(|body| {
            let elements = elements::sorted(list.view(), list.rules, &body);
            elements.iter().for_each(|&(_, value)| list.session.push_root(value));
            indices
                .extend(elements.iter().filter(|_| list.is_reporting()).map(|&(index, _)| index));
            elements.len()
        });
        // With `==`, a function among the elements could equal any primitive.
        let pairs_by_key = !list.rules.coerces;
        let mut matcher = Self::for_roots(context, (floor, 1), counts, pairs_by_key);
        matcher.indices = indices;
        matcher
    }

    /// A matcher for members that lie on the root stack from `floor` on, `width` roots each.
    fn for_roots<'h, S: Session<'h>>(
        context: &mut Context<'_, 'h, S>,
        (floor, width): (u32, u32),
        [actual_count, expected_count]: [usize; 2],
        pairs_by_key: bool,
    ) -> Box<Self> {
        let count = actual_count + expected_count;
        context.list.stack.work += count as u64;
        // Where only members that hash alike may be tried, start past `SKIPS` to end the in-order phase.
        let skip = if actual_count > 1 && context.needs_hashes() { SKIPS.len() } else { 0 };
        Box::new(Self {
            members: Members {
                floor,
                width,
                actual_count: actual_count as u32,
                roles: vec![Role::Open; count],
                partners: vec![NONE; count],
                may_displace: context.may_displace(),
            },
            same_keys: Vec::new(),
            pairs_by_key,
            indices: Vec::new(),
            phase: Phase::InOrder([0, actual_count as u32], skip),
            depth: Depth::default(),
            proposed: ([NONE; 2], 0),
            refuted: HashSet::new(),
            failures: 0,
            futile_searches: 0,
            was_cut_short: false,
        })
    }

    /// The next members to try. `None` once the matcher is concluding, when it lists children instead.
    #[inline(always)]
    pub fn next<'h, S: Session<'h>>(
        &mut self,
        context: &mut Context<'_, 'h, S>,
    ) -> Result<Option<Proposal<S::Value>>, Stop> {
        // An index that paused for JavaScript still needs the roots that it pushed above the members.
        if !matches!(self.phase, Phase::Indexing(_)) {
            context.list.clear_children(self.members.roots(self.members.count()).start);
        }
        loop {
            let pair = match self.phase {
                Phase::InOrder(next, skip) => self.next_in_order(context, next, skip),
                Phase::Likely(_) => self.next_likely(context),
                Phase::Indexing(_) => self.build_index(context).map(|()| None)?,
                Phase::Matching(_) => self.next_candidates(context)?,
                Phase::Concluding(next) => return self.conclude(context.list, next).map(|()| None),
            };
            let Some(pair) = pair else { continue };
            self.proposed = (pair, context.list.stack.work);
            if !self.refuted.is_empty() && self.refuted.contains(&pair) {
                self.settle(false, context.list.stack.work);
                continue;
            }
            let (members, session) = (&self.members, &context.list.session);
            let values =
                (members.width > 1).then(|| pair.map(|member| members.value(session, member)));
            return Ok(Some((pair.map(|member| members.key(session, member)), values)));
        }
    }

    /// Whether some member is known to have no match. Only a report goes on matching after that.
    pub fn has_failed(&self) -> bool {
        self.members.roles.contains(&Role::Unmatched)
    }

    /// Takes the verdict on the members that were proposed last.
    #[inline]
    pub fn settle(&mut self, is_match: bool, work: u64) {
        let (pair, work_before) = self.proposed;
        if !is_match {
            self.failures += 1;
            self.depth.patience =
                self.depth.patience.saturating_sub(work - work_before + WORK_OF_A_SPECULATION);
            if work - work_before >= MIN_WORK_TO_REMEMBER {
                self.refuted.insert(pair);
            }
        }
        match &mut self.phase {
            Phase::Matching(matching) => {
                return matching.settle(is_match, &mut self.members.partners);
            }
            Phase::InOrder(next, skip) if is_match => (*next, *skip) = (pair.map(|at| at + 1), 0),
            Phase::InOrder(_, skip) => *skip += 1,
            _ => {}
        }
        if is_match {
            self.members.pair(pair, Role::Open);
        }
    }

    /// Pairs two members for good if they have the same unambiguous key, and returns whether it did.
    #[inline(always)]
    fn bind<'h, S: Session<'h>>(&mut self, list: &mut Worklist<'h, S>, pair: [u32; 2]) -> bool {
        let keys = pair.map(|member| self.members.key(&list.session, member));
        let is_bound = self.pairs_by_key
            && is_unambiguous(list, keys[0])
            && list.compare(keys) == Shallow::Equal;
        if is_bound {
            let values = pair.map(|member| self.members.value(&list.session, member));
            let is_settled = self.members.width == 1 || list.compare(values) == Shallow::Equal;
            self.members.pair(pair, if is_settled { Role::Settled } else { Role::Bound });
        }
        is_bound
    }

    fn next_in_order<'h, S: Session<'h>>(
        &mut self,
        context: &mut Context<'_, 'h, S>,
        [a, b]: [u32; 2],
        skip: usize,
    ) -> Option<[u32; 2]> {
        self.phase = match SKIPS.get(skip).map(|skip| [a + skip[0], b + skip[1]]) {
            None => Phase::Likely(self.find_likely(context)),
            Some([x, y]) if x >= self.members.actual_count || y >= self.members.count() => {
                Phase::InOrder([a, b], if skip == 0 { SKIPS.len() } else { skip + 1 })
            }
            Some(pair) if self.bind(context.list, pair) => Phase::InOrder(pair.map(|at| at + 1), 0),
            pair => return pair,
        };
        None
    }

    /// Binds members with the same unambiguous key, and returns other pairs that are worth trying first.
    fn find_likely<'h, S: Session<'h>>(
        &mut self,
        context: &mut Context<'_, 'h, S>,
    ) -> Vec<[u32; 2]> {
        let mut likely = Vec::new();
        for pair in joins::by_identical_key(context.list, &self.members) {
            // An array can hold one value many times, and the join finds the same partner for each.
            if self.members.is_free(pair[1]) && !self.bind(context.list, pair) {
                self.same_keys.resize(self.members.actual_count as usize, NONE);
                self.same_keys[pair[0] as usize] = pair[1];
                likely.push(pair);
            }
        }
        let has_many_free = |side: Range<u32>| {
            side.filter(|&member| self.members.is_free(member)).nth(MAX_WITHOUT_INDEX).is_some()
        };
        if likely.is_empty()
            && !context.visited.tracks_cycles()
            && self.members.sides().into_iter().all(has_many_free)
        {
            return joins::by_fingerprint(&mut context.hashers().0, &self.members);
        }
        likely
    }

    #[inline(always)]
    fn next_likely<'h, S: Session<'h>>(
        &mut self,
        context: &mut Context<'_, 'h, S>,
    ) -> Option<[u32; 2]> {
        while let Phase::Likely(likely) = &mut self.phase
            && let Some(pair) = likely.pop()
        {
            if pair.iter().all(|&member| self.members.is_free(member)) {
                if let Some(&[_, upcoming]) = likely.iter().nth_back(LOOKAHEAD) {
                    self.members.prefetch(&context.list.session, upcoming);
                }
                return Some(pair);
            }
        }
        self.phase = self.start_matching(context);
        None
    }

    /// Starts to look for partners for the expected members that are still free.
    fn start_matching<'h, S: Session<'h>>(&mut self, context: &Context<'_, 'h, S>) -> Phase {
        let members = &self.members;
        let seekers = members.sides()[1].clone().filter(|&b| members.is_free(b)).count();
        if seekers == 0 {
            return Phase::Concluding(0);
        }
        let [actual, expected] = members
            .sides()
            .map(|side| side.filter(|&at| members.takes_part(at)).collect::<Vec<_>>());
        let is_cheap = seekers.min(actual.len()) <= MAX_WITHOUT_INDEX && !context.needs_hashes();
        if !is_cheap && actual.len() > 1 {
            return Phase::Indexing(Indexing::new(members, self.depth, context.hashing_work()));
        }
        // Failed speculations may cost a few units of work for each member before an index is built.
        let patience = 8 * u64::from(members.count());
        self.depth = Depth { levels: 0, can_grow: actual.len() > MAX_WITHOUT_INDEX, patience };
        let index = Index::complete(members.count() as usize, actual, expected);
        Phase::Matching(Box::new(Matching::new(index, members.may_displace)))
    }

    fn build_index<'h, S: Session<'h>>(&mut self, context: &mut Context<'_, 'h, S>) -> Step {
        let Phase::Indexing(indexing) = &mut self.phase else { return Ok(()) };
        let built = indexing.build(context.hashers(), &self.members);
        // The roots that a paused index leaves on the stack are not children for the walk to visit.
        context.list.frame().next = context.list.session.root_count();
        let index;
        (index, self.depth) = built?;
        let cautious_depth = match context.list.rules.allows_extra_keys {
            true => MIN_CAUTIOUS_PARTIAL_DEPTH,
            false => MIN_CAUTIOUS_DEPTH,
        };
        let is_too_shallow = context.needs_hashes()
            && context.state.strategy.colours().is_none()
            && self.depth.levels < cautious_depth;
        self.phase = if is_too_shallow && self.depth.can_grow && index.is_ambiguous() {
            context.state.wasted_hashing += self.depth.patience;
            let budget = MAX_HASHING_BEFORE_STALL + 2 * context.list.stack.work;
            if context.state.wasted_hashing > budget && context.visited.may_stall() {
                return Err(Stop::Stalled);
            }
            Phase::Indexing(Indexing::new(&self.members, self.depth, context.hashing_work()))
        } else {
            Phase::Matching(Box::new(Matching::new(index, self.members.may_displace)))
        };
        Ok(())
    }

    fn next_candidates<'h, S: Session<'h>>(
        &mut self,
        context: &mut Context<'_, 'h, S>,
    ) -> Result<Option<[u32; 2]>, Stop> {
        let (Depth { levels, can_grow, patience }, hashing_work) =
            (self.depth, context.hashing_work());
        // Memoised hashes make an index look cheap, so each collection in a cyclic value could double the
        // depth once more. Deep indexes therefore share one budget: the work of the walk.
        if patience == 0
            && can_grow
            && (levels < MIN_CAUTIOUS_DEPTH || hashing_work <= context.list.stack.work)
        {
            self.phase = Phase::Indexing(Indexing::new(&self.members, self.depth, hashing_work));
        }
        let Phase::Matching(matching) = &mut self.phase else { return Ok(None) };
        match matching.next(&self.members.partners) {
            Next::Ask(a, b) => return Ok(Some([a, b])),
            Next::Finished => self.phase = Phase::Concluding(0),
            Next::Unmatched(_) if !context.list.is_reporting() => return Err(Stop::Differ),
            Next::Unmatched(b) => {
                self.members.roles[b as usize] = Role::Unmatched;
                self.futile_searches +=
                    usize::from(std::mem::take(&mut self.failures) > MAX_FUTILE_TRIES);
                if self.futile_searches >= MAX_FUTILE_TRIES.max(context.report_limit) {
                    (self.was_cut_short, self.phase) = (true, Phase::Concluding(0));
                }
            }
        }
        Ok(None)
    }

    /// Offers a batch of children from member `next` on: values of bound entries, and unpaired members.
    fn conclude<'h, S: Session<'h>>(&mut self, list: &mut Worklist<'h, S>, next: u32) -> Step {
        let (full, absent) = (list.size_with(BATCH), list.view().absent());
        for member in next..self.members.count() {
            let sides = match self.members.roles[member as usize] {
                Role::Settled => continue,
                _ if list.session.root_count() >= full => {
                    self.phase = Phase::Concluding(member);
                    return Ok(());
                }
                Role::Unmatched => [None, Some(member)],
                _ if member >= self.members.actual_count => continue,
                Role::Bound => [Some(member), Some(self.members.partners[member as usize])],
                _ if self.was_cut_short || !self.members.is_free(member) => continue,
                _ => [Some(member), self.take_unmatched_with_same_key(list, member)],
            };
            let value = |member| self.members.value(&list.session, member);
            let (values, key) = (
                sides.map(|side| side.map_or(absent, value)),
                match self.indices.get(member as usize) {
                    Some(&index) => list.view().index(index),
                    None => self.members.key(&list.session, member),
                },
            );
            list.offer(values, || key)?;
        }
        list.frame().stage = Stage::Done;
        Ok(())
    }

    /// Takes the unmatched expected entry with `member`'s key, so that a report compares their values.
    fn take_unmatched_with_same_key<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        member: u32,
    ) -> Option<u32> {
        let other = *self.same_keys.get(member as usize)?;
        let is_unmatched = *self.members.roles.get(other as usize)? == Role::Unmatched;
        let keys = [member, other].map(|member| self.members.key(&list.session, member));
        (is_unmatched && list.compare(keys) != Shallow::Different).then(|| {
            self.members.roles[other as usize] = Role::Settled;
            other
        })
    }
}
