//! The fast path: a depth-first scan for pairs that are equal child by child, linear in the pairs that
//! it meets.
//!
//! A scan looks for the very same content, and puts to the rules only what has no object inside
//! ([`leaves`]) or is small ([`short_lists`]). It only reads, and never concludes "different": it
//! stops at its first doubt, as that pair may hold a getter that changes later ones. What it leaves is
//! a trail: the pairs on the way there, each with the number of children that were equal, so that the
//! walk repeats nothing. [`small`] stands in for a scan where that would take too long to set up.

mod burst;
mod leaves;
mod scan;
mod short_lists;
pub(super) mod small;
mod threads;

use crate::engine::rules::Rules;
use crate::reader::{Order, ShapeCache, View};
use scan::{Cursor, Pause, Scan};

/// A trail that is lost is scanned again, which is quadratic if it happens at every level. So scans
/// end for good once this many levels of long trails have been lost.
const MAX_LOST_LEVELS: usize = 1 << 16;
const MAX_TRAIL_TO_LOSE: usize = 64;

/// Where a scan stopped.
pub(super) struct Doubt<W> {
    /// The position in the lists that were scanned.
    pub position: usize,
    /// The innermost pair.
    pub pair: [W; 2],
    /// Only fields and elements lead to it.
    pub is_positional: bool,
}

/// What the walk allows a scan.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a, W> {
    /// No pair is opened after this much work.
    pub fuel: u64,
    /// Under the ring rule, an object that both sides share is in doubt if it is open. These are
    /// the walk's open objects, if it has listed them.
    pub open_objects: Option<&'a [W]>,
}

/// What outlasts a session.
#[derive(Default)]
pub(super) struct FastPathStore {
    /// Empty lists, for their memory: allocating would take a third of a small comparison.
    levels: Vec<[u64; scan::LEVEL_WORDS]>,
    gathered: Vec<[u64; 2]>,
    /// How often in this comparison threads were stopped by a doubt.
    pub wasted_starts: u32,
    pub lost_levels: usize,
}

impl FastPathStore {
    #[inline(always)]
    pub fn has_lost_too_much(&self) -> bool {
        self.lost_levels > MAX_LOST_LEVELS
    }

    pub fn capacity(&self) -> usize {
        self.levels.capacity() | self.gathered.capacity()
    }
}

/// An empty list in the memory of another, if their items have one size.
#[inline(always)]
fn recycle<A, B>(list: &mut Vec<A>) -> Vec<B> {
    list.clear();
    std::mem::take(list).into_iter().map(|_| unreachable!("it is empty")).collect()
}

/// The first of a pair's fields that holds `child`.
fn field_position<'h, V: View<'h>>(
    shapes: &mut ShapeCache<'h, V>,
    [a, b]: [V::Value; 2],
    child: [V::Value; 2],
) -> Option<usize> {
    let (_, bodies, _) = shapes.open(a, b)?;
    let fields = shapes.pair_fields(&bodies);
    (0..fields.len()).find(|&position| fields.values(position) == child)
}

pub(super) struct FastPath<'h, V: View<'h>> {
    scan: Scan<'h, V>,
    store: &'h mut FastPathStore,
    /// Innermost first.
    trail: Vec<([V::Value; 2], usize)>,
}

impl<'h, V: View<'h>> Drop for FastPath<'h, V> {
    #[inline(always)]
    fn drop(&mut self) {
        self.lose_trail();
        self.store.levels = recycle(&mut self.scan.levels);
        self.store.gathered = recycle(&mut self.scan.gathered);
    }
}

impl<'h, V: View<'h>> FastPath<'h, V> {
    #[inline(always)]
    pub fn new(view: V, rules: &'h Rules, store: &'h mut FastPathStore) -> Self {
        let scan = Scan::new(view, rules, recycle(&mut store.levels), recycle(&mut store.gathered));
        Self { scan, store, trail: Vec::new() }
    }

    /// Roughly, the number of values looked at.
    pub fn work(&self) -> u64 {
        self.scan.work
    }

    /// Whether it has followed cycles in vain, after which it is of no more use.
    pub fn is_spent(&self) -> bool {
        self.scan.open.is_some()
    }

    /// The pairs that took much work to find equal.
    pub fn costly_pairs(&self) -> impl Iterator<Item = [V::Value; 2]> {
        self.scan.memo.pairs.keys().copied().filter(|_| !self.is_spent())
    }

    /// How many of a pair's first fields or elements are equal, if it is the next on the trail.
    #[inline(always)]
    pub fn follow_trail(&mut self, pair: [V::Value; 2]) -> Option<usize> {
        self.trail.pop_if(|next| next.0 == pair).map(|(_, same)| same)
    }

    #[inline(always)]
    pub fn is_next_on_trail(&self, pair: [V::Value; 2]) -> bool {
        self.trail.last().is_some_and(|next| next.0 == pair)
    }

    #[inline(always)]
    fn lose_trail(&mut self) {
        if self.trail.len() > MAX_TRAIL_TO_LOSE {
            self.store.lost_levels += self.trail.len();
        }
        self.trail.clear();
    }

    #[inline(always)]
    pub fn is_worth_asking(&self) -> bool {
        !self.is_spent() && !self.store.has_lost_too_much()
    }

    /// Makes the way to the last doubt the trail, unless that rests on assumptions.
    pub fn lay_trail(&mut self, shapes: &mut ShapeCache<'h, V>, doubt: &Doubt<V::Value>) {
        self.lose_trail();
        if self.is_spent() {
            return;
        }
        let Scan { levels, at, memo, .. } = &mut self.scan;
        let (mut child, mut taken) = (doubt.pair, at.taken);
        for level in levels.iter().rev() {
            let same = match level.order {
                Order::Complete => taken - 1,
                Order::Partial => field_position(shapes, level.pair, child).unwrap_or(0),
                Order::Unrelated => {
                    memo.expect_repeats();
                    0
                }
            };
            self.trail.push((level.pair, same));
            (child, taken) = (level.pair, level.parent.taken);
        }
    }

    /// Scans two lists of one length, or else one pair.
    #[inline(always)]
    pub fn scan(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        lists: [&'h [V::Value]; 2],
        pair: Option<[V::Value; 2]>,
        bounds: Bounds<V::Value>,
    ) -> Result<(), Doubt<V::Value>> {
        let pair = loop {
            self.scan.levels.clear();
            self.scan.gathered.clear();
            self.scan.gathered.extend(pair);
            self.scan.at = Cursor { lists, taken: 0, floor: 0 };
            let (start, step) = (self.scan.work, bounds.fuel.min(threads::first_checkpoint()));
            let pause = match self.scan.run(shapes, bounds, start + step) {
                Pause::Checkpoint if bounds.fuel > step => threads::finish(
                    &mut self.scan,
                    shapes,
                    bounds,
                    (start, &mut self.store.wasted_starts),
                ),
                pause => pause,
            };
            match pause {
                Pause::Done => {
                    self.scan.open = None;
                    return Ok(());
                }
                // Between two elements of the lists, no pair is in doubt.
                Pause::Checkpoint if self.scan.levels.is_empty() => {
                    break [self.scan.view.absent(); 2];
                }
                Pause::Checkpoint => break self.scan.back_out(),
                // With nothing open outside, the scan can see all cycles close.
                Pause::Cycle(_) if bounds.open_objects.is_some_and(<[_]>::is_empty) => {
                    self.scan.follow_cycles();
                }
                Pause::Cycle(pair) | Pause::Doubt(pair) => break pair,
            }
        };
        let Scan { levels, at, .. } = &self.scan;
        let position = levels.first().map_or(at.taken, |level| level.parent.taken) - 1;
        let is_positional = levels.iter().all(|level| level.order != Order::Unrelated);
        Err(Doubt { position, pair, is_positional })
    }
}
