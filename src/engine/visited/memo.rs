//! Memoisation of pairs of objects, so that shared sub-graphs are compared once.
//!
//! Recording every pair would cost a tree more than comparing it. So a pair is recorded only once
//! the work beneath it that no other record covers is worth one, and records are not consulted until
//! one turns out to be of use. The work stays linear in the number of distinct pairs.

use std::hash::Hash;
use std::ops::Range;

use hashbrown::HashMap;

const MIN_WORK_TO_RECORD: u32 = 2048;
const MIN_SHARED_WORK_TO_RECORD: u32 = 32;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::engine) enum Known {
    Equal,
    Differ,
    /// They differ, and the report says how.
    Reported,
    /// Equal unless a speculation fails. Holds the pair's position among the assumptions.
    Assumed(u32),
}

pub(in crate::engine) struct Memo<Pair> {
    pub pairs: HashMap<Pair, Known>,
    pub is_consulted: bool,
    /// The uncovered work from which a pair is recorded.
    threshold: u32,
    /// The work that records cover. Only differences of it matter, so it may wrap.
    covered: u32,
    /// The records that have been or may yet be made a second time without being shared.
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
    /// Whether pairs are seen to come up more than once.
    #[inline(always)]
    pub fn has_sharing(&self) -> bool {
        self.threshold == MIN_SHARED_WORK_TO_RECORD
    }

    /// To be taken when a pair is opened, with all the work so far.
    #[inline(always)]
    pub fn mark(&self, work: u64) -> u32 {
        (work as u32).wrapping_sub(self.covered)
    }

    /// Whether the pair that was opened at `mark` is to be recorded, now that it is done.
    #[inline(always)]
    pub fn covers(&mut self, mark: u32, work: u64) -> bool {
        let uncovered = self.mark(work).wrapping_sub(mark);
        let is_worth_it = uncovered >= self.threshold;
        if is_worth_it {
            self.covered = self.covered.wrapping_add(uncovered);
        }
        is_worth_it
    }

    /// Says that what has been recorded is about to be compared again. That is taken for no sharing,
    /// but only once for each record.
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
