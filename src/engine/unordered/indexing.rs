//! When to hash a matcher's members, and how deep.
//!
//! An index starts shallow. It is made anew at twice the depth whenever failed trials have cost as
//! much as the last one did, so neither hashing nor trying ever dominates by much.

use super::super::walk::{Step, Walk};
use super::features::{FeatureFinder, Member};
use super::index::{Index, IndexBuilder};
use super::matcher::{Matcher, Phase};
use super::outline::Shapes;
use super::search::Search;
use crate::reader::Heap;

/// Up to this many candidates, or seekers, the search starts without an index.
pub(super) const MOST_TO_TRY_BLIND: usize = 4;
/// How deep hashes go at least before any trial, where blind trials are to be avoided.
const CAUTIOUS_DEPTH: u32 = 16;
/// Features are not remembered, and so cost more with each level.
const CAUTIOUS_PARTIAL_DEPTH: u32 = 4;

#[derive(Default)]
pub(super) struct Depth {
    levels: u32,
    /// Whether a deeper index could tell more members apart.
    can_grow: bool,
    /// How much more work may be lost in failed trials before a deeper index is due.
    patience: u64,
}

impl Depth {
    pub fn lose(&mut self, work: u64) {
        self.patience = self.patience.saturating_sub(work);
    }
}

pub(super) struct Indexing {
    builder: IndexBuilder,
    finder: FeatureFinder,
    /// Counts through the expected members and then the actual ones.
    done: u32,
    work_before: u64,
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    fn digest_work(&mut self) -> u64 {
        self.state.digester.get_or_insert_default().work
    }

    fn cautious_depth(&self) -> u32 {
        if self.rules.is_partial() {
            CAUTIOUS_PARTIAL_DEPTH
        } else {
            CAUTIOUS_DEPTH << self.state.tangles
        }
    }

    /// Starts to look for partners for that many free expected members.
    pub(super) fn start_search(&mut self, matcher: &mut Matcher, seekers: usize) {
        let [actual, expected]: [Vec<u32>; 2] =
            matcher.sides().map(|side| side.filter(|&member| matcher.takes_part(member)).collect());
        let is_cheap =
            seekers.min(actual.len()) <= MOST_TO_TRY_BLIND && !self.avoids_blind_trials();
        if !is_cheap && actual.len() > 1 {
            return self.start_indexing(matcher);
        }
        let patience = 8 * u64::from(matcher.count());
        matcher.depth = Depth { levels: 0, can_grow: actual.len() > MOST_TO_TRY_BLIND, patience };
        let index = Index::blind(matcher.count() as usize, actual, expected);
        matcher.phase = Phase::Searching(Box::new(Search::new(index, matcher.may_displace)));
    }

    #[inline(always)]
    pub(super) fn deepen_if_due(&mut self, matcher: &mut Matcher) {
        let Depth { levels, can_grow, patience } = matcher.depth;
        // Remembered digests make an index look cheap. Without a common budget, each collection in
        // a cyclic value could double the depth once more.
        if patience == 0
            && can_grow
            && (levels < CAUTIOUS_DEPTH || self.digest_work() <= self.state.work)
        {
            self.start_indexing(matcher);
        }
    }

    fn start_indexing(&mut self, matcher: &mut Matcher) {
        matcher.depth =
            Depth { levels: matcher.depth.levels.saturating_mul(2).max(1), ..Depth::default() };
        matcher.phase = Phase::Indexing(Box::new(Indexing {
            builder: IndexBuilder::with_capacity(matcher.sides()[1].len()),
            finder: FeatureFinder::default(),
            done: 0,
            work_before: self.digest_work(),
        }));
    }

    pub(super) fn build_index(&mut self, matcher: &mut Matcher) -> Step {
        let Phase::Indexing(mut indexing) = std::mem::replace(&mut matcher.phase, Phase::Likely)
        else {
            unreachable!("the caller saw the phase");
        };
        let step = self.index_members(matcher, &mut indexing);
        // What a pause leaves on the kept stack is not for the walk to visit.
        self.frame().next = self.heap.kept_len();
        if step.is_err() {
            matcher.phase = Phase::Indexing(indexing);
            return step;
        }
        let digester = self.state.digester.get_or_insert_default();
        digester.computed_objects = 0;
        let index = indexing.builder.finish(matcher.count() as usize, digester.outliner.is_inexact);
        matcher.depth.patience = digester.work - indexing.work_before + u64::from(matcher.count());
        let is_too_shallow =
            self.avoids_blind_trials() && matcher.depth.levels < self.cautious_depth();
        if is_too_shallow && matcher.depth.can_grow && index.is_ambiguous() {
            self.start_indexing(matcher);
        } else {
            matcher.phase = Phase::Searching(Box::new(Search::new(index, matcher.may_displace)));
        }
        Ok(())
    }

    fn index_members(&mut self, matcher: &mut Matcher, indexing: &mut Indexing) -> Step {
        let (heap, rules, levels) = (&mut self.heap, self.rules, matcher.depth.levels);
        let digester = self.state.digester.get_or_insert_default();
        let Indexing { builder, finder, done, .. } = indexing;
        let mut shapes = Shapes::default();
        while *done < matcher.count() {
            let shifted = *done + matcher.sides()[1].start;
            let is_expected = shifted < matcher.count();
            let member = if is_expected { shifted } else { shifted - matcher.count() };
            if matcher.takes_part(member) {
                matcher.prefetch_after(heap, member);
                let values = matcher.values(member);
                let (digest, is_cut_off) = if rules.is_partial() {
                    finder.find(
                        digester,
                        heap,
                        rules,
                        &mut shapes,
                        Member { values, is_expected },
                        levels,
                    )?
                } else {
                    digester.digest(heap, rules, &mut shapes, values, levels)?
                };
                matcher.depth.can_grow |= is_cut_off;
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
}
