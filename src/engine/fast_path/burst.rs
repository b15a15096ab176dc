//! The inner loop of a scan: plain recursion, to a fixed depth and for a fixed amount of work.
//!
//! Most objects are so small that a level on the heap would cost more than their comparison. So
//! levels are written only when a burst stops, for the calls that it unwinds.

use super::Bounds;
use super::scan::{Cursor, Level, Order, Scan};
use crate::engine::memo::Known;
use crate::reader::{Children, ShapeCache, View};

/// Less than the work for which a pair is memoised, so that every such pair gets a level.
pub(super) const MOST_FUEL: u64 = 1024;
const DEEPEST: u32 = 32;

/// A document lies in memory roughly in order, forwards or backwards, but too loosely for the
/// processor to notice. The scan will soon be about this many bytes away.
const NEIGHBOURHOOD: [isize; 6] = [128, 1024, 1088, -128, -1024, -1088];
/// How many elements of a long list are compared at a time, while as many more are fetched.
const RUN: usize = 8;

/// The pairs that a burst has opened, innermost first.
struct Path<'a, W> {
    pair: [W; 2],
    depth: u32,
    outer: Option<&'a Self>,
}

/// Where a burst stopped, as seen from one pair.
#[derive(Clone, Copy, PartialEq)]
enum Stopped {
    Before,
    InLists,
    InGathered(Order),
}

pub(super) struct Burst<'a, 'h, V: View<'h>> {
    pub view: V,
    pub scan: &'a mut Scan<'h, V>,
    pub shapes: &'a mut ShapeCache<'h, V>,
    pub bounds: Bounds<'a, V::Value>,
    pub fuel: isize,
    /// The number of levels before it began.
    pub known_levels: usize,
    pub follows_cycles: bool,
    /// It stopped at a pair that is in doubt, and not only at its bounds.
    pub has_doubt: bool,
}

/// The methods that return a `bool` say whether all was the same. If not, the scan's cursor is
/// before the pair that stopped them, and the levels on the way there have been pushed in reverse.
impl<'h, V: View<'h>> Burst<'_, 'h, V> {
    /// Goes on from the scan's cursor, or with the one pair of a scan that has just begun.
    #[inline(always)]
    pub fn run(&mut self, first: Option<[V::Value; 2]>) -> bool {
        let Cursor { lists: lists @ [a, b], mut taken, floor } = self.scan.at;
        let root = &Path { pair: [self.view.absent(); 2], depth: 0, outer: None };
        if let Some(pair @ [a, b]) = first {
            let Err(stopped) = self.pair(a, b, root) else { return true };
            self.scan.gathered.extend((stopped == Stopped::Before).then_some(pair));
            return self.stop(pair, stopped, Cursor { lists, taken, floor });
        }
        while taken < a.len() {
            let run = taken..a.len().min(taken + RUN);
            for (&a, &b) in a[run.end..].iter().zip(&b[run.end..]).take(RUN) {
                self.view.prefetch(a, 0);
                self.view.prefetch(b, 0);
            }
            let plans = self.shapes.plans_made();
            if !self.values(&a[run.clone()], &b[run.clone()], root) {
                let stopped = match self.scan.levels[self.known_levels..].last_mut() {
                    Some(outermost) => &mut outermost.parent,
                    None => &mut self.scan.at,
                };
                *stopped = Cursor { lists, taken: taken + stopped.taken, floor };
                return false;
            }
            // After new shapes come more.
            if self.shapes.plans_made() != plans {
                let ahead = lists.iter().flat_map(|list| list[run.end..].iter().take(RUN));
                ahead.for_each(|&value| self.view.prefetch_keys(value));
            }
            taken = run.end;
        }
        self.scan.at.taken = taken + self.scan.gathered.len() - floor;
        self.scan.gathered.len() == floor || self.gathered(floor, taken, root)
    }

    #[inline(never)]
    fn values(&mut self, x: &'h [V::Value], y: &'h [V::Value], path: &Path<V::Value>) -> bool {
        for (taken, (&a, &b)) in x.iter().zip(y).enumerate() {
            if let Err(stopped) = self.pair(a, b, path) {
                // Lists have nothing gathered, so their floor is that of what lies beneath them.
                let Scan { levels, at, gathered, .. } = &*self.scan;
                let floor = match stopped {
                    Stopped::Before => gathered.len(),
                    _ => levels[self.known_levels..].last().map_or(at, |inner| &inner.parent).floor,
                };
                return self.stop([a, b], stopped, Cursor { lists: [x, y], taken, floor });
            }
        }
        true
    }

    #[inline(never)]
    fn gathered(&mut self, floor: usize, taken: usize, path: &Path<V::Value>) -> bool {
        for taken in taken..taken + self.scan.gathered.len() - floor {
            let [a, b] = self.scan.gathered.pop().expect("they were counted");
            if let Some(&[a, b]) = self.scan.gathered.iter().nth_back(1) {
                self.view.prefetch(a, 0);
                self.view.prefetch(b, 0);
            }
            if let Err(stopped) = self.pair(a, b, path) {
                self.scan.gathered.extend((stopped == Stopped::Before).then_some([a, b]));
                return self.stop([a, b], stopped, Cursor { lists: [&[]; 2], taken, floor });
            }
        }
        true
    }

    #[inline(always)]
    fn pair(&mut self, a: V::Value, b: V::Value, outer: &Path<V::Value>) -> Result<(), Stopped> {
        if a == b {
            let is_in_doubt = self.bounds.doubts_open_objects
                && self.view.is_receiver(a)
                && self.may_be_open(a, outer);
            return if is_in_doubt { Err(Stopped::Before) } else { Ok(()) };
        }
        match self.shapes.common_children(a, b) {
            Children::Same(_) => Ok(()),
            Children::Values(..) if self.follows_cycles && self.is_open([a, b], outer)? => Ok(()),
            Children::Values(x, y) => {
                let path = self.open([a, b], x.len(), outer)?;
                if self.values(x, y, &path) { Ok(()) } else { Err(Stopped::InLists) }
            }
            _ => self.rare_pair(a, b, outer),
        }
    }

    #[inline(never)]
    fn rare_pair(
        &mut self,
        a: V::Value,
        b: V::Value,
        outer: &Path<V::Value>,
    ) -> Result<(), Stopped> {
        if self.follows_cycles && self.is_open([a, b], outer)? {
            return Ok(());
        }
        // Gathering the children takes as long as comparing them.
        if self.scan.memo.is_consulted && self.scan.memo.look_up([a, b]).is_some() {
            return Ok(());
        }
        let floor = self.scan.gathered.len();
        let order = match self.shapes.children(a, b, &mut self.scan.gathered) {
            Children::Same(work) => {
                self.prefetch_around([a, b]);
                self.fuel -= work as isize;
                if work as u64 > MOST_FUEL {
                    self.scan.memo.record([a, b], Known::Equal);
                }
                return Ok(());
            }
            Children::Values(x, y) => {
                let path = self.open([a, b], x.len(), outer)?;
                return if self.values(x, y, &path) { Ok(()) } else { Err(Stopped::InLists) };
            }
            Children::Fields => Some(Order::Complete),
            Children::SomeFields => Some(Order::Partial),
            Children::Mixed(lists, _) => lists.is_empty().then_some(Order::Unrelated),
            Children::Unknown if self.scan.is_same_primitive([a, b]) => return Ok(()),
            Children::Unknown => {
                self.has_doubt = true;
                None
            }
        };
        let (Some(order), Ok(path)) =
            (order, self.open([a, b], self.scan.gathered.len() - floor, outer))
        else {
            self.scan.gathered.truncate(floor);
            return Err(Stopped::Before);
        };
        if self.gathered(floor, 0, &path) { Ok(()) } else { Err(Stopped::InGathered(order)) }
    }

    #[inline(always)]
    fn open<'p>(
        &mut self,
        pair: [V::Value; 2],
        children: usize,
        outer: &'p Path<V::Value>,
    ) -> Result<Path<'p, V::Value>, Stopped> {
        if children as isize >= self.fuel || outer.depth == DEEPEST {
            return Err(Stopped::Before);
        }
        self.fuel -= children as isize + 1;
        self.prefetch_around(pair);
        Ok(Path { pair, depth: outer.depth + 1, outer: Some(outer) })
    }

    #[inline(always)]
    fn prefetch_around(&self, [a, b]: [V::Value; 2]) {
        for offset in NEIGHBOURHOOD {
            self.view.prefetch(a, offset);
            self.view.prefetch(b, offset);
        }
    }

    /// Leaves the scan's cursor before a pair, or a level for it.
    #[inline(never)]
    fn stop(&mut self, pair: [V::Value; 2], stopped: Stopped, at: Cursor<'h, V::Value>) -> bool {
        let scan = &mut *self.scan;
        let order = match stopped {
            Stopped::Before => {
                scan.at = at;
                return false;
            }
            Stopped::InLists => Order::Complete,
            Stopped::InGathered(order) => order,
        };
        let (parent, memo_mark) = (Cursor { taken: at.taken + 1, ..at }, scan.memo.mark(scan.work));
        scan.levels.push(Level { pair, parent, memo_mark, order, is_divided: false });
        false
    }

    /// Whether the pair is open. If only one of its objects is, the rules have a say.
    #[inline(never)]
    fn is_open(
        &mut self,
        pair @ [a, b]: [V::Value; 2],
        path: &Path<V::Value>,
    ) -> Result<bool, Stopped> {
        let mut inner = std::iter::successors(Some(path), |path| path.outer).map(|path| path.pair);
        let outer = || {
            self.scan.open.as_ref().and_then(|open| open.get(&a).or_else(|| open.get(&b)).copied())
        };
        let open = inner.find(|&[x, y]| (x == a) | (y == b) | (x == b) | (y == a)).or_else(outer);
        self.has_doubt = open.is_some_and(|open| open != pair);
        if self.has_doubt { Err(Stopped::Before) } else { Ok(open.is_some()) }
    }

    #[inline(never)]
    fn may_be_open(&self, object: V::Value, path: &Path<V::Value>) -> bool {
        std::iter::successors(Some(path), |path| path.outer).any(|path| path.pair.contains(&object))
            || self.scan.may_be_open(object, self.bounds)
    }
}
