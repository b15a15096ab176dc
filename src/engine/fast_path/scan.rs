//! The outer loop of a scan. Its stack is on the heap, so it has no limit of depth, and can pause and
//! be divided among threads.
//!
//! ```text
//! loop:
//!     run a burst: compare children of the innermost open pair, for a bounded amount of work
//!     if it met a doubt, and no short lists around that are equal:  pause with Doubt
//!     if a pair that it left open closes a cycle:                   pause with Cycle
//!     while the innermost pair has no child left:
//!         close it, and memoise it if it was costly; with none open, pause with Done
//!     if the work has reached its limit:                            pause with Checkpoint
//! ```
//!
//! Each open pair has a [`Cursor`] among its children. A [`Level`] holds an open pair and the cursor
//! of its parent, to which the scan returns. For a scan of `{ a: [0, [1, 2]], b: [3] }` and a record with
//! the keys the other way round, paused before the 2:
//!
//! ```text
//!             pair          cursor
//! levels[0]   the records   parent: among the inputs, 1 taken
//! levels[1]   the `a`s      parent: in the records, 1 taken, and the `b`s gathered from floor 0 on
//! levels[2]   the `a[1]`s   parent: in the `a`s, 2 taken
//! at                        in the `a[1]`s, 1 taken
//! ```

use hashbrown::HashMap;

use super::burst::MAX_FUEL;
use super::{Bounds, short_lists};
use crate::engine::primitives::Texts;
use crate::engine::rules::Rules;
use crate::engine::visited::memo::{Known, Memo};
use crate::engine::visited::{MAX_PATH_TO_SEARCH, MIN_DEPTH_OF_CYCLE_CHECK};
use crate::reader::{Order, ShapeCache, View};

/// How many of the open pairs around a doubt are tried as short lists.
const MAX_LEVELS_AROUND_DOUBT: usize = 3;
const MAX_LEVELS_TO_CHECK: usize = 64;

pub(super) const LEVEL_WORDS: usize = size_of::<Level<u64>>() / size_of::<u64>();

/// A place among the children of one pair. Children that lie side by side in memory are two `lists`.
/// Any others follow them, and have been copied to [`Scan::gathered`].
#[derive(Clone, Copy)]
pub(super) struct Cursor<'h, W> {
    pub lists: [&'h [W]; 2],
    /// How many children, listed and gathered, are equal or open.
    pub taken: usize,
    /// Where this cursor's gathered children start. They end at the next cursor's floor.
    pub floor: usize,
}

/// An open pair.
#[derive(Clone, Copy)]
pub(super) struct Level<'h, W> {
    pub pair: [W; 2],
    /// The cursor that has just taken `pair`.
    pub parent: Cursor<'h, W>,
    /// The memo's count of work when the pair opened, by which it tells whether the pair was costly.
    pub memo_mark: u32,
    /// How the order of the pair's children relates to the walk's. Only the trail depends on it.
    pub order: Order,
    /// Another thread has some of what lies beneath the pair.
    pub is_divided: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Pause<W> {
    Done,
    Doubt([W; 2]),
    /// The path has gone round a cycle. Holds the innermost pair, which the scan has backed out of.
    Cycle([W; 2]),
    /// The work has reached its limit, and the cursor has children left.
    Checkpoint,
}

pub(super) struct Scan<'h, V: View<'h>> {
    pub view: V,
    pub rules: &'h Rules,
    pub levels: Vec<Level<'h, V::Value>>,
    /// A stack of the gathered children of all open pairs, with the next one on top.
    pub gathered: Vec<[V::Value; 2]>,
    /// The cursor in the innermost open pair.
    pub at: Cursor<'h, V::Value>,
    /// The costly pairs that were equal. It is consulted only once a pair has been recorded twice.
    pub memo: Memo<[V::Value; 2]>,
    /// The pair that each open object is in. Kept only after [`Scan::follow_cycles`].
    pub open: Option<HashMap<V::Value, [V::Value; 2]>>,
    pub work: u64,
    pub texts: Texts,
}

impl<'h, V: View<'h>> Scan<'h, V> {
    #[inline(always)]
    pub fn new(
        view: V,
        rules: &'h Rules,
        levels: Vec<Level<'h, V::Value>>,
        gathered: Vec<[V::Value; 2]>,
    ) -> Self {
        let at = Cursor { lists: [&[]; 2], taken: 0, floor: 0 };
        Self {
            view,
            rules,
            levels,
            gathered,
            at,
            memo: Memo::default(),
            open: None,
            work: 0,
            texts: Texts::default(),
        }
    }

    /// Makes a pair count as equal when it is met again while it is open (coinduction).
    #[cold]
    pub fn follow_cycles(&mut self) {
        (self.open, self.memo) = (Some(HashMap::new()), Memo::default());
    }

    /// Leaves the pair that was opened last, and returns it.
    pub fn back_out(&mut self) -> [V::Value; 2] {
        let level = self.levels.pop().expect("a pair is open");
        self.at = level.parent;
        level.pair
    }

    /// Scans on from the cursor until `self.work` reaches `limit`, as in the module's pseudocode.
    #[inline(always)]
    pub fn run(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        limit: u64,
    ) -> Pause<V::Value> {
        loop {
            debug_assert!(self.is_well_formed());
            // A burst records nothing in the memo. So once that is of use, it may open one pair only.
            let left = if self.memo.is_consulted { 0 } else { limit.saturating_sub(self.work) };
            let (mut old_depth, fuel) = (self.levels.len(), left.min(MAX_FUEL));
            let doubt = match self.open.is_some() || self.memo.is_consulted {
                true => self.burst::<true>(shapes, bounds, fuel),
                false => self.burst::<false>(shapes, bounds, fuel),
            };
            if let Some(pair) = doubt {
                if !(short_lists::are_worth_trying(self.rules)
                    && self.resolve_in_short_list(shapes, pair))
                {
                    return Pause::Doubt(pair);
                }
                old_depth = old_depth.min(self.levels.len());
            }
            self.enter_levels(old_depth);
            if self.open.is_none() && (old_depth..self.levels.len()).any(|at| self.closes_cycle(at))
            {
                return Pause::Cycle(self.back_out());
            }
            while self.at.taken >= self.at.lists[0].len() && self.at.floor == self.gathered.len() {
                let Some(level) = self.levels.pop() else { return Pause::Done };
                self.work += 1;
                if self.memo.claim_if_costly(level.memo_mark, self.work) && !level.is_divided {
                    self.memo.record(level.pair, Known::Equal);
                }
                self.return_from(level);
            }
            if self.work >= limit {
                return Pause::Checkpoint;
            }
        }
    }

    /// What holds between bursts: lists come in equal lengths, each parent has taken its open child, and
    /// the floors rise from the outermost cursor to the top of `gathered`.
    pub fn is_well_formed(&self) -> bool {
        // A burst or a split changes few levels, and a check of all would be quadratic on deep values.
        let levels = &self.levels[self.levels.len().saturating_sub(MAX_LEVELS_TO_CHECK)..];
        let cursors = || levels.iter().map(|level| level.parent).chain([self.at]);
        cursors().all(|at| at.lists[0].len() == at.lists[1].len())
            && levels.iter().all(|level| level.parent.taken > 0)
            && cursors().map(|at| at.floor).chain([self.gathered.len()]).is_sorted()
    }

    #[inline(always)]
    fn return_from(&mut self, level: Level<'h, V::Value>) {
        if let Some(open) = &mut self.open {
            open.remove(&level.pair[0]);
            open.remove(&level.pair[1]);
        }
        self.at = level.parent;
    }

    /// Whether the pair in doubt is, or lies close inside, two short lists that are equal in spite
    /// of it. If so, the cursor is left after those.
    #[inline(never)]
    fn resolve_in_short_list(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        doubt: [V::Value; 2],
    ) -> bool {
        let Self { view, rules, levels, open, texts, work, .. } = self;
        // The pairs between the doubt and the lists are not equal, so nothing may rest on them: no
        // record that was made while following a cycle, and no trail that another thread leaves.
        let reach = if open.is_some() { 1 } else { MAX_LEVELS_AROUND_DOUBT };
        let around = levels.iter().rev().take(reach).take_while(|level| !level.is_divided);
        let around = around.map(|level| level.pair);
        let is_equal = |pair| short_lists::are_equal(*view, shapes, (rules, texts), pair, work);
        let Some(count) = std::iter::once(doubt).chain(around).position(is_equal) else {
            return false;
        };
        for _ in 0..count {
            self.gathered.truncate(self.at.floor);
            let level = self.levels.pop().expect("the pair is open");
            self.return_from(level);
        }
        true
    }

    /// Adds the levels from `first` on to [`Scan::open`], if that is kept.
    #[inline(always)]
    pub fn enter_levels(&mut self, first: usize) {
        if let Some(open) = &mut self.open {
            open.extend(
                self.levels[first..]
                    .iter()
                    .flat_map(|level| level.pair.map(|object| (object, level.pair))),
            );
        }
    }

    /// Brent's method: a path that goes round a cycle soon repeats the object at its last power of two.
    fn closes_cycle(&self, depth: usize) -> bool {
        depth > MIN_DEPTH_OF_CYCLE_CHECK && {
            let [[a, b], [x, y]] = [depth, (1 << depth.ilog2()) - 1].map(|at| self.levels[at].pair);
            x == a || y == b
        }
    }

    /// False only if the object is surely open neither in this scan nor in the walk around it.
    #[inline(always)]
    pub fn may_be_open(&self, object: V::Value, bounds: Bounds<V::Value>) -> bool {
        let is_open_here = match &self.open {
            Some(open) => open.contains_key(&object),
            None if self.levels.len() > MAX_PATH_TO_SEARCH => true,
            None => self.levels.iter().any(|level| level.pair.contains(&object)),
        };
        (is_open_here || bounds.open_objects.is_none_or(|open| open.contains(&object)))
            && self.view.is_object(object)
    }
}
