//! The inner loop of a scan: plain recursion, to a fixed depth and for a fixed amount of work.
//!
//! Most objects are so small that a level on the heap would cost more than their comparison. So
//! levels are written only when a burst stops, for the calls that it unwinds.

use super::Bounds;
use super::scan::{Cursor, Level, Scan};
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

pub(super) struct Burst<'a, 'h, V: View<'h>> {
    pub view: V,
    pub scan: &'a mut Scan<'h, V>,
    pub shapes: &'a mut ShapeCache<'h, V>,
    pub bounds: Bounds<'a, V::Value>,
    pub fuel: isize,
}

/// The methods that return a `bool` say whether all was the same. If not, the scan's cursor is
/// before the pair that stopped them, and the levels on the way there have been pushed in reverse.
impl<'h, V: View<'h>> Burst<'_, 'h, V> {
    /// Goes on from the scan's cursor.
    #[inline(always)]
    pub fn run(&mut self) -> bool {
        let Cursor { lists: lists @ [a, b], mut taken, floor } = self.scan.at;
        let root = &Path { pair: [self.view.absent(); 2], depth: 0, outer: None };
        let known = self.scan.levels.len();
        while taken < a.len() {
            let run = taken..a.len().min(taken + RUN);
            for (&a, &b) in a[run.end..].iter().zip(&b[run.end..]).take(RUN) {
                self.view.prefetch(a, 0);
                self.view.prefetch(b, 0);
            }
            let plans = self.shapes.plans_made();
            if !self.values(&a[run.clone()], &b[run.clone()], root) {
                let stopped = match self.scan.levels[known..].last_mut() {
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
            if let Err(opened) = self.pair([a, b], path) {
                return self.stop([a, b], opened, [x, y], taken);
            }
        }
        true
    }

    #[inline(never)]
    fn gathered(&mut self, floor: usize, taken: usize, path: &Path<V::Value>) -> bool {
        let end = self.scan.gathered.len();
        for position in (floor..end).rev() {
            let pair = self.scan.gathered[position];
            self.scan.gathered.truncate(position);
            if let Some(&[a, b]) = self.scan.gathered.get(position.wrapping_sub(2)) {
                self.view.prefetch(a, 0);
                self.view.prefetch(b, 0);
            }
            if let Err(opened) = self.pair(pair, path) {
                self.scan.gathered.extend(opened.is_none().then_some(pair));
                self.stop(pair, opened, [&[]; 2], taken + end - 1 - position);
                let Scan { levels, at, .. } = self.scan;
                levels
                    .last_mut()
                    .filter(|_| opened.is_some())
                    .map_or(at, |level| &mut level.parent)
                    .floor = floor;
                return false;
            }
        }
        true
    }

    /// An error tells whether the pair was opened, and if so whether it is positional and where
    /// what was gathered for it begins.
    #[inline(always)]
    fn pair(
        &mut self,
        pair @ [a, b]: [V::Value; 2],
        outer: &Path<V::Value>,
    ) -> Result<(), Option<(bool, usize)>> {
        if a == b {
            let is_in_doubt = self.bounds.doubts_open_objects
                && self.view.is_receiver(a)
                && self.may_be_open(a, outer);
            return if is_in_doubt { Err(None) } else { Ok(()) };
        }
        if self.view.have_same_words(a, b) {
            return Ok(());
        }
        let (floor, depth) = (self.scan.gathered.len(), outer.depth + 1);
        let children = self.shapes.children(a, b, &mut self.scan.gathered);
        for offset in NEIGHBOURHOOD {
            self.view.prefetch(a, offset);
            self.view.prefetch(b, offset);
        }
        let path = &Path { pair, depth, outer: Some(outer) };
        let (is_same, is_positional) = match children {
            Children::Values(x, y) if self.spend(x.len(), depth) => (self.values(x, y, path), true),
            Children::Same(work) => {
                self.fuel -= work as isize;
                return Ok(());
            }
            Children::Fields if self.spend(self.scan.gathered.len() - floor, depth) => {
                (self.gathered(floor, 0, path), true)
            }
            Children::Mixed([], _) if self.spend(self.scan.gathered.len() - floor, depth) => {
                (self.gathered(floor, 0, path), false)
            }
            Children::Unknown if self.scan.is_same_primitive(pair) => return Ok(()),
            _ => {
                self.scan.gathered.truncate(floor);
                return Err(None);
            }
        };
        if is_same { Ok(()) } else { Err(Some((is_positional, floor))) }
    }

    /// Takes the fuel for opening a pair if it may be opened, and tells whether.
    #[inline(always)]
    fn spend(&mut self, children: usize, depth: u32) -> bool {
        let may_open = (children as isize) < self.fuel && depth <= DEEPEST;
        self.fuel -= if may_open { children as isize + 1 } else { 0 };
        may_open
    }

    #[cold]
    fn stop(
        &mut self,
        pair: [V::Value; 2],
        opened: Option<(bool, usize)>,
        lists: [&'h [V::Value]; 2],
        taken: usize,
    ) -> bool {
        let scan = &mut *self.scan;
        match opened {
            None => scan.at = Cursor { lists, taken, floor: scan.gathered.len() },
            Some((is_positional, floor)) => {
                let (parent, memo_mark) =
                    (Cursor { lists, taken: taken + 1, floor }, scan.memo.mark(scan.work));
                scan.levels.push(Level {
                    pair,
                    parent,
                    memo_mark,
                    is_positional,
                    is_divided: false,
                });
            }
        }
        false
    }

    #[inline(never)]
    fn may_be_open(&self, object: V::Value, path: &Path<V::Value>) -> bool {
        std::iter::successors(Some(path), |path| path.outer).any(|path| path.pair.contains(&object))
            || self.scan.may_be_open(object, self.bounds)
    }
}
