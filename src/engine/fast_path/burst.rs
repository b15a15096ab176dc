//! The inner loop of a scan: plain recursion, to a fixed depth and for a fixed amount of work.
//!
//! ```text
//! pair(a, b):
//!     if they are one word:                              return true, unless a rule objects
//!     if the pair is open or in the memo:                return true (checked only with RECALLS)
//!     if they hold only the same bits:                   return true
//!     if the shape cache cannot pair their children:     return leaf(a, b) or stop, in doubt
//!     if the fuel or the depth is used up:               stop, before their first child
//!     for each two children x, y:
//!         if not pair(x, y):  push a level for x, y and this loop's place; return false
//!     return true
//!
//! stop:  set the scan's cursor; return false
//! ```
//!
//! Most objects are so small that a level on the heap would cost more than their comparison. So levels
//! are written only when a burst stops, by the calls that it unwinds. They come innermost first, and
//! [`Scan::burst`] then turns them round.

use super::scan::{Cursor, Level, Scan};
use super::{Bounds, leaves};
use crate::reader::{Children, Order, ShapeCache, View};

/// Less than the work for which a pair is memoised, so that every such pair gets a level.
pub(super) const MAX_FUEL: u64 = 1024;
const MAX_DEPTH: u32 = 32;

/// A document lies in memory roughly in order, forwards or backwards, but too loosely for the
/// processor to notice. The scan will soon be about this many bytes away.
const NEIGHBOURHOOD: [isize; 6] = [128, 1024, 1088, -128, -1024, -1088];
/// How many elements of a long list are compared at a time, while as many more are prefetched.
const RUN: usize = 8;
/// A placeholder for the floor of a cursor that has gathered nothing, until the burst has ended.
const NO_FLOOR: usize = usize::MAX;

/// The pairs that a burst has opened, innermost first.
struct Path<'a, W> {
    pair: [W; 2],
    depth: u32,
    outer: Option<&'a Self>,
}

impl<W: Copy> Path<'_, W> {
    #[inline(always)]
    fn inner(&self, pair: [W; 2]) -> Path<'_, W> {
        Path { pair, depth: self.depth + 1, outer: Some(self) }
    }

    fn pairs(&self) -> impl Iterator<Item = [W; 2]> {
        std::iter::successors(Some(self), |path| path.outer).map(|path| path.pair)
    }
}

/// With `RECALLS`, each pair of objects is first looked up among the open pairs and in the memo.
struct Burst<'a, 'h, V: View<'h>, const RECALLS: bool> {
    view: V,
    scan: &'a mut Scan<'h, V>,
    shapes: &'a mut ShapeCache<'h, V>,
    bounds: Bounds<'a, V::Value>,
    fuel: isize,
    /// The order of the children of the pair that is unwound next.
    order: Order,
    has_doubt: bool,
    /// Neither the ring rule nor the rule for NaN applies, so any value equals itself.
    trusts_identity: bool,
}

impl<'h, V: View<'h>> Scan<'h, V> {
    /// Compares the cursor's children until none is left, the fuel is used up or a pair is in doubt.
    /// The pairs that are open then become levels. Returns the pair in doubt, with the cursor just past it.
    #[inline(always)]
    pub(super) fn burst<const RECALLS: bool>(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        fuel: u64,
    ) -> Option<[V::Value; 2]> {
        let (view, old_depth, order) = (self.view, self.levels.len(), Order::Complete);
        let trusts_identity = self.rules.nan_equals_nan && !self.rules.ring_rule;
        let mut burst: Burst<V, RECALLS> = Burst {
            view,
            scan: self,
            shapes,
            bounds,
            fuel: fuel as isize,
            order,
            has_doubt: false,
            trusts_identity,
        };
        let is_stopped = !burst.run();
        let Burst { fuel: left, has_doubt, .. } = burst;
        self.work += (fuel as isize - left) as u64;
        debug_assert_eq!(is_stopped, self.levels.len() > old_depth, "only a stop writes levels");
        debug_assert!(is_stopped || !has_doubt, "a doubt stops the burst");
        debug_assert!(self.levels.len() - old_depth <= MAX_DEPTH as usize + 1);
        if is_stopped {
            // A cursor that has gathered nothing has the floor of the next one inside it.
            let mut floor = self.at.floor;
            for Level { parent, .. } in &mut self.levels[old_depth..] {
                floor = floor.min(parent.floor);
                parent.floor = floor;
            }
            self.levels[old_depth..].reverse();
        }
        has_doubt.then(|| self.back_out())
    }
}

/// Each method that returns a `bool` says whether to go on, as `pair` does in the module's pseudocode.
impl<'h, V: View<'h>, const RECALLS: bool> Burst<'_, 'h, V, RECALLS> {
    /// The loop over the children of the scan's own cursor, whose lists can be of any length.
    #[inline(always)]
    fn run(&mut self) -> bool {
        let Cursor { lists: lists @ [a, b], mut taken, floor } = self.scan.at;
        let root = &Path { pair: [self.view.absent(); 2], depth: 0, outer: None };
        while taken < a.len() {
            let run = taken..a.len().min(taken + RUN);
            for (&a, &b) in a[run.end..].iter().zip(&b[run.end..]).take(RUN) {
                self.view.prefetch(a, 0);
                self.view.prefetch(b, 0);
            }
            let plans = self.shapes.plans_made();
            self.fuel -= run.len() as isize;
            if !self.values(&a[run.clone()], &b[run.clone()], root) {
                let stopped = &mut self.scan.levels.last_mut().expect("it has unwound").parent;
                *stopped = Cursor { lists, taken: taken + stopped.taken, floor };
                return false;
            }
            // A run with unseen shapes is usually followed by another, so prefetch the next run's keys.
            if self.shapes.plans_made() != plans {
                let ahead = lists.iter().flat_map(|list| list[run.end..].iter().take(RUN));
                ahead.for_each(|&value| self.view.prefetch_keys(value));
            }
            taken = run.end;
            if self.fuel <= 0 {
                self.scan.at.taken = taken;
                return true;
            }
        }
        self.scan.at.taken = taken + self.scan.gathered.len() - floor;
        self.scan.gathered.len() == floor || self.gathered(floor, taken, root)
    }

    /// The loop over children in two lists.
    #[inline(never)]
    fn values(&mut self, x: &'h [V::Value], y: &'h [V::Value], path: &Path<V::Value>) -> bool {
        let y = &y[..x.len()];
        for (at, (&a, &b)) in x.iter().zip(y).enumerate() {
            if !self.pair(a, b, path) {
                return self
                    .unwind([a, b], Cursor { lists: [x, y], taken: at + 1, floor: NO_FLOOR });
            }
        }
        true
    }

    /// The loop over the gathered children from `floor` on, which `taken` children precede.
    #[inline(never)]
    fn gathered(&mut self, floor: usize, mut taken: usize, path: &Path<V::Value>) -> bool {
        while self.scan.gathered.len() > floor {
            let [a, b] = self.scan.gathered.pop().expect("some are left");
            if let Some(&[a, b]) = self.scan.gathered.iter().nth_back(1) {
                self.view.prefetch(a, 0);
                self.view.prefetch(b, 0);
            }
            taken += 1;
            if !self.pair(a, b, path) {
                return self.unwind([a, b], Cursor { lists: [&[]; 2], taken, floor });
            }
        }
        true
    }

    #[inline(always)]
    fn pair(&mut self, a: V::Value, b: V::Value, outer: &Path<V::Value>) -> bool {
        if a == b {
            return self.trusts_identity || self.view.equals_itself(a) || self.shared(a, outer);
        }
        // Look the pair up before opening it, as gathering its children takes as long as comparing them.
        if RECALLS
            && self.view.is_receiver(a)
            && let Some(is_same) = self.recall([a, b], outer)
        {
            return is_same || self.doubt();
        }
        // Most children lie side by side, and are at hand. A second step copies any others to `gathered`.
        let second_step = match self.shapes.children_at_hand(a, b) {
            Ok(Children::Same(0)) => return true,
            Ok(Children::Same(work)) => return self.same([a, b], work),
            Ok(Children::Values(x, y)) => return self.descend([a, b], x, y, outer),
            Ok(_) => return self.leaf(a, b),
            Err(second_step) => second_step,
        };
        let floor = self.scan.gathered.len();
        match second_step.children(&mut self.scan.gathered) {
            Children::Same(work) => self.same([a, b], work),
            Children::Values(x, y) => self.descend_rarely([a, b], x, y, outer),
            Children::Gathered(work, order) => {
                self.fuel -= work as isize;
                if self.fuel <= 0 || outer.depth == MAX_DEPTH {
                    return self.stop_in([&[]; 2], floor, order);
                }
                self.prefetch_around([a, b]);
                let goes_on = self.gathered(floor, 0, &outer.inner([a, b]));
                if !goes_on {
                    self.order = order;
                }
                goes_on
            }
            // Only the scan's own cursor can hold both lists and gathered children.
            Children::Mixed(x, y, work) => {
                self.fuel -= work as isize;
                self.stop_in([x, y], floor, Order::Unrelated)
            }
            Children::Unknown => self.leaf(a, b),
        }
    }

    /// Opens a pair whose children are the lists `x` and `y`.
    #[inline(always)]
    fn descend(
        &mut self,
        pair: [V::Value; 2],
        x: &'h [V::Value],
        y: &'h [V::Value],
        outer: &Path<V::Value>,
    ) -> bool {
        if x.len() as isize >= self.fuel || outer.depth == MAX_DEPTH {
            return self.stop_in([x, y], self.scan.gathered.len(), Order::Complete);
        }
        self.fuel -= x.len() as isize + 1;
        self.prefetch_around(pair);
        // Most objects hold only primitives, and then take no call.
        let same = self.view.skip_same(x, y);
        same == x.len()
            || self.values(&x[same..], &y[same..], &outer.inner(pair))
            || self.widen([x, y], same)
    }

    /// [`Self::descend`] as a call, so that the hot loop holds only one inlined copy.
    #[inline(never)]
    fn descend_rarely(
        &mut self,
        pair: [V::Value; 2],
        x: &'h [V::Value],
        y: &'h [V::Value],
        outer: &Path<V::Value>,
    ) -> bool {
        self.descend(pair, x, y, outer)
    }

    /// Corrects the level that a loop over `lists[start..]` has just pushed, to refer to the whole lists.
    #[inline(always)]
    fn widen(&mut self, lists: [&'h [V::Value]; 2], start: usize) -> bool {
        let stopped = &mut self.scan.levels.last_mut().expect("it has unwound").parent;
        (stopped.lists, stopped.taken) = (lists, start + stopped.taken);
        false
    }

    /// Steps over two objects that hold nothing but the same bits.
    #[inline(always)]
    fn same(&mut self, pair: [V::Value; 2], work: usize) -> bool {
        self.prefetch_around(pair);
        self.count_work(work)
    }

    #[inline(always)]
    fn prefetch_around(&self, [a, b]: [V::Value; 2]) {
        for offset in NEIGHBOURHOOD {
            self.view.prefetch(a, offset);
            self.view.prefetch(b, offset);
        }
    }

    /// Puts to the rules a pair that is not the same and cannot be opened.
    #[inline(never)]
    fn leaf(&mut self, a: V::Value, b: V::Value) -> bool {
        let Scan { rules, texts, .. } = self.scan;
        if !self.view.is_receiver(a) {
            return leaves::are_equal_primitives(self.view, rules, [a, b], texts) || self.doubt();
        }
        match leaves::compare_objects(self.view, self.shapes, rules, [a, b], MAX_FUEL as usize) {
            Some((true, work)) => self.count_work(work),
            _ => self.doubt(),
        }
    }

    /// Spends the fuel for a pair that has been found equal without being opened.
    #[inline(always)]
    fn count_work(&mut self, work: usize) -> bool {
        self.fuel -= work as isize;
        // Stopping gives the pair a level, which the scan closes at once and memoises if it was costly.
        self.fuel > 0 || self.stop_in_leaf()
    }

    /// Checks an object or a NaN that is on both sides, and by some rules may still differ from itself.
    #[inline(never)]
    fn shared(&mut self, value: V::Value, path: &Path<V::Value>) -> bool {
        if !self.view.is_receiver(value) {
            return self.leaf(value, value);
        }
        let may_be_open = || {
            path.pairs().any(|pair| pair.contains(&value))
                || self.scan.may_be_open(value, self.bounds)
        };
        !(self.scan.rules.ring_rule && may_be_open()) || self.doubt()
    }

    /// True for a pair that is open or in the memo. False, a doubt, if one of its objects is open with
    /// another partner, since the rules disagree on such cycles. `None` for a new pair.
    #[inline(never)]
    fn recall(&mut self, pair @ [a, b]: [V::Value; 2], path: &Path<V::Value>) -> Option<bool> {
        let Scan { open, memo, .. } = self.scan;
        let open_pair = open.as_ref().and_then(|open| {
            let inner = path.pairs().find(|&[x, y]| (x == a) | (y == b) | (x == b) | (y == a));
            inner.or_else(|| open.get(&a).or_else(|| open.get(&b)).copied())
        });
        let is_in_memo = || (memo.is_consulted && memo.look_up(pair).is_some()).then_some(true);
        open_pair.map(|open| open == pair).or_else(is_in_memo)
    }

    #[cold]
    fn doubt(&mut self) -> bool {
        self.has_doubt = true;
        self.stop_in_leaf()
    }

    #[cold]
    fn stop_in_leaf(&mut self) -> bool {
        self.stop_in([&[]; 2], self.scan.gathered.len(), Order::Complete)
    }

    /// Leaves the scan's cursor before the children of a pair: lists, and those gathered from `floor` on.
    #[cold]
    fn stop_in(&mut self, lists: [&'h [V::Value]; 2], floor: usize, order: Order) -> bool {
        self.scan.at = Cursor { lists, taken: 0, floor };
        self.order = order;
        false
    }

    /// Pushes the level of a child that has stopped. Not cold, since a deep value unwinds at every level.
    #[inline(always)]
    fn unwind(&mut self, pair: [V::Value; 2], parent: Cursor<'h, V::Value>) -> bool {
        let order = std::mem::replace(&mut self.order, Order::Complete);
        let memo_mark = self.scan.memo.mark(self.scan.work);
        self.scan.levels.push(Level { pair, parent, memo_mark, order, is_divided: false });
        false
    }
}
