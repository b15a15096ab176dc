//! Matching the entries of two collections that are not in the same order.
//!
//! Entries with the same key are paired first. The others are indexed by a shallow hash, which is
//! deepened whenever failed trials have cost as much as the last index did.

use std::ops::Range;

use super::super::objects::BATCH;
use super::super::primitives::{Glance, is_unambiguous};
use super::super::walk::{self, Stage, Step, Stop, Walk};
use super::features::FeatureFinder;
use super::index::{Index, IndexBuilder, NONE};
use super::search::{Next, Search};
use super::twins::find_twins;
use crate::reader::{Entries, Heap};

/// Up to this many members on a side are tried without an index.
const MOST_TO_TRY_BLIND: usize = 4;
const FIRST_DEPTH: u32 = 2;
/// How deep hashes go before any trial, where blind trials are to be avoided.
const CAUTIOUS_DEPTH: u32 = 16;
/// A report may stop matching after this many members were sought in vain, as each can take a scan.
const FEWEST_FUTILE_SEARCHES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It may match any member of the other side.
    Open,
    /// Its key is unambiguous, so its value has to match that of its twin.
    Bound,
    /// It is matched for good.
    Settled,
    /// The search found no match for it.
    Unmatched,
}

struct Indexing {
    builder: IndexBuilder,
    finder: FeatureFinder,
    /// Counts through the expected members and then the actual ones.
    done: u32,
    work_before: u64,
}

enum Phase {
    /// Trying the open members against their twins, from this one on.
    Twins(u32),
    Indexing(Box<Indexing>),
    Searching(Search),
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
    twins: Vec<u32>,
    /// The pair that failed in lockstep.
    refuted: Option<(u32, u32)>,
    phase: Phase,
    may_displace: bool,
    depth: u32,
    can_go_deeper: bool,
    /// How much more work may be lost in failed trials before a deeper index is due.
    patience: u64,
    work_before_trial: u64,
    /// Since a member was last found unmatched.
    failed_trials: usize,
    futile_searches: usize,
    was_cut_short: bool,
}

impl Matcher {
    fn count(&self) -> u32 {
        self.roles.len() as u32
    }

    fn sides(&self) -> [Range<u32>; 2] {
        [0..self.actual_count, self.actual_count..self.count()]
    }

    /// The position of a member's key in the kept stack.
    fn position(&self, member: u32) -> u32 {
        self.floor + member * self.width
    }

    fn is_free(&self, member: u32) -> bool {
        self.roles[member as usize] == Role::Open && self.partners[member as usize] == NONE
    }

    fn takes_part(&self, member: u32) -> bool {
        self.is_free(member) || (self.may_displace && self.roles[member as usize] == Role::Open)
    }

    fn pair(&mut self, a: u32, b: u32, role: Role) {
        (self.partners[a as usize], self.partners[b as usize]) = (b, a);
        (self.roles[a as usize], self.roles[b as usize]) = (role, role);
    }

    /// Takes the verdict on the pair that was attempted last.
    pub fn settle(&mut self, is_match: bool, work: u64) {
        if !is_match {
            self.failed_trials += 1;
            self.patience = self.patience.saturating_sub(work - self.work_before_trial);
        }
        match self.phase {
            Phase::Searching(ref mut search) => search.settle(is_match, &mut self.partners),
            Phase::Twins(next) if is_match => {
                self.pair(next - 1, self.twins[next as usize - 1], Role::Open)
            }
            _ => {}
        }
    }

    fn start_indexing(&mut self, work_before: u64) {
        self.depth = FIRST_DEPTH.max(self.depth.saturating_mul(2));
        self.can_go_deeper = false;
        let builder = IndexBuilder::with_capacity(self.sides()[1].len());
        let finder = FeatureFinder::default();
        self.phase = Phase::Indexing(Box::new(Indexing { builder, finder, done: 0, work_before }));
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Takes over from the lockstep, whose last pair `was_tried` or only glanced at.
    #[inline(never)]
    pub(super) fn start_matching(
        &mut self,
        is_map: bool,
        sides: [Entries<'h, H::Value>; 2],
        was_tried: bool,
    ) -> Step {
        if was_tried && sides[0].size == 1 && !self.is_reporting() {
            return Err(Stop::Differ);
        }
        let (floor, cursors) = (self.heap.kept_len(), self.frame().cursors);
        let pairs_by_key =
            if is_map { self.frame().pairs_by_key } else { self.can_pair_by_key(&sides) };
        // In a cyclic value matches rest on assumptions, which need not be transitive.
        let may_displace = !self.rules.is_transitive() || self.state.cycles.is_some();
        let [(actual_count, a_prefix), (expected_count, b_prefix)] = [0, 1].map(|side| {
            let (entries, mut count, mut prefix) = (&sides[side], 0, 0);
            for position in entries.positions() {
                if position < cursors[side] as usize {
                    if !may_displace {
                        continue;
                    }
                    prefix += 1;
                }
                count += 1;
                self.heap.keep(entries.key(position));
                if is_map {
                    self.heap.keep(entries.value(position));
                }
            }
            (count, prefix)
        });
        let (count, prefix) =
            ((actual_count + expected_count) as usize, u32::min(a_prefix, b_prefix));
        self.state.work += count as u64;
        let mut matcher = Box::new(Matcher {
            floor,
            width: 1 + u32::from(is_map),
            actual_count,
            roles: vec![Role::Open; count],
            partners: vec![NONE; count],
            twins: vec![NONE; actual_count as usize],
            refuted: was_tried.then_some((prefix, actual_count + prefix)),
            phase: Phase::Twins(0),
            may_displace,
            depth: 0,
            can_go_deeper: true,
            patience: u64::MAX,
            work_before_trial: 0,
            failed_trials: 0,
            futile_searches: 0,
            was_cut_short: false,
        });
        self.pair_known_members(&mut matcher, prefix, pairs_by_key);
        self.state.searches.push(walk::Search::Matching(matcher));
        self.frame().stage = Stage::Search;
        self.clear_children(self.heap.kept_len());
        Ok(())
    }

    /// Pairs the first `prefix` members, which matched in lockstep, and those bound by their keys.
    fn pair_known_members(&mut self, matcher: &mut Matcher, prefix: u32, pairs_by_key: bool) {
        let (heap, floor, width) = (&self.heap, matcher.floor, matcher.width);
        let key_of = |member: u32| heap.kept(floor + member * width);
        let (rules, texts) = (self.rules, &mut self.state.texts);
        let rest = matcher.sides().map(|side| side.start + prefix..side.end);
        find_twins(heap, rest, key_of, texts, |a, b| matcher.twins[a as usize] = b);
        for a in 0..matcher.actual_count {
            let twin = matcher.twins[a as usize];
            if a >= prefix && twin == NONE {
                continue;
            }
            let is_bound = pairs_by_key && is_unambiguous(heap, rules, key_of(a), &mut texts[0]);
            if a < prefix {
                matcher.pair(
                    a,
                    matcher.actual_count + a,
                    if is_bound { Role::Settled } else { Role::Open },
                );
            } else if is_bound {
                matcher.pair(a, twin, if width == 1 { Role::Settled } else { Role::Bound });
            }
        }
    }

    pub(in crate::engine) fn resume_matching(&mut self, matcher: &mut Matcher) -> Step {
        // An index that paused for JavaScript has values of its own on the kept stack.
        if !matches!(matcher.phase, Phase::Indexing(_)) {
            self.clear_children(matcher.position(matcher.count()));
        }
        loop {
            let pair = match matcher.phase {
                Phase::Twins(next) => self.next_twins(matcher, next),
                Phase::Indexing(_) => {
                    let step = self.build_index(matcher);
                    self.frame().next = self.heap.kept_len();
                    step.map(|()| None)?
                }
                Phase::Searching(_) => self.next_candidates(matcher)?,
                Phase::Concluding(next) => return self.conclude(matcher, next),
            };
            let Some((a, b)) = pair else { continue };
            matcher.work_before_trial = self.state.work;
            let [a_key, b_key] = [a, b].map(|member| matcher.position(member));
            let pairs = [0, matcher.width - 1]
                .map(|at| [self.heap.kept(a_key + at), self.heap.kept(b_key + at)]);
            let verdict = if matcher.refuted == pair {
                Some(false)
            } else {
                self.attempt(&pairs[..matcher.width as usize])
            };
            let Some(is_match) = verdict else { return Ok(()) };
            matcher.settle(is_match, self.state.work);
        }
    }

    fn digest_work(&mut self) -> u64 {
        self.state.digester.get_or_insert_default().work
    }

    /// Remembered digests make an index look cheap. Without a common budget, each collection in a
    /// cyclic value could double the depth once more.
    fn can_afford_depth(&mut self, depth: u32) -> bool {
        depth < CAUTIOUS_DEPTH || self.digest_work() <= self.state.work
    }

    fn next_twins(&mut self, matcher: &mut Matcher, next: u32) -> Option<(u32, u32)> {
        let has_twin = |&a: &u32| matcher.twins[a as usize] != NONE && matcher.is_free(a);
        if let Some(a) = (next..matcher.actual_count).find(has_twin) {
            matcher.phase = Phase::Twins(a + 1);
            return Some((a, matcher.twins[a as usize]));
        }
        if !matcher.sides()[1].clone().any(|b| matcher.is_free(b)) {
            matcher.phase = Phase::Concluding(0);
            return None;
        }
        let [actual, expected]: [Vec<u32>; 2] =
            matcher.sides().map(|side| side.filter(|&member| matcher.takes_part(member)).collect());
        let most_blind = if self.avoids_blind_trials() { 1 } else { MOST_TO_TRY_BLIND };
        if actual.len() <= most_blind || (expected.len() == 1 && self.rules.is_partial()) {
            let index = Index::blind(matcher.roles.len(), actual, expected);
            matcher.phase = Phase::Searching(Search::new(index, matcher.may_displace));
            matcher.can_go_deeper = false;
        } else {
            matcher.start_indexing(self.digest_work());
        }
        None
    }

    fn build_index(&mut self, matcher: &mut Matcher) -> Step {
        let Phase::Indexing(mut indexing) = std::mem::replace(&mut matcher.phase, Phase::Twins(0))
        else {
            unreachable!("the caller saw the phase");
        };
        if let Err(stop) = self.index_members(matcher, &mut indexing) {
            matcher.phase = Phase::Indexing(indexing);
            return Err(stop);
        }
        let work = self.digest_work();
        let digester = self.state.digester.get_or_insert_default();
        digester.computed_objects = 0;
        let index = indexing.builder.finish(matcher.roles.len(), digester.outliner.is_inexact);
        matcher.patience = work - indexing.work_before + u64::from(matcher.count());
        let is_too_shallow = self.avoids_blind_trials() && matcher.depth < CAUTIOUS_DEPTH;
        if is_too_shallow && matcher.can_go_deeper && index.is_ambiguous() {
            matcher.start_indexing(work);
        } else {
            matcher.phase = Phase::Searching(Search::new(index, matcher.may_displace));
        }
        Ok(())
    }

    fn index_members(&mut self, matcher: &mut Matcher, indexing: &mut Indexing) -> Step {
        let (heap, rules) = (&mut self.heap, self.rules);
        let digester = self.state.digester.get_or_insert_default();
        let Indexing { builder, finder, done, .. } = indexing;
        while *done < matcher.count() {
            let shifted = *done + matcher.actual_count;
            let is_expected = shifted < matcher.count();
            let member = if is_expected { shifted } else { shifted - matcher.count() };
            if matcher.takes_part(member) {
                let values = matcher.position(member)..matcher.position(member + 1);
                let (digest, is_cut_off) = if rules.is_partial() {
                    finder.find(digester, heap, rules, values, matcher.depth, is_expected)?
                } else {
                    digester.digest(heap, rules, values, matcher.depth)?
                };
                matcher.can_go_deeper |= is_cut_off;
                if is_expected {
                    builder.add_expected(member, digest, &finder.features);
                } else {
                    builder.add_actual(member, digest, &finder.features);
                }
            }
            *done += 1;
        }
        Ok(())
    }

    fn next_candidates(&mut self, matcher: &mut Matcher) -> Result<Option<(u32, u32)>, Stop> {
        if matcher.patience == 0 && matcher.can_go_deeper && self.can_afford_depth(matcher.depth) {
            matcher.start_indexing(self.digest_work());
            return Ok(None);
        }
        let Phase::Searching(search) = &mut matcher.phase else {
            unreachable!("the caller saw the phase");
        };
        match search.next(&matcher.partners) {
            Next::Ask(a, b) => return Ok(Some((a, b))),
            Next::Finished => matcher.phase = Phase::Concluding(0),
            Next::Unmatched(_) if !self.is_reporting() => return Err(Stop::Differ),
            Next::Unmatched(b) => {
                matcher.roles[b as usize] = Role::Unmatched;
                let was_long = std::mem::take(&mut matcher.failed_trials) > FEWEST_FUTILE_SEARCHES;
                matcher.futile_searches += usize::from(was_long);
                if matcher.futile_searches >= FEWEST_FUTILE_SEARCHES.max(self.state.report.limit())
                {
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
            if self.heap.kept_len() >= full {
                matcher.phase = Phase::Concluding(member);
                return Ok(());
            }
            let key = self.heap.kept(matcher.position(member));
            let twin = matcher.twins.get(member as usize).copied().unwrap_or(NONE);
            let sides = match matcher.roles[member as usize] {
                Role::Unmatched => [None, Some(member)],
                _ if member >= matcher.actual_count => continue,
                Role::Bound => [Some(member), Some(twin)],
                _ if matcher.was_cut_short || !matcher.is_free(member) => continue,
                // Entries that are left with the same key are reported by their values.
                _ if matcher.roles.get(twin as usize) == Some(&Role::Unmatched)
                    && self.glance(key, key) != Glance::Different =>
                {
                    matcher.roles[twin as usize] = Role::Settled;
                    [Some(member), Some(twin)]
                }
                _ => [Some(member), None],
            };
            let value = |member| self.heap.kept(matcher.position(member + 1) - 1);
            let [a, b] = sides.map(|member| member.map_or(absent, value));
            self.offer(a, b, |_| key)?;
        }
        self.frame().stage = Stage::Done;
        Ok(())
    }
}
