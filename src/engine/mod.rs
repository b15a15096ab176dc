//! Decides whether two values are equal, and where they differ. Every rule is written here, once,
//! for any [`Reader`].
#![forbid(unsafe_code)]

// Each module uses only those of the groups above its own.
mod memo;
mod presets;
mod rules;

mod hash;
mod primitives;

mod fast_path;
mod worklist;

mod properties;

mod elements;
mod kinds;
mod visited;

mod report;
mod structural_hash;
mod subsequence;

mod unordered;

mod walk;

#[cfg(test)]
mod tests;

use crate::reader::{Reader, Session, ShapeStore, View};
pub use presets::{Mode, Preset, Release, RunnerMatcher};
pub use report::{Report, ReportOptions};
pub use rules::{Descent, Rules, Tolerance};
pub use visited::MOST_PAIRS_IN_CYCLES;
use walk::{State, Walk};
use worklist::Stop;
pub use worklist::{Limit, MOST_NESTED_COMPUTED};

/// An engine is not kept for reuse once one of its lists has grown past this.
const MOST_ITEMS_TO_KEEP: usize = 1 << 15;

/// Keeps a depth within its type; no comparison that fits in memory gets there.
const MOST_DOUBLINGS: u32 = 26;

/// The working memory of one comparison at a time. Reusing it spares small ones most allocations.
#[derive(Default)]
pub struct Engine {
    state: State,
    shapes: ShapeStore,
}

impl Engine {
    /// Compares the reader's two inputs.
    #[inline(always)]
    pub fn is_equal<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Result<bool, Limit>, R::Error> {
        self.state.stack.has_report = false;
        self.run(reader, rules)
    }

    pub fn differences<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        options: ReportOptions,
    ) -> Result<Result<Report, Limit>, R::Error> {
        self.state.report = Report::new(options);
        let mut session = reader.session();
        session.push_root(session.absent()); // The inputs have no key.
        drop(session);
        self.state.stack.has_report = true;
        let outcome = self.run(reader, rules);
        let report = std::mem::take(&mut self.state.report);
        Ok(outcome?.map(|_| report))
    }

    #[inline(always)]
    fn run<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Result<bool, Limit>, R::Error> {
        let scope = rules.scope();
        self.state.reset(false);
        self.state.js_walk = None;
        let mut stop =
            Walk::new(reader.session(), (rules, &scope), &mut self.state, &mut self.shapes).begin();
        loop {
            let is_conclusive =
                !self.state.unordered.skips_searches || !self.state.report.differences.is_empty();
            match stop {
                Stop::Finished if is_conclusive => return Ok(Ok(true)),
                Stop::Differ => return Ok(Ok(false)),
                Stop::Exceeded(limit) => return Ok(Err(limit)),
                Stop::Pending => reader.fetch()?,
                Stop::Cycle | Stop::Stalled | Stop::Finished => {
                    reader.session().truncate_roots(self.state.stack.frames[0].floor);
                    self.start_again(stop == Stop::Stalled);
                }
            }
            stop = Walk::new(reader.session(), (rules, &scope), &mut self.state, &mut self.shapes)
                .run();
        }
    }

    /// Starts a walk that tracks cycles. The reader keeps what it has fetched, so no getter runs a
    /// second time.
    #[cold]
    fn start_again(&mut self, has_stalled: bool) {
        let state = &mut self.state;
        let stalls = state.unordered.stalls + u32::from(has_stalled);
        state.reset(true);
        // After each stall hashes go twice as deep. Before that, it is worth one quick walk to look
        // for a difference that takes no search.
        state.unordered.stalls = stalls.min(MOST_DOUBLINGS);
        state.unordered.skips_searches = has_stalled && stalls == 1;
        state.report = Report::new(state.report.options);
    }

    /// Whether it holds so little memory that it may be kept for the next comparison.
    #[inline(always)]
    pub fn is_small(&self) -> bool {
        let State { stack, visited, .. } = &self.state;
        let capacities = stack.frames.capacity()
            | visited.memo.pairs.capacity()
            | stack.texts[0].capacity()
            | stack.texts[1].capacity()
            | self.shapes.capacity();
        capacities <= MOST_ITEMS_TO_KEEP
            && self.state.js_walk.as_ref().is_none_or(|walk| walk.capacity() <= MOST_ITEMS_TO_KEEP)
            && !(self.state.has_extras() && stack.work > MOST_ITEMS_TO_KEEP as u64)
    }
}
