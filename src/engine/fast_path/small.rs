//! The fast path for two small trees of plain objects and arrays, which take less time to compare
//! than a scan takes to set up.

use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::reader::{Children, ShapeCache, View};

/// How many values it looks at, which bounds its recursion too.
const FUEL: usize = 64;

pub(in crate::engine) struct SmallTrees<'a, 'h, V: View<'h>> {
    view: V,
    shapes: &'a mut ShapeCache<'h, V>,
    rules: &'a Rules,
    texts: &'a mut Texts,
    fuel: usize,
}

impl<'a, 'h, V: View<'h>> SmallTrees<'a, 'h, V> {
    #[inline(always)]
    pub fn new(
        view: V,
        shapes: &'a mut ShapeCache<'h, V>,
        rules: &'a Rules,
        texts: &'a mut Texts,
    ) -> Self {
        Self { view, shapes, rules, texts, fuel: FUEL }
    }

    #[inline(always)]
    pub fn work(&self) -> u64 {
        (FUEL - self.fuel) as u64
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

    /// Here they are different if two primitives in the same place are.
    #[inline(always)]
    pub(super) fn compare_in_place(&mut self, pair @ [a, b]: [V::Value; 2]) -> Shallow {
        match self.view.is_receiver(a) {
            true => self.compare_lists(&[a], &[b]),
            false => primitives::compare(self.view, self.rules, pair, self.texts),
        }
    }

    fn compare_lists(&mut self, x: &[V::Value], y: &[V::Value]) -> Shallow {
        for (&a, &b) in x.iter().zip(y) {
            if a == b && self.view.equals_itself(a) {
                continue;
            }
            let verdict = match self.shapes.plain_children(a, b) {
                Children::Same(_) if a != b => continue,
                Children::Values(x, y) if a != b && x.len() < self.fuel => {
                    self.fuel -= x.len() + 1;
                    self.compare_lists(x, y)
                }
                _ => self.compare_leaves([a, b]),
            };
            if verdict != Shallow::Equal {
                return verdict;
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
        primitives::compare(self.view, self.rules, pair, self.texts)
    }
}
