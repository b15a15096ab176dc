//! When the JavaScript walk is asked, and about how much. Two standard methods decide:
//!
//! - **Galloping.** Questions form a streak while each comes at once after the last answer. A question's
//!   fuel is the work of its streak so far, so a long streak takes a logarithmic number of calls, and
//!   JavaScript's work on values that could be read in place stays in proportion to that on the others.
//! - **Exponential backoff.** After the first, second, third … doubt in a row, the next 0, 1, 3 … pairs
//!   are not asked about, and go straight to snapshots.

/// A call takes about as long as JavaScript does for this many values.
const WORK_OF_A_CALL: u64 = 64;

#[derive(Default)]
pub(super) struct Schedule {
    answers_in_streak: u32,
    work_in_streak: u32,
    /// The comparison's total work when the last answer had been used.
    work_at_answer: u64,
    doubts_in_a_row: u32,
    pairs_to_skip: u32,
}

/// Each `work` is the comparison's total so far.
impl Schedule {
    /// Whether the engine has done so little since the last answer that JavaScript could have done it too.
    fn is_in_streak(&self, work: u64) -> bool {
        work.wrapping_sub(self.work_at_answer) <= WORK_OF_A_CALL
    }

    /// Whether to ask about many children at once: the last answer had no doubt, and was not the first
    /// of its streak.
    pub fn is_galloping(&self, work: u64) -> bool {
        self.answers_in_streak > 1 && self.doubts_in_a_row == 0 && self.is_in_streak(work)
    }

    /// Counts a pair that could be asked about, and says whether to leave it to snapshots.
    pub fn skips_pair(&mut self) -> bool {
        let skips = self.pairs_to_skip > 0;
        self.pairs_to_skip -= u32::from(skips);
        skips
    }

    /// The fuel for a question that is asked now.
    pub fn next_fuel(&mut self, work: u64) -> u32 {
        if !self.is_in_streak(work) {
            (self.answers_in_streak, self.work_in_streak) = (0, 0);
        }
        self.work_in_streak.saturating_add(WORK_OF_A_CALL as u32 / 2)
    }

    pub fn record_answer(&mut self, work: u64, work_in_js: u32, has_doubt: bool) {
        self.work_at_answer = work;
        self.answers_in_streak = self.answers_in_streak.saturating_add(1);
        self.work_in_streak = self.work_in_streak.saturating_add(work_in_js);
        if has_doubt {
            self.pairs_to_skip = 2u32.saturating_pow(self.doubts_in_a_row) - 1;
        }
        self.doubts_in_a_row = if has_doubt { self.doubts_in_a_row + 1 } else { 0 };
    }

    /// Stepping over a pair that the last answer settled does not break the streak.
    pub fn record_use_of_answer(&mut self, work: u64) {
        if self.is_in_streak(work) {
            self.work_at_answer = work;
        }
    }
}
