//! The content of buffers and views.

use half::f16;

use super::Semantics;
use crate::engine::hash::{Hash, Hasher};
use crate::engine::rules::Rules;
use crate::engine::worklist::Worklist;
use crate::protocol::{Element, Kind};
use crate::reader::{Body, Session};

/// Floats are compared in blocks of this many bytes, with no exit inside a block, so that the loop
/// compiles to vector instructions.
pub(in crate::engine) const BLOCK: usize = 1024;

pub(super) struct Bytes;

impl Semantics for Bytes {
    #[inline(never)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        bodies: &[Body<'h, S::View>; 2],
    ) -> bool {
        let [(element, a), (other, b)] = bodies.map(|body| body.bytes(list.view()));
        list.stack.work += a.len() as u64 / 32;
        list.stack.can_afford(0) && element == other && contents_agree(list.rules, element, a, b)
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        let (element, bytes) = body.bytes(**hasher.session);
        if hasher.rules.allows_extra {
            return Hash::default();
        }
        hasher.state.work += bytes.len() as u64 / 32;
        if !compares_numbers(hasher.rules, element) {
            return hasher.hash(bytes).into();
        }
        floats(element, bytes).fold(Hash::default(), |all, number| {
            let Hash { bits, position } = hasher.number(number + 0.0);
            Hash { bits: hasher.hash((all.bits, bits)), position: all.position * 0.9 + position }
        })
    }
}

/// Whether the elements count as numbers, and not as bytes.
#[inline(always)]
fn compares_numbers(rules: &Rules, element: Element) -> bool {
    element.is_float() && (rules.floats_by_value || rules.tolerance.is_some())
}

#[inline(always)]
pub(in crate::engine) fn contents_agree(
    rules: &Rules,
    element: Element,
    a: &[u8],
    b: &[u8],
) -> bool {
    if a.len() != b.len() {
        return rules.allows_extra && is_subsequence(b, a);
    }
    if compares_numbers(rules, element) { floats_agree(rules, element, a, b) } else { a == b }
}

fn is_subsequence(part: &[u8], whole: &[u8]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|wanted| rest.any(|byte| byte == wanted))
}

fn floats_agree(rules: &Rules, element: Element, a: &[u8], b: &[u8]) -> bool {
    let Some(tolerance) = rules.tolerance else {
        return match element {
            Element::Float64 => all_pairs(a, b, f64::from_ne_bytes, |x, y| x == y),
            Element::Float32 => all_pairs(a, b, f32::from_ne_bytes, |x, y| x == y),
            _ => all_pairs(a, b, f16::from_ne_bytes, |x, y| x == y),
        };
    };
    let is_near = |(x, y): (f64, f64)| {
        x == y || tolerance.covers(x, y) || (x.is_nan() && y.is_nan() && !rules.floats_by_value)
    };
    floats(element, a).zip(floats(element, b)).all(is_near)
}

#[inline(always)]
fn all_pairs<T, const WIDTH: usize>(
    a: &[u8],
    b: &[u8],
    decode: impl Fn([u8; WIDTH]) -> T,
    is_same: impl Fn(T, T) -> bool,
) -> bool {
    a.chunks(BLOCK).zip(b.chunks(BLOCK)).all(|(a, b)| {
        let pairs = a.as_chunks().0.iter().zip(b.as_chunks().0);
        pairs.fold(true, |all, (&x, &y)| all & is_same(decode(x), decode(y)))
    })
}

/// The numbers in an array of floats.
fn floats(element: Element, bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.chunks_exact(element.width()).map(|bytes| match *bytes {
        [a, b] => f16::from_ne_bytes([a, b]).to_f64(),
        [a, b, c, d] => f32::from_ne_bytes([a, b, c, d]).into(),
        _ => bytes.try_into().map_or(f64::NAN, f64::from_ne_bytes),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::presets::{Mode, Preset};

    fn doubles(numbers: &[f64]) -> Vec<u8> {
        numbers.iter().flat_map(|number| number.to_ne_bytes()).collect()
    }

    #[test]
    fn loose_floats_are_numbers_and_strict_ones_are_bytes() {
        let agree = |mode, a: f64, b: f64| {
            let rules = Rules::of(mode, Preset::line(24));
            contents_agree(&rules, Element::Float64, &doubles(&[a]), &doubles(&[b]))
        };
        assert!(agree(Mode::Loose, 0.0, -0.0) && !agree(Mode::Strict, 0.0, -0.0));
        assert!(!agree(Mode::Loose, f64::NAN, f64::NAN) && agree(Mode::Strict, f64::NAN, f64::NAN));
    }
}
