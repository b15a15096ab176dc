//! The pairs that are not the very same, but that the rules find equal without a look at any other
//! object: two primitives, or two lists of numbers. A scan settles them where it meets them, by the
//! functions that the walk uses.

use crate::engine::numbers;
use crate::engine::primitives::{self, Shallow, Texts};
use crate::engine::rules::Rules;
use crate::protocol::Kind;
use crate::reader::{MAX_BYTES_IN_A_SCAN, ShapeCache, View};

#[inline(always)]
pub(super) fn are_equal_primitives<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    pair: [V::Value; 2],
    texts: &mut Texts,
) -> bool {
    // Whether a hole may stand for a value depends on what it is a hole in.
    pair[1] != view.absent() && primitives::compare_any(view, rules, pair, texts) == Shallow::Equal
}

/// The work that it took to find them equal, if they are two arrays or typed arrays that hold
/// nothing but their elements.
#[inline(never)]
pub(super) fn compare_number_lists<'h, V: View<'h>>(
    view: V,
    shapes: &mut ShapeCache<'h, V>,
    rules: &Rules,
    pair: [V::Value; 2],
) -> Option<usize> {
    let (kind, bodies) = shapes.open_without_fields(pair)?;
    match kind {
        Kind::Array => {
            let (sides, len) = (bodies.map(|body| body.elements()), bodies[0].length() as usize);
            let is_equal = numbers::has_kernel(&sides)
                && bodies[1].length() as usize == len
                && sides.iter().all(|side| side.indexed_len() == len)
                && len * size_of::<f64>() <= MAX_BYTES_IN_A_SCAN
                && numbers::count_equal_elements(view, rules, sides, 0..len) == len;
            is_equal.then(|| 1 + len / numbers::elements_per_work(&sides))
        }
        Kind::TypedArray => {
            let [(element, a), (other, b)] = bodies.map(|body| body.bytes(view));
            let is_equal = (element, a.len()) == (other, b.len())
                && numbers::compares_numbers(rules, element)
                && a.len() <= MAX_BYTES_IN_A_SCAN
                && numbers::bytes_agree(rules, element, a, b);
            is_equal.then_some(1 + a.len() / 32)
        }
        _ => None,
    }
}
