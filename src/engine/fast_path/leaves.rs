//! The pairs that the rules settle without a look at any other object: two primitives, Dates or lists
//! of numbers. The fast path settles them where it meets them, by the functions that the walk uses.

use crate::engine::primitives::numbers;
use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::protocol::Kind;
use crate::reader::{ShapeCache, View};

/// Whether two primitives are equal. False also where only JavaScript could tell.
#[inline(always)]
pub(super) fn are_equal_primitives<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    pair: [V::Value; 2],
    texts: &mut Texts,
) -> bool {
    // Whether an expected hole matches a value depends on the object that has the hole.
    pair[1] != view.absent() && primitives::compare_any(view, rules, pair, texts) == Shallow::Equal
}

/// The verdict and its work, on two Dates, two typed arrays or two equal arrays of numbers. They
/// have to hold nothing else, and take no more than `fuel`.
#[inline(never)]
pub(super) fn compare_objects<'h, V: View<'h>>(
    view: V,
    shapes: &mut ShapeCache<'h, V>,
    rules: &Rules,
    pair: [V::Value; 2],
    fuel: usize,
) -> Option<(bool, usize)> {
    let (kind, bodies @ [x, y]) = shapes.open_without_fields(pair)?;
    match kind {
        Kind::Array => {
            let (sides, len) = ([x.elements(), y.elements()], x.length() as usize);
            let work = 1 + len / numbers::elements_per_work(&sides);
            let is_equal = work <= fuel
                && numbers::has_kernel(&sides)
                && y.length() as usize == len
                && sides.iter().all(|side| side.indexed_len() == len)
                && numbers::count_equal_elements(view, rules, sides, 0..len) == len;
            is_equal.then_some((true, work))
        }
        Kind::TypedArray => {
            let [(element, a), (other, b)] = bodies.map(|body| body.bytes(view));
            let work = 1 + a.len() / numbers::BYTES_PER_WORK;
            (work <= fuel && (element, a.len()) == (other, b.len()))
                .then(|| (numbers::bytes_agree(rules, element, a, b), work))
        }
        Kind::Date if fuel > 0 && !x.may_have_elements() && !y.may_have_elements() => {
            Some((rules.same_time(x.time(view), y.time(view)), 1))
        }
        _ => None,
    }
}
