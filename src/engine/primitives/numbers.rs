//! Lists of unboxed numbers, with a kernel for each pair of representations.
//!
//! A kernel tests a block of elements with no exit inside it, so that it compiles to vector
//! instructions: AVX2 where an x64 processor has it, and otherwise the baseline's. Its test only has
//! to imply equality: a block that fails it is compared element by element, by the rule itself.

use std::ops::Range;

use half::f16;
use multiversion::multiversion;

use super::{Shallow, Texts, compare_with_number};
use crate::engine::parallel::prefix_length;
use crate::engine::rules::{Rules, Tolerance};
use crate::protocol::Element;
use crate::reader::{Elements, View};

const BLOCK: usize = 64;
/// A kernel reads about this many bytes in the time that a scan takes for one value.
pub(in crate::engine) const BYTES_PER_WORK: usize = 96;

/// How many leading blocks pass `test` in every pair.
#[multiversion(targets("x86_64+avx2"))]
fn count_blocks<A: Copy, B: Copy, Test: Fn(A, B) -> bool>(
    a: &[[A; BLOCK]],
    b: &[[B; BLOCK]],
    test: &Test,
) -> usize {
    for (index, (a, b)) in a.iter().zip(b).enumerate() {
        let mut all = true;
        for at in 0..BLOCK {
            all &= test(a[at], b[at]);
        }
        if !all {
            return index;
        }
    }
    a.len()
}

/// How many leading pairs of two lists of one length are equal. `is_sure` must be branch-free and
/// imply `is_equal`.
#[inline(always)]
fn count_equal<A: Copy, B: Copy>(
    (a, b): (&[A], &[B]),
    is_sure: impl Fn(A, B) -> bool,
    is_equal: impl Fn(A, B) -> bool,
) -> usize {
    let mut count = 0;
    while count < a.len() {
        if a.len() - count >= BLOCK {
            count +=
                BLOCK * count_blocks(a[count..].as_chunks().0, b[count..].as_chunks().0, &is_sure);
        }
        let end = a.len().min(count + BLOCK);
        count +=
            a[count..end].iter().zip(&b[count..]).take_while(|&(&x, &y)| is_equal(x, y)).count();
        if count < end {
            break;
        }
    }
    count
}

/// [`count_equal`] for two lists that `decode` turns into numbers, with NaN for any non-number.
/// `is_same` must be branch-free and imply equality. `are_same_markers` is true of two holes, and
/// of undefined on both sides.
#[inline(always)]
fn count_equal_numbers<A: Copy, B: Copy>(
    rules: &Rules,
    lists: (&[A], &[B]),
    decode: impl Fn(A, B) -> (f64, f64),
    is_same: impl Fn(A, B) -> bool,
    are_same_markers: impl Fn(A, B) -> bool,
) -> usize {
    let is_equal = |a, b| {
        let (x, y) = decode(a, b);
        is_same(a, b) || if x.is_nan() { are_same_markers(a, b) } else { rules.same_number(x, y) }
    };
    let Some(is_near) = rules.tolerance.map(Tolerance::quick_test) else {
        return count_equal(lists, &is_same, is_equal);
    };
    let is_sure = |a, b| {
        let (x, y) = decode(a, b);
        is_near(x, y)
    };
    count_equal(lists, is_sure, is_equal)
}

/// Whether [`count_equal_elements`] has a kernel for two lists.
#[inline(always)]
pub(in crate::engine) fn has_kernel<W>(sides: &[Elements<W>; 2]) -> bool {
    use Elements::*;
    match sides {
        [Scattered, _] | [_, Scattered] => false,
        _ => matches!(sides, [Doubles(_), _] | [_, Doubles(_)] | [Integers(_), Integers(_)]),
    }
}

/// How many leading elements of `range`, which must lie within both lists, are surely equal.
#[inline(never)]
pub(in crate::engine) fn count_equal_elements<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    sides: [Elements<'h, V::Value>; 2],
    range: Range<usize>,
) -> usize {
    use Elements::*;
    let integer = |value| view.small_integer(value).map_or(f64::NAN, f64::from);
    // The rules for two primitives are symmetric, but for holes, which match only holes here.
    match sides {
        [Integers(a), Integers(b)] => {
            let (lists, is_same) = ((&a[range.clone()], &b[range]), |x, y| x == y);
            count_equal_numbers(rules, lists, |x, y| (integer(x), integer(y)), is_same, is_same)
        }
        [Doubles(a), Doubles(b)] => {
            let lists = (&a[range.clone()], &b[range]);
            let decode = |x, y| (f64::from_bits(x), f64::from_bits(y));
            let markers = |x, y| x == y && view.unpack_marker(x).is_some();
            if rules.nan_equals_nan {
                return count_equal_numbers(rules, lists, decode, |x, y| x == y, markers);
            }
            let is_same = |x, y| (x == y) & !f64::from_bits(x).is_nan();
            count_equal_numbers(rules, lists, decode, is_same, markers)
        }
        [Integers(a), Doubles(b)] | [Doubles(b), Integers(a)] => {
            let lists = (&a[range.clone()], &b[range]);
            let decode = |x, y| (integer(x), f64::from_bits(y));
            let is_same = |x, y| (integer(x).to_bits() == y) & view.small_integer(x).is_some();
            count_equal_numbers(rules, lists, decode, is_same, |x, y| {
                view.unpack_marker(y) == Some(x)
            })
        }
        [Values(a), Doubles(b)] | [Doubles(b), Values(a)] => {
            let mut texts = Texts::default();
            let is_equal = |&(&value, &bits): &(&V::Value, &u64)| {
                if let Some(marker) = view.unpack_marker(bits) {
                    return marker == value;
                }
                compare_with_number(view, rules, value, f64::from_bits(bits), &mut texts)
                    == Shallow::Equal
            };
            a[range.clone()].iter().zip(&b[range]).take_while(is_equal).count()
        }
        _ => 0,
    }
}

/// How many elements a kernel compares in the time that a scan takes for one value.
#[inline(always)]
pub(in crate::engine) fn elements_per_work<W>(sides: &[Elements<W>; 2]) -> usize {
    let is_boxed = sides.iter().any(|side| matches!(side, Elements::Values(_)));
    if is_boxed { 1 } else { BYTES_PER_WORK / size_of::<f64>() }
}

/// Whether the elements of a typed array count as numbers, and not as bytes.
#[inline(always)]
pub(in crate::engine) fn compares_numbers(rules: &Rules, element: Element) -> bool {
    element.is_float() && (rules.floats_by_value || rules.tolerance.is_some())
}

/// Whether the contents of two buffers or views of one length are equal.
#[inline(always)]
pub(in crate::engine) fn bytes_agree(rules: &Rules, element: Element, a: &[u8], b: &[u8]) -> bool {
    match element {
        _ if !compares_numbers(rules, element) => a == b,
        Element::Float64 => floats_agree(rules, a, b, f64::from_ne_bytes),
        Element::Float32 => floats_agree(rules, a, b, |bytes| f32::from_ne_bytes(bytes).into()),
        _ => floats_agree(rules, a, b, |bytes| f16::from_ne_bytes(bytes).to_f64()),
    }
}

/// [`bytes_agree`], on threads if the contents are long and the reader allows it.
pub(in crate::engine) fn long_bytes_agree(
    rules: &Rules,
    element: Element,
    [a, b]: [&[u8]; 2],
    allows_threads: bool,
) -> bool {
    let count = |range: Range<usize>| {
        let agrees = bytes_agree(rules, element, &a[range.clone()], &b[range.clone()]);
        if agrees { range.len() } else { 0 }
    };
    prefix_length(a.len(), BYTES_PER_WORK, allows_threads, count) == a.len()
}

#[inline(never)]
fn floats_agree<const WIDTH: usize>(
    rules: &Rules,
    a: &[u8],
    b: &[u8],
    decode: impl Fn([u8; WIDTH]) -> f64,
) -> bool {
    let lists = (a.as_chunks().0, b.as_chunks().0);
    let is_equal = |x, y| {
        let (x, y) = (decode(x), decode(y));
        x == y
            || rules.tolerance.is_some_and(|tolerance| tolerance.covers(x, y))
            || (x.is_nan() && y.is_nan() && !rules.floats_by_value)
    };
    let count = match rules.tolerance.map(Tolerance::quick_test) {
        Some(is_near) => count_equal(lists, |x, y| is_near(decode(x), decode(y)), is_equal),
        None => count_equal(lists, |x, y| decode(x) == decode(y), is_equal),
    };
    count == lists.0.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::rules::{Mode, Preset};

    #[test]
    fn loose_floats_are_numbers_and_strict_ones_are_bytes() {
        let agree = |mode, a: f64, b: f64| {
            let rules = Rules::of(mode, Preset::line(24));
            bytes_agree(&rules, Element::Float64, &a.to_ne_bytes(), &b.to_ne_bytes())
        };
        assert!(agree(Mode::Loose, 0.0, -0.0) && !agree(Mode::Strict, 0.0, -0.0));
        assert!(!agree(Mode::Loose, f64::NAN, f64::NAN) && agree(Mode::Strict, f64::NAN, f64::NAN));
    }
}
