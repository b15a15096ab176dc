//! How the walk notices the pairs that it has met before: shared ones, and those on a cycle.

use super::cycles::Rings;
use super::memo::{Known, Pair};
use super::state::State;
use super::walk::{Step, Stop, Walk};
use crate::reader::Heap;

/// Most data is shallower than this, and is spared the search for a cycle.
const DEPTH_OF_SUSPICION: usize = 16;
/// The longest path that is searched for an object which both sides share.
const LONGEST_PATH_TO_SCAN: usize = 64;

pub(super) enum Recalled {
    /// There is nothing to compare or to report.
    Done,
    /// With how to enter the pair in the cycles, if they are kept.
    Unknown(Option<(Pair, Rings)>),
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    #[inline(always)]
    pub(super) fn recall(&mut self, a: H::Value, b: H::Value) -> Result<Recalled, Stop> {
        // Here a trial that comes back to an open pair would fail by that pair's other differences.
        if REPORT
            && self.is_in_trial()
            && self.state.cycles.is_none()
            && self.is_near_top_of_path(a)
        {
            return Err(Stop::Cycle);
        }
        if self.state.memo.is_consulted {
            self.consult_memo(a, b)
        } else {
            Ok(Recalled::Unknown(None))
        }
    }

    /// Comes just before a pair gets its frame.
    #[inline(always)]
    pub(super) fn watch_for_cycles(
        &mut self,
        [a, b]: [H::Value; 2],
        visit: Option<(Pair, Rings)>,
    ) -> Step {
        let is_in_trial = self.is_in_trial();
        if let (Some(cycles), Some((pair, rings))) = (&mut self.state.cycles, visit) {
            cycles.enter(&mut self.state.memo, pair, rings, is_in_trial);
        } else if self.state.frames.len() > DEPTH_OF_SUSPICION {
            // Brent's method: a cycle meets again whatever lies at the last power of two.
            let [x, y] = self.pair_at(1 << (self.state.frames.len() - 1).ilog2());
            if x == a || y == b {
                return Err(Stop::Cycle);
            }
        }
        Ok(())
    }

    /// An object equals itself, but meeting it on the path shows a cycle that the walk would miss.
    pub(super) fn visit_shared(&mut self, object: H::Value) -> Step {
        if !self.rules.rings_must_close_together() {
            return Ok(());
        }
        if self.state.cycles.is_some() {
            return self.consult_memo(object, object).map(drop);
        }
        if self.state.has_skipped_frames {
            return Err(Stop::GapInPath);
        }
        let depth = self.state.frames.len();
        if depth > LONGEST_PATH_TO_SCAN || (1..depth).any(|at| self.pair_at(at).contains(&object)) {
            return Err(Stop::Cycle);
        }
        Ok(())
    }

    fn is_near_top_of_path(&mut self, actual: H::Value) -> bool {
        (1..self.state.frames.len())
            .rev()
            .take(DEPTH_OF_SUSPICION)
            .any(|at| self.pair_at(at)[0] == actual)
    }

    #[inline(never)]
    fn consult_memo(&mut self, a: H::Value, b: H::Value) -> Result<Recalled, Stop> {
        let State { cycles, memo, .. } = self.state;
        let (known, visit) = if let Some(cycles) = cycles {
            let pair = (self.heap.identify(a), self.heap.identify(b));
            match cycles.meet(memo, self.rules, pair) {
                // Only a trial knows that they differ; the report has yet to say how.
                Ok(Known::Differ) if REPORT && memo.pairs.get(&pair) == Some(&Known::Differ) => {
                    (Some(Known::Differ), Some((pair, Rings::InStep)))
                }
                Ok(Known::Differ) => return Err(Stop::Differ),
                Ok(known) => (Some(known), None),
                Err(rings) => (None, Some((pair, rings))),
            }
        } else {
            let pair = self.heap.known_id(a).and_then(|a| Some((a, self.heap.known_id(b)?)));
            (pair.and_then(|pair| memo.recall(pair)), None)
        };
        match known {
            Some(Known::Equal | Known::Assumed(_)) => Ok(Recalled::Done),
            Some(Known::Reported) if self.is_reporting() => {
                self.mark_path_as_reported();
                Ok(Recalled::Done)
            }
            Some(_) if !self.is_reporting() => Err(Stop::Differ),
            _ => Ok(Recalled::Unknown(visit)),
        }
    }

    #[inline(always)]
    pub(super) fn uncovered_work(&self) -> u32 {
        (self.state.work as u32).wrapping_sub(self.state.memo.covered)
    }

    /// Comes just before the top frame closes.
    #[inline(always)]
    pub(super) fn remember_top_pair(&mut self, is_equal: bool, uncovered_work_before: u32) {
        let work = self.uncovered_work().wrapping_sub(uncovered_work_before);
        let was_reported = REPORT && self.state.report.leave(self.state.frames.len() - 1);
        let State { cycles, memo, .. } = self.state;
        if let Some(cycles) = cycles {
            let pair = cycles.leave(memo, is_equal);
            if was_reported {
                memo.note(pair, Known::Reported);
            }
        } else if work >= memo.threshold {
            let known = if is_equal { Known::Equal } else { Known::Differ };
            self.note_top_pair(work, if was_reported { Known::Reported } else { known });
        }
    }

    #[inline(never)]
    fn note_top_pair(&mut self, work: u32, known: Known) {
        let pair = self.ids_at(self.state.frames.len() - 1);
        let memo = &mut self.state.memo;
        memo.note(pair, known);
        memo.covered = memo.covered.wrapping_add(work);
    }

    pub(super) fn ids_at(&mut self, depth: usize) -> Pair {
        let [a, b] = self.pair_at(depth);
        (self.heap.identify(a), self.heap.identify(b))
    }
}
