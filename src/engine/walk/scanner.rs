//! The walk's interface to the fast path: the bounds of each scan, and what follows from a doubt.

use crate::engine::fast_path::{
    Bounds, Doubt, FastPath, FastPathStore,
    small::{MAX_WORK_FOR_ONE_OF_MANY, SmallTrees},
};
use crate::engine::primitives::{Shallow, differs_by_position};
use crate::engine::rules::Rules;
use crate::engine::visited::MAX_PATH_TO_SEARCH;
use crate::engine::worklist::Worklist;
use crate::reader::{Session, ShapeCache, View};

/// A scan's fuel once pairs are known to recur. It is small because scans do not consult the walk's memo.
const MAX_FUEL_WHEN_SHARED: u64 = 24;
/// A speculation whose scan fails after more work than this is walked, for the memo to record its failure.
const MAX_WORK_TO_FORGET: u64 = 1024;

pub(super) struct Scanner<'h, V: View<'h>> {
    pub fast_path: FastPath<'h, V>,
    pub is_on: bool,
    open_objects: Vec<V::Value>,
}

/// The verdict on two small trees. `None` if they are too large, or a report must say where they differ.
#[inline(always)]
pub(super) fn compare_small<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    shapes: &mut ShapeCache<'h, S::View>,
    pair: [S::Value; 2],
) -> Option<bool> {
    let (is_equal, work) = SmallTrees::new(
        list.view(),
        shapes,
        list.rules,
        &mut list.stack.texts,
        MAX_WORK_FOR_ONE_OF_MANY,
    )
    .compare(pair)?;
    list.stack.work += work;
    (is_equal || !list.is_reporting()).then_some(is_equal)
}

impl<'h, V: View<'h>> Scanner<'h, V> {
    #[inline(always)]
    pub fn new(view: V, rules: &'h Rules, store: &'h mut FastPathStore, is_on: bool) -> Self {
        let is_on = is_on && !store.has_lost_too_much();
        Self { fast_path: FastPath::new(view, rules, store), is_on, open_objects: Vec::new() }
    }

    /// Tries to settle a pair by a scan. If it stays undecided, the scan's trail is left for the walk.
    #[inline(always)]
    pub fn scan_pair<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        shapes: &mut ShapeCache<'h, V>,
        (has_sharing, has_shared_objects): (bool, bool),
        pair: [V::Value; 2],
    ) -> Shallow {
        if !self.is_on || self.fast_path.is_next_on_trail(pair) {
            return Shallow::Undecided;
        }
        if !has_sharing
            && list.depth() > 0
            && let Some(is_equal) = compare_small(list, shapes, pair)
        {
            return is_equal.into();
        }
        let (fuel, before) =
            (if has_sharing { MAX_FUEL_WHEN_SHARED } else { u64::MAX }, list.stack.work);
        let Err(doubt) = self.scan(list, shapes, (fuel, has_shared_objects), [&[]; 2], Some(pair))
        else {
            return Shallow::Equal;
        };
        let is_conclusive = match list.is_speculating() {
            true => list.stack.work - before <= MAX_WORK_TO_FORGET,
            false => !list.stack.has_report,
        };
        if is_conclusive
            && doubt.is_positional
            && differs_by_position(list.view(), list.rules, doubt.pair, &mut list.stack.texts)
        {
            return Shallow::Different;
        }
        self.fast_path.lay_trail(shapes, &doubt);
        Shallow::Undecided
    }

    /// Whether a scan finds a pair equal. The trail is left alone, so pairs may come in any order.
    pub fn finds_equal<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        shapes: &mut ShapeCache<'h, V>,
        pair: [V::Value; 2],
    ) -> bool {
        self.is_on
            && !self.fast_path.is_next_on_trail(pair)
            && self.scan(list, shapes, (u64::MAX, true), [&[]; 2], Some(pair)).is_ok()
    }

    /// Scans two lists of one length, and returns how many of their leading pairs are equal.
    pub fn scan_lists<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        shapes: &mut ShapeCache<'h, V>,
        has_shared_objects: bool,
        lists @ [a, b]: [&'h [V::Value]; 2],
    ) -> usize {
        if a.is_empty() || self.fast_path.is_next_on_trail([a[0], b[0]]) {
            return 0;
        }
        let Err(doubt) = self.scan(list, shapes, (u64::MAX, has_shared_objects), lists, None)
        else {
            return a.len();
        };
        self.fast_path.lay_trail(shapes, &doubt);
        doubt.position
    }

    #[inline(always)]
    fn scan<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        shapes: &mut ShapeCache<'h, V>,
        (fuel, has_shared_objects): (u64, bool),
        lists: [&'h [V::Value]; 2],
        last: Option<[V::Value; 2]>,
    ) -> Result<(), Doubt<V::Value>> {
        let depth = list.depth();
        // Without a list of the open objects, the ring rule makes a scan doubt every object on both sides.
        let lists_open = depth == 0 || (has_shared_objects && depth < MAX_PATH_TO_SEARCH);
        let lists_open = lists_open && !list.rules.as_trees;
        if lists_open {
            self.open_objects.clear();
            list.path().for_each(|open| self.open_objects.extend(open));
        }
        let open_objects = lists_open.then_some(&self.open_objects[..]);
        let fuel = fuel.min(list.stack.fuel.saturating_sub(list.stack.work));
        let bounds = Bounds { fuel, open_objects };
        let before = self.fast_path.work();
        let outcome = self.fast_path.scan(shapes, lists, last, bounds);
        list.stack.work += self.fast_path.work() - before;
        self.is_on = self.fast_path.is_worth_asking();
        outcome
    }
}
