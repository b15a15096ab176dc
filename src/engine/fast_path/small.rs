//! The fast path for two small trees of plain objects and arrays, which take less time to compare
//! than a scan takes to set up.

use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::reader::{Children, ShapeCache, View};

/// How many values it looks at, which bounds its recursion too.
const FUEL: usize = 64;

/// The verdict and its work, if the values are small and plain, or differ within their first few.
#[inline(always)]
pub(in crate::engine) fn compare<'h, V: View<'h>>(
    view: V,
    shapes: &mut ShapeCache<'h, V>,
    rules: &Rules,
    pair @ [a, b]: [V::Value; 2],
    texts: &mut Texts,
) -> Option<(bool, u64)> {
    if !view.is_receiver(a) {
        let verdict = primitives::compare(view, rules, pair, texts);
        return (verdict != Shallow::Undecided).then_some((verdict == Shallow::Equal, 0));
    }
    let mut fuel = FUEL;
    let doubt = first_doubt(view, shapes, [&[a], &[b]], &mut fuel);
    doubt
        .is_none_or(|doubt| primitives::differs_by_position(view, rules, doubt, texts))
        .then_some((doubt.is_none(), (FUEL - fuel) as u64))
}

/// The first pair that is not plainly the same. Only fields and elements lead to it.
fn first_doubt<'h, V: View<'h>>(
    view: V,
    shapes: &mut ShapeCache<'h, V>,
    [x, y]: [&[V::Value]; 2],
    fuel: &mut usize,
) -> Option<[V::Value; 2]> {
    for (&a, &b) in x.iter().zip(y) {
        if a == b && !view.is_receiver(a) {
            continue;
        }
        let doubt = match shapes.plain_children(a, b) {
            Children::Same(_) if a != b => None,
            Children::Values(x, y) if a != b && x.len() < *fuel => {
                *fuel -= x.len() + 1;
                first_doubt(view, shapes, [x, y], fuel)
            }
            _ => Some([a, b]),
        };
        if doubt.is_some() {
            return doubt;
        }
    }
    None
}
