//! The fast path: a depth-first scan for the very same content, linear in the pairs that it meets.
//!
//! It only reads, knows no rule and never concludes "different". At its first doubt it stops, as the
//! pair may hold a getter that changes later ones. What it leaves is a trail: the pairs on the way
//! there, each with the number of children that were the same, so that the walk repeats nothing.

use super::memo::{Known, Memo};
use super::primitives::{Texts, has_long_rope, is_same_value};
use crate::reader::{Children, ShapeCache, View};
use crate::text::{same_bytes, same_words};

/// Most data is shallower than this, and is spared the search for a cycle.
pub(super) const DEPTH_OF_SUSPICION: usize = 16;
/// The longest path that is searched for an object which both sides share.
pub(super) const LONGEST_PATH_TO_SEARCH: usize = 64;
/// More plain memory is left to the walk, which would have to read it again to place a difference.
const MOST_WORDS: usize = 1 << 13;

/// A document lies in memory roughly in order, forwards or backwards, but too loosely for the
/// processor to notice. The scan will soon be about this many bytes away.
const NEIGHBOURHOOD: [isize; 6] = [128, 1024, 1088, -128, -1024, -1088];
/// How many siblings ahead of the one in hand are fetched into the cache.
const LOOKAHEAD: usize = 8;

/// Where the scan is among the children of one pair: in two lists, or else in those gathered.
#[derive(Clone, Copy)]
struct Cursor<'h, W> {
    lists: [&'h [W]; 2],
    taken: usize,
    /// The gathered pairs from here on are this cursor's.
    floor: usize,
}

struct Level<'h, W> {
    pair: [W; 2],
    parent: Cursor<'h, W>,
    memo_mark: u32,
    /// Its children can match only in their places.
    is_positional: bool,
}

/// Where a scan stopped.
pub(super) struct Doubt<W> {
    /// The position in the lists that were scanned.
    pub position: usize,
    /// The innermost pair, if only fields and elements lead to it.
    pub positional: Option<[W; 2]>,
}

/// What the walk allows a scan.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a, W> {
    /// No pair is opened after this much work.
    pub fuel: u64,
    /// Under the ring rule, an object that both sides share is in doubt if it is open. These are
    /// the walk's open objects, if it has listed them.
    pub open_objects: Option<&'a [W]>,
    pub doubts_open_objects: bool,
}

pub(super) struct FastPath<'h, V: View<'h>> {
    view: V,
    levels: Vec<Level<'h, V::Value>>,
    gathered: Vec<[V::Value; 2]>,
    /// Innermost first.
    trail: Vec<([V::Value; 2], usize)>,
    memo: Memo<[V::Value; 2]>,
    texts: Texts,
    pub work: u64,
}

impl<'h, V: View<'h>> FastPath<'h, V> {
    #[inline(always)]
    pub fn new(view: V) -> Self {
        let (levels, gathered, trail) = Default::default();
        Self {
            view,
            levels,
            gathered,
            trail,
            memo: Memo::default(),
            texts: Texts::default(),
            work: 0,
        }
    }

    /// The pairs that took much work to find the same.
    pub fn costly_pairs(&self) -> impl Iterator<Item = [V::Value; 2]> {
        self.memo.pairs.keys().copied()
    }

    /// How many of a pair's first fields or elements are the same, if it is the next on the trail.
    #[inline(always)]
    pub fn follow_trail(&mut self, pair: [V::Value; 2]) -> Option<usize> {
        self.trail.pop_if(|next| next.0 == pair).map(|(_, same)| same)
    }

    #[inline(always)]
    pub fn is_next_on_trail(&self, pair: [V::Value; 2]) -> bool {
        self.trail.last().is_some_and(|next| next.0 == pair)
    }

    /// Makes the way to the last doubt the trail.
    pub fn lay_trail(&mut self, mut taken: usize) {
        self.trail.clear();
        for level in self.levels.drain(..).rev() {
            self.trail.push((level.pair, if level.is_positional { taken - 1 } else { 0 }));
            taken = level.parent.taken;
        }
    }

    /// Scans two lists of one length, and then one more pair. With a doubt comes the argument for
    /// [`FastPath::lay_trail`].
    #[inline(never)]
    pub fn scan(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        lists: [&'h [V::Value]; 2],
        last: Option<[V::Value; 2]>,
        bounds: Bounds<V::Value>,
    ) -> Result<(), (Doubt<V::Value>, usize)> {
        self.levels.clear();
        self.gathered.clear();
        self.gathered.extend(last);
        let (view, limit) = (self.view, self.work.saturating_add(bounds.fuel));
        let mut at = Cursor { lists, taken: 0, floor: 0 };
        let pair = loop {
            let pair @ [a, b] = if let Some(&a) = at.lists[0].get(at.taken) {
                [a, at.lists[1][at.taken]]
            } else if self.gathered.len() > at.floor {
                self.gathered.pop().expect("it is not empty")
            } else {
                self.work += at.taken as u64;
                let Some(level) = self.levels.pop() else { return Ok(()) };
                if self.memo.covers(level.memo_mark, self.work) {
                    self.memo.record(level.pair, Known::Equal);
                }
                at = level.parent;
                continue;
            };
            at.taken += 1;
            if a == b {
                if bounds.doubts_open_objects && view.is_receiver(a) && self.may_be_open(a, bounds)
                {
                    break pair;
                }
                continue;
            }
            let floor = self.gathered.len();
            let (lists, is_positional) = match shapes.children(a, b, &mut self.gathered) {
                Children::Values(x, y) => ([x, y], true),
                Children::Fields => ([&[][..]; 2], true),
                Children::Entries => ([&[][..]; 2], false),
                Children::Words(x, y) if x.len() <= MOST_WORDS && same_words(x, y) => {
                    self.work += x.len() as u64 / 4;
                    continue;
                }
                other if self.is_same_leaf(pair, other) => continue,
                _ => break pair,
            };
            if self.memo.is_consulted && self.memo.look_up(pair).is_some() {
                self.gathered.truncate(floor);
                continue;
            }
            if self.work + (lists[0].len() + self.levels.len()) as u64 > limit
                || self.closes_cycle(pair)
            {
                break pair;
            }
            self.prefetch(pair, at, lists[0].is_empty());
            let memo_mark = self.memo.mark(self.work);
            self.levels.push(Level { pair, parent: at, memo_mark, is_positional });
            at = Cursor { lists, taken: 0, floor };
        };
        let (mut position, mut is_positional) = (at.taken, true);
        for level in self.levels.iter().rev() {
            self.work += position as u64;
            (position, is_positional) = (level.parent.taken, is_positional & level.is_positional);
        }
        self.work += position as u64;
        Err((Doubt { position: position - 1, positional: is_positional.then_some(pair) }, at.taken))
    }

    #[inline(always)]
    fn prefetch(&self, [a, b]: [V::Value; 2], at: Cursor<V::Value>, was_gathered: bool) {
        for offset in NEIGHBOURHOOD {
            self.view.prefetch(a, offset);
            self.view.prefetch(b, offset);
        }
        if at.taken + LOOKAHEAD < at.lists[0].len() {
            for list in at.lists {
                self.view.prefetch(list[at.taken + LOOKAHEAD], 0);
                // Where keys come in several orders, there are many shapes to learn.
                if was_gathered {
                    self.view.prefetch_keys(list[at.taken + LOOKAHEAD / 2]);
                }
            }
        }
    }

    #[inline(never)]
    fn is_same_leaf(&mut self, pair @ [a, b]: [V::Value; 2], content: Children<V::Value>) -> bool {
        match content {
            Children::Bytes(x, y) if x.len() <= 8 * MOST_WORDS => {
                self.work += x.len() as u64 / 32;
                same_bytes(x, y)
            }
            Children::Times(x, y) => x == y,
            _ => !has_long_rope(self.view, pair) && is_same_value(self.view, a, b, &mut self.texts),
        }
    }

    /// Brent's method: a cycle meets again whatever lies at the last power of two.
    #[inline(always)]
    fn closes_cycle(&self, [a, b]: [V::Value; 2]) -> bool {
        self.levels.len() > DEPTH_OF_SUSPICION && {
            let [x, y] = self.levels[(1 << self.levels.len().ilog2()) - 1].pair;
            x == a || y == b
        }
    }

    fn may_be_open(&self, object: V::Value, bounds: Bounds<V::Value>) -> bool {
        self.view.is_object(object)
            && (self.levels.len() > LONGEST_PATH_TO_SEARCH
                || self.levels.iter().any(|level| level.pair.contains(&object))
                || bounds.open_objects.is_none_or(|open| open.contains(&object)))
    }
}
