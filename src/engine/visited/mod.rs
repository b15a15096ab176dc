//! Visited pairs: how the walk recognises a pair that it has met before, through sharing or a cycle.
//!
//! At first a [`Memo`] records the costly pairs, and Brent's method watches the path for a cycle.
//! If there is one, the walk starts again with [`Coinduction`], which records every pair.

mod coinduction;
pub(super) mod memo;
mod union_find;

use crate::engine::worklist::{Step, Stop, Worklist};
use crate::reader::{Id, Session};
pub(super) use coinduction::Budget;
pub use coinduction::MAX_PAIRS_IN_CYCLES;
use coinduction::{Coinduction, Rings};
use memo::{Known, Memo};

/// Brent's cycle check starts at this depth, so that most data never pays for it.
pub(super) const MIN_DEPTH_OF_CYCLE_CHECK: usize = 16;
/// The longest path on which an object is looked for by linear search.
pub(super) const MAX_PATH_TO_SEARCH: usize = 64;

pub(super) type Pair = (Id, Id);

pub(super) enum Lookup {
    Equal,
    /// The objects differ, and the report already says how.
    Reported,
    /// The pair has to be compared. Holds the argument for [`Visited::enter`].
    Unknown(Option<(Pair, Rings)>),
}

#[derive(Default)]
pub(super) struct Visited {
    pub memo: Memo<Pair>,
    cycles: Option<Box<Coinduction>>,
}

pub(super) fn identify<'h, S: Session<'h>>(session: &mut S, [a, b]: [S::Value; 2]) -> Pair {
    (session.identify(a), session.identify(b))
}

pub(super) fn known_ids<'h, S: Session<'h>>(session: &S, [a, b]: [S::Value; 2]) -> Option<Pair> {
    Some((session.known_id(a)?, session.known_id(b)?))
}

impl Visited {
    /// Forgets all pairs. Given a budget, cycles are tracked from now on.
    #[inline(always)]
    pub fn reset(&mut self, in_cycles: Option<Budget>) {
        if !self.memo.pairs.is_empty() || self.memo.is_consulted {
            *self = Self::default();
        }
        if let Some(budget) = in_cycles {
            (self.cycles, self.memo.is_consulted) = (Some(Coinduction::new(budget)), true);
        }
    }

    #[inline(always)]
    pub fn tracks_cycles(&self) -> bool {
        self.cycles.is_some()
    }

    /// Whether this is the first walk to track cycles, which may stall early because colouring is untried.
    pub fn may_stall(&self) -> bool {
        self.cycles.as_ref().is_some_and(|cycles| cycles.budget == Budget::Pairs)
    }

    #[inline(always)]
    pub fn look_up<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        pair: [S::Value; 2],
    ) -> Result<Lookup, Stop> {
        if list.rules.as_trees && !self.tracks_cycles() {
            return Ok(Lookup::Unknown(None));
        }
        // In a report an open pair may hold differences, which would wrongly fail a speculation that
        // cycles back to it. So look for a short cycle now, without waiting for Brent's check.
        if list.stack.has_report && list.is_speculating() && !self.tracks_cycles() {
            let mut near_top = list.path().rev().take(MIN_DEPTH_OF_CYCLE_CHECK);
            if near_top.any(|[actual, _]| actual == pair[0]) {
                return Err(Stop::Cycle);
            }
        }
        if self.memo.is_consulted { self.consult(list, pair) } else { Ok(Lookup::Unknown(None)) }
    }

    #[inline(never)]
    fn consult<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        [a, b]: [S::Value; 2],
    ) -> Result<Lookup, Stop> {
        let (known, visit) = if let Some(cycles) = &mut self.cycles {
            let pair = identify(&mut list.session, [a, b]);
            match cycles.meet(&self.memo, list.rules, pair) {
                // A speculation found the pair to differ, but the report has yet to say how: enter it.
                Ok(Known::Differ)
                    if list.stack.has_report
                        && self.memo.pairs.get(&pair) == Some(&Known::Differ) =>
                {
                    (Some(Known::Differ), Some((pair, Rings::InStep)))
                }
                Ok(Known::Differ) => return Err(Stop::Differ),
                Ok(known) => (Some(known), None),
                Err(rings) => (None, Some((pair, rings))),
            }
        } else {
            (known_ids(&list.session, [a, b]).and_then(|pair| self.memo.look_up(pair)), None)
        };
        match known {
            Some(Known::Equal | Known::Assumed(_)) => Ok(Lookup::Equal),
            Some(Known::Reported) if list.is_reporting() => Ok(Lookup::Reported),
            Some(_) if !list.is_reporting() => Err(Stop::Differ),
            _ => Ok(Lookup::Unknown(visit)),
        }
    }

    /// Checks an object that both sides share. It equals itself, but if it is also open, the path to it may
    /// have broken the ring rule unnoticed: with `a = { x: a }`, `a` differs from `{ x: { x: a } }`.
    pub fn look_up_shared<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        object: S::Value,
    ) -> Step {
        if self.tracks_cycles() {
            return self.consult(list, [object; 2]).map(drop);
        }
        let may_be_open =
            list.depth() >= MAX_PATH_TO_SEARCH || list.path().any(|open| open.contains(&object));
        if may_be_open { Err(Stop::Cycle) } else { Ok(()) }
    }

    /// Searches a short path for cycles, which must be known before the JavaScript walk is used. True if
    /// `pair` is open outside any speculation, so that it may be assumed equal. An object that occurs
    /// twice in any other way gives [`Stop::Cycle`], so that the walk restarts and tracks cycles.
    pub fn is_assumed_on_path<'h, S: Session<'h>>(
        &self,
        list: &mut Worklist<'h, S>,
        pair: [S::Value; 2],
    ) -> Result<bool, Stop> {
        let depth = list.depth();
        if depth == 0 || depth > MAX_PATH_TO_SEARCH || self.tracks_cycles() {
            return Ok(false);
        }
        let path: Vec<_> = list.path().chain([pair]).collect();
        for (at, &[a, b]) in path.iter().enumerate() {
            match path[..at].iter().position(|&[x, y]| x == a || y == b) {
                Some(open) if at == depth && path[open] == pair && open < list.certain_count() => {
                    return Ok(true);
                }
                Some(_) => return Err(Stop::Cycle),
                None => {}
            }
        }
        Ok(false)
    }

    /// Notes a pair just before it gets its frame. Fails on a new cycle, a stall or a limit.
    #[inline(always)]
    pub fn enter<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        [a, b]: [S::Value; 2],
        visit: Option<(Pair, Rings)>,
    ) -> Step {
        if let (Some(cycles), Some((pair, rings))) = (&mut self.cycles, visit) {
            return cycles.enter(&mut self.memo, pair, rings, list.is_speculating());
        }
        // Brent's method: compare with the open pair at the last depth that is a power of two.
        if list.depth() >= MIN_DEPTH_OF_CYCLE_CHECK {
            let [x, y] = list.pair_at(1 << list.depth().ilog2());
            if x == a || y == b {
                return Err(Stop::Cycle);
            }
        }
        Ok(())
    }

    /// Records the top frame's verdict, if that is worth it, just before the frame closes.
    #[inline(always)]
    pub fn leave<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        is_equal: bool,
        was_reported: bool,
    ) {
        if let Some(cycles) = &mut self.cycles {
            let pair = cycles.leave(&mut self.memo, is_equal);
            if was_reported {
                self.memo.record(pair, Known::Reported);
            }
        } else if self.memo.claim_if_costly(list.frame().memo_mark, list.stack.work) {
            let known = if is_equal { Known::Equal } else { Known::Differ };
            let pair = list.pair_at(list.depth());
            let pair = identify(&mut list.session, pair);
            self.memo.record(pair, if was_reported { Known::Reported } else { known });
        }
    }

    /// Marks the top frame's pair as reported, so that no other path enters it and repeats a difference.
    pub fn mark_top_reported<'h, S: Session<'h>>(&mut self, list: &mut Worklist<'h, S>) {
        // With cycles tracked, no path leads into an open pair anyway.
        if list.depth() > 0 && !self.tracks_cycles() {
            let pair = list.pair_at(list.depth());
            self.memo.pairs.insert(identify(&mut list.session, pair), Known::Reported);
            self.memo.is_consulted = true;
        }
    }
}
