//! The outer loop of the fast path, with its stack on the heap so that it can pause and be divided.

use hashbrown::HashMap;

use super::burst::{Burst, MOST_FUEL};
use super::{Bounds, DEPTH_OF_SUSPICION, LONGEST_PATH_TO_SEARCH};
use crate::engine::memo::{Known, Memo};
use crate::engine::primitives::{Texts, has_long_rope, is_same_value};
use crate::reader::{Children, Decoded, ShapeCache, View};

pub(super) const LEVEL_WORDS: usize = size_of::<Level<u64>>() / size_of::<u64>();

/// Where the scan is among the children of one pair: in two lists, and then in those gathered.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'h, W> {
    pub lists: [&'h [W]; 2],
    pub taken: usize,
    /// The gathered pairs from here on are this cursor's.
    pub floor: usize,
}

/// What the order in which a pair's children are scanned means to the walk.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// It is the walk's own, and children can match only in their places.
    Complete,
    /// The same, but some are left out.
    Partial,
    Unrelated,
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

    /// Goes on from its cursor; one that has no children may be given a `first` pair.
    #[inline(always)]
    pub fn run(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        mut first: Option<[V::Value; 2]>,
        bounds: Bounds<V::Value>,
        limit: u64,
    ) -> Pause<V::Value> {
        loop {
            // A burst does not consult the memo, so where that is of use it opens nothing.
            let left = if self.memo.is_consulted { 0 } else { limit.saturating_sub(self.work) };
            let (known_levels, fuel) = (self.levels.len(), left.min(MOST_FUEL) as isize);
            let (view, follows_cycles) = (self.view, self.open.is_some());
            let mut burst = Burst {
                view,
                scan: self,
                shapes,
                bounds,
                fuel,
                known_levels,
                follows_cycles,
                has_doubt: false,
            };
            let (is_finished, has_doubt) = (burst.run(first.take()), burst.has_doubt);
            self.work += (fuel - burst.fuel) as u64;
            if !is_finished {
                self.levels[known_levels..].reverse();
                let Cursor { lists, taken, .. } = self.at;
                let listed = lists[0].get(taken).map(|&a| [a, lists[1][taken]]);
                let pair = listed.or_else(|| self.gathered.pop()).expect("a pair has stopped it");
                self.at.taken += 1;
                if has_doubt || pair[0] == pair[1] {
                    return Pause::Doubt(pair);
                }
                match self.step(shapes, pair, known_levels, limit) {
                    Some(pause) => return pause,
                    None => continue,
                }
            }
            loop {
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
                if self.at.taken < self.at.lists[0].len() || self.at.floor < self.gathered.len() {
                    break;
                }
            }
        }
    }

    /// Opens the pair at which a burst met its bounds, after adding the levels from `known` on.
    #[inline(never)]
    fn step(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        pair @ [a, b]: [V::Value; 2],
        known: usize,
        limit: u64,
    ) -> Option<Pause<V::Value>> {
        if self.memo.is_consulted && self.memo.look_up(pair).is_some() {
            return None;
        }
        let floor = self.gathered.len();
        let (lists, order) = match shapes.children(a, b, &mut self.gathered) {
            Children::Values(x, y) => ([x, y], Order::Complete),
            Children::Fields => ([&[][..]; 2], Order::Complete),
            Children::SomeFields => ([&[][..]; 2], Order::Partial),
            Children::Mixed(x, y) => ([x, y], Order::Unrelated),
            Children::Same(_) | Children::Unknown => return Some(Pause::Doubt(pair)),
        };
        let memo_mark = self.memo.mark(self.work);
        self.levels.push(Level { pair, parent: self.at, memo_mark, order, is_divided: false });
        (self.at, self.work) = (Cursor { lists, taken: 0, floor }, self.work + 1);
        self.enter_levels(known);
        if self.open.is_none() && (known..self.levels.len()).any(|depth| self.closes_cycle(depth)) {
            return Some(Pause::Cycle(self.back_out()));
        }
        let children = lists[0].len() + self.gathered.len() - floor;
        (self.work + children as u64 > limit).then_some(Pause::Checkpoint)
    }

    #[inline(never)]
    pub fn is_same_primitive(&mut self, pair @ [a, b]: [V::Value; 2]) -> bool {
        match (self.view.decode(a), self.view.decode(b)) {
            (Decoded::Number(x), Decoded::Number(y)) => x.to_bits() == y.to_bits(),
            (Decoded::Object, _) => false,
            _ => !has_long_rope(self.view, pair) && is_same_value(self.view, a, b, &mut self.texts),
        }
    }

    /// Files the levels from `first` on as open, if it follows cycles.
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
