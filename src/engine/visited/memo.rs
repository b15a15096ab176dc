//! Memoisation of pairs of objects, so that shared sub-graphs are compared once.
//!
//! For a tree, recording every pair would cost more than the comparison. So a pair is recorded only if
//! enough work lies beneath it that no other record covers, and records are not consulted until one
//! would have been of use. The work stays linear in the number of distinct pairs.

use std::hash::Hash;
use std::ops::Range;

use hashbrown::HashMap;

/// The uncovered work from which a pair is recorded, while the values look like trees.
const MIN_WORK_TO_RECORD: u32 = 2048;
/// The uncovered work from which a pair is recorded, once pairs are known to recur.
const MIN_SHARED_WORK_TO_RECORD: u32 = 32;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::engine) enum Known {
    Equal,
    Differ,
    /// The objects differ, and the report already says how.
    Reported,
    /// Equal unless a speculation fails. Holds the pair's position among the assumptions.
    Assumed(u32),
}

pub(in crate::engine) struct Memo<Pair> {
    pub pairs: HashMap<Pair, Known>,
    /// Whether look-ups are worth their cost: a pair has been recorded twice, or as not equal.
    pub is_consulted: bool,
    /// The uncovered work from which a pair is recorded. It drops once pairs recur.
    threshold: u32,
    /// The total work beneath recorded pairs. Only differences between its values matter, so it may wrap.
    covered: u32,
    /// One item for each repeated record that is not to count as sharing; see [`Memo::expect_repeats`].
    excused: Range<u32>,
}

impl<Pair> Default for Memo<Pair> {
    #[inline(always)]
    fn default() -> Self {
        let threshold = MIN_WORK_TO_RECORD;
        Self { pairs: HashMap::new(), is_consulted: false, threshold, covered: 0, excused: 0..0 }
    }
}

impl<Pair: Eq + Hash> Memo<Pair> {
    /// Whether pairs have come up more than once, or are likely to because a costly speculation failed.
    #[inline(always)]
    pub fn has_sharing(&self) -> bool {
        self.threshold == MIN_SHARED_WORK_TO_RECORD
    }

    /// The part of the total `work` that no record covers. Taken as a pair opens, for [`Memo::claim_if_costly`].
    #[inline(always)]
    pub fn mark(&self, work: u64) -> u32 {
        (work as u32).wrapping_sub(self.covered)
    }

    /// Whether to record the finished pair that was opened at `mark`. If so, its work counts as covered.
    #[inline(always)]
    pub fn claim_if_costly(&mut self, mark: u32, work: u64) -> bool {
        let uncovered = self.mark(work).wrapping_sub(mark);
        let is_worth_it = uncovered >= self.threshold;
        if is_worth_it {
            self.covered = self.covered.wrapping_add(uncovered);
        }
        is_worth_it
    }

    /// Announces that the recorded pairs are about to be compared again, so that one repeat for each
    /// record is not mistaken for sharing.
    pub fn expect_repeats(&mut self) {
        self.excused.end = self.pairs.len() as u32;
    }

    #[inline(never)]
    pub fn record(&mut self, pair: Pair, known: Known) {
        let was_known = self.pairs.insert(pair, known).is_some() && self.excused.next().is_none();
        self.is_consulted |= was_known || known != Known::Equal;
        if was_known || known == Known::Differ {
            self.threshold = MIN_SHARED_WORK_TO_RECORD;
        }
    }

    #[inline(never)]
    pub fn look_up(&mut self, pair: Pair) -> Option<Known> {
        let known = self.pairs.get(&pair).copied()?;
        self.threshold = MIN_SHARED_WORK_TO_RECORD;
        Some(known)
    }
}
