//! Partial arrays: the expected elements have to occur among the actual ones, in order.

use super::elements::sorted_elements;
use super::state::{Search, Stage};
use super::walk::{Step, Walk};
use crate::reader::{Body, Heap};

/// Positions in the kept stack, which holds the actual elements and then pairs of an expected
/// index and element. Taking the first match for each element is never wrong.
pub(super) struct Subsequence {
    /// The actual element after the last match.
    after_match: u32,
    candidate: u32,
    actual_end: u32,
    wanted: u32,
    expected_end: u32,
}

impl Subsequence {
    pub fn settle(&mut self, is_match: bool) {
        self.candidate += 1;
        if is_match {
            self.after_match = self.candidate;
            self.wanted += 2;
        }
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Whether the elements of two arrays could match other than index by index.
    #[inline(always)]
    pub(super) fn needs_subsequence(&mut self, [a, b]: &[Body<'h, H>; 2]) -> bool {
        self.rules.is_partial() && !(a.length() == b.length() && self.is_filled(*b))
    }

    #[inline(never)]
    pub(super) fn start_subsequence(&mut self, [a, b]: [Body<'h, H>; 2]) {
        let start = self.heap.kept_len();
        for (_, value) in sorted_elements(&mut self.heap, self.rules, &a) {
            self.heap.keep(value);
        }
        let actual_end = self.heap.kept_len();
        for (index, value) in sorted_elements(&mut self.heap, self.rules, &b) {
            let index = self.heap.number(index.into());
            self.heap.keep(index);
            self.heap.keep(value);
        }
        let expected_end = self.heap.kept_len();
        self.state.work += u64::from(expected_end - start);
        self.state.searches.push(Search::Subsequence(Subsequence {
            after_match: start,
            candidate: start,
            actual_end,
            wanted: actual_end,
            expected_end,
        }));
        self.frame().stage = Stage::Search;
        self.clear_children(expected_end);
    }

    pub(super) fn resume_subsequence(&mut self, search: &mut Subsequence) -> Step {
        self.clear_children(search.expected_end);
        while search.wanted < search.expected_end {
            let wanted = self.heap.kept(search.wanted + 1);
            if search.candidate == search.actual_end {
                let index = self.heap.kept(search.wanted);
                search.candidate = search.after_match;
                search.wanted += 2;
                return self.offer(self.heap.absent(), wanted, |_| index);
            }
            match self.attempt(&[[self.heap.kept(search.candidate), wanted]]) {
                Some(is_match) => search.settle(is_match),
                None => return Ok(()),
            }
        }
        self.frame().stage = Stage::Fields;
        Ok(())
    }
}
