//! The outer loop of the fast path, with its stack on the heap so that it can pause and be divided.

use hashbrown::HashMap;

use super::burst::{Burst, MOST_FUEL};
use super::{Bounds, DEPTH_OF_SUSPICION, LONGEST_PATH_TO_SEARCH};
use crate::engine::memo::{Known, Memo};
use crate::engine::primitives::{Texts, has_long_rope, is_same_value};
use crate::reader::{Children, ShapeCache, View};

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
    /// Its children can match only in their places.
    pub is_positional: bool,
    /// Some of what lies beneath it is another scan's to look at.
    pub is_divided: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Pause<W> {
    Done,
    Doubt([W; 2]),
    /// One of the two objects is open already.
    Cycle([W; 2]),
    /// The work has reached its limit, and a pair has just been opened.
    Checkpoint,
}

pub(super) struct Scan<'h, V: View<'h>> {
    pub view: V,
    pub levels: Vec<Level<'h, V::Value>>,
    pub gathered: Vec<[V::Value; 2]>,
    pub at: Cursor<'h, V::Value>,
    pub memo: Memo<[V::Value; 2]>,
    /// While it follows cycles, the pair that each open object is in.
    pub open: Option<HashMap<V::Value, [V::Value; 2]>>,
    pub work: u64,
    texts: Texts,
}

impl<'h, V: View<'h>> Scan<'h, V> {
    #[inline(always)]
    pub fn new(view: V, levels: Vec<Level<'h, V::Value>>, gathered: Vec<[V::Value; 2]>) -> Self {
        let at = Cursor { lists: [&[]; 2], taken: 0, floor: 0 };
        Self {
            view,
            levels,
            gathered,
            at,
            memo: Memo::default(),
            open: None,
            work: 0,
            texts: Texts::default(),
        }
    }

    /// From here on, a pair that is open counts as the same (coinduction).
    #[cold]
    pub fn follow_cycles(&mut self) {
        (self.open, self.memo) = (Some(HashMap::new()), Memo::default());
    }

    /// Leaves the pair that was opened last, and returns it.
    pub fn back_out(&mut self) -> [V::Value; 2] {
        let level = self.levels.pop().expect("a pair has just been opened");
        self.at = level.parent;
        level.pair
    }

    #[inline(never)]
    pub fn run(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        limit: u64,
    ) -> Pause<V::Value> {
        loop {
            // A burst looks nothing up, so where that is needed it only passes over primitives.
            let is_careful = self.open.is_some() || self.memo.is_consulted;
            let (known, left) = (self.levels.len(), limit.saturating_sub(self.work));
            let fuel = if is_careful { 0 } else { left.min(MOST_FUEL) as isize };
            let mut burst = Burst { view: self.view, scan: self, shapes, bounds, fuel };
            let is_finished = burst.run();
            self.work += (fuel - burst.fuel) as u64;
            if !is_finished {
                self.levels[known..].reverse();
                if let Some(pause) = self.step(shapes, known, limit) {
                    return pause;
                }
                continue;
            }
            self.work += self.at.taken as u64;
            let Some(level) = self.levels.pop() else { return Pause::Done };
            if self.memo.covers(level.memo_mark, self.work) && !level.is_divided {
                self.memo.record(level.pair, Known::Equal);
            }
            if let Some(open) = &mut self.open {
                open.remove(&level.pair[0]);
                open.remove(&level.pair[1]);
            }
            self.at = level.parent;
        }
    }

    /// Deals with the pair that stopped a burst, which has added the levels from `known` on.
    #[inline(never)]
    fn step(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        known: usize,
        limit: u64,
    ) -> Option<Pause<V::Value>> {
        let Cursor { lists, taken, .. } = self.at;
        let listed = lists[0].get(taken).map(|&a| [a, lists[1][taken]]);
        let pair @ [a, b] = listed.or_else(|| self.gathered.pop()).expect("a pair has stopped it");
        self.at.taken += 1;
        let open = self.open.as_ref().and_then(|open| open.get(&a).or_else(|| open.get(&b)));
        match open {
            _ if a == b => return Some(Pause::Doubt(pair)),
            // If only one side closes a cycle, the rules have a say.
            Some(&open) => return (open != pair).then_some(Pause::Doubt(pair)),
            None if self.memo.is_consulted && self.memo.look_up(pair).is_some() => return None,
            None => {}
        }
        let floor = self.gathered.len();
        let (lists, is_positional) = match shapes.children(a, b, &mut self.gathered) {
            Children::Values(x, y) => ([x, y], true),
            Children::Fields => ([&[][..]; 2], true),
            Children::Mixed(x, y) => ([x, y], false),
            Children::Same(_) => return None,
            Children::Unknown => return Some(Pause::Doubt(pair)),
        };
        let memo_mark = self.memo.mark(self.work);
        self.levels.push(Level {
            pair,
            parent: self.at,
            memo_mark,
            is_positional,
            is_divided: false,
        });
        (self.at, self.work) = (Cursor { lists, taken: 0, floor }, self.work + 1);
        self.enter(pair);
        if self.open.is_none() && (known..self.levels.len()).any(|depth| self.closes_cycle(depth)) {
            return Some(Pause::Cycle(self.back_out()));
        }
        let children = lists[0].len() + self.gathered.len() - floor;
        (self.work + children as u64 > limit).then_some(Pause::Checkpoint)
    }

    #[inline(never)]
    pub fn is_same_primitive(&mut self, pair @ [a, b]: [V::Value; 2]) -> bool {
        match (self.view.flat_text(a), self.view.flat_text(b)) {
            (Some(x), Some(y)) => x == y,
            _ => !has_long_rope(self.view, pair) && is_same_value(self.view, a, b, &mut self.texts),
        }
    }

    pub fn enter(&mut self, pair: [V::Value; 2]) {
        if let Some(open) = &mut self.open {
            open.insert(pair[0], pair);
            open.insert(pair[1], pair);
        }
    }

    /// Brent's method: a cycle meets again whatever lies at the last power of two.
    fn closes_cycle(&self, depth: usize) -> bool {
        depth > DEPTH_OF_SUSPICION && {
            let [[a, b], [x, y]] = [depth, (1 << depth.ilog2()) - 1].map(|at| self.levels[at].pair);
            x == a || y == b
        }
    }

    #[inline(always)]
    pub fn may_be_open(&self, object: V::Value, bounds: Bounds<V::Value>) -> bool {
        let is_open_here = match &self.open {
            Some(open) => open.contains_key(&object),
            None if self.levels.len() > LONGEST_PATH_TO_SEARCH => true,
            None => self.levels.iter().any(|level| level.pair.contains(&object)),
        };
        (is_open_here || bounds.open_objects.is_none_or(|open| open.contains(&object)))
            && self.view.is_object(object)
    }
}
