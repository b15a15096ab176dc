//! Matching the entries of two collections, by ever costlier means.
//!
//! First in order, for as long as that mostly works; then by identical keys and by guesses; and
//! what is left, by a search through the members that hash alike.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::super::objects::BATCH;
use super::super::primitives::{Glance, is_unambiguous};
use super::super::state::{self, Stage, State};
use super::super::walk::{Step, Stop, Walk};
use super::guesses::guess_partners;
use super::index::NONE;
use super::indexing::{Depth, Indexing};
use super::pairing::Pairing;
use super::search::{Next, Search};
use super::twins::find_twins;
use crate::reader::{Heap, Kind};

/// How far each side skips ahead, in turn, to get back in step after a mismatch.
const SKIPS: [[u32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];
/// How many likely pairs ahead of the one in hand are fetched into the cache.
const LOOKAHEAD: usize = 4;
/// The same for the members that are being hashed.
const MEMBERS_AHEAD: u32 = 8;
/// A failed trial that took this much work is not made again.
const WORTH_REMEMBERING: u64 = 16;
/// A report may stop matching after this many searches, of this many trials each, were in vain.
const FUTILE: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It may match any member of the other side.
    Open,
    /// Its key is unambiguous, so its value has to match that of its partner.
    Bound,
    /// It is matched for good.
    Settled,
    /// The search found no match for it.
    Unmatched,
}

pub(super) enum Phase {
    /// The next member on each side, and the position in [`SKIPS`].
    InOrder([u32; 2], usize),
    /// Trying likely pairs, last first.
    Likely,
    Indexing(Box<Indexing>),
    Searching(Box<Search>),
    /// Handing the walk the values to compare and the members to report, from this one on.
    Concluding(u32),
}

/// Members are numbered, actual before expected. Their keys and values lie on the kept stack.
pub(in crate::engine) struct Matcher {
    floor: u32,
    /// Kept values for each member: 1 in a Set, 2 in a Map.
    width: u32,
    actual_count: u32,
    roles: Vec<Role>,
    partners: Vec<u32>,
    /// By actual member, the expected one with the same key, where that key is ambiguous.
    twins: Vec<u32>,
    likely: Vec<[u32; 2]>,
    pairs_by_key: bool,
    pub(super) may_displace: bool,
    pub(super) phase: Phase,
    pub(super) depth: Depth,
    /// The pair that was attempted last, and the walk's work before that.
    attempted: ([u32; 2], u64),
    refuted: HashSet<[u32; 2]>,
    /// Since a member was last found unmatched.
    failed_trials: usize,
    futile_searches: usize,
    was_cut_short: bool,
}

impl Matcher {
    pub(super) fn count(&self) -> u32 {
        self.roles.len() as u32
    }

    pub(super) fn sides(&self) -> [Range<u32>; 2] {
        [0..self.actual_count, self.actual_count..self.count()]
    }

    /// The positions of a member's key and value in the kept stack.
    pub(super) fn values(&self, member: u32) -> Range<u32> {
        let start = self.floor + member * self.width;
        start..start + self.width
    }

    /// A hint that a member will soon be looked at. Its children tend to lie beside it.
    #[inline(always)]
    pub(super) fn prefetch<'h>(&self, heap: &impl Heap<'h>, member: u32) {
        let key = heap.kept(self.values(member).start);
        for offset in [0, 64, 128, -64, -128] {
            heap.prefetch(key, offset);
        }
    }

    /// The same for a loop over the members that has come to this one.
    #[inline(always)]
    pub(super) fn prefetch_after<'h>(&self, heap: &impl Heap<'h>, member: u32) {
        self.prefetch(heap, (member + MEMBERS_AHEAD).min(self.count() - 1));
    }

    pub(super) fn is_free(&self, member: u32) -> bool {
        self.roles[member as usize] == Role::Open && self.partners[member as usize] == NONE
    }

    pub(super) fn free_members(&self) -> [Vec<u32>; 2] {
        self.sides().map(|side| {
            let mut members = Vec::with_capacity(side.len());
            members.extend(side.filter(|&member| self.is_free(member)));
            members
        })
    }

    pub(super) fn takes_part(&self, member: u32) -> bool {
        self.roles[member as usize] == Role::Open
            && (self.may_displace || self.partners[member as usize] == NONE)
    }

    fn pair(&mut self, [a, b]: [u32; 2], role: Role) {
        (self.partners[a as usize], self.partners[b as usize]) = (b, a);
        (self.roles[a as usize], self.roles[b as usize]) = (role, role);
    }

    /// Pairs two members that have the same unambiguous key.
    fn bind(&mut self, pair: [u32; 2], values: Glance) {
        self.pair(pair, if values == Glance::Same { Role::Settled } else { Role::Bound });
    }

    /// Takes the verdict on the pair that was attempted last.
    #[inline]
    pub fn settle(&mut self, is_match: bool, work: u64) {
        let (pair, work_before) = self.attempted;
        if !is_match {
            self.failed_trials += 1;
            self.depth.lose(work - work_before);
            if work - work_before >= WORTH_REMEMBERING {
                self.refuted.insert(pair);
            }
        }
        match &mut self.phase {
            Phase::Searching(search) => return search.settle(is_match, &mut self.partners),
            Phase::InOrder(next, skip) if is_match => (*next, *skip) = (pair.map(|at| at + 1), 0),
            Phase::InOrder(_, skip) => *skip += 1,
            _ => {}
        }
        if is_match {
            self.pair(pair, Role::Open);
        }
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Matches all but the first `settled` entries of each side.
    pub(super) fn start_matching(&mut self, mut pairing: Pairing<'h, H::Value>, settled: usize) {
        let (is_map, sides) = (pairing.kind == Kind::Map, pairing.sides);
        let floor = self.heap.kept_len();
        let [actual_count, expected_count] = sides.map(|entries| {
            let keep = |[key, value]: [H::Value; 2]| {
                self.heap.keep(key);
                if is_map {
                    self.heap.keep(value);
                }
            };
            entries.iter().skip(settled).map(keep).count()
        });
        let count = actual_count + expected_count;
        self.state.work += count as u64;
        // Skipping past the last step ends the phase.
        let skip = if actual_count > 1 && self.avoids_blind_trials() { SKIPS.len() } else { 0 };
        let matcher = Box::new(Matcher {
            floor,
            width: 1 + u32::from(is_map),
            actual_count: actual_count as u32,
            roles: vec![Role::Open; count],
            partners: vec![NONE; count],
            twins: Vec::new(),
            likely: Vec::new(),
            pairs_by_key: self.can_pair_by_key(&mut pairing),
            may_displace: self.may_displace(),
            phase: Phase::InOrder([0, actual_count as u32], skip),
            depth: Depth::default(),
            attempted: ([NONE; 2], 0),
            refuted: HashSet::new(),
            failed_trials: 0,
            futile_searches: 0,
            was_cut_short: false,
        });
        self.state.searches.push(state::Search::Matching(matcher));
        self.frame().stage = Stage::Search;
        self.clear_children(self.heap.kept_len());
    }

    pub(in crate::engine) fn resume_matching(&mut self, matcher: &mut Matcher) -> Step {
        // An index that paused for JavaScript has values of its own on the kept stack.
        if !matches!(matcher.phase, Phase::Indexing(_)) {
            self.clear_children(matcher.values(matcher.count()).start);
        }
        let State { cycles, memo, tangles, .. } = &*self.state;
        if cycles.as_ref().is_some_and(|cycles| cycles.is_tangled(memo, *tangles)) {
            return Err(Stop::Tangled);
        }
        loop {
            let pair = match matcher.phase {
                Phase::InOrder(next, skip) => self.next_in_order(matcher, next, skip),
                Phase::Likely => self.next_likely(matcher),
                Phase::Indexing(_) => self.build_index(matcher).map(|()| None)?,
                Phase::Searching(_) => self.next_candidates(matcher)?,
                Phase::Concluding(next) => return self.conclude(matcher, next),
            };
            let Some(pair) = pair else { continue };
            matcher.attempted = (pair, self.state.work);
            let verdict = if !matcher.refuted.is_empty() && matcher.refuted.contains(&pair) {
                Some(false)
            } else {
                let pairs = [self.keys(matcher, pair), self.values(matcher, pair)];
                self.attempt(&pairs[..matcher.width as usize])
            };
            let Some(is_match) = verdict else { return Ok(()) };
            matcher.settle(is_match, self.state.work);
        }
    }

    #[inline(always)]
    fn keys(&self, matcher: &Matcher, [a, b]: [u32; 2]) -> [H::Value; 2] {
        [self.heap.kept(matcher.values(a).start), self.heap.kept(matcher.values(b).start)]
    }

    #[inline(always)]
    fn values(&self, matcher: &Matcher, [a, b]: [u32; 2]) -> [H::Value; 2] {
        [self.heap.kept(matcher.values(a).end - 1), self.heap.kept(matcher.values(b).end - 1)]
    }

    #[inline(always)]
    fn binds(&mut self, matcher: &Matcher, key: H::Value) -> bool {
        matcher.pairs_by_key
            && is_unambiguous(&self.heap, self.rules, key, &mut self.state.texts[0])
    }

    #[inline(always)]
    fn bind(&mut self, matcher: &mut Matcher, pair: [u32; 2]) {
        let [x, y] = self.values(matcher, pair);
        matcher.bind(pair, if matcher.width == 1 { Glance::Same } else { self.glance(x, y) });
    }

    fn next_in_order(
        &mut self,
        matcher: &mut Matcher,
        [a, b]: [u32; 2],
        skip: usize,
    ) -> Option<[u32; 2]> {
        let Some(pair) = SKIPS.get(skip).map(|skip| [a + skip[0], b + skip[1]]) else {
            self.pair_twins(matcher);
            return None;
        };
        if pair[0] >= matcher.actual_count || pair[1] >= matcher.count() {
            matcher.phase = Phase::InOrder([a, b], if skip == 0 { SKIPS.len() } else { skip + 1 });
            return None;
        }
        let [key, other_key] = self.keys(matcher, pair);
        if !(self.binds(matcher, key) && self.glance(key, other_key) == Glance::Same) {
            return Some(pair);
        }
        self.bind(matcher, pair);
        matcher.phase = Phase::InOrder(pair.map(|member| member + 1), 0);
        None
    }

    fn pair_twins(&mut self, matcher: &mut Matcher) {
        matcher.phase = Phase::Likely;
        self.recall_partners(matcher);
        let [actual, expected] = matcher.free_members();
        let key_of = |member| self.heap.kept(matcher.values(member).start);
        for pair in find_twins(&self.heap, [&actual, &expected], key_of, &mut self.state.texts) {
            if self.binds(matcher, self.keys(matcher, pair)[0]) {
                self.bind(matcher, pair);
            } else {
                matcher.twins.resize(matcher.actual_count as usize, NONE);
                matcher.twins[pair[0] as usize] = pair[1];
                matcher.likely.push(pair);
            }
        }
        if matcher.likely.is_empty() && self.state.cycles.is_none() {
            matcher.likely = guess_partners(&mut self.heap, self.rules, matcher);
        }
    }

    /// In a cyclic value, objects that have been paired before most likely belong together.
    fn recall_partners(&self, matcher: &mut Matcher) {
        let Some(cycles) = &self.state.cycles else { return };
        let id_of = |member: u32| {
            let key = self.heap.kept(matcher.values(member).start);
            (matcher.is_free(member) && self.heap.is_object(key))
                .then(|| self.heap.known_id(key))?
        };
        let [actual, expected] = matcher.sides();
        let by_id: HashMap<_, _> = expected.filter_map(|b| Some((id_of(b)?, b))).collect();
        let with_partner = |a| Some([a, *by_id.get(&cycles.partner(id_of(a)?)?)?]);
        matcher.likely = actual.filter_map(with_partner).collect();
    }

    fn next_likely(&mut self, matcher: &mut Matcher) -> Option<[u32; 2]> {
        while let Some(pair) = matcher.likely.pop() {
            if pair.iter().all(|&member| matcher.is_free(member)) {
                if let Some(&[_, upcoming]) = matcher.likely.iter().nth_back(LOOKAHEAD) {
                    matcher.prefetch(&self.heap, upcoming);
                }
                return Some(pair);
            }
        }
        match matcher.sides()[1].clone().filter(|&b| matcher.is_free(b)).count() {
            0 => matcher.phase = Phase::Concluding(0),
            seekers => self.start_search(matcher, seekers),
        }
        None
    }

    fn next_candidates(&mut self, matcher: &mut Matcher) -> Result<Option<[u32; 2]>, Stop> {
        self.deepen_if_due(matcher);
        let Phase::Searching(search) = &mut matcher.phase else { return Ok(None) };
        match search.next(&matcher.partners) {
            Next::Ask(a, b) => {
                for member in search.upcoming().into_iter().flatten() {
                    matcher.prefetch(&self.heap, member);
                }
                return Ok(Some([a, b]));
            }
            Next::Finished => matcher.phase = Phase::Concluding(0),
            Next::Unmatched(_) if !self.is_reporting() => return Err(Stop::Differ),
            Next::Unmatched(b) => {
                matcher.roles[b as usize] = Role::Unmatched;
                matcher.futile_searches +=
                    usize::from(std::mem::take(&mut matcher.failed_trials) > FUTILE);
                if matcher.futile_searches >= FUTILE.max(self.state.report.limit()) {
                    matcher.was_cut_short = true;
                    matcher.phase = Phase::Concluding(0);
                }
            }
        }
        Ok(None)
    }

    fn conclude(&mut self, matcher: &mut Matcher, next: u32) -> Step {
        let full = self.heap.kept_len() + BATCH * Self::STRIDE;
        let absent = self.heap.absent();
        for member in next..matcher.count() {
            let sides = match matcher.roles[member as usize] {
                Role::Settled => continue,
                _ if self.heap.kept_len() >= full => {
                    matcher.phase = Phase::Concluding(member);
                    return Ok(());
                }
                Role::Unmatched => [None, Some(member)],
                _ if member >= matcher.actual_count => continue,
                Role::Bound => [Some(member), Some(matcher.partners[member as usize])],
                _ if matcher.was_cut_short || !matcher.is_free(member) => continue,
                _ => [Some(member), self.take_unmatched_twin(matcher, member)],
            };
            let value = |member| self.heap.kept(matcher.values(member).end - 1);
            let [a, b] = sides.map(|member| member.map_or(absent, value));
            self.offer(a, b, |heap| heap.kept(matcher.values(member).start))?;
        }
        self.frame().stage = Stage::Done;
        Ok(())
    }

    /// Entries that are left with the same key are reported by their values.
    fn take_unmatched_twin(&mut self, matcher: &mut Matcher, member: u32) -> Option<u32> {
        let twin = *matcher.twins.get(member as usize)?;
        let is_unmatched = *matcher.roles.get(twin as usize)? == Role::Unmatched;
        let [key, other_key] = self.keys(matcher, [member, twin]);
        (is_unmatched && self.glance(key, other_key) != Glance::Different).then(|| {
            matcher.roles[twin as usize] = Role::Settled;
            twin
        })
    }
}
