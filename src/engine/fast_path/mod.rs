//! The fast path: a depth-first scan for pairs that are equal child by child, linear in the pairs that
//! it meets.
//!
//! A scan looks for the very same content. It applies the rules only to pairs that have no object inside
//! ([`leaves`]) or are small ([`short_lists`]). It only reads, and never concludes "different": it stops
//! at its first doubt, as that pair may hold a getter that changes later ones. It then leaves a trail:
//! the pairs on the way to the doubt, each with the number of its children that were equal, so that the
//! walk repeats nothing.
//!
//! | module | job |
//! |---|---|
//! | [`scan`] | The outer loop and its stack. Start reading here. |
//! | [`burst`] | The inner loop, which recurses. |
//! | [`threads`], [`split`] | A large scan on several threads. |
//! | [`small`] | Stands in for a scan on values so small that its set-up would dominate. |

mod burst;
mod leaves;
mod scan;
mod short_lists;
pub(super) mod small;
mod split;
#[cfg(test)]
mod tests;
mod threads;

use crate::engine::rules::Rules;
use crate::reader::{Order, ShapeCache, View};
use scan::{Cursor, Pause, Scan};

/// A trail ends with its session, and its pairs are then scanned again. That is quadratic if it happens
/// at every level, so a comparison stops scanning once it has lost this many levels of long trails.
const MAX_LOST_LEVELS: usize = 1 << 16;
/// The longest trail whose loss is not counted.
const MAX_TRAIL_TO_LOSE: usize = 64;

/// Where a scan stopped.
pub(super) struct Doubt<W> {
    /// The position in the lists that were scanned.
    pub position: usize,
    /// The innermost pair.
    pub pair: [W; 2],
    /// Only fields and elements lead to `pair`, and no member of a Set or a Map.
    pub is_positional: bool,
}

/// What the walk allows a scan.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a, W> {
    /// No pair is opened after this much work.
    pub fuel: u64,
    /// The objects that the walk has open, or `None` if any may be. Under the ring rule, an object
    /// that both sides share is in doubt if it is open.
    pub open_objects: Option<&'a [W]>,
}

/// The part of the fast path's state that outlasts a session.
#[derive(Default)]
pub(super) struct FastPathStore {
    /// Two empty lists, kept for their allocations: those would take a third of a small comparison.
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

/// Turns a list into an empty one of another type, which reuses its allocation if the items have one size.
#[inline(always)]
fn recycle<A, B>(list: &mut Vec<A>) -> Vec<B> {
    list.clear();
    std::mem::take(list).into_iter().map(|_| unreachable!("it is empty")).collect()
}

/// The position of the first field in which two objects hold `child`.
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
    /// The trail to the last doubt, innermost pair first.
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

    /// Whether a scan has followed cycles and then met a doubt. Its memo rests on assumptions that
    /// may be false, so no other scan may run.
    pub fn is_spent(&self) -> bool {
        self.scan.open.is_some()
    }

    /// The pairs that took much work to find equal.
    pub fn costly_pairs(&self) -> impl Iterator<Item = [V::Value; 2]> {
        self.scan.memo.pairs.keys().copied().filter(|_| !self.is_spent())
    }

    /// If `pair` is next on the trail, takes it off and returns how many of its first children are equal.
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

    /// Turns the levels of the last scan into the trail, unless that scan made assumptions about cycles.
    pub fn lay_trail(&mut self, shapes: &mut ShapeCache<'h, V>, doubt: &Doubt<V::Value>) {
        self.lose_trail();
        if self.is_spent() {
            return;
        }
        let Scan { levels, at, memo, .. } = &mut self.scan;
        let (mut child, mut taken) = (doubt.pair, at.taken);
        for level in levels.iter().rev() {
            // `taken` counts in the walk's order only if the scan took all children, in that order.
            let same = match level.order {
                Order::Complete => taken - 1,
                Order::Partial => field_position(shapes, level.pair, child).unwrap_or(0),
                Order::Unrelated => {
                    // The walk will have all these children scanned again, which is no sign of sharing.
                    memo.expect_repeats();
                    0
                }
            };
            self.trail.push((level.pair, same));
            (child, taken) = (level.pair, level.parent.taken);
        }
    }

    /// Scans two lists of one length, or else one pair. `Ok` means that all is equal.
    #[inline(always)]
    pub fn scan(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        lists: [&'h [V::Value]; 2],
        pair: Option<[V::Value; 2]>,
        bounds: Bounds<V::Value>,
    ) -> Result<(), Doubt<V::Value>> {
        let pair = loop {
            // The inputs are the children of a cursor that has no level.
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
                // The fuel ran out between two elements of the lists, so no pair is in doubt.
                Pause::Checkpoint if self.scan.levels.is_empty() => {
                    break [self.scan.view.absent(); 2];
                }
                Pause::Checkpoint => break self.scan.back_out(),
                // With nothing open in the walk, every cycle closes within the scan, which starts again.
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
