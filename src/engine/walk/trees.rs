//! Comparing values as the trees that they unfold to, for the matchers of Jest and Vitest.
//!
//! Their verdict on a pair depends on the path to it, so nothing is remembered. An object that is met
//! again on its own path differs, which leaves cycles to the runner. The cost is that of the runner's
//! own walk: for each pair, the length of its path.

use super::{Same, Walk};
use crate::engine::worklist::{Step, Stop, require};
use crate::protocol::Kind;
use crate::reader::{Session, View};

/// What lies deeper is left to the runner too, so that searching the path stays cheap.
const DEEPEST: usize = 1 << 10;

impl<'h, S: Session<'h>> Walk<'h, S> {
    /// Visits two objects that the fast path did not find the same. It doubts every object that both
    /// sides share, and every collection in a partial match, so no cycle ends unseen in one of those.
    #[inline(never)]
    pub(super) fn visit_in_tree(&mut self, position: u32, pair @ [a, b]: [S::Value; 2]) -> Step {
        let same_children = self.scanner.fast_path.follow_trail(pair).unwrap_or(0);
        let depth = self.list.depth();
        self.list.stack.fuel = self.list.stack.fuel.saturating_sub(depth as u64);
        let is_repeated = |[x, y]: [S::Value; 2]| x == a || y == b;
        require(depth < DEEPEST && !(1..=depth).any(|at| is_repeated(self.list.pair_at(at))))?;
        let sides = self.open(pair)?.map_err(|_| Stop::Differ)?;
        // Runners look into these before they notice that they are one, and may meet an iterator.
        let is_entered_anyway = match sides.kind {
            Kind::Object => self.list.rules.allows_extra_keys,
            kind => matches!(kind, Kind::Map | Kind::Opaque),
        };
        // The way from an open object to the inputs closes a cycle, on which the runner has a say.
        require(a != b || !self.list.view().may_be_open(a))?;
        if a == b && !is_entered_anyway {
            return Ok(());
        }
        self.enter(position, pair, &sides, Same::default().or(same_children as u32, &sides))
    }
}
