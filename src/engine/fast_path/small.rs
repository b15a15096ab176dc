//! The fast path for two small trees of plain objects and arrays, which take less time to compare
//! than a scan takes to set up.

use super::leaves;
use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::reader::{Children, Glance, Planner, Scope, ShapeCache, View};

/// How many values it looks at in the two inputs of a comparison.
pub(in crate::engine) const FUEL_FOR_INPUTS: usize = 256;
/// And in one pair of many, where work that ends in no verdict adds up.
pub(in crate::engine) const FUEL_FOR_ONE_OF_MANY: usize = 64;
/// And without a cache, where each object is recognised anew.
const FUEL_WITHOUT_CACHE: usize = 16;
/// It recurses, and does not notice a cycle.
const MAX_DEPTH: usize = 12;

/// Where the children of two objects come from.
pub(in crate::engine) trait Source<'h, V: View<'h>> {
    fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value>;
    /// As [`leaves::compare_objects`].
    fn compare_objects(
        &mut self,
        _: V,
        _: &Rules,
        _pair: [V::Value; 2],
        _fuel: usize,
    ) -> Option<(bool, usize)> {
        None
    }
}

impl<'h, V: View<'h>> Source<'h, V> for ShapeCache<'h, V> {
    #[inline(always)]
    fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value> {
        self.plain_children(a, b)
    }

    fn compare_objects(
        &mut self,
        view: V,
        rules: &Rules,
        pair: [V::Value; 2],
        fuel: usize,
    ) -> Option<(bool, usize)> {
        leaves::compare_objects(view, self, rules, pair, fuel)
    }
}

impl<'h, V: View<'h>> Source<'h, V> for Planner<'h, V> {
    #[inline(always)]
    fn plain_children(&mut self, a: V::Value, b: V::Value) -> Children<'h, V::Value> {
        self.plain_children(a, b)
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
        let trees = SmallTrees::new(view, &mut planner, self.0, &mut texts, FUEL_WITHOUT_CACHE);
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

    /// The verdict and its work, if the values are small and plain, or differ within their first few.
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

    /// Here `Different` says that two leaves in the same place differ. Where members may move, the
    /// values can be equal all the same.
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
            let (left, work_before) = (x.len() - position - 1, self.work);
            let verdict = match self.source.plain_children(a, b) {
                Children::Same(_) if a != b => continue,
                Children::Values(x, y) if a != b && self.work + x.len() < self.fuel => {
                    self.work += x.len() + 1;
                    let same = self.view.skip_same(x, y);
                    if same == x.len() {
                        Shallow::Equal
                    } else if depth == MAX_DEPTH {
                        Shallow::Undecided
                    } else {
                        self.compare_lists(&x[same..], &y[same..], depth + 1)
                    }
                }
                _ => self.compare_leaves([a, b]),
            };
            if verdict != Shallow::Equal {
                return verdict;
            }
            // Siblings are mostly of a size, and all that is done here would be done again.
            if (self.work - work_before) * left > self.fuel {
                return Shallow::Undecided;
            }
        }
        Shallow::Equal
    }

    #[inline(never)]
    fn compare_leaves(&mut self, pair: [V::Value; 2]) -> Shallow {
        // Whether a hole differs from a value depends on what it is a hole in.
        if pair.contains(&self.view.absent()) {
            return Shallow::Undecided;
        }
        let verdict = primitives::compare(self.view, self.rules, pair, self.texts);
        if verdict != Shallow::Undecided || pair[0] == pair[1] {
            return verdict;
        }
        let found = self.source.compare_objects(self.view, self.rules, pair, self.fuel - self.work);
        found.map_or(Shallow::Undecided, |(is_equal, work)| {
            self.work += work;
            is_equal.into()
        })
    }
}
