//! Trials: children whose failure only tells a search to try another pairing.

use super::state::{Search, Stage};
use super::walk::{Step, Walk};
use crate::reader::Heap;

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Whether all the pairs are equal, if that shows at once. If not, they become a trial of the top
    /// frame, which has no waiting children.
    #[inline(always)]
    pub(super) fn attempt(&mut self, pairs: &[[H::Value; 2]]) -> Option<bool> {
        self.state.work += 1;
        let start = self.heap.kept_len();
        self.state.trials.push(self.state.frames.len());
        let step = pairs.iter().try_for_each(|&[a, b]| self.offer(a, b, |heap| heap.absent()));
        if step.is_ok() && self.heap.kept_len() > start {
            return None;
        }
        self.state.trials.pop();
        self.heap.truncate_kept(start);
        Some(step.is_ok())
    }

    #[inline(never)]
    pub(super) fn resume_search(&mut self) -> Step {
        let mut search = self.state.searches.pop().expect("the stage has its search");
        let step = match &mut search {
            Search::Subsequence(subsequence) => self.resume_subsequence(subsequence),
            Search::Matching(matcher) => self.resume_matching(matcher),
        };
        if self.frame().stage == Stage::Search {
            self.state.searches.push(search);
        }
        step
    }

    #[inline(never)]
    pub(super) fn fail_trial(&mut self) {
        let depth = *self.state.trials.last().expect("a trial is open");
        while self.state.frames.len() > depth {
            if self.frame().stage == Stage::Search {
                self.state.searches.pop();
            }
            self.leave(false);
        }
        self.frame().next = self.heap.kept_len();
        self.end_trial(false);
    }

    #[inline(always)]
    pub(super) fn end_trial(&mut self, is_equal: bool) {
        self.state.trials.pop();
        match self.state.searches.last_mut().expect("a trial has its search") {
            Search::Subsequence(subsequence) => subsequence.settle(is_equal),
            Search::Matching(matcher) => matcher.settle(is_equal, self.state.work),
        }
    }
}
