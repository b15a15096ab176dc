//! The outer loop of the fast path, with its stack on the heap so that it can pause and be divided.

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

pub(super) const LEVEL_WORDS: usize = size_of::<Level<u64>>() / size_of::<u64>();

/// Where the scan is among the children of one pair: in two lists, and then in those gathered.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'h, W> {
    pub lists: [&'h [W]; 2],
    pub taken: usize,
    /// The gathered pairs from here on are this cursor's.
    pub floor: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Level<'h, W> {
    pub pair: [W; 2],
    pub parent: Cursor<'h, W>,
    pub memo_mark: u32,
    pub order: Order,
    /// Some of what lies beneath it is another scan's to look at.
    pub is_divided: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Pause<W> {
    Done,
    Doubt([W; 2]),
    /// One of the two objects is open already.
    Cycle([W; 2]),
    /// The work has reached its limit, and the cursor has children left.
    Checkpoint,
}

pub(super) struct Scan<'h, V: View<'h>> {
    pub view: V,
    pub rules: &'h Rules,
    pub levels: Vec<Level<'h, V::Value>>,
    pub gathered: Vec<[V::Value; 2]>,
    pub at: Cursor<'h, V::Value>,
    pub memo: Memo<[V::Value; 2]>,
    /// While it follows cycles, the pair that each open object is in.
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

    /// From here on, a pair that is open counts as equal (coinduction).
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

    /// Goes on from its cursor.
    #[inline(always)]
    pub fn run(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        limit: u64,
    ) -> Pause<V::Value> {
        loop {
            // A burst records nothing in the memo, so where that is of use it opens one pair only.
            let left = if self.memo.is_consulted { 0 } else { limit.saturating_sub(self.work) };
            let (mut known, fuel) = (self.levels.len(), left.min(MAX_FUEL));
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
                known = known.min(self.levels.len());
            }
            self.enter_levels(known);
            if self.open.is_none() && (known..self.levels.len()).any(|at| self.closes_cycle(at)) {
                return Pause::Cycle(self.back_out());
            }
            while self.at.taken >= self.at.lists[0].len() && self.at.floor == self.gathered.len() {
                let Some(level) = self.levels.pop() else { return Pause::Done };
                self.work += 1;
                if self.memo.covers(level.memo_mark, self.work) && !level.is_divided {
                    self.memo.record(level.pair, Known::Equal);
                }
                self.return_from(level);
            }
            if self.work >= limit {
                return Pause::Checkpoint;
            }
        }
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

    /// Files the levels from `first` on as open, if it follows cycles.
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

    /// Brent's method: a cycle meets again whatever lies at the last power of two.
    fn closes_cycle(&self, depth: usize) -> bool {
        depth > MIN_DEPTH_OF_CYCLE_CHECK && {
            let [[a, b], [x, y]] = [depth, (1 << depth.ilog2()) - 1].map(|at| self.levels[at].pair);
            x == a || y == b
        }
    }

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
