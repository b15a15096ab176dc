//! The fast path for two small trees, which take less time to compare than a scan takes to set up.

use super::leaves;
use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::reader::{Children, Glance, Order, Planner, Scope, ShapeCache, View};

/// How many values are looked at in the two inputs of a comparison.
pub(in crate::engine) const MAX_WORK_FOR_INPUTS: usize = 256;
/// How many values are looked at in one pair of many, where work that ends in no verdict adds up.
pub(in crate::engine) const MAX_WORK_FOR_ONE_OF_MANY: usize = 64;
/// How many values are looked at without a cache, where each object is recognised anew.
const MAX_WORK_WITHOUT_CACHE: usize = 16;

/// Where the children of two objects come from.
pub(in crate::engine) trait Source<'h, V: View<'h>> {
    /// Bounds the recursion, which is all that ends it on a cycle.
    const MAX_DEPTH: usize;

    fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value>;
    /// The cache, without which only plain objects can be read.
    fn cache(&mut self) -> Option<&mut ShapeCache<'h, V>>;
}

impl<'h, V: View<'h>> Source<'h, V> for ShapeCache<'h, V> {
    const MAX_DEPTH: usize = 24;

    #[inline(always)]
    fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value> {
        self.plain_children(a, b)
    }

    fn cache(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}

impl<'h, V: View<'h>> Source<'h, V> for Planner<'h, V> {
    const MAX_DEPTH: usize = 2;

    #[inline(always)]
    fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value> {
        self.plain_children(a, b)
    }

    fn cache(&mut self) -> Option<&mut ShapeCache<'h, V>> {
        None
    }
}

/// The first look at two inputs. For a handful of values, setting up an engine and filling its
/// cache would take longer than comparing them.
pub struct TinyTrees<'a>(pub &'a Rules);

impl Glance for TinyTrees<'_> {
    #[inline(always)]
    fn run<'h, V: View<'h>>(
        self,
        view: V,
        scope: &'h Scope,
        inputs: [V::Value; 2],
    ) -> Option<bool> {
        let (mut planner, mut texts) = (Planner::new(view, scope), Texts::default());
        let trees = SmallTrees::new(view, &mut planner, self.0, &mut texts, MAX_WORK_WITHOUT_CACHE);
        self.0.allows_fast_path().then(|| trees.compare(inputs))?.map(|(verdict, _)| verdict)
    }
}

pub(in crate::engine) struct SmallTrees<'a, V, S> {
    view: V,
    source: &'a mut S,
    rules: &'a Rules,
    texts: &'a mut Texts,
    fuel: usize,
    work: usize,
}

impl<'a, 'h, V: View<'h>, S: Source<'h, V>> SmallTrees<'a, V, S> {
    #[inline(always)]
    pub fn new(
        view: V,
        source: &'a mut S,
        rules: &'a Rules,
        texts: &'a mut Texts,
        fuel: usize,
    ) -> Self {
        Self { view, source, rules, texts, fuel, work: 0 }
    }

    #[inline(always)]
    pub fn work(&self) -> u64 {
        self.work as u64
    }

    /// The verdict and its work, if the values are small, or differ within their first few.
    #[inline(always)]
    pub fn compare(mut self, pair: [V::Value; 2]) -> Option<(bool, u64)> {
        match self.compare_in_place(pair) {
            Shallow::Equal => Some((true, self.work())),
            // Without any work, the difference is in the pair itself.
            Shallow::Different if self.work() == 0 || !self.rules.members_may_move() => {
                Some((false, self.work()))
            }
            _ => None,
        }
    }

    /// Compares children by their places. `Different` says that two leaves in the same place differ, which
    /// is no verdict where members may move.
    #[inline(always)]
    pub(super) fn compare_in_place(&mut self, pair @ [a, b]: [V::Value; 2]) -> Shallow {
        match self.view.is_receiver(a) {
            true => self.compare_lists(&[a], &[b], 0),
            false => primitives::compare(self.view, self.rules, pair, self.texts),
        }
    }

    fn compare_lists(&mut self, x: &[V::Value], y: &[V::Value], depth: usize) -> Shallow {
        for (position, (&a, &b)) in x.iter().zip(y).enumerate() {
            if a == b && self.view.equals_itself(a) {
                continue;
            }
            // Work without a verdict is lost, so give up as soon as siblings of this size would not fit.
            let (siblings, fuel, work_before) = (x.len() - position - 1, self.fuel, self.work);
            let is_too_much = |work: usize| work * siblings > fuel;
            let verdict = match self.source.plain_children(a, b) {
                Children::Same(_) if a != b => continue,
                Children::Values(x, _) if a != b && is_too_much(x.len() + 1) => Shallow::Undecided,
                Children::Values(x, y) if a != b => self.descend(x, y, depth),
                _ => self.compare_others([a, b], depth),
            };
            if verdict != Shallow::Equal {
                return verdict;
            }
            if is_too_much(self.work - work_before) {
                return Shallow::Undecided;
            }
        }
        Shallow::Equal
    }

    #[inline(always)]
    fn descend(&mut self, x: &[V::Value], y: &[V::Value], depth: usize) -> Shallow {
        if !self.spend(x.len() + 1) {
            return Shallow::Undecided;
        }
        match self.view.skip_same(x, y) {
            same if same == x.len() => Shallow::Equal,
            _ if depth >= S::MAX_DEPTH => Shallow::Undecided,
            same => self.compare_lists(&x[same..], &y[same..], depth + 1),
        }
    }

    /// Counts the work if there is fuel for it, and tells whether there is.
    #[inline(always)]
    fn spend(&mut self, work: usize) -> bool {
        let has_fuel = self.work + work <= self.fuel;
        self.work += if has_fuel { work } else { 0 };
        has_fuel
    }

    /// Compares two primitives that are not the same, or two objects that are identical or not plain.
    #[inline(never)]
    fn compare_others(&mut self, pair @ [a, b]: [V::Value; 2], depth: usize) -> Shallow {
        let (view, rules, fuel) = (self.view, self.rules, self.fuel - self.work);
        // Whether a hole differs from a value depends on the object that has the hole.
        if pair.contains(&view.absent()) {
            return Shallow::Undecided;
        }
        let verdict = primitives::compare(view, rules, pair, self.texts);
        // Pairing the keys of two objects cannot stop when the fuel runs out, so check their size first.
        let is_small = |object| view.is_object(object) && view.count_properties(object) < fuel;
        let may_open = verdict == Shallow::Undecided && a != b && depth < S::MAX_DEPTH;
        let Some(shapes) = self.source.cache().filter(|_| may_open && is_small(a) && is_small(b))
        else {
            return verdict;
        };
        let mut gathered = Vec::new();
        match shapes.children(a, b, &mut gathered) {
            Children::Same(work) => {
                self.work += work.min(fuel);
                Shallow::Equal
            }
            Children::Values(x, y) => self.descend(x, y, depth),
            Children::Gathered(work, order) if work <= fuel => {
                self.work += work;
                let mut verdicts =
                    gathered.iter().rev().map(|&[a, b]| self.compare_lists(&[a], &[b], depth + 1));
                match verdicts.find(|&verdict| verdict != Shallow::Equal) {
                    None => Shallow::Equal,
                    Some(_) if order == Order::Unrelated => Shallow::Undecided,
                    Some(verdict) => verdict,
                }
            }
            Children::Unknown => match leaves::compare_objects(view, shapes, rules, pair, fuel) {
                Some((is_equal, work)) => {
                    self.work += work;
                    is_equal.into()
                }
                None => Shallow::Undecided,
            },
            Children::Gathered(..) | Children::Mixed(..) => Shallow::Undecided,
        }
    }
}
