//! Comparing values as the trees that they unfold to, for the matchers of Jest and Vitest.
//!
//! A runner's verdict on a pair depends on the path to it, so at first nothing is memoised. Each pair
//! costs the length of its path, as it does in the runner's own walk.
//!
//! Runners differ in their rules for cycles, but all accept a path on which both sides close a cycle at
//! the same pair. Every path is like that if the objects correspond one to one. So at a cycle the walk
//! restarts, and gives each object a single partner. Any other cycle is left to the runner.

use super::Walk;
use super::scanner::compare_small;
use crate::engine::visited::Lookup;
use crate::engine::worklist::{EqualChildren, Step, Stop, require};
use crate::protocol::Kind;
use crate::reader::{Session, View};

/// A longer path is treated as a cycle, so that searching the path stays cheap.
const MAX_DEPTH: usize = 1 << 10;

impl<'h, S: Session<'h>> Walk<'h, S> {
    /// Visits two objects that the fast path did not find the same. The fast path doubts every object that
    /// both sides share, and every collection in a partial match, so it hides no cycle through those.
    #[inline(never)]
    pub(super) fn visit_in_tree(&mut self, position: u32, pair @ [a, b]: [S::Value; 2]) -> Step {
        if self.visited.tracks_cycles() {
            return self.visit_one_to_one(position, pair);
        }
        let scanned = self.scanner.fast_path.follow_trail(pair).unwrap_or(0) as u32;
        let depth = self.list.depth();
        self.list.stack.fuel = self.list.stack.fuel.saturating_sub(depth as u64);
        match self.list.path().find(|&[x, y]| x == a || y == b) {
            Some(open) if open != pair => return Err(Stop::Differ),
            None if depth < MAX_DEPTH => {}
            _ => return Err(Stop::Cycle),
        }
        let sides = self.open(pair)?.map_err(|_| Stop::Differ)?;
        // An object that the runner has open above the inputs closes a cycle, which the runner must judge.
        require(a != b || !self.list.view().may_be_open(a))?;
        if a == b && !self.is_entered_when_shared(sides.kind) {
            return Ok(());
        }
        let equal = EqualChildren::default().with_scanned(scanned, &sides.bodies[0]);
        self.enter(position, pair, &sides, equal)
    }

    /// Visits two objects after the restart at a cycle, when each object may have only one partner.
    fn visit_one_to_one(&mut self, position: u32, pair: [S::Value; 2]) -> Step {
        // A finite tree lies on no cycle, so it may have any number of partners.
        if let Some(is_equal) = compare_small(&mut self.list, &mut self.shapes, pair) {
            return require(is_equal);
        }
        // The partners of the objects that the runner has open are not known here.
        require(!pair.iter().any(|&object| self.list.view().may_be_open(object)))?;
        let sides = self.open(pair)?.map_err(|_| Stop::Differ)?;
        if pair[0] != pair[1] || self.is_entered_when_shared(sides.kind) {
            return self.enter(position, pair, &sides, EqualChildren::default());
        }
        // Record a shared object as its own partner, without comparing its children.
        if let Lookup::Unknown(visit) = self.visited.look_up(&mut self.list, pair)? {
            self.visited.enter(&mut self.list, pair, visit)?;
            self.visited.leave(&mut self.list, true, false);
        }
        Ok(())
    }

    /// Whether runners look inside an object of this kind even when both sides share it. That matters
    /// because they may meet an iterator inside.
    fn is_entered_when_shared(&self, kind: Kind) -> bool {
        match kind {
            Kind::Object => self.list.rules.enters_shared_objects,
            Kind::Map | Kind::Opaque => true,
            Kind::Arguments
            | Kind::RegExp
            | Kind::Array
            | Kind::Set
            | Kind::Date
            | Kind::Error
            | Kind::Wrapper
            | Kind::Weak
            | Kind::Promise
            | Kind::Content
            | Kind::ArrayBuffer
            | Kind::DataView
            | Kind::TypedArray => false,
        }
    }
}
