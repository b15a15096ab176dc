//! Decides whether two values are equal, and where they differ. Every rule is written here, once,
//! for any [`Reader`].
#![forbid(unsafe_code)]

mod bytes;
mod classes;
mod cycles;
mod elements;
mod equivalence;
mod fields;
mod memo;
mod objects;
mod plans;
mod primitives;
mod recall;
mod report;
mod routes;
mod rules;
mod skim;
mod state;
mod subsequence;
#[cfg(test)]
mod tests;
mod trials;
mod unordered;
mod walk;

use crate::reader::{Heap, Reader};
use plans::PlanStore;
pub use report::Report;
pub use rules::{Line, Mode, Rules, Tolerance};
use state::State;
pub use walk::MOST_NESTED_COMPUTED;
use walk::{Stop, Walk};

/// An engine is not kept for reuse once one of its lists has grown past this.
const MOST_ITEMS_TO_KEEP: usize = 1 << 15;

/// Keeps a depth within its type; no comparison that fits in memory gets there.
const MOST_DOUBLINGS: u32 = 26;

#[derive(Debug, PartialEq)]
pub enum Failure<E> {
    Reader(E),
    /// More than [`MOST_NESTED_COMPUTED`] computed objects lie inside one another.
    Endless,
}

/// The working memory of one comparison at a time. Reusing it spares small ones any allocation.
#[derive(Default)]
pub struct Engine {
    state: State,
    plans: PlanStore,
}

impl Engine {
    /// Compares the reader's two inputs.
    #[inline(always)]
    pub fn is_equal<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<bool, Failure<R::Error>> {
        self.run::<R, false>(reader, rules)
    }

    /// Finds up to `limit` differences.
    pub fn differences<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        limit: usize,
    ) -> Result<Report, Failure<R::Error>> {
        self.state.report = Report::new(limit);
        let mut heap = reader.heap();
        heap.keep(heap.absent()); // The inputs have no key.
        drop(heap);
        let outcome = self.run::<R, true>(reader, rules);
        let report = std::mem::take(&mut self.state.report);
        outcome.map(|_| report)
    }

    #[inline(always)]
    fn run<R: Reader, const REPORT: bool>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<bool, Failure<R::Error>> {
        let stride = 2 + u32::from(REPORT);
        // Under the classic rules, or with ignored indices, a skim's one rule does not do.
        self.state.start(stride, rules.nan_equals_nan() && rules.ignored_indices.is_empty());
        let mut stop = self.walk::<_, REPORT>(reader.heap(), rules).begin();
        loop {
            match stop {
                Stop::Finished
                    if !self.state.skips_searches || !self.state.report.differences.is_empty() =>
                {
                    return Ok(true);
                }
                Stop::Differ => return Ok(false),
                Stop::Endless => return Err(Failure::Endless),
                Stop::Pending => reader.fetch().map_err(Failure::Reader)?,
                Stop::Cycle | Stop::GapInPath | Stop::Tangled | Stop::Finished => {
                    reader.heap().truncate_kept(stride);
                    self.start_again(stride, stop);
                }
            }
            stop = self.walk::<_, REPORT>(reader.heap(), rules).run();
        }
    }

    #[inline(always)]
    fn walk<'w, 'h, H: Heap<'h>, const REPORT: bool>(
        &'w mut self,
        heap: H,
        rules: &'w Rules,
    ) -> Walk<'w, 'h, H, REPORT> {
        Walk::new(heap, rules, &mut self.state, &mut self.plans)
    }

    /// Starts a more careful walk, with a frame for every object. The reader keeps what it has
    /// fetched, so no getter runs a second time.
    #[cold]
    fn start_again(&mut self, stride: u32, reason: Stop) {
        let (state, has_cycle) = (&mut self.state, reason != Stop::GapInPath);
        let tangles = state.tangles + u32::from(reason == Stop::Tangled);
        state.start(stride, false);
        state.cycles = has_cycle.then(Box::default);
        state.memo.is_consulted = has_cycle;
        // After each tangle hashes go twice as deep. Before that, it is worth one quick walk to look
        // for a difference that takes no search.
        (state.tangles, state.skips_searches) =
            (tangles.min(MOST_DOUBLINGS), reason == Stop::Tangled && tangles == 1);
        state.report = Report::new(state.report.limit());
    }

    /// Whether it holds so little memory that it may be kept for the next comparison.
    #[inline(always)]
    pub fn is_small(&self) -> bool {
        let State { frames, searches, memo, cycles, digester, keys, texts, .. } = &self.state;
        let capacities = frames.capacity()
            | memo.pairs.capacity()
            | keys.capacity()
            | texts[0].capacity()
            | texts[1].capacity()
            | self.plans.capacity();
        let has_extras = !searches.is_empty() || cycles.is_some() || digester.is_some();
        capacities <= MOST_ITEMS_TO_KEEP
            && !(has_extras && self.state.work > MOST_ITEMS_TO_KEEP as u64)
    }
}
