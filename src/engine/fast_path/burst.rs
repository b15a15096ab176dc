//! The inner loop of a scan. It runs for a fixed amount of work, and so can leave the memo and the
//! search for cycles to the outer loop.
//!
//! ```text
//! while there is fuel:
//!     if the cursor has no child left:  close the pair, unless an earlier burst opened it
//!     else take the next child, and
//!         if it is the same, or a leaf that the rules find equal:  go on
//!         if it is two objects that are alike:                     open it
//!         else:                                                    stop in doubt
//! ```

use super::scan::{Cursor, Level, Scan};
use super::{Bounds, leaves};
use crate::reader::{Children, Order, ShapeCache, View};

/// Less than the work for which a pair is memoised, so that the outer loop closes every such pair.
pub(super) const MOST_FUEL: u64 = 1024;
/// How many children a burst may take past the end of its fuel, so that one without any gets on.
const OVERDRAFT: isize = 8;
/// How deep a burst goes. Only the outer loop notices a cycle, so a burst can be going round one.
const MAX_DEPTH: usize = 32;

/// A document lies in memory roughly in order, forwards or backwards, but too loosely for the
/// processor to notice. The scan will soon be about this many bytes away.
const NEIGHBOURHOOD: [isize; 6] = [128, 1024, 1088, -128, -1024, -1088];
/// How many elements ahead a long list is fetched.
const LOOKAHEAD: usize = 8;

impl<'h, V: View<'h>> Scan<'h, V> {
    /// Goes on from the cursor, until that has no children left or the fuel is used up. Returns a
    /// pair that is in doubt, if it meets one; the cursor is then just past it.
    ///
    /// With `RECALLS`, it asks of each pair whether it is open or in the memo.
    #[inline(never)]
    pub(super) fn burst<const RECALLS: bool>(
        &mut self,
        view: V,
        shapes: &mut ShapeCache<'h, V>,
        bounds: &Bounds<V::Value>,
        all_fuel: u64,
    ) -> Option<[V::Value; 2]> {
        let (known, memo_mark) = (self.levels.len(), self.memo.mark(self.work));
        let trusts_identity = self.rules.nan_equals_nan && !self.rules.ring_rule;
        let (mut fuel, mut at) = (all_fuel as isize, self.at);
        let doubt = loop {
            let pair @ [a, b] = if let Some(pair) = at.child(at.taken) {
                fuel -= 1;
                if fuel < -OVERDRAFT {
                    break None;
                }
                pair
            } else if self.gathered.len() > at.floor {
                self.pop_gathered()
            } else if self.levels.len() > known {
                at = self.levels.pop().expect("it has opened one").parent;
                continue;
            } else {
                break None;
            };
            at.taken += 1;

            if let Some(ahead) = at.child(at.taken + LOOKAHEAD) {
                ahead.into_iter().for_each(|value| view.prefetch(value, 0));
            }
            if a == b {
                if trusts_identity || view.equals_itself(a) || self.may_share(a, known, bounds) {
                    continue;
                }
                break Some(pair);
            }
            // This comes first, as gathering the children takes as long as comparing them.
            if RECALLS && view.is_receiver(a) {
                match self.recall(pair, known) {
                    Some(true) => continue,
                    Some(false) => break Some(pair),
                    None => {}
                }
            }

            let (floor, mut taken) = (self.gathered.len(), 0);
            let on_new_plan = || Self::prefetch_keys(view, at);
            let (lists, order, work) = match shapes.children(a, b, &mut self.gathered, on_new_plan)
            {
                Children::Same(0) => continue,
                Children::Values(x, y) => {
                    self.prefetch_around(pair);
                    // Most objects hold only primitives, and then need no level.
                    if (x.len() as isize) < fuel {
                        taken = view.skip_same(x, y);
                        if taken == x.len() {
                            fuel -= taken as isize;
                            continue;
                        }
                    }
                    ([x, y], Order::Complete, taken)
                }
                Children::Gathered(work, order) => {
                    self.prefetch_around(pair);
                    ([&[][..]; 2], order, work)
                }
                Children::Mixed(x, y, work) => ([x, y], Order::Unrelated, work),
                leaf @ (Children::Same(_) | Children::Unknown) => {
                    let work = match leaf {
                        Children::Same(work) => {
                            self.prefetch_around(pair);
                            Some(work)
                        }
                        _ => self.compare_leaves(shapes, a, b),
                    };
                    match work {
                        None => break Some(pair),
                        Some(0) => continue,
                        Some(work) if (work as isize) < fuel => {
                            fuel -= work as isize;
                            continue;
                        }
                        // The outer loop closes this level at once, and memoises it if it was costly.
                        Some(work) => ([&[][..]; 2], Order::Complete, work),
                    }
                }
            };
            fuel -= work as isize;
            self.levels.push(Level { pair, parent: at, memo_mark, order, is_divided: false });
            at = Cursor { lists, taken, floor };
            if fuel <= 0 || self.levels.len() > known + MAX_DEPTH {
                break None;
            }
        };
        self.at = at;
        self.work += (all_fuel as isize - fuel) as u64;
        doubt
    }

    #[inline(always)]
    fn pop_gathered(&mut self) -> [V::Value; 2] {
        let pair = self.gathered.pop().expect("some are left");
        if let Some(ahead) = self.gathered.iter().nth_back(1) {
            ahead.iter().for_each(|&value| self.view.prefetch(value, 0));
        }
        pair
    }

    #[inline(always)]
    fn prefetch_around(&self, [a, b]: [V::Value; 2]) {
        for offset in NEIGHBOURHOOD {
            self.view.prefetch(a, offset);
            self.view.prefetch(b, offset);
        }
    }

    /// An object of an unseen shape is usually followed by another, so the keys of the next few are
    /// fetched together.
    #[inline(always)]
    fn prefetch_keys(view: V, at: Cursor<'h, V::Value>) {
        if at.taken.is_multiple_of(LOOKAHEAD) {
            for pair in (at.taken..at.taken + LOOKAHEAD).map_while(|position| at.child(position)) {
                pair.into_iter().for_each(|value| view.prefetch_keys(value));
            }
        }
    }

    /// The work that it took to find a pair equal that is not the same; 0 for two primitives.
    #[inline(never)]
    fn compare_leaves(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        a: V::Value,
        b: V::Value,
    ) -> Option<usize> {
        if self.view.is_receiver(a) {
            let found =
                leaves::compare_objects(self.view, shapes, self.rules, [a, b], MOST_FUEL as usize);
            return found.and_then(|(is_equal, work)| is_equal.then_some(work));
        }
        leaves::are_equal_primitives(self.view, self.rules, [a, b], &mut self.texts).then_some(0)
    }

    /// Whether an object or a NaN that both sides share is equal to itself here. The levels from
    /// `known` on are the burst's own.
    #[inline(always)]
    fn may_share(&self, value: V::Value, known: usize, bounds: &Bounds<V::Value>) -> bool {
        if !self.view.is_receiver(value) {
            return self.rules.nan_equals_nan;
        }
        // The map of open objects lacks those that the burst has opened.
        let holds_it = |level: &Level<V::Value>| level.pair.contains(&value);
        let is_open_in_burst = || self.open.is_some() && self.levels[known..].iter().any(holds_it);
        !self.rules.ring_rule || !(self.may_be_open(value, *bounds) || is_open_in_burst())
    }

    /// Whether a pair is equal or in doubt, if that follows from what has been or is being
    /// compared. Where only one of its objects is open, the rules have a say.
    #[inline(never)]
    fn recall(&mut self, pair @ [a, b]: [V::Value; 2], known: usize) -> Option<bool> {
        let Self { open, memo, levels, .. } = self;
        let open_pair = open.as_ref().and_then(|open| {
            let mut in_burst = levels[known..].iter().rev().map(|level| level.pair);
            let inner = in_burst.find(|&[x, y]| (x == a) | (y == b) | (x == b) | (y == a));
            inner.or_else(|| open.get(&a).or_else(|| open.get(&b)).copied())
        });
        let is_in_memo = || (memo.is_consulted && memo.look_up(pair).is_some()).then_some(true);
        open_pair.map(|open| open == pair).or_else(is_in_memo)
    }
}
